import simtex::brush::stroke_distance;
import simtex::noise::{gradient_noise, value_noise};
import simtex::stencil::{laplacian, texture_load_clamped};

const TEXELS_PER_METRE = 64.0;
const SUN = vec3f(-0.72, 0.5, -0.48);

/// The metres of snow that fall into a track in a second.
@group(1) @binding(0) var<uniform> snowfall: f32;
@group(1) @binding(1) var tracks: texture_2d<f32>;

/// Presses a hollow `data.x` metres deep, and heaps a little snow round it.
@fragment
fn press(in: Fragment) -> @location(0) vec4f {
    let across = stroke_distance(in);
    let old = previous_load(in, vec2i(0)).r;
    let hollow = in.data.x * (1.0 - smoothstep(0.35, 0.7, across));
    let heap = 0.2 * in.data.x * smoothstep(0.6, 0.75, across) * (1.0 - smoothstep(0.75, 1.0, across));
    return vec4f(select(select(old, min(old, -heap), old <= 0.0), max(old, hollow), hollow > heap));
}

/// Softens the tracks and levels them.
@fragment
fn refill(in: Fragment) -> @location(0) vec4f {
    let depth = previous_load(in, vec2i(0)).r + min(1.5 * crt.delta, 0.2) * laplacian(in).r;
    return vec4f(sign(depth) * max(abs(depth) - snowfall * crt.delta, 0.0));
}

/// The drifts lie still in the world while the window moves over them.
fn height(texel: vec2i) -> f32 {
    let place = vec2f(crt.origin + texel) / TEXELS_PER_METRE;
    let drifts = 0.1 * gradient_noise(0.5 * place) + 0.015 * gradient_noise(place * vec2f(1.5, 4.0));
    return drifts - texture_load_clamped(tracks, texel).r;
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let texel = crt_texel(in).xy;
    let here = height(texel);
    let slope = (vec2f(height(texel + vec2i(1, 0)), height(texel + vec2i(0, 1))) - here) * TEXELS_PER_METRE;
    let sunlight = max(dot(normalize(vec3f(-slope.x, 1.0, -slope.y)), SUN), 0.0);
    let openness = 1.0 - 3.5 * max(texture_load_clamped(tracks, texel).r, 0.0);
    let grain = 0.97 + 0.05 * value_noise(0.7 * vec2f(crt.origin + texel));
    return vec4f(grain * openness * (vec3f(0.36, 0.47, 0.7) + sunlight * vec3f(0.85, 0.68, 0.34)), here);
}
