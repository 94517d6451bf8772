//! The built-in functions that an older GLSL lacks, on operands that are not constant.

use super::assert_values;

#[test]
fn packing_and_unpacking() {
    let cases = [
        ("pack4x8unorm(vec4f(1.5, 0.2, -1.0, 0.0) + f32(zero))", 13_311.0),
        ("pack4x8snorm(vec4f(-1.0, 1.0, 0.0, 0.0) + f32(zero))", 32_641.0),
        ("pack2x16unorm(vec2f(0.2, 1.0) + f32(zero)) & 0xffff", 13_107.0),
        ("pack2x16snorm(vec2f(0.0, -2.0) + f32(zero)) >> 16", 32_769.0),
        ("pack2x16float(vec2f(1.0, -2.5) + f32(zero)) >> 16", 49_408.0),
        ("pack2x16float(vec2f(0x1p-23, 0.0) * f32(zero + 1))", 2.0),
        ("pack4xU8(vec4u(1, 258, 0, 0) + zero) * 2", 1026.0),
        ("pack4xI8(vec4i(-1, 1, 0, 0) + i32(zero)) >> 4", 31.0),
        ("pack4xI8Clamp(vec4i(-200, 0, 0, 0) + i32(zero)) + 1", 129.0),
        ("pack4xU8Clamp(vec4u(300, 1, 0, 0) + zero) + 1", 512.0),
        ("unpack4x8unorm(0x3300 + zero).y", 0.2),
        ("unpack4x8snorm(0x8000 + zero).y", -1.0),
        ("unpack2x16unorm(0x33330000 + zero).y", 0.2),
        ("unpack2x16snorm(0x8001 + zero).x", -1.0),
        ("unpack2x16float(0xc1000000 + zero).y", -2.5),
        ("unpack4xI8(0xfe00 + zero).y", -2.0),
        ("unpack4xU8(0xfe00 + zero).y", 254.0),
        ("dot4I8Packed(0xfe03 + zero, 0x0405u)", 7.0),
        ("dot4U8Packed(0xfe03 + zero, 0x0405u)", 1031.0),
    ];
    assert_values("", &cases);
}

#[test]
fn floats() {
    let cases = [
        ("ldexp(3.0 + f32(zero), -2)", 0.75),
        ("quantizeToF16(2050.0 + f32(zero))", 2050.0),
        ("(-7.5 + f32(zero)) % 2.0", -1.5),
        ("round(2.5 + f32(zero))", 2.0),
        ("round(-3.5 + f32(zero))", -4.0),
        ("modf(-2.75 + f32(zero)).whole", -2.0),
        ("fma(2.0 + f32(zero), 3.0, 1.0)", 7.0),
        ("dot(vec2i(2, -3) + i32(zero), vec2i(4, 5))", -7.0),
        ("select(vec2(true), vec2(false), vec2u(zero, 1) == vec2u()).y", 1.0),
        ("all(vec2(zero == 0, false) | vec2(false, zero < 1))", 1.0),
    ];
    assert_values("", &cases);
}
