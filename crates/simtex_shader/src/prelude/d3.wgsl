@group(0) @binding(1) var previous: texture_3d<$SCALAR>;

fn previous_load(in: Fragment, offset: vec3i) -> vec4<$SCALAR> {
    return textureLoad(previous, $WRAP(crt_texel(in), offset), 0);
}

fn previous_sample(uvw: vec3f) -> vec4<$SCALAR> {
    $FLOAT return textureSampleLevel(previous, previous_sampler, uvw, 0.0);
    $INTEGER return textureLoad(previous, $WRAP(vec3i(0), vec3i(floor(uvw * crt.size))), 0);
}
