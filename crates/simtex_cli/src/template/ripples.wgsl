struct Params { damping: f32 }
@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var height: texture_2d<f32>;

// r is the height, and g the height one step ago.
@fragment
fn wave(in: Fragment) -> @location(0) vec4f {
    let here = previous_load(in, vec2i(0, 0));
    let around = previous_load(in, vec2i(1, 0)) + previous_load(in, vec2i(-1, 0))
        + previous_load(in, vec2i(0, 1)) + previous_load(in, vec2i(0, -1));
    return vec4f((0.5 * around.r - here.g) * params.damping, here.r, 0.0, 0.0);
}

@fragment
fn drop(in: Fragment) -> @location(0) vec4f {
    let dent = 1.0 - smoothstep(0.0, 1.0, length(2.0 * in.local_uv - 1.0));
    return previous_load(in, vec2i(0, 0)) - vec4f(dent, dent, 0.0, 0.0);
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let light = 4.0 * textureLoad(height, crt_texel(in).xy, 0).r;
    return vec4f(vec3f(0.02, 0.2, 0.35) * (1.0 + light), 1.0);
}
