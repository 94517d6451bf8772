// Shades a pool in the rain. Lengths are in heights of the wave texture, and z points up.

import simtex::color::tonemap;
import simtex::hash::random3;
import simtex::water::{WATER_ABSORPTION, WATER_IOR, fresnel, highlight, normal_from_map, refract_to_floor, transmittance};

struct Params {
    // Degrees from straight down. At 0 each pixel shows the waves at its own uv.
    tilt: f32,
    depth: f32,
    // The direction to the sun.
    sun: vec3f,
}

@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var normals: texture_2d<f32>;
@group(1) @binding(2) var normals_sampler: sampler;
@group(1) @binding(3) var tiles: texture_2d<f32>;
@group(1) @binding(4) var tiles_sampler: sampler;

const EYE_DISTANCE = 1.7;
const SUNLIGHT = vec3f(1.0, 0.6, 0.2);

fn normal_at(place: vec2f) -> vec3f {
    return normal_from_map(textureSample(normals, normals_sampler, place * crt.size.y / crt.size.xy + 0.5).rgb);
}

// Dark overhead, with a bright gap in the clouds above a line of trees. Ripples show by this contrast.
fn sky(direction: vec3f, sun: vec3f) -> vec3f {
    let clouds = mix(vec3f(1.9, 2.7, 3.6), vec3f(0.05, 0.15, 0.3), smoothstep(0.35, 0.72, direction.z));
    let glow = SUNLIGHT * 9.0 * exp(38.0 * (dot(direction, sun) - 1.0));
    let trees = 0.24 + 0.03 * sin(9.0 * direction.x + 1.0) + 0.015 * sin(23.0 * direction.x);
    return mix(vec3f(0.02, 0.06, 0.06), clouds + glow, smoothstep(-0.04, 0.04, direction.z - trees));
}

// Drops in the air: one streak in each cell of a slanted grid that slides down the picture.
fn streaks(screen: vec2f, columns: f32) -> f32 {
    let across = (screen.x + 0.12 * screen.y) * columns;
    let column = i32(floor(across));
    let along = screen.y * columns / 7.0 - 14.0 * crt.time + 0.618 * f32(column * column);
    let pick = random3(vec3i(column, i32(floor(along)), i32(columns)));
    let pixels = abs(fract(across) - 0.1 - 0.8 * pick.x) * crt.size.y / columns;
    let fade = smoothstep(0.0, 0.5, fract(along)) * (1.0 - smoothstep(0.5, 0.6, fract(along)));
    return saturate(1.0 - pixels) * fade * saturate(2.0 * pick.y - 1.0);
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    // Follow this pixel's ray to the surface.
    let screen = (in.uv - 0.5) * crt.size.xy / crt.size.y;
    let back = vec3f(0.0, sin(radians(params.tilt)), cos(radians(params.tilt)));
    let eye = EYE_DISTANCE * back;
    let ray = normalize(vec3f(screen.x, screen.y * back.z, -screen.y * back.y) - eye);
    let place = eye.xy - ray.xy * eye.z / ray.z;
    let normal = normal_at(place);
    let sun = normalize(params.sun);

    // Part of it bends down to the floor, which is brighter under waves that face the sun.
    let way = refract_to_floor(ray, normal, params.depth, WATER_IOR);
    let ground = place + way.xy;
    let focus = 1.0 + clamp(dot(normal_at(ground + 0.3 * params.depth * sun.xy).xy, sun.xy), -0.12, 0.25);
    let tile = textureSample(tiles, tiles_sampler, mat2x2f(0.8, 0.45, -0.45, 0.8) * ground).rgb;
    let below = 0.29 * tile * focus * transmittance(WATER_ABSORPTION, 14.0 * length(way));

    // The rest is mirrored.
    let above = sky(reflect(ray, normal), sun) + 25.0 * SUNLIGHT * highlight(normal, sun, -ray, 1500.0);
    var light = mix(below, above, fresnel(dot(normal, -ray), WATER_IOR));

    light += back.y * (0.16 * streaks(screen, 22.0) + 0.08 * streaks(screen, 45.0));
    return vec4f(tonemap(light * (1.0 - 0.45 * dot(screen, screen))), 1.0);
}
