// The passes of `simtex::water`: the linear shallow-water equation, h'' = div(c² grad h), where c² follows the depth.
//
// In `_waves`, red is the height in metres, green how fast that rises, blue the foam, and alpha the depth as a share
// of the greatest. No pass reads the clock, so calm water sleeps.

import simtex::brush::{stroke_distance, stroke_offsets};
import simtex::color::tonemap;
import simtex::hash::random3;
import simtex::noise::cellular;
import simtex::stencil::shrink;
import simtex::water::{
    WATER_IOR, WATER_IOR_RGB, fresnel, highlight, normal_from_slope, normal_to_map, refract_to_floor,
};

@group(1) @binding(0) var<uniform> extent: f32;
@group(1) @binding(1) var<uniform> depth: f32;
@group(1) @binding(2) var<uniform> speed: f32;
@group(1) @binding(3) var<uniform> step_seconds: f32;
@group(1) @binding(4) var<uniform> lifetime: f32;
@group(1) @binding(5) var<uniform> foam_lifetime: f32;
@group(1) @binding(6) var<uniform> edges: i32;
@group(1) @binding(7) var<uniform> swell: f32;
@group(1) @binding(8) var<uniform> swell_length: f32;
@group(1) @binding(9) var<uniform> sun: vec3f;
@group(1) @binding(10) var<uniform> color: vec4f;
@group(1) @binding(11) var<uniform> splash: f32;

@group(1) @binding(20) var walls: texture_2d<f32>;
@group(1) @binding(21) var walls_sampler: sampler;
@group(1) @binding(22) var depth_map: texture_2d<f32>;
@group(1) @binding(23) var depth_map_sampler: sampler;
@group(1) @binding(24) var bed: texture_2d<f32>;
@group(1) @binding(25) var bed_sampler: sampler;
@group(1) @binding(26) var waves: texture_2d<f32>;
@group(1) @binding(27) var slopes: texture_2d<f32>;
@group(1) @binding(28) var slopes_sampler: sampler;
@group(1) @binding(29) var froth: texture_2d<f32>;
@group(1) @binding(30) var froth_sampler: sampler;
@group(1) @binding(31) var caustics: texture_2d<f32>;
@group(1) @binding(32) var caustics_sampler: sampler;

const TAU = radians(360.0);
const UP = vec3f(0.0, 0.0, 1.0);
const ABSORB = 1;
const REPEAT = 2;
// Texels a step. The scheme is stable up to 0.85.
const MAX_COURANT = 0.75;
// Calms the waves of a few texels, which the grid would turn square.
const VISCOSITY = 0.012;
// Waves lower than this share of the width come to an end, which fading alone would never do.
const STILL = 4e-6;
// The share of the shorter side in which an edge absorbs waves.
const SPONGE = 0.1;
// A wave that is steeper than this foams.
const BREAKING_SLOPE = 0.45;
// As in the scene's second emitter.
const GUSTS_A_SECOND = 20.0;

// ---- The waves

fn texel_metres() -> f32 {
    return extent / crt.size.x;
}

fn depth_share(uv: vec2f) -> f32 {
    return saturate(textureSampleLevel(depth_map, depth_map_sampler, uv, 0.0).r);
}

// The same, but 0 in a wall.
fn open_depth(uv: vec2f) -> f32 {
    return depth_share(uv) * step(textureSampleLevel(walls, walls_sampler, uv, 0.0).r, 0.5);
}

// The texture always repeats. Other edges are walls, so what lies past them has no depth.
fn is_past_edge(in: Fragment, offset: vec2i) -> bool {
    let place = in.position.xy + vec2f(offset);
    return edges != REPEAT && (any(place < vec2f(0.0)) || any(place > crt.size.xy));
}

fn neighbor(in: Fragment, offset: vec2i) -> vec4f {
    return select(previous_load(in, offset), vec4f(0.0), is_past_edge(in, offset));
}

// Two texels exchange water through the shallower of them, so none passes a wall, and waves reflect there.
fn exchange(here: vec4f, other: vec4f, passage: f32) -> vec2f {
    return min(min(here.a, other.a), passage) * (other.rg - here.rg);
}

// The exchange with a corner, past the two texels beside it. Along a straight wall the open one of those stands in as
// the corner's mirror image, or waves would drag there.
fn diagonal(here: vec4f, corner: vec4f, one: vec4f, other: vec4f) -> vec2f {
    let passage = min(one.a, other.a);
    let mirrored = exchange(here, one, 1.0) + exchange(here, other, 1.0);
    return select(exchange(here, corner, passage), mirrored, corner.a == 0.0 && passage == 0.0);
}

// How fast an absorbing edge damps waves. It rises gently, or it would reflect them itself.
fn sponge(in: Fragment) -> f32 {
    let width = SPONGE * min(crt.size.x, crt.size.y);
    let inward = min(in.position.xy, crt.size.xy - in.position.xy);
    let within = saturate(1.0 - min(inward.x, inward.y) / width);
    return select(0.0, 8.0 * within * within / width, edges == ABSORB);
}

@fragment
fn wave(in: Fragment) -> @location(0) vec4f {
    let here = previous_load(in, vec2i(0, 0));
    let west = neighbor(in, vec2i(-1, 0));
    let east = neighbor(in, vec2i(1, 0));
    let north = neighbor(in, vec2i(0, -1));
    let south = neighbor(in, vec2i(0, 1));
    // The 9-point Laplacian of height and speed, which keeps rings round.
    let sides = exchange(here, west, 1.0) + exchange(here, east, 1.0) + exchange(here, north, 1.0) + exchange(here, south, 1.0);
    let corners = diagonal(here, neighbor(in, vec2i(-1, -1)), west, north) + diagonal(here, neighbor(in, vec2i(1, -1)), east, north)
        + diagonal(here, neighbor(in, vec2i(-1, 1)), west, south) + diagonal(here, neighbor(in, vec2i(1, 1)), east, south);
    let pull = (4.0 * sides + corners) / 6.0;

    let courant = clamp(speed * step_seconds / texel_metres(), 0.0, MAX_COURANT);
    let rise = here.g + courant * (courant * pull.x / step_seconds + VISCOSITY * pull.y);
    let aged = step_seconds / max(lifetime, step_seconds);
    let moved = vec2f(here.r + rise * step_seconds, rise) * exp(-aged - courant * sponge(in));

    // A running wave rises at its slope times its speed.
    let breaking = saturate(abs(rise) / (max(speed, 1e-3) * BREAKING_SLOPE) - 1.0);
    let foam = min(here.b + 8.0 * breaking * step_seconds, 1.0);
    let ending = vec4f(STILL * aged * vec2f(extent, 60.0 * speed), step_seconds / max(foam_lifetime, step_seconds), 0.0);
    let share = open_depth(in.uv);
    return select(vec4f(0.0), shrink(vec4f(moved, foam, share), ending), share > 0.0);
}

// ---- What stirs them

// A stamp: rings that fill the zone. `data.x` is their depth in metres, and without it that follows `splash`.
@fragment
fn drop(in: Fragment) -> @location(0) vec4f {
    let radius = 0.5 * min(crt_zone_size(in).x, crt_zone_size(in).y);
    let outward = stroke_distance(in);
    // A small zone has no texels for all the rings.
    let rings = cos(min(15.0, 0.9 * radius) * outward) * (1.0 - smoothstep(0.0, 1.0, outward));
    let dent = select(in.data.x, splash * radius * texel_metres(), in.data.x == 0.0);
    let here = previous_load(in, vec2i(0, 0));
    return here - vec4f(dent * rings * sign(here.a), 0.0, 0.0, 0.0);
}

fn hull(offset: vec2f) -> f32 {
    let inside = saturate(1.0 - dot(offset, offset));
    return inside * inside * inside;
}

// A stamp along a line: a hull has moved from its start to its end. `data.x` is the hull's draught in metres.
//
// It heaps up the water where it arrives and leaves a hollow where it was. Over many stamps those cancel, so the wake
// is the same however the path is cut up, and a hull at rest makes none.
@fragment
fn wake(in: Fragment) -> @location(0) vec4f {
    let ends = stroke_offsets(in);
    let draught = select(in.data.x, 0.1 * crt_zone_size(in).y * texel_metres(), in.data.x == 0.0);
    let churned = saturate(distance(ends.xy, ends.zw)) * hull(vec2f(stroke_distance(in), 0.0));
    let here = previous_load(in, vec2i(0, 0));
    return here + sign(here.a) * vec4f(draught * (hull(ends.zw) - hull(ends.xy)), 0.0, churned, 0.0);
}

// The height and speed of a train of waves with a slope of 1. `pick` is random, and chooses heading, length and phase.
fn train(in: Fragment, pick: vec3f) -> vec2f {
    let metres = crt.size.xy * texel_metres();
    let wavelength = max(min(swell_length * mix(0.7, 1.5, pick.y), min(metres.x, metres.y)), 6.0 * texel_metres());
    // Whole waves run across a texture that repeats. Between walls, half waves stand.
    let unit = select(0.5, 1.0, edges == REPEAT);
    let turns = in.uv * unit * round(vec2f(cos(TAU * pick.x), sin(TAU * pick.x)) * metres / (unit * wavelength));
    let phase = TAU * fract(select(0.0, turns.x + turns.y, edges == REPEAT) + pick.z);
    let standing = cos(TAU * fract(turns));
    return select(2.0 * standing.x * standing.y, 1.0, edges == REPEAT) * vec2f(cos(phase) * wavelength / TAU, sin(phase) * speed);
}

// The init pass: the swell is there from the start.
@fragment
fn begin(in: Fragment) -> @location(0) vec4f {
    const TRAINS = 32;
    var sum = vec2f(0.0);
    for (var i = 0; i < select(0, TRAINS, swell > 0.0); i++) {
        sum += train(in, vec3f(0.382 * f32(i), random3(vec3i(i, 0, 0)).yz));
    }
    let share = open_depth(in.uv);
    return vec4f(sum * swell * sqrt(2.0 * share / f32(TRAINS)), 0.0, share);
}

// A stamp that gives back the energy which the swell has lost since the last one.
@fragment
fn gust(in: Fragment) -> @location(0) vec4f {
    let here = previous_load(in, vec2i(0, 0));
    let slope = swell * sqrt(8.0 / (GUSTS_A_SECOND * max(lifetime, 0.1)));
    return here + vec4f(0.0, slope * here.a * train(in, in.data.xyz).y, 0.0, 0.0);
}

// ---- What a game binds

struct Surface {
    @location(0) height: vec4f,
    @location(1) normals: vec4f,
    @location(2) foam: vec4f,
    @location(3) slopes: vec4f,
}

// The height beside this texel. Water meets a wall level.
fn height_beside(in: Fragment, offset: vec2i, own: f32) -> f32 {
    let size = vec2i(textureDimensions(waves));
    let texel = crt_texel(in).xy + offset;
    let other = textureLoad(waves, texel + select(vec2i(0), size, texel < vec2i(0)) - select(vec2i(0), size, texel >= size), 0);
    return select(other.r, own, other.a == 0.0 || is_past_edge(in, offset));
}

@fragment
fn describe(in: Fragment) -> Surface {
    let here = textureLoad(waves, crt_texel(in).xy, 0);
    let after = vec2f(height_beside(in, vec2i(1, 0), here.r), height_beside(in, vec2i(0, 1), here.r));
    let before = vec2f(height_beside(in, vec2i(-1, 0), here.r), height_beside(in, vec2i(0, -1), here.r));
    let slope = sign(here.a) * (after - before) / (2.0 * texel_metres());
    let normal = vec4f(normal_to_map(normal_from_slope(slope)), 1.0);
    return Surface(vec4f(here.r), normal, vec4f(min(here.b, 1.0)), vec4f(slope, 0.0, 0.0));
}

// ---- Light

fn to_sun() -> vec3f {
    return normalize(vec3f(sun.xy, max(sun.z, 0.05)));
}

fn normal_at(uv: vec2f) -> vec3f {
    return normal_from_slope(textureSampleLevel(slopes, slopes_sampler, uv, 0.0).xy);
}

fn to_uv(way: vec3f) -> vec2f {
    return way.xy / (extent * crt.size.xy / crt.size.x);
}

@fragment
fn fill(in: Fragment) -> @location(0) vec4f {
    return vec4f(in.data.xxx, 1.0);
}

// Each vertex of the grid is a ray of sunlight, of the colour in the zone's `data`. It goes where the ray lands.
@vertex
fn bend(in: CrtVertex) -> Fragment {
    // The grid overhangs the floor, because light also comes in from beyond the edges.
    const MARGIN = 0.06;
    // Where the ray would land under flat water. Going back from there keeps the floor covered, however low the sun is.
    let goal = mix(vec2f(-MARGIN), vec2f(1.0 + MARGIN), crt_grid(in));
    let down = depth * depth_share(goal);
    let ior = dot(WATER_IOR_RGB, in.data.rgb);
    let start = goal - to_uv(refract_to_floor(-to_sun(), UP, down, ior));
    // A ray stands for the surface as far as the next ones. Ripples between them would only show as sparks.
    var normal = vec3f(0.0);
    for (var i = 0; i < 4; i++) {
        normal += normal_at(start + (vec2f(vec2i(i & 1, i >> 1u)) - 0.5) / vec2f(crt.grid));
    }
    var out = crt_place(in, start + to_uv(refract_to_floor(-to_sun(), normalize(normal), down, ior)));
    out.uv = goal;
    return out;
}

// A texel is as bright as the patch of the grid that shines on it is large.
@fragment
fn shine(in: Fragment) -> @location(0) vec4f {
    let area = abs(determinant(mat2x2f(dpdx(in.uv), dpdy(in.uv)))) * crt.size.x * crt.size.y;
    // Where rays cross the area has no bound, and would show as sparks. The cap costs a few percent of the light at most.
    return in.data * min(area, 100.0);
}

// The sun is a disc and not a point, so its light lands a little blurred.
fn sunlight_at(uv: vec2f) -> vec3f {
    var sum = vec3f(0.0);
    for (var i = 0; i < 4; i++) {
        let offset = 1.5 * (vec2f(vec2i(i & 1, i >> 1u)) - 0.5) / vec2f(textureDimensions(caustics));
        sum += 0.25 * textureSampleLevel(caustics, caustics_sampler, uv + offset, 0.0).rgb;
    }
    return sum;
}

// Foam thins out into a lace before it goes.
fn foam_cover(in: Fragment) -> f32 {
    let amount = textureSampleLevel(froth, froth_sampler, in.uv, 0.0).r;
    if amount <= 0.0 {
        return 0.0;
    }
    let bubbles = cellular(90.0 * in.uv * crt.size.xy / crt.size.x);
    return smoothstep(0.0, 0.7, 1.3 * amount - (bubbles.y - bubbles.x)) * saturate(3.0 * amount);
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    const SUNLIGHT = vec3f(0.42, 0.33, 0.27);
    const SKYLIGHT = vec3f(0.06, 0.12, 0.22);
    let normal = normal_at(in.uv);
    let down = depth * depth_share(in.uv);
    // The full depth would scramble the view of the floor.
    let ground = in.uv + to_uv(refract_to_floor(-UP, normal, 0.25 * down, WATER_IOR));
    let lit = textureSampleLevel(bed, bed_sampler, ground, 0.0).rgb * (SKYLIGHT + SUNLIGHT * sunlight_at(ground));
    // The light goes down and up again, and the water scatters a little of its own colour back.
    let tint = clamp(color.rgb, vec3f(1e-4), vec3f(1.0));
    let below = mix(0.04 * tint * tint * tint, lit, pow(tint, vec3f(1.6 * down)));

    let to_eye = normalize(vec3f((0.5 - in.uv) * crt.size.xy / max(crt.size.x, crt.size.y), 1.6));
    // Water mirrors little from above, so ripples show by a wide, bright haze round the sun.
    let sky = SKYLIGHT * 4.0 + vec3f(2.6, 4.2, 5.0) * highlight(normal, to_sun(), to_eye, 45.0);
    let glint = vec3f(2.0, 1.9, 1.6) * highlight(normal, to_sun(), to_eye, 5000.0);
    var light = mix(below, sky, fresnel(dot(normal, to_eye), WATER_IOR)) + glint;
    light = mix(light, 1.8 * (SKYLIGHT + SUNLIGHT), foam_cover(in));

    let wall = textureSampleLevel(walls, walls_sampler, in.uv, 0.0).r;
    let land = textureSampleLevel(bed, bed_sampler, in.uv, 0.0).rgb * (SKYLIGHT + SUNLIGHT);
    let dry = max(saturate(0.5 + (wall - 0.5) / max(fwidth(wall), 1e-4)), 1.0 - saturate(50.0 * depth_share(in.uv)));
    return vec4f(tonemap(mix(light, land, dry)), 1.0);
}
