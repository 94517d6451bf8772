//! Constant expressions: their types, their errors, and the code around them. The runtime's tests read their texels.

use crate::common::{accepted, compile, main_with, refused};
use crate::imports::{reading, value};

#[test]
fn constants_have_the_values_and_the_precision_of_their_types() {
    for holds in [
        "9007199254740993 - 9007199254740992 == 1",
        "-9223372036854775807 - 1 < 0 && i32(-2147483648) - 1i == 2147483647i",
        "16777216.0 + 1.0 > 16777216.0 && 16777216f + 1f == 16777216f",
        "mix(16777216.0, 16777218.0, 0.5) == 16777217.0",
        "0xffffffffu + 2u == 1u && ~0u >> 31 == 1 && 1 << 40 == 0x10000000000",
        "-7 / 2 == -3 && -7 % 2 == -1 && -7.5 % 2 == -1.5 && -8i >> 1 == -4",
        "0x1.8p1 == 3 && 0x.8p+1f == 1 && 0x1e+1 == 31 && 0x1f == 31 && 1e+1 == 10 && 25e-2f == .25 && 1.f == 1",
        "i32(-2.9) == -2 && u32(-1f) == 0 && u32(-1i) == 0xffffffff && i32(3e10f) == 2147483520 && bool(0.5)",
        "1 + 2 * 3 - 4 == 3 && 8 / 4 / 2 == 1 && 1 - -1 == 2 && (6 & 3) == 2 && (6 ^ 3) == 5",
        "((1) + 1) == 2 && (true || 1 / 0 > 1) & true",
        "all(vec2(true, false) | vec2(false, true)) && !any(vec3<bool>() & vec3(true))",
        "frexp(0.99999999999999989).exp == 0 && frexp(vec2(8.0, 0.75)).fract.y == 0.75 && ldexp(0.25, 1025) > 8e307",
        "firstLeadingBit(-1) == -1 && firstLeadingBit(-5) == 2 && firstTrailingBit(0u) == ~0u && countOneBits(7) == 3",
        "array(array(1, 2), array(3.5, 4))[0][1] / 4 == 0.5 && array<mat2x2f, 9>()[8][1].y == 0",
    ] {
        // Each clause is checked to be false when it is negated, so that none is passed over.
        for clause in holds.split(" && ") {
            accepted(compile(&main_with(&format!("const_assert {clause}; return in.data;"))));
            refused(
                compile(&main_with(&format!("const_assert !({clause}); return in.data;"))),
                &["test.wgsl:3:"],
            );
        }
    }
}

#[test]
fn an_invalid_constant_is_refused_at_its_line() {
    for invalid in [
        "1 / (2 - 2)",
        "1i + 1u",
        "1u << 32",
        "u32(-1)",
        "3e38f * 2",
        "vec3f(vec2f())",
        "vec2f(1i, 2i)",
        "vec2f().z",
        "array(1, 2)[2]",
        "select(vec2(1), vec3(1), true)",
        "clamp(1, 3, 2)",
        "mix(1i, 2i, 1i)",
        "bitcast<f32>(0x7f800000u)",
        "mat2x3f() * vec3f()",
        "true + true",
        "true && 1 / 0 > 1",
    ] {
        refused(
            compile(&main_with(&format!("const a = {invalid}; _ = a; return in.data;"))),
            &["test.wgsl:3:"],
        );
    }
    refused(compile(&main_with("let a = false && nowhere; return in.data;")), &["`nowhere`", "test.wgsl:3:"]);
}

#[test]
fn folding_follows_scopes_and_leaves_statements_alone() {
    for (declarations, expected) in [
        ("const a = 2; fn n() -> i32 { const a = a + 1; { const a = 10 * a; } return a + 1; }", 4),
        ("const a = 2; fn m(a: i32) -> i32 { return a + 1; } fn n() -> i32 { return m(a + 3); }", 6),
        ("fn n() -> i32 { const a = 1; { let a = 5; return a + 1; } }", 6),
        ("fn max(a: i32, b: i32) -> i32 { return 9; } fn n() -> i32 { return max(1, 2); }", 9),
        ("fn n() -> i32 { var a = 9; a -= 1 + 2; a--; a *= 3 - 1; a++; return(a - (1 - 2)); }", 12),
        ("fn n() -> i32 { var a = 3; return a * 2 / 4 + 8 / 4 * a; }", 7),
        ("fn n() -> i32 { var a: vec2<i32>= vec2(vec2(2, 3).yx); return-(-1 - 1) + a.x; }", 5),
        (
            "alias vec2 = vec3i; fn n() -> i32 { let vec3 = 2; let a = vec3i(); let b = vec2i() + 1; return a.z + b.y + vec3; }",
            3,
        ),
        (
            "const a = 1; const b = 2; fn n() -> i32 { if a < b && b > a { return select(1, 2, a < b); } return 0; }",
            2,
        ),
    ] {
        assert_eq!(value(compile(&reading(declarations, "n()"))), expected, "{declarations}");
    }
}
