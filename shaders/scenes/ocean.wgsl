// The passes of `simtex::ocean`: Tessendorf's sum of deep-water waves, with the JONSWAP spectrum.
//
// A texel of the spectrum is one wave. Its place, counted from the nearest corner, is how often that fits into the tile.

import simtex::brush::stroke_distance;
import simtex::color::tonemap;
import simtex::hash::random;
import simtex::noise::{cellular, fbm};
import simtex::water::{WATER_IOR, fresnel, normal_from_map, normal_from_slope, normal_to_map};

@group(1) @binding(0) var<uniform> extent: f32;
@group(1) @binding(1) var<uniform> wind: f32;
@group(1) @binding(2) var<uniform> heading: f32;
@group(1) @binding(3) var<uniform> fetch: f32;
@group(1) @binding(4) var<uniform> seed: i32;
@group(1) @binding(5) var<uniform> period: f32;
@group(1) @binding(6) var<uniform> choppiness: f32;
@group(1) @binding(7) var<uniform> whitecaps: f32;
@group(1) @binding(8) var<uniform> foam_lifetime: f32;
@group(1) @binding(9) var<uniform> sun: vec3f;
@group(1) @binding(10) var<uniform> color: vec4f;

@group(1) @binding(20) var source: texture_2d<f32>;
@group(1) @binding(21) var displacement: texture_2d<f32>;
@group(1) @binding(22) var displacement_sampler: sampler;
@group(1) @binding(23) var normal_map: texture_2d<f32>;
@group(1) @binding(24) var froth: texture_2d<f32>;

const PI = radians(180.0);
const TAU = 2.0 * PI;
const GRAVITY = 9.81;
const RADIX = 16;

fn times(a: vec2f, b: vec2f) -> vec2f {
    return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

// The complex number of length 1 at so many turns. `sin` and `cos` are at their best within half a turn of 0.
fn turned(turns: f32) -> vec2f {
    let angle = TAU * (turns - round(turns));
    return vec2f(cos(angle), sin(angle));
}

// ---- The spectrum, which is drawn again only when a param changes

fn wave_count(in: Fragment) -> vec2i {
    let side = i32(crt.size.x);
    return ((crt_texel(in).xy + side / 2) & vec2i(side - 1)) - side / 2;
}

fn wind_speed() -> f32 {
    return max(wind, 0.01);
}

// The fetch without a unit. At 22,000 the sea is fully grown.
fn maturity() -> f32 {
    return clamp(GRAVITY * 1000.0 * fetch / (wind_speed() * wind_speed()), 0.1, 22000.0);
}

fn peak_frequency() -> f32 {
    return 22.0 * GRAVITY / wind_speed() * pow(maturity(), -1.0 / 3.0);
}

// The variance of the height for each unit of angular frequency, by Hasselmann and others (1973).
fn jonswap(frequency: f32) -> f32 {
    let ratio = frequency / peak_frequency();
    let off_peak = (ratio - 1.0) / select(0.09, 0.07, ratio < 1.0);
    let tail = 0.076 * pow(maturity(), -0.22) * GRAVITY * GRAVITY / pow(frequency, 5.0);
    return tail * exp(-1.25 / pow(max(ratio, 0.1), 4.0)) * pow(3.3, exp(-0.5 * off_peak * off_peak));
}

// The share of that for each radian of heading. The longest waves keep close to the wind, and short ones stray.
fn spreading(frequency: f32, cosine: f32) -> f32 {
    let ahead = 0.5 + 0.5 * cosine;
    let narrow = 64.0 / (35.0 * PI) * ahead * ahead * ahead * ahead;
    return mix(narrow, ahead / PI, smoothstep(1.0, 2.5, frequency / peak_frequency()));
}

// Half the height of a wave, and its phase at time 0, as a complex number.
fn amplitude(count: vec2i) -> vec2f {
    // The shortest waves have no partner that runs the other way.
    if all(count == vec2i(0)) || any(abs(count) == vec2i(crt.size.xy) / 2) {
        return vec2f(0.0);
    }
    let spacing = TAU / extent;
    let wavenumber = spacing * length(vec2f(count));
    let frequency = sqrt(GRAVITY * wavenumber);
    let density = jonswap(frequency) * spreading(frequency, dot(normalize(vec2f(count)), turned(heading / 360.0)));
    // From frequency and heading to the area that this wave stands for among the wave vectors.
    let variance = max(density, 0.0) * 0.5 * frequency / (wavenumber * wavenumber) * spacing * spacing;
    return sqrt(0.5 * variance) * turned(random(vec3i(count, seed)));
}

// This wave, and the conjugate of the one that runs against it. Together they make the sum real.
@fragment
fn spectrum(in: Fragment) -> @location(0) vec4f {
    return vec4f(amplitude(wave_count(in)), amplitude(-wave_count(in)) * vec2f(1.0, -1.0));
}

// ---- The sum of the waves

// The height in xy. In zw the two sideways displacements share one complex number, since each sums to a real one.
@fragment
fn advance(in: Fragment) -> @location(0) vec4f {
    let count = vec2f(wave_count(in));
    // Each wave goes through a whole number of cycles in a period.
    let seconds = max(period, 0.1);
    let cycles = max(round(sqrt(GRAVITY * TAU / extent * length(count)) * seconds / TAU), 1.0);
    let turns = cycles * crt_phase(seconds);
    let start = textureLoad(source, crt_texel(in).xy, 0);
    let height = times(start.xy, turned(-turns)) + times(start.zw, turned(turns));
    return vec4f(height, times(height, vec2f(-count.y, count.x) / max(length(count), 1.0)));
}

// A stage of Stockham's inverse FFT along the axis `data.xy`. It merges transforms of the length `data.z`.
@fragment
fn transform(in: Fragment) -> @location(0) vec4f {
    let axis = vec2i(in.data.xy);
    let side = i32(crt.size.x);
    let span = i32(in.data.z);
    let parts = min(RADIX, side / span);
    let own = dot(crt_texel(in).xy, axis);
    let within = own & (span * parts - 1);
    let first = (own - within) / parts + (own & (span - 1));
    var sum = vec4f(0.0);
    for (var part = 0; part < parts; part++) {
        let value = previous_load(in, axis * (first + part * (side / parts) - own));
        let twiddle = turned(f32(part * within) / f32(span * parts));
        sum += vec4f(times(value.xy, twiddle), times(value.zw, twiddle));
    }
    return sum;
}

// ---- What a game binds

struct Surface {
    @location(0) displacement: vec4f,
    @location(1) normals: vec4f,
    @location(2) squeeze: vec4f,
}

fn moved(in: Fragment, offset: vec2i) -> vec3f {
    let sums = textureLoad(source, (crt_texel(in).xy + offset) & (vec2i(crt.size.xy) - 1), 0);
    return vec3f(choppiness * sums.zw, sums.x);
}

@fragment
fn describe(in: Fragment) -> Surface {
    let apart = 2.0 * extent / crt.size.x;
    let across = vec3f(1.0, 0.0, 0.0) + (moved(in, vec2i(1, 0)) - moved(in, vec2i(-1, 0))) / apart;
    let down = vec3f(0.0, 1.0, 0.0) + (moved(in, vec2i(0, 1)) - moved(in, vec2i(0, -1))) / apart;
    // z is the area that a unit of surface now covers. It is below 0 where a crest folds over.
    let normal = cross(across, down);
    let upward = normalize(vec3f(normal.xy, max(normal.z, 0.2)));
    return Surface(vec4f(moved(in, vec2i(0, 0)), 1.0), vec4f(normal_to_map(upward), 1.0), vec4f(1.0 - normal.z));
}

// Foam forms where the surface is squeezed together. A tick is a sixtieth of a second.
@fragment
fn break_up(in: Fragment) -> @location(0) vec4f {
    let breaking = saturate(4.0 * (textureLoad(source, crt_texel(in).xy, 0).r - mix(0.7, 0.15, whitecaps))) * sign(whitecaps);
    let left = previous_load(in, vec2i(0, 0)).r - 1.0 / max(60.0 * foam_lifetime, 1.0);
    return vec4f(saturate(max(left, 0.0) + 0.12 * breaking));
}

// A stamp: foam.
@fragment
fn churn(in: Fragment) -> @location(0) vec4f {
    return vec4f(1.0 - smoothstep(0.3, 1.0, stroke_distance(in)));
}

// ---- The picture. Lengths are in metres.

fn to_sun() -> vec3f {
    return normalize(vec3f(sun.xy, max(sun.z, 0.02)));
}

// A low sun has lost its blue on the long way through the air.
fn sunlight() -> vec3f {
    return exp(-vec3f(0.02, 0.075, 0.17) / (to_sun().z + 0.04));
}

fn sky(direction: vec3f) -> vec3f {
    let away = 1.0 - dot(direction, to_sun());
    let day = smoothstep(-0.1, 0.4, to_sun().z);
    let horizon = mix(vec3f(0.3, 0.4, 0.54) * (0.35 + 0.65 * day), 0.85 * sunlight(), exp(-5.0 * away));
    let zenith = vec3f(0.025, 0.1, 0.3) * (0.3 + 0.7 * day);
    return mix(zenith, horizon, exp(-6.0 * abs(direction.z))) + sunlight() * (0.2 * exp(-14.0 * away) + 0.7 * exp(-160.0 * away));
}

fn sky_with_clouds(direction: vec3f) -> vec3f {
    let away = 1.0 - dot(direction, to_sun());
    let overhead = direction.xy / (direction.z + 0.09) * vec2f(0.7, 1.1) + vec2f(3.1, 7.7);
    let thickness = smoothstep(0.0, 0.45, fbm(overhead, 6u)) * smoothstep(0.0, 0.08, direction.z);
    let lit = mix(sunlight() * (0.55 + 1.2 * exp(-12.0 * away)), 0.6 * sky(normalize(vec3f(direction.xy, 0.1))), 0.8 * thickness);
    return mix(sky(direction) + 30.0 * sunlight() * exp(-9000.0 * away), lit, 0.85 * thickness);
}

// The mip whose texels are as wide as `footprint`.
fn mip_of(footprint: f32) -> f32 {
    return log2(max(footprint * f32(textureDimensions(displacement).x) / extent, 1e-3));
}

fn at(field: texture_2d<f32>, place: vec2f, mip: f32) -> vec4f {
    return textureSampleLevel(field, displacement_sampler, place / extent, mip);
}

// Where the water that is now at `place` lies at rest.
fn origin_of(place: vec2f, mip: f32) -> vec2f {
    let guess = place - at(displacement, place, mip).xy;
    return place - at(displacement, guess, mip).xy;
}

fn height_above_sea(place: vec3f, mip: f32) -> f32 {
    return place.z - at(displacement, origin_of(place.xy, mip), mip).z;
}

// How far a ray that points down goes until it meets the sea, whose crests are lower than `crest`.
fn trace(eye: vec3f, ray: vec3f, crest: f32, spread: f32) -> f32 {
    const STEPS = 20;
    let first = (eye.z - crest) / -ray.z;
    let stride = 2.0 * crest / -ray.z / f32(STEPS);
    var near = vec2f(first, crest);
    var far = near;
    for (var i = 1; i <= STEPS && far.y > 0.0; i++) {
        near = far;
        far.x = first + stride * f32(i);
        far.y = height_above_sea(eye + far.x * ray, mip_of(far.x * spread));
    }
    // Regula falsi, between the last place above the surface and the first below.
    var between = far;
    for (var i = 0; i < 3; i++) {
        between.x = mix(near.x, far.x, saturate(near.y / max(near.y - far.y, 1e-6)));
        between.y = height_above_sea(eye + between.x * ray, mip_of(between.x * spread));
        near = select(near, between, between.y > 0.0);
        far = select(between, far, between.y > 0.0);
    }
    return between.x;
}

fn slope_at(place: vec2f, mip: f32) -> vec2f {
    let normal = normal_from_map(at(normal_map, place, mip).rgb);
    return -normal.xy / max(normal.z, 0.2);
}

fn sea(eye: vec3f, ray: vec3f, crest: f32, spread: f32) -> vec3f {
    let travelled = trace(eye, ray, crest, spread);
    let hit = eye + travelled * ray;
    // A pixel covers a long strip of a surface that it sees at a grazing angle.
    let mip = mip_of(travelled * spread / sqrt(-ray.z));
    let origin = origin_of(hit.xy, mip);
    // The tile, smaller and turned, stands in for the ripples that are too short for its texels.
    let turn = mat2x2f(0.8, 0.6, -0.6, 0.8);
    let ripples = 0.6 * slope_at(4.3 * turn * origin, mip + 2.1) * turn + 0.45 * turn * slope_at(13.0 * origin * turn, mip + 3.7);
    let normal = normal_from_slope(slope_at(origin, mip) + ripples);

    let daylight = 0.25 + 0.75 * sqrt(to_sun().z);
    let thin = saturate(0.35 + 0.9 * hit.z / crest);
    let backlit = pow(saturate(0.5 + 0.5 * dot(ray, to_sun())), 3.0) * thin * thin * saturate(0.15 - 1.6 * dot(normal.xy, ray.xy));
    let below = daylight * (vec3f(0.001, 0.008, 0.022) + color.rgb * (0.07 + 0.08 * thin)) + 1.1 * color.rgb * backlit * sqrt(sunlight());

    let mirrored = reflect(ray, normal);
    let upward = vec3f(mirrored.xy, abs(mirrored.z));
    // Waves that a far pixel cannot tell apart spread the sun's glint.
    let sharpness = mix(2500.0, 90.0, saturate(0.25 * (mip + 1.0)));
    let glint = sunlight() * 0.035 * sharpness * exp(sharpness * (dot(upward, to_sun()) - 1.0));
    var light = mix(below, sky(upward) + glint, fresnel(max(dot(normal, -ray), 0.1), WATER_IOR));

    let amount = at(froth, origin, mip).r;
    if amount > 0.0 {
        let place = origin * 240.0 / extent;
        let bubbles = cellular(1.3 * place + fbm(place, 2u));
        let holes = mix(0.6 * (bubbles.y - bubbles.x) + 0.3 + 0.7 * fbm(0.9 * place, 4u), 0.4, saturate(0.5 * mip));
        let white = daylight * vec3f(0.4, 0.46, 0.52) + 0.6 * sunlight() * saturate(dot(normal, to_sun()));
        light = mix(light, white, smoothstep(0.0, 0.9, 0.75 * amount - 0.9 * holes + 0.2) * saturate(5.0 * amount));
    }
    return mix(sky(normalize(vec3f(ray.xy, 0.0))), light, exp(-travelled / (260.0 * eye.z)));
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    const ZOOM = 1.25;
    // The significant wave height, by JONSWAP's law of growth. Next to no crest is higher.
    let crest = clamp(0.0018 * sqrt(maturity()) * wind_speed() * wind_speed() / GRAVITY, 1e-3, 0.06 * extent);
    let eye = vec3f(0.0, 0.0, 1.3 * crest + 0.025 * extent);
    let screen = (in.uv - vec2f(0.5, 0.33)) * crt.size.xy / crt.size.y;
    let ray = normalize(vec3f(screen.x, -ZOOM, -screen.y));
    var light: vec3f;
    if ray.z < -1e-4 {
        light = sea(eye, ray, crest, 1.0 / (ZOOM * crt.size.y));
    } else {
        light = sky_with_clouds(ray);
    }
    return vec4f(tonemap(light), 1.0);
}
