// Finite differences, with one texel as the unit of length and y pointing down.
//
// Functions that take `in` read `previous` and follow its wrap mode; integer formats are converted
// to floats. Those named `texture_*` read any 2D float texture, and all but one clamp at its border.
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

/// Each channel of `value`, moved towards zero by that of `amount` and no further. Unlike `settle` it makes no
/// step between neighbours, so it never stirs up the waves that it is to end.
fn shrink(value: vec4f, amount: vec4f) -> vec4f {
    return value - clamp(value, -amount, amount);
}

/// A texel of mip 0, or the nearest one on the border for a place outside the texture.
fn texture_load_clamped(source: texture_2d<f32>, texel: vec2i) -> vec4f {
    return textureLoad(source, clamp(texel, vec2i(0), vec2i(textureDimensions(source)) - 1), 0);
}

/// A texel of mip 0. A place outside the texture follows the wrap mode of `source_sampler`.
fn texture_load_wrapped(source: texture_2d<f32>, source_sampler: sampler, texel: vec2i) -> vec4f {
    let size = vec2i(textureDimensions(source));
    // Only a sampler knows the wrap mode, but only a load is exact.
    if all(texel >= vec2i(0)) && all(texel < size) {
        return textureLoad(source, texel, 0);
    }
    return textureSampleLevel(source, source_sampler, (vec2f(texel) + 0.5) / vec2f(size), 0.0);
}

/// `texel`, brought into a texture of `size` by the wrap mode of the texture that is being drawn.
fn wrap_texel(texel: vec2i, size: vec2i) -> vec2i {
    let period = select(size, 2 * size, crt_mirrors.xy);
    let repeated = texel - period * vec2i(floor((vec2f(texel) + 0.5) / vec2f(period)));
    let folded = select(repeated, min(repeated, period - 1 - repeated), crt_mirrors.xy);
    return select(clamp(texel, vec2i(0), size - 1), folded, crt_repeats.xy | crt_mirrors.xy);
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
