// The passes of `simtex::paint`.
//
// In the wet and the dry paint, alpha is the thickness, and rgb is the thickness times how much of each colour the paint
// absorbs. Adding two such texels mixes them as pigments mix. Only a stamp reads the clock, so dry paint sleeps.

import simtex::color::srgb_to_linear;
import simtex::hash::random3;
import simtex::noise::{tiling_noise, value_noise};
import simtex::stencil::texture_load_clamped;
import simtex::water::{highlight, normal_from_map, normal_from_slope, normal_to_map};

@group(1) @binding(0) var<uniform> extent: f32;
@group(1) @binding(1) var<uniform> step_seconds: f32;
@group(1) @binding(2) var<uniform> run_speed: f32;
@group(1) @binding(3) var<uniform> drying_time: f32;
@group(1) @binding(4) var<uniform> color: vec4f;
@group(1) @binding(5) var<uniform> variety: f32;

@group(1) @binding(20) var wall: texture_2d<f32>;
@group(1) @binding(21) var wall_sampler: sampler;
@group(1) @binding(22) var wet: texture_2d<f32>;
@group(1) @binding(23) var dry: texture_2d<f32>;
@group(1) @binding(24) var coat: texture_2d<f32>;
@group(1) @binding(25) var normal_map: texture_2d<f32>;
@group(1) @binding(26) var gloss: texture_2d<f32>;
@group(1) @binding(27) var bilinear: sampler;

// So much clings to the wall. Only what lies on top of it can run.
const FILM = 0.22;
// About the width of a drip, in metres.
const DRIP = 0.024;
const PALETTE = array(
    vec3f(0.93, 0.15, 0.33),
    vec3f(1.0, 0.78, 0.1),
    vec3f(0.06, 0.68, 0.78),
    vec3f(0.13, 0.22, 0.55),
    vec3f(0.98, 0.45, 0.14),
);

// ---- Splats

// The thickness of a ragged blot with droplets flung around it.
fn blot(in: Fragment, seed: i32) -> f32 {
    let place = 2.0 * in.local_uv - 1.0;
    let turn = atan2(place.y, place.x + 1e-6) / radians(360.0);
    let lobes = tiling_noise(vec2f(7.0 * turn, f32(seed) + 0.5), vec2i(7, 0));
    let spikes = max(tiling_noise(vec2f(29.0 * turn, f32(seed) + 0.5), vec2i(29, 0)), 0.0);
    let reach = 0.3 + 0.1 * lobes + (0.6 + 0.4 * cos(radians(360.0) * turn)) * spikes * spikes;
    // The distance to the outline, positive inside.
    var inside = min(reach, 0.95) - length(place);
    for (var i = 0; i < 36; i++) {
        let pick = random3(vec3i(i, seed, 0));
        let heading = 8.0 * (pick.x - 0.5);
        let droplet = mix(0.38, 0.95, pick.y) * vec2f(cos(heading), sin(heading));
        inside = max(inside, mix(0.008, 0.055, pick.z * pick.z * (1.0 - pick.y)) - distance(place, droplet));
    }
    return 0.25 * smoothstep(-0.01, 0.012, inside) + 0.5 * smoothstep(0.0, 0.2, inside);
}

// `pick` is random, and chooses whether to take a colour from the palette, and which.
fn chosen_color(pick: vec2f) -> vec3f {
    return select(color.rgb, srgb_to_linear(PALETTE[min(u32(5.0 * pick.x), 4u)]), pick.y < variety);
}

fn with_blot(in: Fragment, tint: vec3f, shape: f32) -> vec4f {
    let absorbed = -log(clamp(tint, vec3f(0.002), vec3f(1.0)));
    return previous_load(in, vec2i(0, 0)) + blot(in, i32(1000.0 * shape)) * vec4f(absorbed, 1.0);
}

// A stamp: a splat of the colour in `data`, or else of `color` and `variety`. Each has a shape of its own.
@fragment
fn splat(in: Fragment) -> @location(0) vec4f {
    let pick = random3(vec3i(i32(crt.update), i32(in.zone), 0));
    return with_blot(in, select(chosen_color(pick.xy), in.data.rgb, any(in.data.rgb > vec3f(0.0))), pick.z);
}

// The emitter's stamp, whose `data` is random.
@fragment
fn fling(in: Fragment) -> @location(0) vec4f {
    return with_blot(in, chosen_color(in.data.xz), in.data.y);
}

// ---- Running and drying

// The paint that is free to leave a texel for a neighbour, if that is wet already or is `breached`.
fn loose(paint: vec4f, neighbor: vec4f, breached: f32) -> vec4f {
    let open = max(smoothstep(0.1, 0.18, neighbor.a), breached);
    return paint * open * max(paint.a - FILM, 0.0) / max(paint.a, FILM);
}

fn drip_texels() -> f32 {
    return DRIP * crt.size.x / extent;
}

// Paint runs onto a dry wall only once a bead has gathered, which breaks its lower edge up into drips.
fn breach(in: Fragment, row: i32) -> f32 {
    var bead = 0.0;
    for (var x = -3; x <= 3; x++) {
        let aside = clamp(i32(round(f32(x) * drip_texels() / 6.0)), -12, 12);
        bead += previous_load(in, vec2i(aside, row)).a * f32(4 - abs(x)) / 16.0;
    }
    let rough = value_noise(vec2f(crt_texel(in).xy + vec2i(0, row)) / (drip_texels() * vec2f(1.0, 25.0)));
    let grip = 0.55 + 2.5 * rough * rough;
    return smoothstep(grip, grip + 0.15, bead);
}

// Both texels of a pair work out the same exchange, so no paint is made or lost, except off the bottom.
fn flowed(in: Fragment) -> vec4f {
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
    let fall = clamp(run_speed * step_seconds * crt.size.x / extent, 0.0, 0.5);
    return here + fall * falling + min(0.08 * fall * drip_texels(), 0.24) * (gained - lost);
}

// Thicknesses add up, but the top coat hides the colour below.
fn cover(under: vec4f, over: vec4f) -> vec4f {
    let hidden = under.a * (1.0 - exp(-25.0 * over.a));
    return under + over + vec4f(hidden * (over.rgb / max(over.a, 1e-9) - under.rgb / max(under.a, 1e-9)), 0.0);
}

struct Paint {
    @location(0) wet: vec4f,
    @location(1) dry: vec4f,
}

@fragment
fn run(in: Fragment) -> Paint {
    let paint = flowed(in);
    let under = previous_dry_load(in, vec2i(0, 0));
    if paint.a <= 0.0 {
        return Paint(vec4f(0.0), under);
    }
    // A share dries, and a little more, so that the last of it dries too.
    let share = 3.0 * step_seconds / max(drying_time, 0.01) * (1.0 + 0.04 / paint.a);
    let dried = select(paint * share, paint, share >= 1.0);
    return Paint(paint - dried, cover(under, dried));
}

// ---- What a game binds

struct Surface {
    @location(0) coat: vec4f,
    @location(1) normals: vec4f,
    @location(2) wetness: vec4f,
}

// Thick paint levels out, so its height grows ever more slowly. It is in metres.
fn relief(texel: vec2i) -> f32 {
    return 0.014 * log(0.6 + texture_load_clamped(wet, texel).a + texture_load_clamped(dry, texel).a);
}

@fragment
fn describe(in: Fragment) -> Surface {
    let texel = crt_texel(in).xy;
    let paint = cover(textureLoad(dry, texel, 0), textureLoad(wet, texel, 0));
    let rise = vec2f(relief(texel + vec2i(1, 0)), relief(texel + vec2i(0, 1))) - vec2f(relief(texel - vec2i(1, 0)), relief(texel - vec2i(0, 1)));
    return Surface(
        vec4f(exp(-paint.rgb / max(paint.a, 1e-3)), 1.0) * smoothstep(0.02, 0.2, paint.a),
        vec4f(normal_to_map(normal_from_slope(rise * crt.size.x / extent)), 1.0),
        vec4f(saturate(textureLoad(wet, texel, 0).a / FILM)),
    );
}

// Four taps soften the steps of a drip's edge.
fn softly(field: texture_2d<f32>, uv: vec2f) -> vec4f {
    let reach = 0.4 / vec2f(textureDimensions(field));
    let flipped = reach * vec2f(1.0, -1.0);
    let falling = textureSampleLevel(field, bilinear, uv + reach, 0.0) + textureSampleLevel(field, bilinear, uv - reach, 0.0);
    return 0.25 * (falling + textureSampleLevel(field, bilinear, uv + flipped, 0.0) + textureSampleLevel(field, bilinear, uv - flipped, 0.0));
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    const LAMP = normalize(vec3f(-0.45, -0.55, 0.7));
    let paint = softly(coat, in.uv);
    let normal = normal_from_map(softly(normal_map, in.uv).rgb);
    let shine = mix(0.2, 0.7, textureSampleLevel(gloss, bilinear, in.uv, 0.0).r) * highlight(normal, LAMP, vec3f(0.0, 0.0, 1.0), 70.0);
    let shadow = 1.0 - 0.25 * textureSampleLevel(coat, bilinear, in.uv - vec2f(0.8, 1.2) / vec2f(textureDimensions(coat)), 0.0).a;
    let bare = textureSampleLevel(wall, wall_sampler, in.uv, 0.0).rgb * shadow;
    return vec4f(bare * (1.0 - paint.a) + paint.rgb * (0.5 + 0.65 * dot(normal, LAMP)) + shine * paint.a, 1.0);
}
