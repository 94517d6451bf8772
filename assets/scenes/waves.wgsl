// A water surface. Red is its height in texels, and green how far that rose in the last step.

import simtex::brush::stroke_distance;
import simtex::hash::random2;
import simtex::stencil::{laplacian9, settle};

struct Params {
    // Texels a step. Above 0.85 the scheme blows up.
    speed: f32,
    // The share of a wave that outlives a step.
    damping: f32,
    // Calms the shortest waves, which the grid would turn square.
    viscosity: f32,
    // Taken off each rise. It stops the faintest waves, which `settle` alone would keep stirring up.
    friction: f32,
}

@group(1) @binding(0) var<uniform> params: Params;

// The wave equation: each texel is pulled towards the level of its neighbours.
@fragment
fn wave(in: Fragment) -> @location(0) vec4f {
    let here = previous_load(in, vec2i(0, 0));
    let pull = laplacian9(in);
    let push = here.g + params.speed * params.speed * pull.r + params.viscosity * pull.g;
    let rise = push - clamp(push, -params.friction, params.friction);
    // Waves too low to see end, so that calm water can sleep.
    return settle(params.damping * vec4f(here.r + rise, rise, 0.0, 0.0), 0.0005);
}

// A dent that fills the zone, with a few rings around it. It is 2 texels deep, times 1 + `data.x`.
@fragment
fn drop(in: Fragment) -> @location(0) vec4f {
    let radius = stroke_distance(in);
    let dent = cos(15.0 * radius) * (1.0 - smoothstep(0.0, 1.0, radius));
    return previous_load(in, vec2i(0, 0)) - vec4f(2.0 * (1.0 + in.data.x) * dent, 0.0, 0.0, 0.0);
}

// An init pass, for water that is already moving: trains of waves in all directions.
@fragment
fn swell(in: Fragment) -> @location(0) vec4f {
    var sum = vec2f(0.0);
    for (var i = 0; i < 40; i++) {
        let pick = random2(vec3i(i, 0, 0));
        let heading = 2.4 * f32(i);
        // Whole numbers of waves across the texture, so that it wraps.
        let count = round(vec2f(cos(heading), sin(heading)) * crt.size.xy / mix(15.0, 36.0, pick.x));
        let phase = radians(360.0) * (dot(count, in.uv) + pick.y);
        let turn = radians(360.0) * length(count * crt.texel_size.xy) * params.speed;
        sum += mix(0.035, 0.14, pick.x) * vec2f(cos(phase), cos(phase) - cos(phase + turn));
    }
    return vec4f(sum, 0.0, 0.0);
}
