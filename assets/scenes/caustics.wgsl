// Sunlight bent by waves onto the floor of a pool. Lengths are in heights of the texture, and z points up.

import simtex::color::tonemap;
import simtex::water::{WATER_ABSORPTION, WATER_IOR, WATER_IOR_RGB, highlight, refract_to_floor, transmittance};

struct Params {
    // The direction to the sun, of any length.
    sun: vec3f,
    depth: f32,
}

@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var normals: texture_2d<f32>;
@group(1) @binding(2) var normals_sampler: sampler;
@group(1) @binding(3) var light: texture_2d<f32>;
@group(1) @binding(4) var light_sampler: sampler;
@group(1) @binding(5) var tiles: texture_2d<f32>;
@group(1) @binding(6) var tiles_sampler: sampler;

// The grid overhangs the floor by this share, because light also comes in from beyond the edges.
const MARGIN = 0.08;

fn normal_at(uv: vec2f) -> vec3f {
    return normalize(textureSampleLevel(normals, normals_sampler, uv, 0.0).xyz);
}

fn to_uv(way: vec3f) -> vec2f {
    return way.xy * crt.size.y / crt.size.xy;
}

// Each vertex of the grid is a ray of sunlight, of the colour in the zone's `data`. It goes where the ray lands.
@vertex
fn bend(in: CrtVertex) -> Fragment {
    let ray = -normalize(params.sun);
    // Starting towards the sun keeps the floor covered, however low the sun is.
    let slant = to_uv(refract_to_floor(ray, vec3f(0.0, 0.0, 1.0), params.depth, WATER_IOR));
    let start = mix(vec2f(-MARGIN), vec2f(1.0 + MARGIN), crt_grid(in)) - slant;
    let way = refract_to_floor(ray, normal_at(start), params.depth, dot(WATER_IOR_RGB, in.data.rgb));
    var out = crt_place(in, start + to_uv(way));
    out.uv = start;
    return out;
}

// A texel is as bright as the patch of surface that shines on it is large: 1 under flat water.
@fragment
fn shine(in: Fragment) -> @location(0) vec4f {
    let area = abs(determinant(mat2x2f(dpdx(in.uv), dpdy(in.uv)))) * crt.size.x * crt.size.y;
    // Where rays cross the area has no bound, and would show as sparks. The cap costs under 1% of the light.
    return in.data * min(area, 100.0);
}

// The sun is a disc and not a point, so its light lands a little blurred.
fn light_at(uv: vec2f) -> vec3f {
    var sum = vec3f(0.0);
    for (var i = 0; i < 4; i++) {
        let offset = 1.5 * (vec2f(vec2i(i & 1, i >> 1u)) - 0.5) / vec2f(textureDimensions(light));
        sum += 0.25 * textureSampleLevel(light, light_sampler, uv + offset, 0.0).rgb;
    }
    return sum;
}

// The lit floor, seen from above through the same waves.
@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let screen = (in.uv - 0.5) * crt.size.xy / crt.size.y;
    let ray = normalize(vec3f(screen, -2.5));
    let normal = normal_at(in.uv);
    let way = refract_to_floor(vec3f(0.0, 0.0, -1.0), normal, params.depth, WATER_IOR);

    let tile = textureSample(tiles, tiles_sampler, mat2x2f(0.8, 0.2, -0.2, 0.8) * (screen + way.xy)).rgb;
    let lit = vec3f(0.03, 0.1, 0.2) + vec3f(0.36, 0.25, 0.19) * light_at(in.uv + to_uv(way));
    let below = tile * lit * transmittance(WATER_ABSORPTION, 2.5 + 1.5 * screen.y - screen.x);
    let glint = 3.0 * highlight(normal, normalize(params.sun), -ray, 6000.0);
    return vec4f(tonemap((below + glint) * (1.0 - 0.35 * dot(screen, screen))), 1.0);
}
