import package::lib::maths::{double as twice};
import simtex::{color, hash, noise, stencil, water};

struct Lamp { tint: vec3f, on: u32 }
struct Params { turn: mat2x2f, lamps: array<Lamp, 2>, shift: i32 }
@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var<storage, read> samples: array<f32>;
@group(1) @binding(2) var source: texture_2d<f32>;

@fragment
fn show(in: Fragment) -> @location(0) vec4f {
    let lamp = params.lamps[1];
    return vec4f(params.turn[1].x, lamp.tint.z * f32(lamp.on), f32(params.shift), twice(samples[2]));
}

@fragment
fn known(in: Fragment) -> @location(0) vec4f {
    return vec4f(color::srgb_to_linear(vec3f(0.5)).r, color::luminance(vec3f(0, 1, 0)), water::fresnel(1.0, 2.0), water::WATER_IOR);
}

// Every name of the library, with its types.
@fragment
fn names(in: Fragment) -> @location(0) vec4f {
    let key = crt_texel(in);
    let p = in.uvw;
    let bits: u32 = hash::hash(1u) + hash::hash_key(key);
    let one: f32 = hash::unit_float(bits) + hash::random(key) + noise::value_noise(p.xy) + noise::gradient_noise(p.xy)
        + noise::tiling_noise(p.xy, vec2i(2)) + noise::fbm(p.xy, 2u) + noise::tiling_fbm(p.xy, vec2i(2), 2u)
        + noise::value_noise_3d(p) + noise::gradient_noise_3d(p) + noise::tiling_noise_3d(p, vec3i(2))
        + noise::fbm_3d(p, 2u) + noise::tiling_fbm_3d(p, vec3i(2), 2u) + stencil::texture_divergence(source, key.xy)
        + stencil::texture_curl(source, key.xy) + water::highlight(p, p, p, 2.0);
    let two: vec2f = hash::random2(key) + hash::random_direction(key) + stencil::gradient(in, 0u)
        + stencil::texture_gradient(source, key.xy, 0u);
    let three: vec3f = hash::random3(key) + hash::random_direction_3d(key) + noise::cellular(p.xy) + noise::cellular_3d(p)
        + color::linear_to_srgb(p) + color::hsv_to_rgb(p) + color::rgb_to_hsv(p) + color::tonemap(p)
        + color::cosine_palette(0.5, p, p, p, p) + water::WATER_IOR_RGB + water::normal_from_slope(p.xy)
        + water::refract_to_floor(p, p, 1.0, 1.3) + water::transmittance(water::WATER_ABSORPTION, 1.0);
    let four: vec4f = stencil::neighbor_sum(in) + stencil::laplacian(in) + stencil::laplacian9(in)
        + stencil::texture_load_clamped(source, key.xy);
    return vec4f(1.0);
}

@fragment
fn names_3d(in: Fragment) -> @location(0) vec4f {
    return stencil::laplacian_3d(in) + 1.0;
}
