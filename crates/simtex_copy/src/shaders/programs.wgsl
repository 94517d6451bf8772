// Every draw of the crate. `Scalar`, `load`, `difference` and `offset` come from the files joined to this one.

alias Texel = vec4<Scalar>;

struct Uniforms {
    // The corner of the source region, in the bound texture.
    from_origin: vec3i,
    // The index of a `Channels` variant.
    channels: u32,
    from_size: vec2i,
    // The side of the bound mip, if it is a cube's.
    face_size: i32,
    // How many slices `area` blends.
    slices: i32,
    // Where the source region's corner lands in the target.
    to_origin: vec2i,
    to_size: vec2i,
    slice_weights: vec4f,
    // For `rects`: the width and height of mip 0, and the mip that is drawn.
    mip_chain: vec4u,
    // For `resample`: the slice that is drawn, and of how many. A vec4, since OpenGL wants whole 16 bytes.
    to_slice: vec4i,
}

@group(0) @binding(0) var<uniform> uniforms: Uniforms;

// One triangle over the whole target. The scissor rectangle picks the region.
@vertex
fn cover(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

// A rectangle of mip 0, taken down the chain: a strip over all the texels of this mip that depend on it.
@vertex
fn rects(@builtin(vertex_index) index: u32, @location(0) rect: vec4u) -> @builtin(position) vec4f {
    var size = uniforms.mip_chain.xy;
    var low = min(rect.xy, size);
    var high = min(rect.zw, size);
    if any(low >= high) {
        return vec4f(0.0, 0.0, 0.0, 1.0);
    }
    for (var mip = 0u; mip < uniforms.mip_chain.z; mip++) {
        let next = max(size / 2u, vec2u(1u));
        low = low * next / size;
        high = (high * next + size - 1u) / size;
        size = next;
    }
    let uv = select(vec2f(low), vec2f(high), vec2u(index & 1u, index & 2u) != vec2u()) / vec2f(size);
    return vec4f(uv.x * 2.0 - 1.0, 1.0 - uv.y * 2.0, 0.0, 1.0);
}

fn fetch(texel: vec2i, slice: i32) -> Texel {
    return load(uniforms.from_origin + vec3i(texel, slice));
}

fn pixel_at(position: vec4f) -> vec2i {
    return vec2i(position.xy) - uniforms.to_origin;
}

// The source texel under the centre of a pixel. Integers keep it exact at any size.
fn texel_under(pixel: vec2i) -> vec2i {
    return (2 * pixel + 1) * uniforms.from_size / (2 * uniforms.to_size);
}

// Texel for texel, in a channel layout. Outside the source region everything reads as zero.
@fragment
fn copy(@builtin(position) position: vec4f) -> @location(0) Texel {
    let pixel = pixel_at(position);
    var texel = Texel();
    if all(pixel >= vec2i(0)) && all(pixel < uniforms.from_size) {
        texel = fetch(pixel, 0);
    }
    switch uniforms.channels {
        case 1u: { texel = Texel(texel.rgb, Scalar(1)); }
        case 2u: { texel = Texel(texel.rrr, Scalar(1)); }
        case 3u: { texel = texel.rrra; }
        case 4u: { texel = Texel(vec3<Scalar>(), texel.a); }
        default: {}
    }
    return texel;
}

@fragment
fn nearest(@builtin(position) position: vec4f) -> @location(0) Texel {
    return fetch(texel_under(pixel_at(position)), 0);
}

// Filtered by hand: samplers refuse integer and 32-bit formats, and would bleed in what surrounds the region.
@fragment
fn linear(@builtin(position) position: vec4f) -> @location(0) Texel {
    let scale = 2 * uniforms.to_size;
    let centre = max((2 * pixel_at(position) + 1) * uniforms.from_size - uniforms.to_size, vec2i(0));
    let low = centre / scale;
    let rest = centre - low * scale;
    let high = min(low + sign(rest), uniforms.from_size - 1);
    let t = vec2f(rest) / vec2f(scale);

    let base = fetch(low, 0);
    let top = blend(difference(base, base), difference(fetch(vec2i(high.x, low.y), 0), base), t.x);
    let bottom = blend(difference(fetch(vec2i(low.x, high.y), 0), base), difference(fetch(high, 0), base), t.x);
    return offset(base, blend(top, bottom, t.y));
}

// `mix` would turn an infinity into NaN even where it has no weight.
fn blend(low: vec4f, high: vec4f, t: f32) -> vec4f {
    return select(low * (1.0 - t) + high * t, low, t == 0.0);
}

// The mean of a box round the pixel's centre, on three axes. The box is the pixel where that is larger than a texel,
// and else one texel wide, which is linear filtering. Lengths count in units of which a texel has `2 * to_size`.
@fragment
fn resample(@builtin(position) position: vec4f) -> @location(0) Texel {
    let from_size = vec3i(uniforms.from_size, uniforms.slices);
    let to_size = vec3i(uniforms.to_size, uniforms.to_slice.y);
    let unit = 2 * to_size;
    let centre = (2 * vec3i(pixel_at(position), uniforms.to_slice.x) + 1) * from_size;
    let start = centre - max(from_size, to_size);
    let end = centre + max(from_size, to_size);
    let first = (start + unit) / unit - 1;
    let last = (end - 1) / unit;
    // Mesa's software drivers end loops after 65,535 turns. Odd, so that it does not beat with stripes.
    let stride = ((last - first) / select(200, 36, from_size.z > 1) + 1) | vec3i(1);

    var sum = vec4f();
    var weights = 0.0;
    for (var z = first.z; z <= last.z; z += stride.z) {
        for (var y = first.y; y <= last.y; y += stride.y) {
            for (var x = first.x; x <= last.x; x += stride.x) {
                let at = vec3i(x, y, z);
                let covered = vec3f(min((at + 1) * unit, end) - max(at * unit, start)) / vec3f(unit);
                let inside = clamp(at, vec3i(0), from_size - 1);
                sum += covered.x * covered.y * covered.z * vec4f(fetch(inside.xy, inside.z));
                weights += covered.x * covered.y * covered.z;
            }
        }
    }
    return Texel(sum / weights);
}

// The mean of 2x2 texels: `area` for the common case, without its loops.
@fragment
fn halve(@builtin(position) position: vec4f) -> @location(0) Texel {
    let corner = 2 * pixel_at(position);
    let base = fetch(corner, 0);
    let mean = 0.25 * difference(base, base)
        + 0.25 * difference(fetch(corner + vec2i(1, 0), 0), base)
        + 0.25 * difference(fetch(corner + vec2i(0, 1), 0), base)
        + 0.25 * difference(fetch(corner + vec2i(1, 1), 0), base);
    return offset(base, mean);
}

// The mean of all that a pixel covers, each texel weighted by the part covered. It keeps the mean of odd sizes.
@fragment
fn area(@builtin(position) position: vec4f) -> @location(0) Texel {
    return area_mean(pixel_at(position), false);
}

// As `area`, with each colour weighted by its alpha as well. Where there is no alpha at all, it is `area`.
@fragment
fn area_by_alpha(@builtin(position) position: vec4f) -> @location(0) Texel {
    return area_mean(pixel_at(position), true);
}

fn area_mean(pixel: vec2i, by_alpha: bool) -> Texel {
    // Lengths count in units of which a texel has `to_size` and a pixel has `from_size`.
    let start = pixel * uniforms.from_size;
    let end = start + uniforms.from_size;
    let first = start / uniforms.to_size;
    let last = (end - 1) / uniforms.to_size;

    let base = fetch(texel_under(pixel), uniforms.slices / 2);
    var mean = vec4f();
    var visible = vec4f();
    for (var slice = 0; slice < uniforms.slices; slice++) {
        for (var y = first.y; y <= last.y; y++) {
            for (var x = first.x; x <= last.x; x++) {
                let texel = vec2i(x, y);
                let covered = min((texel + 1) * uniforms.to_size, end) - max(texel * uniforms.to_size, start);
                let weight = vec2f(covered) / vec2f(uniforms.from_size);
                let share = weight.x * weight.y * uniforms.slice_weights[slice];
                let value = fetch(texel, slice);
                mean += share * difference(value, base);
                visible += share * max(f32(value.a), 0.0) * vec4f(difference(value, base).rgb, 1.0);
            }
        }
    }
    if by_alpha && visible.a > 0.0 {
        mean = vec4f(visible.rgb / visible.a, mean.a);
    }
    return offset(base, mean);
}
