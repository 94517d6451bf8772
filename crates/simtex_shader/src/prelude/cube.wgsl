@group(0) @binding(1) var previous: texture_cube<$SCALAR>;

fn previous_sample(direction: vec3f) -> vec4<$SCALAR> {
    $FLOAT return textureSampleLevel(previous, previous_sampler, direction, 0.0);
    $INTEGER return crt_nearest(direction);
}

fn crt_direction(face: u32, uv: vec2f) -> vec3f {
    let s = 2.0 * uv.x - 1.0;
    let t = 2.0 * uv.y - 1.0;
    switch face {
        case 0u: { return vec3f(1.0, -t, -s); }
        case 1u: { return vec3f(-1.0, -t, s); }
        case 2u: { return vec3f(s, 1.0, t); }
        case 3u: { return vec3f(s, -1.0, -t); }
        case 4u: { return vec3f(s, -t, 1.0); }
        default: { return vec3f(-s, -t, -1.0); }
    }
}

// An integer cube can only be gathered from. A quarter texel past a texel's centre, that texel is the
// `w` of the four, however the hardware rounds.
fn crt_nearest(d: vec3f) -> vec4<$SCALAR> {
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
        textureGather(0, previous, previous_sampler, at).w,
        textureGather(1, previous, previous_sampler, at).w,
        textureGather(2, previous, previous_sampler, at).w,
        textureGather(3, previous, previous_sampler, at).w,
    );
}
