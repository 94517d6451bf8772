@group(1) @binding(0) var<uniform> gain: f32;
@group(1) @binding(1) var source: texture_2d<f32>;

struct Next { @location(0) value: vec4f, @location(1) age: vec4u }

@fragment
fn column(in: Fragment) -> @location(0) vec4f {
    return vec4f(f32(crt_texel(in).x + crt.origin.x), 0.0, 0.0, 0.0);
}

@fragment
fn walk(in: Fragment) -> Next {
    let value = previous_load(in, vec2i(0)).r + gain;
    return Next(vec4f(value, f32(crt.update), crt.time, 0.0), previous_age_load(in, vec2i(0)) + 1);
}

@fragment
fn count(in: Fragment) -> @location(0) vec4f {
    return previous_load(in, vec2i(0)) + 1.0;
}

@fragment
fn peek(in: Fragment) -> @location(0) vec4f {
    return textureLoad(source, vec2i(0), 1);
}
