
@group(0) @binding($SAMPLER_BINDING) var previous$SUFFIX_sampler: sampler;

// `texel + offset`, brought back into the texture. `texel` has to be inside it.
fn crt_wrap$INDEX(texel: vec3i, offset: vec3i) -> vec3i {
    // Each is measurably the faster on the software adapter there.
    $NATIVE let size = vec3i(vec2i(textureDimensions(previous$SUFFIX, $LEVEL).xy), i32(crt.size.z));
    $BROWSER let size = vec3i(crt.size);
    return $WRAPPED;
}

fn crt_beside$INDEX(in: Fragment, offset: vec3i) -> vec3i {
    $FIXED return crt_wrap$INDEX(crt_texel(in), offset);
    $MOVED return crt_wrap$INDEX(vec3i(0), crt_texel(in) + offset);
}

