@group(0) @binding(1) var previous: texture_2d<$SCALAR>;

fn previous_load(in: Fragment, offset: vec2i) -> vec4<$SCALAR> {
    return textureLoad(previous, $WRAP(crt_texel(in), vec3i(offset, 0)).xy, 0);
}

fn previous_sample(uv: vec2f) -> vec4<$SCALAR> {
    $FLOAT return textureSampleLevel(previous, previous_sampler, uv, 0.0);
    $INTEGER return textureLoad(previous, $WRAP(vec3i(0), vec3i(vec2i(floor(uv * crt.size.xy)), 0)).xy, 0);
}
