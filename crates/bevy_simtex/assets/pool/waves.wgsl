// The wave equation. Red is the height in metres, and green its change in one update.
import simtex::stencil::{laplacian9, settle};

@group(1) @binding(0) var<uniform> damping: f32;

@fragment
fn spread(in: Fragment) -> @location(0) vec4f {
    let now = previous_load(in, vec2i(0, 0));
    let curve = laplacian9(in);
    // The last term is viscosity, which calms ripples too fine for the grid.
    let speed = (now.g + 0.25 * curve.r + 0.01 * curve.g) * damping;
    // Draining a little makes up for the rain.
    return settle(vec4f(0.9995 * now.r + speed, speed, 0.0, 0.0), 1e-6);
}

// Presses a smooth dent into the water, `in.data.x` metres deep.
@fragment
fn push(in: Fragment) -> @location(0) vec4f {
    let dent = 1.0 - smoothstep(0.0, 0.5, distance(in.local_uv, vec2f(0.5)));
    return previous_load(in, vec2i(0, 0)) - vec4f(in.data.x * dent, 0.0, 0.0, 0.0);
}
