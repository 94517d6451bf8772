
fn crt_from_srgb(encoded: vec3f) -> vec3f {
    return select(pow((encoded + 0.055) / 1.055, vec3f(2.4)), encoded / 12.92, encoded <= vec3f(0.04045));
}

fn crt_to_srgb(light: vec3f) -> vec3f {
    return select(1.055 * pow(light, vec3f(1.0 / 2.4)) - 0.055, 12.92 * light, light <= vec3f(0.0031308));
}

// An adapter may decode sRGB wrongly by a good part of a step, and dithering would add that up.
fn crt_exact_srgb(loaded: vec4f) -> vec4f {
    return vec4f(crt_from_srgb(round(255.0 * crt_to_srgb(loaded.rgb)) / 255.0), loaded.a);
}
