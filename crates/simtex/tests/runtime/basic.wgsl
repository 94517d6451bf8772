struct Params { value: vec4f }
@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var source: texture_2d<f32>;

@fragment
fn fill(in: Fragment) -> @location(0) vec4f {
    return params.value;
}

@fragment
fn count(in: Fragment) -> @location(0) vec4f {
    return previous_load(in, vec2i(0, 0)) + 1.0;
}

@fragment
fn follow(in: Fragment) -> @location(0) vec4f {
    return textureLoad(source, crt_texel(in).xy, 0);
}

@fragment
fn follow_plus_one(in: Fragment) -> @location(0) vec4f {
    return textureLoad(source, crt_texel(in).xy, 0) + 1.0;
}

@fragment
fn blur(in: Fragment) -> @location(0) vec4f {
    return 0.25 * (previous_load(in, vec2i(1, 0)) + previous_load(in, vec2i(-1, 0))
        + previous_load(in, vec2i(0, 1)) + previous_load(in, vec2i(0, -1)));
}

@fragment
fn flip(in: Fragment) -> @location(0) vec4f {
    return previous_sample(1.0 - in.uv);
}

@fragment
fn place(in: Fragment) -> @location(0) vec4f {
    return vec4f(vec3f(crt_texel(in)), 1.0);
}

@fragment
fn local(in: Fragment) -> @location(0) vec4f {
    return vec4f(in.local_uv, f32(in.zone), 1.0);
}

@fragment
fn data(in: Fragment) -> @location(0) vec4f {
    return in.data;
}

@fragment
fn clock(in: Fragment) -> @location(0) vec4f {
    return vec4f(crt.time, crt.delta, f32(crt.frame), f32(crt.update));
}
