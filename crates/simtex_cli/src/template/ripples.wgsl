// Each @fragment function is a pass: it returns the new value of one texel.

import simtex::brush::stroke_distance;
import simtex::stencil::{laplacian9, settle, texture_gradient};
import simtex::water::{highlight, normal_from_slope};

// The scene's `params` and `inputs` fill these by name.
struct Params { damping: f32 }
@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var height: texture_2d<f32>;

// Red is the height and green its speed. Each texel is pulled towards the level of its neighbours.
@fragment
fn wave(in: Fragment) -> @location(0) vec4f {
    let here = previous_load(in, vec2i(0, 0));
    let push = here.g + 0.5 * laplacian9(in).r;
    // A little friction and `settle` end the waves that are too low to see. Calm water then costs nothing.
    let speed = push - clamp(push, -0.0001, 0.0001);
    return settle(params.damping * vec4f(here.r + speed, speed, 0.0, 0.0), 0.0005);
}

// A dent with rings around it. The distance runs from 0 in the middle of a stamp or stroke to 1 at its rim.
@fragment
fn drop(in: Fragment) -> @location(0) vec4f {
    let radius = stroke_distance(in);
    let dent = 3.0 * cos(12.0 * radius) * (1.0 - smoothstep(0.0, 1.0, radius));
    return previous_load(in, vec2i(0, 0)) - vec4f(dent, 0.0, 0.0, 0.0);
}

// Slopes bend the view of a tiled floor, and catch the light. Colours are linear.
@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let slope = texture_gradient(height, crt_texel(in).xy, 0u);
    let tile = abs(fract(8.0 * in.uv + 0.8 * slope) - 0.5);
    let grout = smoothstep(0.46, 0.49, max(tile.x, tile.y));
    let depth = smoothstep(0.0, 1.3, length(in.uv));
    let ground = mix(vec3f(0.01, 0.36, 0.4), vec3f(0.0, 0.04, 0.16), depth) * (1.0 + 0.5 * grout);

    let sun = normalize(vec3f(-0.4, -0.5, 1.0));
    let glint = highlight(normal_from_slope(slope), sun, vec3f(0.0, 0.0, 1.0), 140.0);
    return vec4f(ground * exp(-5.0 * dot(slope, sun.xy)) + glint * vec3f(1.0, 0.9, 0.7), 1.0);
}
