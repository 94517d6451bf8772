// Finite differences, with one texel as the unit of length and y pointing down.
//
// Functions that take `in` read `previous` and follow its wrap mode; integer formats are converted
// to floats. Those named `texture_*` read any 2D float texture and clamp at its border.
//
// Each offset is written out at its `previous_load`, where the planner sees how far a pass reads.

/// The sum of the eight texels around this one.
fn neighbor_sum(in: Fragment) -> vec4f {
    return _side_sum(in) + _corner_sum(in);
}

/// The Laplacian of each channel, from the four nearest texels.
fn laplacian(in: Fragment) -> vec4f {
    return _side_sum(in) - 4.0 * vec4f(previous_load(in, vec2i(0, 0)));
}

/// The Laplacian from all eight neighbours. It has the scale of `laplacian` and keeps rings rounder.
fn laplacian9(in: Fragment) -> vec4f {
    return (4.0 * _side_sum(in) + _corner_sum(in) - 20.0 * vec4f(previous_load(in, vec2i(0, 0)))) / 6.0;
}

/// The Laplacian of each channel of a volume, from the six nearest texels.
fn laplacian_3d(in: Fragment) -> vec4f {
    let x = vec4f(previous_load(in, vec3i(-1, 0, 0))) + vec4f(previous_load(in, vec3i(1, 0, 0)));
    let y = vec4f(previous_load(in, vec3i(0, -1, 0))) + vec4f(previous_load(in, vec3i(0, 1, 0)));
    let z = vec4f(previous_load(in, vec3i(0, 0, -1))) + vec4f(previous_load(in, vec3i(0, 0, 1)));
    return x + y + z - 6.0 * vec4f(previous_load(in, vec3i(0, 0, 0)));
}

/// The slope of one channel (0 is red) along x and y, by central differences.
fn gradient(in: Fragment, channel: u32) -> vec2f {
    let x = vec4f(previous_load(in, vec2i(1, 0))) - vec4f(previous_load(in, vec2i(-1, 0)));
    let y = vec4f(previous_load(in, vec2i(0, 1))) - vec4f(previous_load(in, vec2i(0, -1)));
    return 0.5 * vec2f(x[channel], y[channel]);
}

/// Zero if every channel is nearer to zero than `threshold`, else `value`. What only fades never stops
/// changing; this lets it come to rest, so that it can sleep.
fn settle(value: vec4f, threshold: f32) -> vec4f {
    return select(value, vec4f(0.0), all(abs(value) < vec4f(threshold)));
}

/// A texel of mip 0, or the nearest one on the border for a place outside the texture.
fn texture_load_clamped(source: texture_2d<f32>, texel: vec2i) -> vec4f {
    return textureLoad(source, clamp(texel, vec2i(0), vec2i(textureDimensions(source)) - 1), 0);
}

/// The slope of one channel (0 is red) along x and y, by central differences.
fn texture_gradient(source: texture_2d<f32>, texel: vec2i, channel: u32) -> vec2f {
    let x = _difference(source, texel, vec2i(1, 0));
    let y = _difference(source, texel, vec2i(0, 1));
    return vec2f(x[channel], y[channel]);
}

/// The divergence of the velocity in red and green: positive where the flow spreads out.
fn texture_divergence(source: texture_2d<f32>, texel: vec2i) -> f32 {
    return _difference(source, texel, vec2i(1, 0)).x + _difference(source, texel, vec2i(0, 1)).y;
}

/// The curl of the velocity in red and green: positive where the flow turns clockwise in the picture.
fn texture_curl(source: texture_2d<f32>, texel: vec2i) -> f32 {
    return _difference(source, texel, vec2i(1, 0)).y - _difference(source, texel, vec2i(0, 1)).x;
}

// Names that start with an underscore are not part of the library's promise.

// Opposite texels are added first, so a mirrored field gives a mirrored result to the last bit.
fn _side_sum(in: Fragment) -> vec4f {
    let x = vec4f(previous_load(in, vec2i(-1, 0))) + vec4f(previous_load(in, vec2i(1, 0)));
    let y = vec4f(previous_load(in, vec2i(0, -1))) + vec4f(previous_load(in, vec2i(0, 1)));
    return x + y;
}

fn _corner_sum(in: Fragment) -> vec4f {
    let falling = vec4f(previous_load(in, vec2i(-1, -1))) + vec4f(previous_load(in, vec2i(1, 1)));
    let rising = vec4f(previous_load(in, vec2i(1, -1))) + vec4f(previous_load(in, vec2i(-1, 1)));
    return falling + rising;
}

fn _difference(source: texture_2d<f32>, texel: vec2i, axis: vec2i) -> vec4f {
    return 0.5 * (texture_load_clamped(source, texel + axis) - texture_load_clamped(source, texel - axis));
}
