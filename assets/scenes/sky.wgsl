// A sunset in a cube map. Each texel depends on its direction alone, so the faces meet without a seam. y is up.

import simtex::color::tonemap;
import simtex::noise::tiling_fbm;
import simtex::water::{WATER_IOR, fresnel};

// The direction to the sun, of any length.
@group(1) @binding(0) var<uniform> sun: vec3f;
@group(1) @binding(1) var noise: texture_2d<f32>;
@group(1) @binding(2) var noise_sampler: sampler;
@group(1) @binding(3) var sky: texture_cube<f32>;
@group(1) @binding(4) var sky_sampler: sampler;

// An init pass. Looking noise up is far cheaper than working it out each frame.
@fragment
fn bake_noise(in: Fragment) -> @location(0) vec4f {
    return vec4f(tiling_fbm(8.0 * in.uv, vec2i(8), 6u));
}

fn noise_at(place: vec2f) -> f32 {
    return textureSampleLevel(noise, noise_sampler, place, 0.0).r;
}

@fragment
fn paint(in: Fragment) -> @location(0) vec4f {
    let ray = normalize(in.direction);
    let to_sun = normalize(sun);
    let up = max(ray.y, 0.0);
    let away = 1.0 - dot(ray, to_sun);

    // Clear air: blue overhead and warm at the horizon, most of all near the sun.
    let horizon = mix(vec3f(0.35, 0.2, 0.3), vec3f(1.3, 0.45, 0.1), exp(-2.2 * away));
    var light = mix(vec3f(0.02, 0.07, 0.22), horizon, exp(-5.5 * up));
    light += vec3f(1.0, 0.55, 0.2) * (1.2 * exp(-70.0 * away) + 25.0 * exp(-5000.0 * away));

    // A sheet of drifting cloud, lit where it thins out towards the sun.
    let place = 0.16 * ray.xz / (up + 0.13) + vec2f(0.004 * crt.time, 0.3);
    let cloud = noise_at(place);
    let lit = saturate(0.35 + 4.5 * (cloud - noise_at(place + 0.014 * to_sun.xz)) - 1.2 * cloud);
    let glow = mix(vec3f(0.55, 0.2, 0.22), vec3f(1.9, 0.65, 0.2), exp(-3.0 * away));
    let cover = smoothstep(0.0, 0.16, cloud) * smoothstep(0.02, 0.2, up);
    light = mix(light, mix(vec3f(0.06, 0.05, 0.11), glow, lit * lit), cover);

    // Three ranges of hills, the nearer ones darker.
    let bearing = ray.xz / max(length(ray.xz), 1e-4);
    for (var i = 0.0; i < 3.0; i += 1.0) {
        let ridge = 0.075 - 0.027 * i + (0.13 - 0.02 * i) * noise_at(0.17 * bearing + 0.31 * i);
        let hill = mix(vec3f(0.012, 0.014, 0.035), horizon, 0.3 * exp2(-1.7 * i));
        light = mix(hill, light, smoothstep(-0.003, 0.003, ray.y - ridge));
    }
    return vec4f(light, 1.0);
}

fn sky_at(ray: vec3f) -> vec3f {
    return textureSampleLevel(sky, sky_sampler, ray, 0.0).rgb;
}

// The share of light that the lake reflects: more than real water's, for the picture's sake.
fn lake_share(ray: vec3f) -> f32 {
    return mix(0.35, 0.9, fresnel(-ray.y, WATER_IOR));
}

// Puts a mirror ball in front of the light `behind` it.
fn with_ball(start: vec3f, ray: vec3f, behind: vec3f) -> vec3f {
    let center = vec3f(0.95, 0.62, -2.9);
    let radius = 0.55;
    let along = dot(center - start, ray);
    let miss = distance(start + along * ray, center);
    let hit = start + ray * (along - sqrt(max(radius * radius - miss * miss, 0.0)));
    let bounced = reflect(ray, normalize(hit - center));
    let mirrored = sky_at(vec3f(bounced.x, abs(bounced.y), bounced.z)) * select(1.0, lake_share(bounced), bounced.y < 0.0);
    return mix(behind, mirrored, saturate((radius - miss) / 0.006) * step(0.0, along));
}

// A ball over a lake. It shows the sky behind the eye too.
@fragment
fn view(in: Fragment) -> @location(0) vec4f {
    let eye = vec3f(0.0, 0.35, 0.0);
    let ray = normalize(vec3f((in.uv - vec2f(0.5, 0.56)) * vec2f(crt.size.x / crt.size.y, -1.0), -0.95));
    var light = sky_at(ray);
    if ray.y < 0.0 {
        let lake = eye - ray * eye.y / ray.y;
        let ripple = noise_at(lake.xz * vec2f(0.1, 0.45) + vec2f(0.0, 0.02 * crt.time));
        let bounced = normalize(vec3f(ray.x, -ray.y * (1.0 + 0.25 * ripple), ray.z));
        light = lake_share(ray) * with_ball(lake, bounced, sky_at(bounced));
    }
    return vec4f(tonemap(with_ball(eye, ray, light)), 1.0);
}
