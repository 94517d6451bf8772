@group(0) @binding($TEXTURE_BINDING) var previous$SUFFIX: texture_3d<$SCALAR>;

fn previous$SUFFIX_load(in: Fragment, offset: vec3i) -> vec4<$SCALAR> {
    return $DECODE(textureLoad(previous$SUFFIX, crt_beside$INDEX(in, offset), $LEVEL));
}

fn previous$SUFFIX_sample(uvw: vec3f) -> vec4<$SCALAR> {
    $FLOAT return textureSampleLevel(previous$SUFFIX, previous$SUFFIX_sampler, uvw, f32($LEVEL));
    $INTEGER return textureLoad(previous$SUFFIX, crt_wrap$INDEX(vec3i(0), vec3i(floor(uvw * crt.size))), $LEVEL);
}
