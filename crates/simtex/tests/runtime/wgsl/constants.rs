//! Valid WGSL that naga's front end refuses or misreads.

use super::assert_values;

#[test]
fn a_variable_starts_anew_in_each_iteration() {
    let functions = "
        struct Pair { first: f32, second: array<i32, 2> }
        fn in_for() -> f32 { var sum = 0.0; for (var i = 0; i < 3; i++) { var a: f32; a += 1.0; sum += a; } return sum; }
        fn nested() -> i32 {
            var sum: i32;
            var turns: i32;
            while turns < 2 {
                turns++;
                for (var i: i32; i < 2; i++) { if true { var pair: Pair; pair.second[1]++; sum += pair.second[1]; } }
            }
            return sum;
        }
        fn in_continuing() -> u32 {
            var sum = 0u;
            loop { continuing { var<function> a: array<vec2u, 2>; a[1].y++; sum += a[1].y; break if sum >= 2; } }
            return sum;
        }
        fn initialized() -> i32 { var sum = 0; for (var i = 0; i < 3; i++) { var a = 2; a++; sum += a; } return sum; }";
    assert_values(
        functions,
        &[("in_for()", 3.0), ("nested()", 4.0), ("in_continuing()", 2.0), ("initialized()", 9.0)],
    );
}

#[test]
fn a_local_name_hides_a_built_in_or_a_declaration_only_in_its_scope() {
    let functions = "
        fn scaled(step: f32, min: f32, length: vec2f) -> f32 { return step * min + length.y; }
        fn later(a: f32) -> f32 { let max = max(a, 2.0); { let a = 1.0; } return max + a; }
        fn sized(min: f32) -> f32 { var list: array<f32, 1 + 1>; list[1] = min; return list[1]; }
        fn fract(a: f32) -> f32 { return 7.0; }
        fn hides(later: f32, hides: f32) -> f32 { return later + hides; }
        fn reserved(texture: f32, main: f32, gl_Position: f32) -> f32 { return texture + main + gl_Position; }";
    let cases = [
        ("scaled(2.0, 3.0, vec2f(step(0.0, 1.0)))", 7.0),
        ("later(0.5)", 2.5),
        ("sized(4.0)", 4.0),
        ("fract(0.5)", 7.0),
        ("hides(1.0, 2.0)", 3.0),
        ("reserved(1.0, 2.0, 3.0)", 6.0),
    ];
    assert_values(functions, &cases);
}

#[test]
fn an_override_has_a_concrete_type() {
    let overrides = "
        override large = 16777216.0;
        @id(3) override count = 7;
        override twice = 2 * count;
        override unsigned: u32 = 1;
        override is_on = true;";
    let cases = [
        ("bitcast<u32>(large) >> 23", 151.0),
        ("twice / 4", 3.0),
        ("bitcast<u32>(-count) >> 28", 15.0),
        ("unsigned + zero", 1.0),
        ("is_on", 1.0),
    ];
    assert_values(overrides, &cases);
}

#[test]
fn built_in_functions_work_in_constants() {
    let cases = [
        ("mix(1.0, 3.0, 0.25)", 1.5),
        ("mix(vec2(0.0, 4.0), vec2(1.0, 8.0), mix(0.0, 1.0, 0.5)).y", 6.0),
        ("mix(1, 3 / 2, 0.5) * 2.0", 2.0),
        ("determinant(mat2x2(2.0, 1.0, 0.0, 3.0))", 6.0),
        ("smoothstep(0.0, 4.0, 1.0)", 0.15625),
        ("reflect(vec2(1.0, -2.0), vec2(0.0, 1.0)).y", 2.0),
        ("refract(vec2(0.6, -0.8), vec2(0.0, 1.0), 0.5).x", 0.3),
        ("faceForward(vec2(1.0), vec2(1.0), vec2(1.0)).x", -1.0),
        ("determinant(mat3x3f(2, 0, 0, 1, 3, 0, 4, 5, -1))", -6.0),
        ("transpose(mat2x3f(1, 2, 3, 4, 5, 6))[2].x", 3.0),
        ("transpose(mat2x2(1.0, 2.0, 3.0, 4.0))[0].y", 3.0),
        ("ldexp(3.0, 4)", 48.0),
        ("modf(-2.75).fract", -0.75),
        ("frexp(48.0).exp", 6.0),
        ("quantizeToF16(2049.5)", 2050.0),
        ("bitcast<f32>(0x40400000u)", 3.0),
        ("extractBits(-16i, 2u, 4u)", -4.0),
        ("insertBits(0u, 5u, 4u, 2u)", 16.0),
        ("pack4x8unorm(vec4(1.0, 0.2, 0.0, 0.0))", 13_311.0),
        ("unpack2x16float(0xc0003c00u).y", -2.0),
    ];
    let declare = |(index, (text, _)): (usize, &(&str, f32))| {
        format!(
            "const global{index} = {text};\nfn local{index}() -> f32 {{ const a = {text}; return f32(a); }}\n"
        )
    };
    let declarations: String = cases.iter().enumerate().map(declare).collect();
    let uses = cases.iter().enumerate().flat_map(|(index, &(text, value))| {
        [format!("global{index}"), format!("local{index}()"), text.to_owned()].map(|text| (text, value))
    });
    let uses: Vec<_> = uses.collect();
    assert_values(
        &declarations,
        &uses.iter().map(|(text, value)| (text.as_str(), *value)).collect::<Vec<_>>(),
    );
}

#[test]
fn a_zero_vector_fills_all_its_components() {
    let declarations = "
        alias Color = vec3f;
        const CLEAR = vec4f(Color(), 0.5);
        const BLACK = vec4f(vec3f(), 1);
        var<private> start = vec4<i32>(vec2<i32>( ), 5, 6);
        struct Lamp { place: vec2f, colour: vec4f }
        const LAMP = Lamp(vec2f(), vec4f(Color(), 3));
        const PLACE = vec2f(1, 2);
        fn through_lets() -> vec4f { let place = PLACE; let none = Lamp(); return vec4f(place, 5, 6) + vec4f(place, none.place); }
        fn unset() -> Color { var own = Color(); own.y += 2.0; return own; }";
    let cases = [
        ("BLACK.w", 1.0),
        ("BLACK[zero + 3u]", 1.0),
        ("CLEAR[zero + 3u]", 0.5),
        ("start.z", 5.0),
        ("vec4(vec3<bool>(), true).w", 1.0),
        ("vec4u(7, vec3u())[zero]", 7.0),
        ("vec4f(Color(), 2)[zero + 3u]", 2.0),
        ("vec4f(mat2x2f()[1], 3, 4)[zero + 2u]", 3.0),
        ("unset().y", 2.0),
        ("vec4(vec2(), 7, 8).z", 7.0),
        ("vec4f(Lamp().place, 5, 6).z", 5.0),
        ("LAMP.colour.w", 3.0),
        ("through_lets()[zero + 2u]", 5.0),
    ];
    assert_values(declarations, &cases);
}

#[test]
fn each_built_in_function_gives_a_constant_what_its_formula_says() {
    let x = 0.75f32;
    let of_one = [
        ("sin", x.sin()),
        ("cos", x.cos()),
        ("tan", x.tan()),
        ("sinh", x.sinh()),
        ("cosh", x.cosh()),
        ("tanh", x.tanh()),
        ("asin", x.asin()),
        ("acos", x.acos()),
        ("atan", x.atan()),
        ("asinh", x.asinh()),
        ("atanh", x.atanh()),
        ("exp", x.exp()),
        ("exp2", x.exp2()),
        ("log", x.ln()),
        ("log2", x.log2()),
        ("sqrt", x.sqrt()),
        ("inverseSqrt", x.sqrt().recip()),
        ("radians", x.to_radians()),
        ("degrees", x.to_degrees()),
        ("ceil", 1.0),
        ("floor", 0.0),
        ("round", 1.0),
        ("trunc", 0.0),
        ("saturate", x),
        ("sign", 1.0),
    ];
    let of_one = of_one.map(|(name, value)| (format!("{name}(vec3f(vec2f(), {x}).zz).y"), value));
    let others = [
        ("acosh(2)", 2f32.acosh()),
        ("atan2(1, -2)", 1f32.atan2(-2.0)),
        ("pow(2, 3)", 8.0),
        ("fract(-0.25)", 0.75),
        ("round(2.5)", 2.0),
        ("step(2, 1) + 2 * step(2, 2)", 2.0),
        ("fma(2, 3, 4)", 10.0),
        ("abs(-3) / 2", 1.0),
        ("clamp(vec2(-5, 5), vec2(), vec2(3)).y", 3.0),
        ("min(2, 1.5) + max(-1f, -2)", 0.5),
        ("length(vec2(3, 4)) + length(-1)", 6.0),
        ("distance(vec2(1, 1), vec2(4, 5))", 5.0),
        ("normalize(vec2(3, 4)).x", 0.6),
        ("dot(cross(vec3(1, 2, 3), vec3(4, 5, 7)), vec3(1, 10, 100))", -251.0),
        ("dot4I8Packed(0xfe03, 0x0405)", 7.0),
        ("dot4U8Packed(0xfe03, 0x0405)", 1031.0),
        ("reverseBits(0x60000000u) + countLeadingZeros(1u) + countTrailingZeros(8u)", 40.0),
        ("pack4xI8(vec4(-1, 1, vec2()))", 511.0),
        ("pack4xU8Clamp(vec4(300, 1, vec2()))", 511.0),
        ("pack2x16snorm(vec2(-2, 0))", 32_769.0),
        ("unpack4x8snorm(0x8000).y + f32(unpack4xI8(0xfe00).y)", -3.0),
        ("unpack2x16unorm(0x33330000).y", 0.2),
        ("bitcast<vec2i>(vec2(0xffffffffu, 1)).x", -1.0),
        ("(vec2(1, 10) * mat3x2(1, 2, 3, 4, 5, 6)).z", 65.0),
        ("(mat3x2(1, 2, 3, 4, 5, 6) * mat2x3(1, 0, 0, 1, 10, 100))[1].y", 642.0),
        ("HALVES.whole[zero + 1]", 3.0),
    ];
    let cases: Vec<_> = of_one.iter().map(|(text, value)| (text.as_str(), *value)).chain(others).collect();
    assert_values("const HALVES = modf(vec2(1.5, 3.25));", &cases);
}
