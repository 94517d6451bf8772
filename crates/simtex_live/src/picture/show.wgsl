// One layer of a texture on the screen. `pipeline.rs` adds the type `Shown` and the function `read`.

struct Look {
    // The picture's top left corner, in the window's pixels.
    corner: vec2f,
    texels_per_pixel: vec2f,
    size: vec2f,
    low: f32,
    span: f32,
    layer: u32,
    first_channel: u32,
    is_grey: u32,
    has_alpha: u32,
    is_linear: u32,
    target_is_srgb: u32,
    padding: vec2u,
}

@group(0) @binding(0) var<uniform> look: Look;
@group(0) @binding(1) var shown: Shown;
@group(0) @binding(2) var nearest: sampler;

const INFINITY = 0x7f800000u;
const MOST_TAPS = 4.0;

@vertex
fn cover(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(vec2u(index & 1u, index >> 1u)) * 4.0 - 1.0, 0.0, 1.0);
}

// The chosen channels as a colour, and its opacity.
fn choose(value: vec4f) -> vec4f {
    let color = select(value.rgb, vec3f(value[look.first_channel]), look.is_grey != 0u);
    return vec4f(color, select(1.0, value.a, look.has_alpha != 0u));
}

// By the bits, since a compiler may assume that `x != x` never holds.
fn largest_bits(value: vec4f) -> u32 {
    let bits = bitcast<vec4u>(value) & vec4u(0x7fffffffu);
    return max(max(bits.r, bits.g), max(bits.b, bits.a));
}

fn encode(light: vec3f) -> vec3f {
    return select(1.055 * pow(light, vec3f(1.0 / 2.4)) - 0.055, 12.92 * light, light <= vec3f(0.0031308));
}

fn decode(color: vec3f) -> vec3f {
    return select(pow((color + 0.055) / 1.055, vec3f(2.4)), color / 12.92, color <= vec3f(0.04045));
}

@fragment
fn show(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    // A small picture averages the texels under each pixel. A NaN or an infinity in any of them marks the pixel.
    let taps = vec2u(clamp(ceil(look.texels_per_pixel - 0.001), vec2f(1.0), vec2f(MOST_TAPS)));
    var sum = vec4f(0.0);
    var worst = 0u;
    for (var tap = 0u; tap < taps.x * taps.y; tap++) {
        let within = (vec2f(vec2u(tap % taps.x, tap / taps.x)) + 0.5) / vec2f(taps);
        let place = (floor(pixel.xy) + within - look.corner) * look.texels_per_pixel;
        let value = choose(read(vec2u(clamp(place, vec2f(0.0), look.size - 1.0))));
        worst = max(worst, largest_bits(value));
        sum += saturate(vec4f((value.rgb - look.low) / look.span, value.a));
    }
    let mean = sum / f32(taps.x * taps.y);

    var color = mean.rgb;
    if look.is_linear != 0u {
        color = encode(color);
    }
    let square = vec2u(pixel.xy) / 8u;
    color = mix(vec3f(select(0.3, 0.45, ((square.x ^ square.y) & 1u) == 0u)), color, mean.a);
    if worst >= INFINITY {
        // Stripes, which no picture has by chance.
        let mark = select(vec3f(0.0, 1.0, 1.0), vec3f(1.0, 0.0, 1.0), worst > INFINITY);
        color = mark * select(0.6, 1.0, (u32(pixel.x + pixel.y) & 4u) == 0u);
    }
    if look.target_is_srgb != 0u {
        color = decode(color);
    }
    return vec4f(color, 1.0);
}
