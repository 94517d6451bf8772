
@group(0) @binding($BINDING) $TARGET;

fn crt_store(texel: vec3i, value: vec4<$SCALAR>) {
    let size = vec3u(vec2u(crt.size.xy), $LAYERS);
    // A negative coordinate becomes a huge one.
    let at = bitcast<vec3u>(texel);
    if all(at < size) {
        let stored = $ROUNDED;
        $WRITE
    }
}

// Where a texel of so many bytes starts, in rows that are padded as a copy needs them.
fn crt_first_byte(at: vec3u, size: vec3u, bytes: u32) -> u32 {
    return (at.z * size.y + at.y) * ((size.x * bytes + 255u) & ~255u) + at.x * bytes;
}

// For values that a half holds exactly. `pack2x16float` may lose subnormals, infinities and NaNs.
fn crt_half_bits(value: vec4f) -> vec4u {
    let bits = bitcast<vec4u>(value);
    let size = bits & vec4u(0x7fffffffu);
    let subnormal = vec4u(min(abs(value), vec4f(1.0)) * 0x1p24);
    let finite = select((size - 0x38000000u) >> vec4u(13u), subnormal, size < vec4u(0x38800000u));
    let special = select(vec4u(0x7c00u), vec4u(0x7e00u), size > vec4u(0x7f800000u));
    return select(finite, special, size >= vec4u(0x7f800000u)) | ((bits >> vec4u(16u)) & vec4u(0x8000u));
}
