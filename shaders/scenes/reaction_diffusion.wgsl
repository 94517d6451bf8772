// The passes of `simtex::reaction_diffusion`. Red is a food, and green a chemical that eats it to make more of itself.

import simtex::brush::stroke_distance;
import simtex::color::tonemap;
import simtex::noise::seeded_noise;
import simtex::stencil::laplacian9;
import simtex::water::{highlight, normal_from_slope};

@group(1) @binding(0) var<uniform> stripes: f32;
@group(1) @binding(1) var<uniform> feed: f32;
@group(1) @binding(2) var<uniform> kill: f32;
@group(1) @binding(3) var<uniform> step_time: f32;
@group(1) @binding(4) var<uniform> seed: i32;
@group(1) @binding(5) var<uniform> color: vec4f;
@group(1) @binding(6) var<uniform> background: vec4f;

@group(1) @binding(20) var shift: texture_2d<f32>;
@group(1) @binding(21) var shift_sampler: sampler;
@group(1) @binding(22) var source: texture_2d<f32>;
@group(1) @binding(23) var source_sampler: sampler;
@group(1) @binding(24) var tint: texture_2d<f32>;
@group(1) @binding(25) var tint_sampler: sampler;

// How fast the two spread, in the model's units. A stripe and its gap are then about `STRIPE` units wide.
const DIFFUSION = vec2f(0.16, 0.08);
const STRIPE = 11.0;
const BARE = vec4f(1.0, 0.0, 0.0, 0.0);
const SOWN = vec4f(0.5, 0.25, 0.0, 0.0);

// Texels in a unit of length. With fewer, the pattern would stick to the grid.
fn zoom(width: f32) -> f32 {
    return max(width / (max(stripes, 1.0) * STRIPE), 0.7);
}

// The init pass: food everywhere, and patches of the eater.
@fragment
fn begin(in: Fragment) -> @location(0) vec4f {
    let period = max(vec2i(round(crt.size.xy / (2.0 * STRIPE * zoom(crt.size.x)))), vec2i(2));
    return select(BARE, SOWN, seeded_noise(in.uv * vec2f(period), period, bitcast<u32>(seed)) > 0.36);
}

@fragment
fn react(in: Fragment) -> @location(0) vec4f {
    let rates = vec2f(feed, kill) + textureSampleLevel(shift, shift_sampler, in.uv, 0.0).rg;
    let fineness = zoom(crt.size.x) * zoom(crt.size.x);
    let here = previous_load(in, vec2i(0, 0)).rg;
    let eaten = here.r * here.g * here.g;
    let reaction = vec2f(rates.x * (1.0 - here.r) - eaten, eaten - (rates.x + rates.y) * here.g);
    // A longer step would blow up, so where the scene's steps run out the pattern grows more slowly.
    let next = saturate(here + clamp(step_time, 0.0, 1.0 / max(fineness, 1.0)) * (fineness * DIFFUSION * laplacian9(in).rg + reaction));
    // The last trace of the eater dies, so that bare ground can sleep.
    return vec4f(next.r, next.g * step(1e-7, next.g), 0.0, 0.0);
}

// A stamp: a patch for the pattern to grow from.
@fragment
fn sow(in: Fragment) -> @location(0) vec4f {
    return select(previous_load(in, vec2i(0, 0)), SOWN, stroke_distance(in) < 1.0);
}

// A stamp: a bare patch.
@fragment
fn wipe(in: Fragment) -> @location(0) vec4f {
    return select(previous_load(in, vec2i(0, 0)), BARE, stroke_distance(in) < 1.0);
}

@fragment
fn describe(in: Fragment) -> @location(0) vec4f {
    return vec4f(2.5 * textureLoad(source, crt_texel(in).xy, 0).g);
}

// `offset` is in units of the model.
fn height_at(in: Fragment, offset: vec2f) -> f32 {
    let size = vec2f(textureDimensions(source));
    return textureSampleLevel(source, source_sampler, in.uv + offset * zoom(size.x) / size, 0.0).r;
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    const LAMP = normalize(vec3f(-0.5, -0.6, 0.65));
    let height = height_at(in, vec2f(0.0));
    let after = vec2f(height_at(in, vec2f(1.0, 0.0)), height_at(in, vec2f(0.0, 1.0)));
    let normal = normal_from_slope(2.3 * (after - vec2f(height_at(in, vec2f(-1.0, 0.0)), height_at(in, vec2f(0.0, -1.0)))));
    let own = color.rgb * textureSampleLevel(tint, tint_sampler, in.uv, 0.0).rgb;
    // The flanks take a deeper shade of the colour.
    let deepened = pow(max(own, vec3f(0.02)), vec3f(mix(1.9, 0.9, saturate(2.0 * height - 0.8))));
    let pattern = deepened * (0.06 + max(dot(normal, LAMP), 0.0)) * 1.1 * height + 0.7 * highlight(normal, LAMP, vec3f(0.0, 0.0, 1.0), 50.0);
    let shadow = 1.0 - 0.8 * smoothstep(0.2, 0.6, height_at(in, 3.0 * LAMP.xy));
    return vec4f(tonemap(mix(background.rgb * shadow, pattern, smoothstep(0.36, 0.46, height))), 1.0);
}
