// A glazed mosaic that repeats without a seam.

import simtex::hash::random3;
import simtex::noise::tiling_fbm;

struct Params {
    // Tiles across.
    count: i32,
    // Each tile's colour lies between these two.
    light: vec3f,
    dark: vec3f,
}

@group(1) @binding(0) var<uniform> params: Params;

const GROUT = vec3f(0.6, 0.68, 0.66);

@fragment
fn tiles(in: Fragment) -> @location(0) vec4f {
    let place = in.uv * f32(params.count) * crt.size.xy / crt.size.x;
    let pick = random3(vec3i(vec2i(place), 0));
    let mottle = tiling_fbm(3.0 * place, vec2i(3 * params.count), 2u);
    let glaze = mix(params.light, params.dark, pick.x * pick.x) * (0.9 + 0.2 * pick.y + 0.15 * mottle);

    // Negative inside a square with round corners.
    let edge = length(max(abs(fract(place) - 0.5) - 0.39, vec2f(0.0))) - 0.075;
    let bevel = 1.0 - 0.25 * smoothstep(-0.06, 0.0, edge);
    return vec4f(mix(glaze * bevel, GROUT, smoothstep(-0.015, 0.015, edge)), 1.0);
}
