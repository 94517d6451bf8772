// A water surface. Red is its height in texels, and green how far that rose in the last step.

import simtex::stencil::laplacian9;

struct Params {
    // Texels a step. Above 0.85 the scheme blows up.
    speed: f32,
    // The share of a wave that outlives a step.
    damping: f32,
    // Calms the shortest waves, which the grid would turn square.
    viscosity: f32,
}

@group(1) @binding(0) var<uniform> params: Params;

// The wave equation: each texel is pulled towards the level of its neighbours.
@fragment
fn wave(in: Fragment) -> @location(0) vec4f {
    let here = previous_load(in, vec2i(0, 0));
    let pull = laplacian9(in);
    let rise = here.g + params.speed * params.speed * pull.r + params.viscosity * pull.g;
    return params.damping * vec4f(here.r + rise, rise, 0.0, 0.0);
}

// A dent that fills the zone, with a few rings around it. It is 2 texels deep, times 1 + `data.x`.
@fragment
fn drop(in: Fragment) -> @location(0) vec4f {
    let radius = length(2.0 * in.local_uv - 1.0);
    let dent = cos(15.0 * radius) * (1.0 - smoothstep(0.0, 1.0, radius));
    return previous_load(in, vec2i(0, 0)) - vec4f(2.0 * (1.0 + in.data.x) * dent, 0.0, 0.0, 0.0);
}
