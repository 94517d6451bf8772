// Pads the islands of a UV layout, so that filtering and mips find no background at a seam.

struct _Params {
    // In texels, up to 32. Without it: 4.
    radius: i32,
}

@group(1) @binding(0) var<uniform> _params: _Params;
@group(1) @binding(1) var source: texture_2d<f32>;
@group(1) @binding(2) var mask: texture_2d<f32>;

// The nearest texel within `radius` whose alpha is above 0, or `texel` itself if there is none. On each axis on
// which the texture that is drawn repeats, the search goes on at the opposite side.
fn nearest_covered(coverage: texture_2d<f32>, texel: vec2i, radius: i32) -> vec2i {
    if textureLoad(coverage, texel, 0).a > 0.0 {
        return texel;
    }
    let reach = clamp(radius, 0, 32);
    let size = vec2i(textureDimensions(coverage));
    // Where the search wraps, it need not go round more than once.
    let low = max(texel - reach, select(vec2i(0), texel - size / 2, crt_repeats.xy));
    let high = min(texel + reach, select(size - 1, texel + size / 2, crt_repeats.xy));
    var nearest = texel;
    var least = reach * reach + 1;
    for (var y = low.y; y <= high.y; y++) {
        for (var x = low.x; x <= high.x; x++) {
            let at = vec2i(x, y);
            let squared = dot(at - texel, at - texel);
            let inside = at + size * (vec2i(at < vec2i(0)) - vec2i(at >= size));
            if squared < least && textureLoad(coverage, inside, 0).a > 0.0 {
                nearest = inside;
                least = squared;
            }
        }
    }
    return nearest;
}

fn _padded(coverage: texture_2d<f32>, in: Fragment) -> vec4f {
    let radius = select(_params.radius, 4, _params.radius <= 0);
    return textureLoad(source, nearest_covered(coverage, crt_texel(in).xy, radius), 0);
}

// For a `source` whose own alpha marks the islands.
@fragment
fn pad(in: Fragment) -> @location(0) vec4f {
    return _padded(source, in);
}

// For a `source` with transparent parts. The alpha of `mask` marks the islands.
@fragment
fn pad_by_mask(in: Fragment) -> @location(0) vec4f {
    return _padded(mask, in);
}
