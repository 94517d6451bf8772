// Textures that are drawn once.
import simtex::hash::random;
import simtex::noise::{fbm, tiling_fbm};

const ZENITH = vec3f(0.08, 0.28, 0.85);
const HAZE = vec3f(0.7, 0.85, 1.0);
const GROUND = vec3f(0.5, 0.42, 0.32);

@fragment
fn tiles(in: Fragment) -> @location(0) vec4f {
    let place = in.uv * 20.0;
    let shade = random(vec3i(vec2i(place), 0));
    let glaze = mix(vec3f(0.2, 0.55, 0.75), vec3f(0.45, 0.75, 0.85), shade);
    let from_middle = abs(fract(place) - 0.5);
    let grout = smoothstep(0.43, 0.48, max(from_middle.x, from_middle.y));
    return vec4f(mix(glaze, vec3f(0.1, 0.25, 0.35), grout), 1.0);
}

@fragment
fn paving(in: Fragment) -> @location(0) vec4f {
    let place = in.uv * 8.0;
    let shade = 0.85 + 0.2 * random(vec3i(vec2i(place), 1)) + 0.2 * tiling_fbm(in.uv * 32.0, vec2i(32), 4u);
    let from_middle = abs(fract(place) - 0.5);
    let joint = smoothstep(0.47, 0.495, max(from_middle.x, from_middle.y));
    return vec4f(vec3f(0.72, 0.55, 0.36) * shade * (1.0 - 0.6 * joint), 1.0);
}

@fragment
fn sky(in: Fragment) -> @location(0) vec4f {
    let ray = normalize(in.direction);
    if ray.y < 0.0 {
        return vec4f(mix(GROUND, HAZE, 0.8 * exp(25.0 * ray.y)), 1.0);
    }
    let cloud = smoothstep(-0.05, 0.3, fbm(1.5 * ray.xz / (ray.y + 0.15), 5u)) * smoothstep(0.0, 0.1, ray.y);
    return vec4f(mix(mix(ZENITH, HAZE, exp(-6.0 * ray.y)), vec3f(2.5), cloud), 1.0);
}

// Roughly the sky's mean over the hemisphere around each direction.
@fragment
fn skylight(in: Fragment) -> @location(0) vec4f {
    let upward = 0.5 + 0.5 * normalize(in.direction).y;
    return vec4f(mix(vec3f(0.2, 0.25, 0.3), vec3f(0.4, 0.5, 0.7), upward), 1.0);
}
