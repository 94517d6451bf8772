// The passes of `simtex::blur`. A Gaussian is separable, so one pass along each axis makes it.

struct Params {
    sigma: f32,
}

@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var source: texture_2d<f32>;

// Past so many standard deviations lies less than a two-thousandth of the weight.
const REACH = 3.5;
// It keeps a sigma far outside its range from hanging the GPU.
const MAX_RADIUS = 2048.0;

// `previous_load` is what follows the wrap mode, so the source is first copied into the texture itself.
@fragment
fn copy(in: Fragment) -> @location(0) vec4f {
    return textureLoad(source, crt_texel(in).xy, 0);
}

fn blur(in: Fragment, axis: vec2i) -> vec4f {
    let radius = i32(min(ceil(REACH * params.sigma), MAX_RADIUS));
    var sum = previous_load(in, vec2i(0));
    var total = 1.0;
    for (var step = 1; step <= radius; step++) {
        let deviations = f32(step) / params.sigma;
        let weight = exp(-0.5 * deviations * deviations);
        sum += weight * (previous_load(in, step * axis) + previous_load(in, -step * axis));
        total += 2.0 * weight;
    }
    return sum / total;
}

@fragment
fn across(in: Fragment) -> @location(0) vec4f {
    return blur(in, vec2i(1, 0));
}

@fragment
fn down(in: Fragment) -> @location(0) vec4f {
    return blur(in, vec2i(0, 1));
}
