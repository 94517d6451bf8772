// The Gray-Scott model. Red is a food, and green a chemical that eats it to make more of itself.

import simtex::color::tonemap;
import simtex::noise::tiling_noise;
import simtex::stencil::{laplacian9, texture_gradient};
import simtex::water::{highlight, normal_from_slope};

struct Rates {
    // How fast the food and the eater spread.
    diffusion: vec2f,
    // How fast food is supplied and the eater removed: x in the middle of the texture, y at its corners.
    feed: vec2f,
    kill: vec2f,
}

@group(1) @binding(0) var<uniform> rates: Rates;
@group(1) @binding(1) var chemicals: texture_2d<f32>;
@group(1) @binding(2) var relief: texture_2d<f32>;
@group(1) @binding(3) var relief_sampler: sampler;

// Food everywhere, and a few patches of the eater.
@fragment
fn seed(in: Fragment) -> @location(0) vec4f {
    let eater = step(0.42, tiling_noise(in.uv * vec2f(16.0, 9.0), vec2i(16, 9)));
    return vec4f(1.0 - 0.5 * eater, 0.25 * eater, 0.0, 0.0);
}

@fragment
fn react(in: Fragment) -> @location(0) vec4f {
    let outward = 2.0 * dot(in.uv - 0.5, in.uv - 0.5);
    let feed = mix(rates.feed.x, rates.feed.y, outward);
    let kill = mix(rates.kill.x, rates.kill.y, outward);

    let here = previous_load(in, vec2i(0, 0)).rg;
    let eaten = here.r * here.g * here.g;
    let reaction = vec2f(feed * (1.0 - here.r) - eaten, eaten - (feed + kill) * here.g);
    return vec4f(here + rates.diffusion * laplacian9(in).rg + reaction, 0.0, 0.0);
}

// For the brush: wipes a round patch bare, for the coral to grow back into.
@fragment
fn wipe(in: Fragment) -> @location(0) vec4f {
    return select(previous_load(in, vec2i(0, 0)), vec4f(1.0, 0.0, 0.0, 0.0), distance(in.local_uv, vec2f(0.5)) < 0.5);
}

// The eater's slope and amount, and the food, in a format that can be filtered.
@fragment
fn emboss(in: Fragment) -> @location(0) vec4f {
    return vec4f(texture_gradient(chemicals, crt_texel(in).xy, 1u), textureLoad(chemicals, crt_texel(in).xy, 0).gr);
}

// Glossy coral on a dark bed.
@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let here = textureSample(relief, relief_sampler, in.uv);
    let normal = normal_from_slope(11.0 * here.xy);
    let lamp = normalize(vec3f(-0.5, -0.6, 0.65));
    let shadow = 1.0 - 0.8 * smoothstep(0.08, 0.25, textureSample(relief, relief_sampler, in.uv + 0.007 * lamp.xy).z);

    let outward = length(in.uv - 0.5);
    let tint = mix(vec3f(1.0, 0.42, 0.06), vec3f(0.75, 0.04, 0.13), smoothstep(0.05, 0.55, outward));
    let coral = tint * (0.06 + max(dot(normal, lamp), 0.0)) * 2.8 * here.z
        + 0.7 * highlight(normal, lamp, vec3f(0.0, 0.0, 1.0), 50.0);
    let bed = vec3f(0.004, 0.05, 0.08) * shadow * (1.2 - outward);
    return vec4f(tonemap(mix(bed, coral, smoothstep(0.13, 0.17, here.z))), 1.0);
}
