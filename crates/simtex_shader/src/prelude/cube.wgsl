@group(0) @binding($TEXTURE_BINDING) var previous$SUFFIX: texture_cube<$SCALAR>;

fn previous$SUFFIX_sample(direction: vec3f) -> vec4<$SCALAR> {
    $FLOAT return textureSampleLevel(previous$SUFFIX, previous$SUFFIX_sampler, direction, f32($LEVEL));
    $INTEGER return crt_nearest$INDEX(direction);
}

// An integer cube can only be gathered from. A quarter texel past a texel's centre, that texel is the
// `w` of the four, however the hardware rounds.
fn crt_nearest$INDEX(d: vec3f) -> vec4<$SCALAR> {
    let a = abs(d);
    var face = select(5u, 4u, d.z > 0.0);
    var st = vec2f(sign(d.z) * d.x, -d.y) / a.z;
    if a.x > a.y && a.x > a.z {
        face = select(1u, 0u, d.x > 0.0);
        st = vec2f(-sign(d.x) * d.z, -d.y) / a.x;
    } else if a.y > a.z {
        face = select(3u, 2u, d.y > 0.0);
        st = vec2f(d.x, sign(d.y) * d.z) / a.y;
    }
    let texel = clamp(floor((0.5 * st + 0.5) * crt.size.xy), vec2f(0.0), crt.size.xy - 1.0);
    let at = crt_direction(face, (texel + 0.75) * crt.texel_size.xy);
    return vec4(
        textureGather(0, previous$SUFFIX, previous$SUFFIX_sampler, at).w,
        textureGather(1, previous$SUFFIX, previous$SUFFIX_sampler, at).w,
        textureGather(2, previous$SUFFIX, previous$SUFFIX_sampler, at).w,
        textureGather(3, previous$SUFFIX, previous$SUFFIX_sampler, at).w,
    );
}
