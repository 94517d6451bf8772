// The passes of `simtex::snow`.
//
// A stamp loosens the snow under it, and leaves a slope that falls towards its rim. The updates pass the loose snow down
// that slope, from texel to texel, and drop it on the way out. What one texel gives another takes, so none is lost.
//
// In `tracks`, red is the snow above or below its untouched depth, in metres, and green the loose snow. Blue is the
// height of that slope, from 0 to 1, and alpha the noise of the drifts.

import simtex::brush::stroke_distance;
import simtex::color::tonemap;
import simtex::hash::random2;
import simtex::noise::fbm;
import simtex::stencil::{shrink, texture_load_clamped};
import simtex::water::{normal_from_map, normal_from_slope, normal_to_map};

@group(1) @binding(0) var<uniform> extent: f32;
@group(1) @binding(1) var<uniform> depth: f32;
@group(1) @binding(2) var<uniform> drifts: f32;
@group(1) @binding(3) var<uniform> packing: f32;
@group(1) @binding(4) var<uniform> refill: f32;
@group(1) @binding(5) var<uniform> sun: vec3f;
@group(1) @binding(6) var<uniform> color: vec4f;

@group(1) @binding(20) var depth_map: texture_2d<f32>;
@group(1) @binding(21) var depth_map_sampler: sampler;
@group(1) @binding(22) var ground: texture_2d<f32>;
@group(1) @binding(23) var ground_sampler: sampler;
@group(1) @binding(24) var tracks: texture_2d<f32>;
@group(1) @binding(25) var heights: texture_2d<f32>;
@group(1) @binding(26) var normal_map: texture_2d<f32>;
@group(1) @binding(27) var bilinear: sampler;

// As the scene's period and steps.
const STEP = 1.0 / 240.0;
// The outer share of a stamp's radius, where the rim rises.
const RIM = 0.45;
// The steepest slope at which loose snow lies.
const REPOSE = 0.55;
// How fast a fresh rim spreads, in square metres a second.
const CREEP = 1.2e-4;
// The seconds in which a stamp's slope wears away. The loose snow is gone long before.
const SLOPE_LIFETIME = 4.0;

// The init pass, which also fills what scrolls into view.
@fragment
fn fall(in: Fragment) -> @location(0) vec4f {
    let place = (vec2f(crt.origin) + in.position.xy) * extent / crt.size.x;
    return vec4f(0.0, 0.0, 0.0, 1.5 * fbm(place * vec2f(0.45, 0.8) + 0.4, 3u) + 0.012 * fbm(14.0 * place, 2u));
}

fn untouched(uv: vec2f, noise: f32) -> f32 {
    return depth * saturate(textureSampleLevel(depth_map, depth_map_sampler, uv, 0.0).r) * max(1.0 + drifts * noise, 0.0);
}

// A stamp: a track, with its rim inside the zone. `data.x` is how far it sinks in, in metres. Without that it leaves a
// quarter of the depth.
@fragment
fn press(in: Fragment) -> @location(0) vec4f {
    let here = previous_load(in, vec2i(0, 0));
    let outward = stroke_distance(in);
    let full = untouched(in.uv, here.a);
    let sunk = clamp(select(in.data.x, 0.75 * full, in.data.x == 0.0), 0.0, full);
    // The sole's sides rise on past the untouched snow, so that they also cut through an older rim.
    let side = max(outward / (1.0 - RIM) - 0.45, 0.0) / 0.55;
    let loosened = select(0.0, max(here.r - sunk * (side * side - 1.0), 0.0), outward < 1.0 && sunk > 0.0);
    return vec4f(here.r - loosened, here.g + loosened * saturate(1.0 - packing), max(here.b, 1.0 - outward), here.a);
}

// How far the slope falls from the texel at `at` to each of its neighbours. Past an edge it is level.
fn falls(in: Fragment, at: vec2i) -> vec4f {
    let around = vec4f(
        previous_load(in, at + vec2i(-1, 0)).b,
        previous_load(in, at + vec2i(1, 0)).b,
        previous_load(in, at + vec2i(0, -1)).b,
        previous_load(in, at + vec2i(0, 1)).b,
    );
    return max(previous_load(in, at).b - around, vec4f(0.0));
}

fn total(parts: vec4f) -> f32 {
    return parts.x + parts.y + parts.z + parts.w;
}

// The share of a stamp's loose snow that is still on its way at this height of the slope. It gives the rim its shape.
fn unsettled(slope: f32) -> f32 {
    return smoothstep(0.0, RIM, slope);
}

// What arrives from the neighbour at `at`: the snow that settles here, and the snow that stays loose.
fn arriving(in: Fragment, at: vec2i, own_slope: f32) -> vec2f {
    let other = previous_load(in, at);
    if other.g <= 0.0 || other.b <= own_slope {
        return vec2f(0.0);
    }
    let amount = other.g * (other.b - own_slope) / total(falls(in, at));
    let loose = saturate(unsettled(own_slope) / max(unsettled(other.b), 1e-12));
    return amount * vec2f(1.0 - loose, loose);
}

// What slides in from a neighbour, or out to it, where a fresh rim is too steep. A track's trodden walls hold.
fn sliding(here: vec4f, other: vec4f) -> f32 {
    let trodden = saturate(-min(here.r, other.r) / max(0.25 * depth, 1e-4));
    let steepest = mix(REPOSE, 6.0, trodden) * extent / crt.size.x;
    let step = other.r - here.r;
    // A little creep smooths the teeth that the grid cuts into a slanted rim.
    let creep = min(CREEP * STEP * pow(crt.size.x / extent, 2.0), 0.05) * (1.0 - trodden) * step;
    return select(0.0, 0.2 * (step - clamp(step, -steepest, steepest)) + creep, max(here.b, other.b) > 0.0);
}

@fragment
fn spread(in: Fragment) -> @location(0) vec4f {
    let here = previous_load(in, vec2i(0, 0));
    let gained = arriving(in, vec2i(-1, 0), here.b) + arriving(in, vec2i(1, 0), here.b)
        + arriving(in, vec2i(0, -1), here.b) + arriving(in, vec2i(0, 1), here.b);
    // Loose snow with nowhere to go settles where it is.
    let stranded = select(0.0, here.g, total(falls(in, vec2i(0, 0))) == 0.0);
    let slid = sliding(here, previous_load(in, vec2i(-1, 0))) + sliding(here, previous_load(in, vec2i(1, 0)))
        + sliding(here, previous_load(in, vec2i(0, -1))) + sliding(here, previous_load(in, vec2i(0, 1)));
    let wear = STEP * vec4f(max(refill, 0.0), 0.0, 1.0 / SLOPE_LIFETIME, 0.0);
    return shrink(vec4f(here.r + gained.x + stranded + slid, gained.y, here.ba), wear);
}

// ---- What a game binds

struct Surface {
    @location(0) height: vec4f,
    @location(1) normals: vec4f,
}

fn height_at(in: Fragment, offset: vec2i) -> f32 {
    let snow = texture_load_clamped(tracks, crt_texel(in).xy + offset);
    return max(untouched(in.uv + vec2f(offset) * crt.texel_size.xy, snow.a) + snow.r, 0.0);
}

@fragment
fn describe(in: Fragment) -> Surface {
    let after = vec2f(height_at(in, vec2i(1, 0)), height_at(in, vec2i(0, 1)));
    let before = vec2f(height_at(in, vec2i(-1, 0)), height_at(in, vec2i(0, -1)));
    let normal = normal_from_slope((after - before) * crt.size.x / (2.0 * extent));
    return Surface(vec4f(height_at(in, vec2i(0, 0))), vec4f(normal_to_map(normal), 1.0));
}

// ---- The picture

// How much of the sun shows past the snow nearby. The clamp lets simtex see how far this reads.
fn sunlit(in: Fragment, height: f32, to_sun: vec3f) -> f32 {
    let size = vec2f(textureDimensions(heights));
    let texel_metres = extent / size.x;
    let toward = to_sun.xy / max(length(to_sun.xy), 1e-3);
    var clearance = 1.0;
    for (var i = 1; i <= 8; i++) {
        let offset = clamp(vec2i(round(toward * f32(i) * max(min(0.25 * depth / texel_metres, 4.0), 1.0))), vec2i(-32), vec2i(32));
        let rise = texture_load_clamped(heights, vec2i(in.uv * size) + offset).r - height;
        clearance = min(clearance, to_sun.z - length(to_sun.xy) * rise / (max(length(vec2f(offset)), 1.0) * texel_metres));
    }
    return smoothstep(-0.15, 0.2, clearance);
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let to_sun = normalize(vec3f(sun.xy, max(sun.z, 0.05)));
    let height = textureSampleLevel(heights, bilinear, in.uv, 0.0).r;
    let snow = texture_load_clamped(tracks, vec2i(in.uv * vec2f(textureDimensions(tracks))));
    // The last bits of the drifts' noise stay with the ground as it scrolls, so they serve as its grains.
    let grain = random2(vec3i(bitcast<i32>(snow.a), 0, 0));
    let trodden = saturate(-snow.r / max(depth, 1e-3));
    let normal = normalize(normal_from_map(textureSampleLevel(normal_map, bilinear, in.uv, 0.0).rgb) + vec3f(0.07 * (grain - 0.5), 0.0));

    // Light spreads inside snow, and so reaches a little way round into the shade.
    let direct = sunlit(in, height, to_sun) * saturate(0.15 + dot(normal, to_sun)) / (0.5 + to_sun.z);
    let sparkle = 1.0 + 3.0 * step(0.997, grain.x);
    // The shade is lit by the sky, and by the ground around it.
    let ambient = vec3f(0.03, 0.14, 0.34) + vec3f(0.16, 0.12, 0.09) * color.rgb;
    let light = vec3f(1.15, 0.92, 0.68) * direct * sparkle + ambient * (0.6 + 0.4 * normal.z - 0.35 * trodden);
    let bare = textureSampleLevel(ground, ground_sampler, in.uv, 0.0).rgb;
    return vec4f(tonemap(light * mix(bare, color.rgb, smoothstep(0.0, 0.08 * depth + 1e-4, height))), 1.0);
}
