// A float cannot hold a 32-bit integer, so integers are blended as distances from one of them, `base`.
// Large values that lie close together stay exact.

fn difference(texel: Texel, base: Texel) -> vec4f {
    let distance = vec4f(bitcast<vec4u>(max(texel, base)) - bitcast<vec4u>(min(texel, base)));
    return select(distance, -distance, texel < base);
}

// Halves round up.
fn offset(base: Texel, by: vec4f) -> Texel {
    let rounded = floor(by + 0.5);
    let distance = vec4u(abs(rounded));
    let bits = bitcast<vec4u>(base);
    return bitcast<Texel>(select(bits + distance, bits - distance, rounded < vec4f()));
}
