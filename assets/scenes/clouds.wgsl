// Clouds in a volume that repeats sideways. Its slices are level, the last one on top.

import simtex::color::tonemap;
import simtex::hash::random;
import simtex::noise::{tiling_fbm, tiling_fbm_3d, tiling_noise_3d};
import simtex::stencil::laplacian_3d;

struct Weather {
    // The share of a texel that each neighbour gets in a step. Keep it below 1/6.
    diffusion: f32,
    // How fast vapour rises from the source, and clears where there is none.
    renewal: f32,
}

@group(1) @binding(0) var<uniform> weather: Weather;
// The direction to the sun, of any length.
@group(1) @binding(1) var<uniform> sun: vec3f;
@group(1) @binding(2) var source: texture_3d<f32>;
@group(1) @binding(3) var source_sampler: sampler;
@group(1) @binding(4) var vapor: texture_3d<f32>;
@group(1) @binding(5) var vapor_sampler: sampler;
@group(1) @binding(6) var lit: texture_3d<f32>;
@group(1) @binding(7) var lit_sampler: sampler;
@group(1) @binding(8) var wisps: texture_3d<f32>;
@group(1) @binding(9) var wisps_sampler: sampler;

// The volume's size in the world, and how much light a unit of thick cloud stops.
const EXTENT = vec3f(4.0, 4.0, 1.0);
const EXTINCTION = 30.0;

// An init pass: heaps of vapour. Folding the noise at 0 makes round billows with creases between them.
@fragment
fn billow(in: Fragment) -> @location(0) vec4f {
    var height = max(0.14 + 0.7 * tiling_fbm(3.0 * in.uv + 0.5, vec2i(3), 2u), 0.08);
    for (var count = 6; count <= 24; count *= 2) {
        let place = in.uvw * EXTENT / EXTENT.x * f32(count) + 0.37;
        height += 3.0 * abs(tiling_noise_3d(place, vec3i(count, count, 0))) / f32(count);
    }
    let taper = smoothstep(0.0, 0.08, in.uvw.z) * (1.0 - smoothstep(0.85, 1.0, in.uvw.z));
    return vec4f(saturate(0.5 + 4.0 * (height - in.uvw.z)) * taper);
}

// An init pass: detail that is too fine for the volume, and repeats many times across it.
@fragment
fn fray(in: Fragment) -> @location(0) vec4f {
    return vec4f(tiling_fbm_3d(5.0 * in.uvw, vec3i(5), 3u));
}

// Vapour spreads, and is renewed from a source that the wind moves along.
@fragment
fn diffuse(in: Fragment) -> @location(0) vec4f {
    let here = previous_load(in, vec3i(0, 0, 0));
    let supply = textureSampleLevel(source, source_sampler, in.uvw + vec3f(0.01 * crt.time, 0.0, 0.0), 0.0);
    return here + weather.diffusion * laplacian_3d(in) + weather.renewal * (supply - here);
}

// Vapour condenses into cloud where there is enough of it.
fn cloud(amount: f32) -> f32 {
    return smoothstep(0.4, 0.65, amount);
}

// Red is the vapour, and green how much cloud lies between here and the sun.
@fragment
fn illuminate(in: Fragment) -> @location(0) vec4f {
    var shade = 0.0;
    for (var i = 1.0; i <= 10.0; i += 1.0) {
        let place = in.uvw + normalize(sun) / EXTENT * (0.02 + 0.009 * i * i);
        let amount = textureSampleLevel(vapor, vapor_sampler, place, 0.0).r;
        shade += cloud(amount) * step(place.z, 1.0) * 0.018 * i;
    }
    return vec4f(textureLoad(vapor, crt_texel(in), 0).r, shade, 0.0, 0.0);
}

// Steps along each pixel's ray, and gathers the light of the cloud that is not yet hidden.
@fragment
fn march(in: Fragment) -> @location(0) vec4f {
    let screen = (in.uv - vec2f(0.5, 0.3)) * crt.size.xy / crt.size.y;
    let eye = vec3f(0.6, 0.1 * crt.time, 1.2);
    let ray = normalize(vec3f(screen.x, 1.2, -screen.y));
    let away = 1.0 - dot(ray, normalize(sun));
    let haze = mix(vec3f(0.45, 0.42, 0.55), vec3f(1.7, 0.8, 0.35), exp(-4.0 * away));
    let sky = mix(vec3f(0.06, 0.17, 0.45), haze, exp(-7.0 * max(ray.z, 0.0)))
        + vec3f(1.0, 0.7, 0.35) * (exp(-90.0 * away) + 20.0 * exp(-6000.0 * away));
    let sunlight = vec3f(1.9, 0.95, 0.42) * (1.0 + 1.5 * exp(-5.0 * away));

    var light = vec3f(0.0);
    var clear = 1.0;
    // A random start turns bands into fine grain.
    var travelled = 0.7 + 0.03 * random(crt_texel(in));
    while travelled < 16.0 && clear > 0.01 && ray.z < 0.0 {
        let place = (eye + travelled * ray) / EXTENT;
        let here = textureSampleLevel(lit, lit_sampler, place, 0.0);
        // Longer steps far away, and in dry air.
        let stride = (0.006 + 0.004 * travelled) * select(1.0, 3.0, here.r < 0.05);
        let wisp = textureSampleLevel(wisps, wisps_sampler, 3.1 * place * EXTENT, 0.0).r;
        let inside = cloud(here.r * (1.0 + 1.3 * wisp)) * step(place.z, 1.0) + step(place.z, 0.05);
        let stopped = 1.0 - exp(-EXTINCTION * inside * stride);
        let glow = sunlight * exp(-9.0 * here.g * (1.0 + wisp)) + vec3f(0.14, 0.19, 0.36) * (0.25 + 1.3 * place.z);
        light += clear * stopped * mix(haze, glow, exp(-0.012 * travelled * travelled));
        clear *= 1.0 - stopped;
        travelled += stride;
    }
    return vec4f(tonemap(0.62 * (light + clear * sky)), 1.0);
}
