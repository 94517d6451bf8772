// A fluid that does not compress, with one pass for each stage of a step. The air wraps round.
//
// Velocity is in texels a frame. Red is the flow through a texel's left side and green through its top,
// which makes the divergence of the pressure's gradient exactly the 5-point Laplacian.

import simtex::color::tonemap;
import simtex::noise::gradient_noise;
import simtex::stencil::texture_curl;

@group(1) @binding(0) var air: texture_2d<f32>;
@group(1) @binding(1) var air_sampler: sampler;
@group(1) @binding(2) var smoke: texture_2d<f32>;
@group(1) @binding(3) var smoke_sampler: sampler;

const BUOYANCY = 0.07;
const SWIRL = 0.22;
const DRAG = 0.012;
const HERE = vec2i(0, 0);
const RIGHT = vec2i(1, 0);
const DOWN = vec2i(0, 1);

fn smoke_at(uv: vec2f) -> vec4f {
    return textureSampleLevel(smoke, smoke_sampler, uv, 0.0);
}

// Where the air at `uv` was a frame ago. One read, between the two sides, stands in for both.
fn upstream(flow: texture_2d<f32>, linear: sampler, uv: vec2f) -> vec2f {
    let texel = 1.0 / vec2f(textureDimensions(flow));
    return uv - textureSampleLevel(flow, linear, uv + 0.25 * texel, 0.0).xy * texel;
}

// Pushes air around the nearest eddy, to give back the spin that filtering smears away.
fn swirl(texel: vec2i) -> vec2f {
    let x = abs(texture_curl(previous, texel + RIGHT)) - abs(texture_curl(previous, texel - RIGHT));
    let y = abs(texture_curl(previous, texel + DOWN)) - abs(texture_curl(previous, texel - DOWN));
    return texture_curl(previous, texel) * vec2f(y, -x) / (length(vec2f(x, y)) + 0.01);
}

// 1. The air carries its own velocity along, and hot smoke rises.
@fragment
fn advect(in: Fragment) -> @location(0) vec4f {
    let gust = gradient_noise(vec2f(9.0 * in.uv.x, 5.0 * in.uv.y + 2.0 * crt.time));
    let force = BUOYANCY * smoke_at(in.uv).a * vec2f(gust, -1.0) + SWIRL * swirl(crt_texel(in).xy);
    return vec4f(previous_sample(upstream(previous, previous_sampler, in.uv)).xy * (1.0 - DRAG) + force, 0.0, 0.0);
}

// 2. Blue gets how much more air now leaves each texel than enters it.
@fragment
fn diverge(in: Fragment) -> @location(0) vec4f {
    let own = previous_load(in, HERE).xy;
    return vec4f(own, previous_load(in, RIGHT).x + previous_load(in, DOWN).y - own.x - own.y, 0.0);
}

struct Pressure { @location(1) pressure: f32 }

fn pressure(in: Fragment, offset: vec2i) -> f32 {
    return previous_pressure_load(in, offset).r;
}

// 3. One Jacobi step towards the pressure that undoes that. A full step, 0.25, would keep a chequerboard for ever.
@fragment
fn relax(in: Fragment) -> Pressure {
    let around = pressure(in, RIGHT) + pressure(in, -RIGHT) + pressure(in, DOWN) + pressure(in, -DOWN);
    return Pressure(0.04 * pressure(in, HERE) + 0.24 * (around - previous_load(in, HERE).b));
}

// 4. The air is pushed from high pressure to low.
@fragment
fn project(in: Fragment) -> @location(0) vec4f {
    let push = vec2f(pressure(in, -RIGHT), pressure(in, -DOWN)) - pressure(in, HERE);
    return previous_load(in, HERE) + vec4f(push, 0.0, 0.0);
}

// 5. The smoke drifts, thins and cools; alpha is its heat. What leaves the picture is gone.
@fragment
fn drift(in: Fragment) -> @location(0) vec4f {
    let origin = upstream(air, air_sampler, in.uv);
    let in_view = all(abs(origin - 0.5) <= 0.5 - 0.5 * crt.texel_size.xy);
    return previous_sample(origin) * vec4f(vec3f(0.994), 0.985) * f32(in_view);
}

// A round source of the colour and heat in the zone's `data`, for `blend: Add`.
@fragment
fn puff(in: Fragment) -> @location(0) vec4f {
    let flicker = 1.0 + gradient_noise(5.0 * in.local_uv + vec2f(f32(in.zone) * 9.0, 14.0 * crt.time));
    return in.data * flicker * (1.0 - smoothstep(0.3, 1.0, length(2.0 * in.local_uv - 1.0)));
}

// Smoke is brighter where there is less of it towards the lamp, at the top left.
@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let here = smoke_at(in.uv).rgb;
    let veil = dot(smoke_at(in.uv - vec2f(0.003, 0.006)).rgb - here, vec3f(1.0));
    let backdrop = vec3f(0.012, 0.015, 0.028) * (1.3 - distance(in.uv, vec2f(0.5, 0.7)));
    return vec4f(tonemap(backdrop + 0.6 * here * exp2(clamp(-2.5 * veil, -1.2, 1.0))), 1.0);
}
