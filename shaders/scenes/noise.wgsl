// The pass of `simtex::noise`.

import simtex::noise::{seeded_cellular, seeded_noise};

struct Params {
    kind: i32,
    cells: i32,
    octaves: i32,
    roughness: f32,
    seed: i32,
}

@group(1) @binding(0) var<uniform> params: Params;

const RIDGES = 1;
const CELLS = 2;
const CRACKS = 3;
// Finer ones are lost in the precision of a place.
const MAX_OCTAVES = 16;

fn pattern(place: vec2f, period: vec2i, seed: u32) -> f32 {
    if params.kind == CELLS || params.kind == CRACKS {
        let found = seeded_cellular(place, period, seed);
        return saturate(select(1.0 - 1.3 * found.x * found.x, 3.0 * (found.y - found.x), params.kind == CRACKS));
    }
    let value = seeded_noise(place, period, seed);
    return select(0.5 + 0.5 * value, (1.0 - abs(value)) * (1.0 - abs(value)), params.kind == RIDGES);
}

@fragment
fn layers(in: Fragment) -> @location(0) vec4f {
    // Whole numbers of cells tile, and these are as square as those can be.
    var period = max(vec2i(round(f32(params.cells) * crt.size.xy / crt.size.x)), vec2i(1));
    var sum = 0.0;
    var total = 0.0;
    var weight = 1.0;
    for (var octave = 0; octave < clamp(params.octaves, 1, MAX_OCTAVES); octave++) {
        // The shift keeps the octaves from all being 0 at the same places.
        let place = in.uv * vec2f(period) + f32(octave) * vec2f(0.31, 0.73);
        sum += weight * pattern(place, period, bitcast<u32>(params.seed * MAX_OCTAVES + octave));
        total += weight;
        weight *= max(params.roughness, 0.0);
        period *= 2;
    }
    return vec4f(vec3f(sum / total), 1.0);
}
