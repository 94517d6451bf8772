// Mountains at dusk, and a lake that mirrors them. The pass reads no clock, and only the waves around its own
// place, so it sleeps wherever they do.

import simtex::color::tonemap;
import simtex::noise::fbm;
import simtex::water::normal_from_map;

@group(1) @binding(0) var normals: texture_2d<f32>;
@group(1) @binding(1) var normals_sampler: sampler;

// How far down the picture the far shore is.
const SHORE = 0.36;
const SUN = vec2f(0.62, 0.12);

// What is seen at `at`: x runs across the picture, and y up from the shore.
fn scenery(at: vec2f) -> vec3f {
    let from_sun = length((at - SUN) * vec2f(1.78, 1.0));
    let glow = vec3f(1.6, 0.62, 0.16) * exp(-5.0 * from_sun) + vec3f(4.0, 2.6, 1.2) * exp(-40.0 * from_sun);
    let haze = mix(vec3f(0.62, 0.26, 0.2), vec3f(0.012, 0.05, 0.13), pow(smoothstep(0.0, 0.62, at.y), 0.6));
    let cloud = smoothstep(0.05, 0.5, fbm(vec2f(2.5 * at.x, 17.0 * at.y + 3.0 * at.x), 4u));
    var light = haze + glow + cloud * (0.7 * glow + vec3f(0.14, 0.06, 0.06)) * exp(-2.0 * at.y);
    // Each ridge is nearer, darker and lower than the last, and mist lies at its foot.
    for (var i = 0.0; i < 3.0; i += 1.0) {
        let valley = 0.3 + 1.9 * abs(at.x - SUN.x + 0.03 * i);
        let ridge = valley * (0.2 - 0.065 * i) * (1.0 + 0.7 * fbm(vec2f((3.5 + 2.0 * i) * at.x, 0.5 + 7.0 * i), 6u));
        let rock = (vec3f(0.09, 0.09, 0.17) + 0.22 * glow) * exp2(-1.5 * i) * (1.0 + 0.9 * exp(-25.0 * at.y));
        light = mix(rock, light, smoothstep(-0.001, 0.001, at.y - ridge));
    }
    return light;
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let below = in.uv.y - SHORE;
    let tilt = -2.0 * normal_from_map(textureSampleLevel(normals, normals_sampler, in.uv, 0.0).rgb).xy;
    // A slope turns the mirror to another part of the sky. Far ripples show less.
    let turn = vec2f(0.5 * tilt.x, 4.0 * (tilt.y + 0.4 * tilt.x)) * max(below, 0.0);
    let mirrored = select(vec3f(1.0), vec3f(0.62, 0.72, 0.8) * (1.0 - 0.5 * below), below > 0.0);
    return vec4f(tonemap(mirrored * scenery(abs(vec2f(in.uv.x, below) + turn))), 1.0);
}
