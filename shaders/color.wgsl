// Colour conversions. A pass reads and returns linear colours; sRGB formats and picture exports
// encode them by themselves.

/// Decodes an sRGB colour, such as one from a colour picker, to linear light.
fn srgb_to_linear(encoded: vec3f) -> vec3f {
    let curve = pow((max(encoded, vec3f(0.0)) + 0.055) / 1.055, vec3f(2.4));
    return select(curve, encoded / 12.92, encoded <= vec3f(0.04045));
}

/// Encodes linear light as sRGB.
fn linear_to_srgb(light: vec3f) -> vec3f {
    let curve = 1.055 * pow(max(light, vec3f(0.0031308)), vec3f(1.0 / 2.4)) - 0.055;
    return select(curve, light * 12.92, light <= vec3f(0.0031308));
}

/// The brightness of a linear colour, with the weights of Rec. 709.
fn luminance(light: vec3f) -> f32 {
    return dot(light, vec3f(0.2126, 0.7152, 0.0722));
}

/// A colour from hue (in turns: 0 red, 1/3 green, 2/3 blue), saturation and value.
fn hsv_to_rgb(hsv: vec3f) -> vec3f {
    let sector = fract(hsv.x + vec3f(0.0, 2.0, 1.0) / 3.0) * 6.0;
    let pure = saturate(abs(sector - 3.0) - 1.0);
    return hsv.z * mix(vec3f(1.0), pure, hsv.y);
}

/// The hue in turns, saturation and value of a colour. Greys have hue 0.
fn rgb_to_hsv(rgb: vec3f) -> vec3f {
    let value = max(rgb.r, max(rgb.g, rgb.b));
    let chroma = value - min(rgb.r, min(rgb.g, rgb.b));
    if chroma <= 0.0 || value <= 0.0 {
        return vec3f(0.0, 0.0, value);
    }
    var sector = (rgb.r - rgb.g) / chroma + 4.0;
    if value == rgb.r {
        sector = (rgb.g - rgb.b) / chroma;
    } else if value == rgb.g {
        sector = (rgb.b - rgb.r) / chroma + 2.0;
    }
    return vec3f(fract(sector / 6.0), chroma / value, value);
}

/// Squeezes light of any strength into [0, 1], still linear, with Narkowicz's fit of the ACES curve.
fn tonemap(light: vec3f) -> vec3f {
    // The curve is white long before the upper bound, which keeps the squares finite.
    let x = clamp(light, vec3f(0.0), vec3f(100.0));
    return saturate(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14));
}

/// A smooth ramp of colours: `base + amplitude * cos(2 pi (frequency * t + phase))`.
fn cosine_palette(t: f32, base: vec3f, amplitude: vec3f, frequency: vec3f, phase: vec3f) -> vec3f {
    return base + amplitude * cos(radians(360.0) * (frequency * t + phase));
}
