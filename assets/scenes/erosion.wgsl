// Water runs downhill through pipes between texels, and takes soil along. Heights are in texels above the sea.
//
// What one texel gives, another gets, and nothing crosses the border. So only the rain and the tide change the totals.

import simtex::stencil::{laplacian, texture_load_clamped};

struct Params {
    // The depth that falls in a round.
    rain: f32,
    // How fast the sea returns to its level, from 0 to 1.
    tide: f32,
    // How readily the ground gives way.
    softness: f32,
}

@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var ground: texture_2d<f32>;
// The depth, the soil that it carries, and how much of that it took in the last round.
@group(1) @binding(2) var water: texture_2d<f32>;
// The share of a texel's water that leaves by each side.
@group(1) @binding(3) var outflow: texture_2d<f32>;

// Opposites are two apart.
const SIDES = array(vec2i(1, 0), vec2i(0, 1), vec2i(-1, 0), vec2i(0, -1));

fn height(texel: vec2i) -> f32 {
    return texture_load_clamped(ground, texel).r;
}

fn surface(texel: vec2i) -> f32 {
    return height(texel) + texture_load_clamped(water, texel).r;
}

// 1. Water heads for each lower neighbour, but no more of it than there is.
@fragment
fn spill(in: Fragment) -> @location(0) vec4f {
    let texel = crt_texel(in).xy;
    var wanted: vec4f;
    for (var side = 0; side < 4; side++) {
        wanted[side] = 0.2 * max(surface(texel) - surface(texel + SIDES[side]), 0.0);
    }
    return wanted / max(textureLoad(water, texel, 0).r + 1e-9, 1.1 * dot(wanted, vec4f(1.0)));
}

// 2. It moves with its load. A strong stream on a steep bed takes more soil, and slow water drops it.
@fragment
fn run(in: Fragment) -> @location(0) vec4f {
    let texel = crt_texel(in).xy;
    let leaving = dot(textureLoad(outflow, texel, 0), vec4f(1.0));
    var held = previous_load(in, vec2i(0, 0)).rg * (1.0 - leaving);
    var fall = vec4f();
    for (var side = 0; side < 4; side++) {
        let other = texel + SIDES[side];
        let is_inside = all(vec2u(other) < vec2u(crt.size.xy));
        held += previous_load(in, SIDES[side]).rg * texture_load_clamped(outflow, other)[(side + 2) % 4] * f32(is_inside);
        fall[side] = max(height(texel) - height(other), 0.0);
    }
    let taken = min(params.softness * sqrt(held.r * leaving), 0.3) * length(fall) - held.g * mix(0.025, 0.001, leaving);
    let tide = params.tide * (-height(texel) - held.r) * step(height(texel), 0.0);
    return vec4f(held.r + params.rain + tide, held.g + taken, taken, 0.0);
}

// 3. The ground loses just that, and its edges crumble.
@fragment
fn wear(in: Fragment) -> @location(0) vec4f {
    return previous_load(in, vec2i(0, 0)) - textureLoad(water, crt_texel(in).xy, 0).b + 0.002 * laplacian(in);
}
