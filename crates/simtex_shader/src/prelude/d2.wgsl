@group(0) @binding($TEXTURE_BINDING) var previous$SUFFIX: texture_2d<$SCALAR>;

fn previous$SUFFIX_load(in: Fragment, offset: vec2i) -> vec4<$SCALAR> {
    return $DECODE(textureLoad(previous$SUFFIX, crt_beside$INDEX(in, vec3i(offset, 0)).xy, $LEVEL));
}

fn previous$SUFFIX_sample(uv: vec2f) -> vec4<$SCALAR> {
    $FLOAT return textureSampleLevel(previous$SUFFIX, previous$SUFFIX_sampler, uv, f32($LEVEL));
    $INTEGER return textureLoad(previous$SUFFIX, crt_wrap$INDEX(vec3i(0), vec3i(vec2i(floor(uv * crt.size.xy)), 0)).xy, $LEVEL);
}
