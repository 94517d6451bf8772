// The passes of the workloads that are mostly at rest. Each is written for every texel, and knows nothing of tiles.

import simtex::stencil::{settle, texture_load_clamped};

@group(1) @binding(0) var heights: texture_2d<f32>;

fn red(in: Fragment, x: i32, y: i32) -> f32 {
    return previous_load(in, vec2i(x, y)).r;
}

fn cone(in: Fragment) -> f32 {
    return saturate(1.0 - 2.0 * distance(in.local_uv, vec2f(0.5)));
}

@fragment
fn ripple(in: Fragment) -> @location(0) vec4f {
    let own = previous_load(in, vec2i(0, 0));
    let around = red(in, -1, 0) + red(in, 1, 0) + red(in, 0, -1) + red(in, 0, 1);
    return settle(vec4f(0.96 * (0.5 * around - own.g), own.r, 0.0, 0.0), 0.001);
}

@fragment
fn splash(in: Fragment) -> @location(0) vec4f {
    return previous_load(in, vec2i(0, 0)) + vec4f(0.1 * cone(in), 0.0, 0.0, 0.0);
}

@fragment
fn dab(in: Fragment) -> @location(0) vec4f {
    return vec4f(cone(in));
}

fn rise(at: vec2i, along: vec2i) -> f32 {
    return texture_load_clamped(heights, at + along).r - texture_load_clamped(heights, at - along).r;
}

@fragment
fn normals(in: Fragment) -> @location(0) vec4f {
    let at = crt_texel(in).xy;
    return vec4f(0.5 + vec2f(rise(at, vec2i(1, 0)), rise(at, vec2i(0, 1))), 1.0, 1.0);
}

// Three cells in eight live, in a square of 256 at the centre.
@fragment
fn sow(in: Fragment) -> @location(0) vec4f {
    let at = vec2u(in.position.xy);
    let mixed = (at.x * 0x9e3779b1u) ^ (at.y * 0x85ebca77u);
    let lives = (((mixed ^ (mixed >> 15u)) * 0xc2b2ae3du) >> 29u) < 3u;
    return vec4f(f32(lives && all(abs(in.position.xy - crt.size.xy / 2.0) < vec2f(128.0))));
}

@fragment
fn life(in: Fragment) -> @location(0) vec4f {
    var block = 0.0;
    for (var y = -1; y <= 1; y++) {
        for (var x = -1; x <= 1; x++) {
            block += red(in, x, y);
        }
    }
    return vec4f(f32(block == 3.0 || block - red(in, 0, 0) == 3.0));
}
