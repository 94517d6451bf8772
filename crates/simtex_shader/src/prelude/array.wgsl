@group(0) @binding(1) var previous: texture_2d_array<$SCALAR>;

fn previous_load(in: Fragment, offset: vec2i) -> vec4<$SCALAR> {
    return textureLoad(previous, $WRAP(crt_texel(in), vec3i(offset, 0)).xy, in.layer, 0);
}

fn previous_sample(uv: vec2f, layer: u32) -> vec4<$SCALAR> {
    let last = u32(crt.size.z) - 1u;
    $FLOAT return textureSampleLevel(previous, previous_sampler, uv, min(layer, last), 0.0);
    $INTEGER let texel = $WRAP(vec3i(0), vec3i(vec2i(floor(uv * crt.size.xy)), 0));
    $INTEGER return textureLoad(previous, texel.xy, min(layer, last), 0);
}
