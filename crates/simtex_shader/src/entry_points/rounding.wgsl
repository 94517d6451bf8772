
// Each function gives a value that the format holds exactly, so it does not matter how the adapter converts.
// `noise` is in [0, 1) to dither. It is the constant `crt_no_noise` to round to nearest, and drivers then drop
// the other branch.

const crt_no_noise = -1.0;

fn crt_noise(texel: vec3u) -> f32 {
    let key = vec4u(texel, crt.update) * vec4u(0x9e3779b1u, 0x85ebca77u, 0xc2b2ae3du, 0x27d4eb2fu);
    var bits = key.x + key.y + key.z + key.w + 0x165667b1u;
    bits = (bits ^ (bits >> 16u)) * 0x85ebca6bu;
    bits = (bits ^ (bits >> 13u)) * 0xc2b2ae35u;
    return f32(bits >> 8u) * 0x1p-24;
}

fn crt_round(steps: vec4f, noise: f32) -> vec4f {
    let low = floor(steps);
    return select(low + vec4f(vec4f(noise) < steps - low), round(steps), noise < 0.0);
}

// For floats with five bits of exponent. Scaling by a power of two is exact, and unlike the usual tricks on
// the mantissa's bits it keeps NaNs and handles subnormals.
fn crt_round_float(value: vec4f, mantissa_bits: vec4u, largest: vec4f, noise: f32) -> vec4f {
    let exponent = bitcast<vec4u>(value) & vec4u(0x7f800000u);
    let spacing = max(exponent, vec4u(0x38800000u)) - (mantissa_bits << vec4u(23u));
    let rounded = crt_round(value * bitcast<vec4f>(0x7f000000u - spacing), noise) * bitcast<vec4f>(spacing);
    return select(clamp(rounded, -largest, largest), value, exponent == vec4u(0x7f800000u));
}

fn crt_round_normalized(value: vec4f, largest: vec4f, noise: f32) -> vec4f {
    let steps = value * largest;
    // A stored value is read back with an error in its last bits, which must not make it wander.
    let is_stored = abs(steps - round(steps)) <= abs(steps) * 0x1p-22;
    return select(crt_round(steps, noise), round(steps), is_stored) * (1.0 / largest);
}

// The chance goes by the linear values on either side, so that the mean is right in linear light.
fn crt_dither_srgb(value: vec4f, noise: f32) -> vec4f {
    let light = saturate(value.rgb);
    let below = floor(255.0 * crt_to_srgb(light));
    let low = crt_from_srgb(below / 255.0);
    let high = crt_from_srgb((below + 1.0) / 255.0);
    // `pow` is not exact, so a value close to a stored one is taken for it.
    let chance = (light - low) / (high - low);
    let rises = vec3f(clamp(noise, 1.0 / 64.0, 63.0 / 64.0)) < chance;
    return vec4f(select(low, high, rises), crt_round_normalized(value, vec4f(255.0), noise).a);
}
