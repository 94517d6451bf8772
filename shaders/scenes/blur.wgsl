// The passes of `simtex::blur`. A Gaussian is separable, so one pass along each axis makes it.
//
// Those two passes work it out only at knots, `spacing` texels apart. The knots go on past the source's edges, as far
// as the spline needs them, so the wrap mode applies to the source's own texels and to nothing else.

import simtex::stencil::wrap_texel;

struct Params {
    sigma: f32,
    spacing: i32,
}

@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var source: texture_2d<f32>;

// Past so many standard deviations lies less than a two-thousandth of the weight.
const REACH = 3.5;
// It keeps a sigma far outside its range from hanging the GPU.
const MAX_SIGMA = 2048.0;

fn load(texel: vec2i) -> vec4f {
    return textureLoad(source, wrap_texel(texel, vec2i(textureDimensions(source))), 0);
}

fn blur(in: Fragment, axis: vec2i) -> vec4f {
    var center = crt_texel(in).xy;
    var variance = pow(clamp(params.sigma, 0.01, MAX_SIGMA), 2.0);
    if params.spacing > 1 {
        center = select(center, (center - 1) * params.spacing, axis == vec2i(1));
        // The spline blurs by so much itself.
        variance -= f32(params.spacing * params.spacing) / 3.0;
    }
    var sum = load(center);
    var total = 1.0;
    for (var step = 1; step <= i32(ceil(REACH * sqrt(variance))); step++) {
        let weight = exp(-0.5 * f32(step * step) / variance);
        sum += weight * (load(center + step * axis) + load(center - step * axis));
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

// The weights of the four knots around a place, which lies at `t` between the middle two: a cubic B-spline.
fn spline(t: f32) -> vec4f {
    let s = 1.0 - t;
    return vec4f(s * s * s, 4.0 + t * t * (3.0 * t - 6.0), 4.0 + s * s * (3.0 * s - 6.0), t * t * t) / 6.0;
}

fn row(first: vec2i, weights: vec4f) -> vec4f {
    let knots = mat4x4f(
        textureLoad(source, first, 0),
        textureLoad(source, first + vec2i(1, 0), 0),
        textureLoad(source, first + vec2i(2, 0), 0),
        textureLoad(source, first + vec2i(3, 0), 0),
    );
    return knots * weights;
}

@fragment
fn fill_in(in: Fragment) -> @location(0) vec4f {
    if params.spacing == 1 {
        return textureLoad(source, crt_texel(in).xy, 0);
    }
    let place = floor(in.position.xy) / f32(params.spacing);
    let first = vec2i(place);
    let along = spline(fract(place.x));
    let rows = mat4x4f(
        row(first, along),
        row(first + vec2i(0, 1), along),
        row(first + vec2i(0, 2), along),
        row(first + vec2i(0, 3), along),
    );
    return rows * spline(fract(place.y));
}
