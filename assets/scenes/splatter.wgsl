// Paint on a wall. In every texture here alpha is the paint's thickness, and rgb is the thickness times how
// much of each colour the paint absorbs. Adding two such texels mixes them as pigments mix.

import simtex::color::srgb_to_linear;
import simtex::hash::random3;
import simtex::noise::{tiling_noise, value_noise};

@group(1) @binding(0) var<storage, read> palette: array<vec3f>;
@group(1) @binding(1) var wet: texture_2d<f32>;
@group(1) @binding(2) var dry: texture_2d<f32>;

// So much clings to the wall. Only what lies on top of it can run.
const FILM = 0.22;
// The share of the wet paint that dries in a frame.
const DRYING = 0.012;

// A ragged blot with droplets flung around it. `data.x` picks the colour and `data.y` the shape.
@fragment
fn splat(in: Fragment) -> @location(0) vec4f {
    let place = 2.0 * in.local_uv - 1.0;
    let seed = floor(1000.0 * in.data.y);
    let turn = atan2(place.y, place.x) / radians(360.0);
    let lobes = tiling_noise(vec2f(7.0 * turn, seed + 0.5), vec2i(7, 0));
    let spikes = max(tiling_noise(vec2f(29.0 * turn, seed + 0.5), vec2i(29, 0)), 0.0);
    let reach = 0.3 + 0.1 * lobes + (0.6 + 0.4 * cos(radians(360.0) * turn)) * spikes * spikes;
    // The distance to the outline, positive inside.
    var inside = min(reach, 0.95) - length(place);
    for (var i = 0; i < 36; i++) {
        let pick = random3(vec3i(i, i32(seed), 0));
        let heading = 8.0 * (pick.x - 0.5);
        let droplet = mix(0.38, 0.95, pick.y) * vec2f(cos(heading), sin(heading));
        inside = max(inside, mix(0.008, 0.055, pick.z * pick.z * (1.0 - pick.y)) - distance(place, droplet));
    }
    let thickness = 0.25 * smoothstep(-0.01, 0.012, inside) + 0.5 * smoothstep(0.0, 0.2, inside);
    let colour = srgb_to_linear(palette[u32(in.data.x * f32(arrayLength(&palette)))]);
    return previous_load(in, vec2i(0, 0)) + thickness * vec4f(-log(colour), 1.0);
}

// The paint that is free to leave a texel for a neighbour, if that is wet already or is `breached`.
fn loose(paint: vec4f, neighbor: vec4f, breached: f32) -> vec4f {
    let open = max(smoothstep(0.1, 0.18, neighbor.a), breached);
    return paint * open * max(paint.a - FILM, 0.0) / max(paint.a, FILM);
}

// Paint runs onto a dry wall only once a bead has gathered, which breaks its lower edge up into drips.
fn breach(in: Fragment, row: i32) -> f32 {
    var bead = 0.0;
    for (var x = -3; x <= 3; x++) {
        bead += previous_load(in, vec2i(x, row)).a * f32(4 - abs(x)) / 16.0;
    }
    let grip = 0.55 + 2.5 * pow(value_noise(vec2f(crt_texel(in).xy + vec2i(0, row)) / vec2f(6.0, 150.0)), 2.0);
    return smoothstep(grip, grip + 0.15, bead);
}

// Both texels of a pair work out the same exchange, so no paint is made or lost, except off the bottom.
@fragment
fn run(in: Fragment) -> @location(0) vec4f {
    let here = previous_load(in, vec2i(0, 0));
    // Clamping would make the top row an endless source.
    let above = previous_load(in, vec2i(0, -1)) * step(1.0, in.position.y);
    let below = previous_load(in, vec2i(0, 1));
    let left = previous_load(in, vec2i(-1, 0));
    let right = previous_load(in, vec2i(1, 0));
    if max(max(here.a, above.a), max(left.a, right.a)) <= FILM {
        return here;
    }
    let falling = loose(above, here, breach(in, -1)) - loose(here, below, breach(in, 0));
    let gained = loose(left, here, 0.0) + loose(right, here, 0.0);
    let lost = loose(here, left, 0.0) + loose(here, right, 0.0);
    return here + 0.5 * falling + 0.24 * (gained - lost);
}

// The wet paint loses a share.
@fragment
fn evaporate(in: Fragment) -> @location(0) vec4f {
    return previous_load(in, vec2i(0, 0)) * (1.0 - DRYING);
}

// The dry paint gains that share, as a new coat on top.
@fragment
fn settle(in: Fragment) -> @location(0) vec4f {
    let dried = textureLoad(wet, crt_texel(in).xy, 0) * DRYING / (1.0 - DRYING);
    return cover(previous_load(in, vec2i(0, 0)), dried);
}

// All the paint, in a format that can be filtered.
@fragment
fn combine(in: Fragment) -> @location(0) vec4f {
    return cover(textureLoad(dry, crt_texel(in).xy, 0), textureLoad(wet, crt_texel(in).xy, 0));
}

// Thicknesses add up, but the top coat hides the colour below.
fn cover(under: vec4f, over: vec4f) -> vec4f {
    let hidden = under.a * (1.0 - exp(-25.0 * over.a));
    return under + over + vec4f(hidden * (over.rgb / max(over.a, 1e-6) - under.rgb / max(under.a, 1e-6)), 0.0);
}
