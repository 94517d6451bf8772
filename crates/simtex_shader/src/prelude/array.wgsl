@group(0) @binding($TEXTURE_BINDING) var previous$SUFFIX: texture_2d_array<$SCALAR>;

fn previous$SUFFIX_load(in: Fragment, offset: vec2i) -> vec4<$SCALAR> {
    $FIXED let layer = in.layer;
    $MOVED let layer = min(in.layer, u32(crt.size.z) - 1u);
    return $DECODE(textureLoad(previous$SUFFIX, crt_beside$INDEX(in, vec3i(offset, 0)).xy, layer, $LEVEL));
}

fn previous$SUFFIX_sample(uv: vec2f, layer: u32) -> vec4<$SCALAR> {
    let last = u32(crt.size.z) - 1u;
    $FLOAT return textureSampleLevel(previous$SUFFIX, previous$SUFFIX_sampler, uv, min(layer, last), f32($LEVEL));
    $INTEGER let texel = crt_wrap$INDEX(vec3i(0), vec3i(vec2i(floor(uv * crt.size.xy)), 0));
    $INTEGER return textureLoad(previous$SUFFIX, texel.xy, min(layer, last), $LEVEL);
}
