//! What the planner is told about a pass. Each expected reach follows from the offsets in the source.

mod inputs;

use simtex_shader::{Effects, Reach, Scalar, Shader, Shape, Target, Wrap};

use crate::common::{PLANE, accepted, compile_for, main_with};

const OWN: Reach = plus(0, 0);
const REPEAT: Target = Target { wrap: [Wrap::Repeat; 3], ..PLANE };
const VOLUME: Target = Target { shape: Shape::D3, ..PLANE };
const ARRAY: Target = Target { shape: Shape::Array, ..PLANE };

const fn plus(x: u32, y: u32) -> Reach {
    Reach::Near { radius: [x, y, 0], diagonal: false, wraps: false }
}

const fn square(x: u32, y: u32) -> Reach {
    Reach::Near { radius: [x, y, 0], diagonal: true, wraps: false }
}

fn wrapping(reach: Reach) -> Reach {
    let Reach::Near { radius, diagonal, .. } = reach else { return reach };
    Reach::Near { radius, diagonal, wraps: true }
}

/// The effects of `body`, which may add to `sum` and use `texel`, the params `n` and `f`, and `items`.
fn effects(target: Target, items: &str, body: &str) -> Effects {
    let params = "@group(1) @binding(0) var<uniform> n: i32; @group(1) @binding(1) var<uniform> f: f32;";
    let main = main_with(&format!("var sum = vec4f(); let texel = crt_texel(in).xy;\n{body}\nreturn sum;"));
    accepted(compile_for(&format!("{items}\n{params}\n{main}"), target)).effects.clone()
}

#[track_caller]
fn check(target: Target, items: &str, cases: &[(&str, Reach)]) {
    let wrong: Vec<String> = cases
        .iter()
        .map(|&(body, expected)| (body, expected, effects(target, items, body).reach))
        .filter(|(_, expected, found)| expected != found)
        .map(|(body, expected, found)| format!("{body}\n  is {found:?}, not {expected:?}"))
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn constant_offsets_give_the_radius_and_the_shape() {
    let cases = [
        ("sum = in.data;", Reach::Nothing),
        ("sum = vec4f(f32(textureDimensions(previous).x));", OWN),
        ("sum = previous_load(in, vec2i());", OWN),
        ("sum = previous_load(in, vec2i(-3, 0)) + previous_load(in, vec2i(0, 2));", plus(3, 2)),
        ("sum = previous_load(in, vec2i(1, -2));", square(1, 2)),
        ("let o = vec2i(1, 0); sum = previous_load(in, -2 * o.yx);", plus(0, 2)),
        ("sum = previous_load(in, vec2i(n, 0));", Reach::Anywhere),
        ("sum = previous_load(in, texel);", Reach::Anywhere),
        ("sum = previous_load(in, vec2i(2147483647, 0));", Reach::Anywhere),
    ];
    check(PLANE, "", &cases);
    check(Target { wrap: [Wrap::Mirror; 3], ..PLANE }, "", &cases);
    check(REPEAT, "", &[(cases[2].0, OWN), (cases[3].0, wrapping(plus(3, 2)))]);
}

#[test]
fn integers_are_bounded_by_what_bounds_them_on_every_backend() {
    let load = |x: &str| format!("sum = previous_load(in, vec2i({x}, 0));");
    for (x, expected) in [
        ("clamp(n, -2, 3)", plus(3, 0)),
        ("max(min(n, 1), -4)", plus(4, 0)),
        ("clamp(i32(f), -2, 2)", plus(2, 0)),
        ("i32(u32(n) % 3u) - 1", plus(1, 0)),
        ("i32(u32(n) >> 30u)", plus(3, 0)),
        ("n & 7", plus(7, 0)),
        ("sign(n)", plus(1, 0)),
        ("select(-1, 2, f > 0.0)", plus(2, 0)),
        ("i32(f > 0.0)", plus(1, 0)),
        ("min(n, 1)", Reach::Anywhere),
        // The absolute value of the lowest `i32` is itself.
        ("min(abs(n), 2)", Reach::Anywhere),
        // GLSL leaves these open.
        ("n % 3", Reach::Anywhere),
        ("clamp(n, clamp(n, 0, 3), 1)", Reach::Anywhere),
        // A NaN may get through.
        ("i32(clamp(f, -1.0, 1.0))", Reach::Anywhere),
        ("i32(f * 0.0)", Reach::Anywhere),
        ("bitcast<i32>(f32(n & 1))", Reach::Anywhere),
        ("i32(u32((n & 1) - 1) / 2u)", Reach::Anywhere),
    ] {
        check(PLANE, "", &[(&load(x), expected)]);
    }
}

#[test]
fn variables_and_branches_are_followed() {
    let then_load = |code: &str| format!("var o = vec2i(); {code} sum = previous_load(in, o);");
    for (code, expected) in [
        ("o.x = n; o = vec2i(0, 1);", plus(0, 1)),
        ("if f > 0.0 { o.x = 2; } else { o.x = -3; }", plus(3, 0)),
        ("if f > 0.0 { o.x = 2; } else { o.y = 1; }", square(2, 1)),
        ("if f > 0.0 { o.x = n; return sum; }", OWN),
        ("if f > 0.0 { o.x = n; }", Reach::Anywhere),
        ("if o.x == 1 && f > 0.0 { o.x = n; }", OWN),
        ("switch n { case 1, 2: { o.x = 4; } default: { o.x = 1; } }", plus(4, 0)),
        ("switch o.y { case 0, 2: { o.x = 2; } default: { o.x = n; } }", plus(2, 0)),
        ("switch o.y { case 1: { o.x = n; } default: { o.x = 2; } }", plus(2, 0)),
        ("switch n { default: { o.x = 5; if f > 0.0 { break; } o.x = 1; } }", plus(5, 0)),
        ("o[n] = 9;", Reach::Anywhere),
        ("let p = &o; (*p).y = 3;", plus(0, 3)),
        ("let old = o; o.x = n; o = old;", OWN),
        ("o = vec4i(vec2i(in.data.xy), 1, 0).zw;", plus(1, 0)),
        ("o = vec2i(vec4f(in.local_uv, 1.0, 0.0).zw);", plus(1, 0)),
        ("o = vec2i(vec4f(in.local_uv, 1.0, f).yz);", Reach::Anywhere),
        ("o = vec2i(mat2x2f(0.0, 9.0, 9.0, 0.0) * vec2f(o + 1));", Reach::Anywhere),
    ] {
        check(PLANE, "", &[(&then_load(code), expected)]);
    }
}

#[test]
fn loops_with_constant_bounds_are_exact() {
    let cases = [
        ("for (var i = -3; i <= 3; i++) { sum += previous_load(in, vec2i(i, 0)); }", plus(3, 0)),
        (
            "for (var y = -12; y <= 12; y++) { for (var x = -12; x < 14; x++) {
                sum += previous_load(in, vec2i(x, y)); } }",
            square(13, 12),
        ),
        (
            "for (var y = -1; y <= 1; y++) { for (var x = -1; x <= 1; x++) {
                if abs(x) + abs(y) != 1 { continue; } sum += previous_load(in, vec2i(x, y)); } }",
            plus(1, 1),
        ),
        ("for (var i = 0; i < 9; i++) { sum += previous_load(in, vec2i(i % 3, i / 3) - 1); }", square(1, 1)),
        (
            "var i = 0; loop { sum += previous_load(in, vec2i(i, 0)); continuing { i++; break if i > 4; } }",
            plus(4, 0),
        ),
        (
            "var i = 0; while i < 6 { if f > 0.0 { break; } i++; } sum = previous_load(in, vec2i(i, 0));",
            plus(6, 0),
        ),
        (
            "for (var i = 0; i < 3; i++) { switch i { case 0: { continue; } default: { break; } }
                sum += previous_load(in, vec2i(5 - i, 0)); }",
            plus(4, 0),
        ),
        (
            "for (var x = -2.0; x <= 2.0; x += 0.5) { sum += previous_load(in, vec2i(i32(x), 0)); }",
            plus(2, 0),
        ),
        ("for (var i = 0; i < n; i++) { sum += previous_load(in, vec2i(i, 0)); }", Reach::Anywhere),
        (
            "for (var i = 0; i < 1000; i++) { sum += previous_load(in, vec2i(i / 999 * n, 0)); }",
            Reach::Anywhere,
        ),
        (
            "for (var i = 0; i < n; i++) { for (var j = 0; j < n; j++) { for (var k = 0; k < n; k++) {
                for (var l = 0; l < n; l++) { sum += previous_load(in, vec2i(0, 1)); } } } }",
            plus(0, 1),
        ),
    ];
    check(PLANE, "", &cases);
}

#[test]
fn tables_are_followed_unless_they_can_change() {
    let items = "
        const SIDES = array(vec2i(1, 0), vec2i(-1, 0), vec2i(0, 2), vec2i(0, -2));
        var<private> table = SIDES;
        fn spoil(entry: ptr<private, array<vec2i, 4>>) { (*entry)[0].x = n; }";
    let each =
        |table: &str| format!("for (var i = 0; i < 4; i++) {{ sum += previous_load(in, {table}[i]); }}");
    let cases = [
        (&*each("SIDES"), plus(1, 2)),
        (&each("table"), plus(1, 2)),
        (&format!("var own = SIDES; own[1].x = -5; {}", each("own")), plus(5, 2)),
        (&format!("table[0].x = n; {}", each("table")), Reach::Anywhere),
        (&format!("spoil(&table); {}", each("table")), Reach::Anywhere),
        ("sum = previous_load(in, SIDES[n & 3]);", square(1, 2)),
        ("sum = previous_load(in, SIDES[n & 7]);", Reach::Anywhere),
    ];
    check(PLANE, items, &cases);
}

#[test]
fn helpers_are_followed_with_their_arguments() {
    let items = "
        import simtex::noise::fbm;
        fn at(in: Fragment, x: i32) -> vec4f { return previous_load(in, vec2i(x, 0)); }
        fn moved(in: Fragment, by: f32) -> Fragment { var out = in; out.position.y += by; return out; }
        fn either(c: bool) -> i32 { if c { return -4; } return 1; }
        fn bump(x: ptr<function, i32>) { if f > 0.0 { *x += 5; return; } *x += 1; }
        fn fetch(from_: texture_2d<f32>, place: vec2i) -> vec4f { return textureLoad(from_, place, 0); }";
    let cases = [
        ("sum = at(in, 1) + at(in, -2);", plus(2, 0)),
        ("sum = at(in, n);", Reach::Anywhere),
        ("sum = at(moved(in, 3.0), 0);", plus(0, 3)),
        ("sum = at(moved(in, -3.0), 1);", square(1, 3)),
        ("sum = at(moved(in, f), 0);", Reach::Anywhere),
        ("sum = at(Fragment(), 0);", Reach::Anywhere),
        ("var other = in; other.position = in.position.yxzw; sum = at(other, 0);", Reach::Anywhere),
        ("sum = at(in, either(f > 0.0));", plus(4, 0)),
        ("var x = 1; bump(&x); sum = at(in, x);", plus(6, 0)),
        ("sum = fetch(previous, texel);", OWN),
        ("sum = fetch(previous, texel.yx);", Reach::Anywhere),
        ("for (var i = 0; i < 100; i++) { sum += at(in, i) * fbm(in.uv, u32(n)); }", plus(99, 0)),
    ];
    check(PLANE, items, &cases);
}

#[test]
fn a_direct_load_that_may_leave_the_texture_counts_as_wrapping() {
    let load = |at: &str| format!("let size = vec2i(crt.size.xy); sum = textureLoad(previous, {at}, 0);");
    for (at, expected) in [
        ("texel", OWN),
        ("vec2u(in.position.xy)", OWN),
        ("vec2i(in.uv * crt.size.xy)", OWN),
        ("texel + vec2i(-1, 0)", wrapping(plus(1, 0))),
        ("clamp(texel + vec2i(-2, 0), vec2i(0), size - 1)", plus(2, 0)),
        ("clamp(texel + 1, vec2i(0), vec2i(textureDimensions(previous)) - 1)", square(1, 1)),
        ("(texel + vec2i(0, -2) + size) % size", wrapping(plus(0, 2))),
        ("(texel - 1) % size", Reach::Anywhere),
        ("(texel + size) % size.yx", Reach::Anywhere),
        ("clamp(texel, vec2i(0), vec2i(7))", Reach::Anywhere),
        ("max(texel, vec2i(7))", square(7, 7)),
        ("max(texel, vec2i(70))", Reach::Anywhere),
        ("texel / 2 * 2", square(1, 1)),
        ("size - 1 - texel", Reach::Anywhere),
        ("texel + size", Reach::Anywhere),
        ("texel + texel", Reach::Anywhere),
        ("texel / 2", Reach::Anywhere),
        ("vec2i(0)", Reach::Anywhere),
        ("vec2i(in.local_uv * crt.size.xy)", Reach::Anywhere),
    ] {
        check(PLANE, "", &[(&load(at), expected)]);
    }
    check(PLANE, "", &[("sum = textureLoad(previous, texel, n);", Reach::Anywhere)]);
}

#[test]
fn filtering_widens_by_one() {
    let sample = |at: &str| format!("sum = previous_sample({at});");
    for (at, expected) in [
        ("in.uv", square(1, 1)),
        ("in.uv + 2.0 * crt.texel_size.xy", square(3, 3)),
        ("in.uv - vec2f(crt.texel_size.x, 0.0)", square(2, 1)),
        ("in.uv + vec2f(0.0, 1.5) / crt.size.xy", square(1, 2)),
        ("in.uv + vec2f(3.0, 0.0) * (1.0 / vec2f(textureDimensions(previous)))", square(4, 1)),
        ("(in.position.xy + vec2f(1.0, 0.0)) * crt.texel_size.xy", square(2, 1)),
        ("saturate(in.uv - crt.texel_size.xy)", square(2, 2)),
        ("in.uv + crt.texel_size.x", Reach::Anywhere),
        ("in.uv + f * crt.texel_size.xy", Reach::Anywhere),
        ("in.uv + 0.01", Reach::Anywhere),
        ("in.uv * 0.99", Reach::Anywhere),
        ("in.position.xy", Reach::Anywhere),
        ("in.local_uv", Reach::Anywhere),
    ] {
        check(PLANE, "", &[(&sample(at), expected)]);
        check(REPEAT, "", &[(&sample(at), wrapping(expected))]);
    }
    let cases = [
        ("sum = textureSampleLevel(previous, previous_sampler, in.uv, 0.0, vec2i(-3, 0));", square(4, 1)),
        ("sum = textureGather(0, previous, previous_sampler, in.uv);", square(1, 1)),
        ("sum = textureSampleLevel(previous, other, in.uv, 0.0);", Reach::Anywhere),
        ("sum = textureSample(previous, previous_sampler, in.position.xy / crt.size.xy);", Reach::Anywhere),
        ("sum = textureSampleGrad(previous, previous_sampler, in.uv, vec2f(f), vec2f(f));", Reach::Anywhere),
    ];
    check(PLANE, "@group(1) @binding(2) var other: sampler;", &cases);
}

#[test]
fn an_integer_texture_is_sampled_without_filtering() {
    let source = "@fragment fn main(in: Fragment) -> @location(0) vec4u {
        return previous_sample(in.uv + vec2f(2.0, 0.0) * crt.texel_size.xy);
    }";
    let pass = accepted(compile_for(source, Target { scalar: Scalar::Uint, ..PLANE }));
    assert_eq!(pass.effects.reach, plus(2, 0));
}

#[test]
fn derivatives_widen_by_one() {
    let slope = "sum = dpdx(previous_load(in, vec2i(2, 0)));";
    check(PLANE, "", &[(slope, square(3, 1)), ("sum = fwidth(previous_sample(in.uv));", square(2, 2))]);
    check(REPEAT, "", &[("sum = dpdy(previous_load(in, vec2i()));", wrapping(square(1, 1)))]);
}

#[test]
fn layers_are_a_third_axis() {
    let near = |radius, diagonal, wraps| Reach::Near { radius, diagonal, wraps };
    let volume = [
        ("sum = previous_load(in, vec3i(0, 0, -2));", near([0, 0, 2], false, false)),
        ("sum = previous_load(in, vec3i(1, 0, 1));", near([1, 0, 1], true, false)),
        ("sum = previous_sample(in.uvw);", near([1, 1, 1], true, false)),
        ("sum = previous_sample(vec3f(in.uv, 0.5));", Reach::Anywhere),
    ];
    check(VOLUME, "", &volume);
    let array = [
        ("sum = previous_load(in, vec2i(1, 0));", plus(1, 0)),
        ("sum = previous_sample(in.uv, in.layer);", square(1, 1)),
        ("sum = textureLoad(previous, texel, in.layer + 1u, 0);", near([0, 0, 1], false, false)),
        ("sum = previous_sample(in.uv, in.layer - 1u);", Reach::Anywhere),
        ("sum = previous_sample(in.uv, 0u);", Reach::Anywhere),
        ("var other = in; other.layer = 0u; sum = previous_load(other, vec2i());", Reach::Anywhere),
    ];
    check(ARRAY, "", &array);
    let cube = Target { shape: Shape::Cube, ..PLANE };
    check(cube, "", &[("sum = previous_sample(in.direction);", Reach::Anywhere)]);
}

#[test]
fn the_stencil_library_reads_near() {
    let items = "import simtex::stencil::{gradient, laplacian, laplacian9, neighbor_sum};";
    let cases = [
        ("sum = laplacian(in);", plus(1, 1)),
        ("sum = gradient(in, u32(n)).xyxy;", plus(1, 1)),
        ("sum = laplacian9(in);", square(1, 1)),
        ("sum = neighbor_sum(in);", square(1, 1)),
    ];
    check(PLANE, items, &cases);
    check(ARRAY, items, &cases);
    let items = "import simtex::stencil::{texture_curl, texture_divergence, texture_gradient};";
    let cases = [
        ("sum.x = texture_curl(previous, texel) + texture_divergence(previous, texel);", plus(1, 1)),
        ("sum = texture_gradient(previous, texel, 0u).xyxy;", plus(1, 1)),
    ];
    check(PLANE, items, &cases);
    let six = Reach::Near { radius: [1; 3], diagonal: false, wraps: false };
    check(VOLUME, "import simtex::stencil::laplacian_3d;", &[("sum = laplacian_3d(in);", six)]);
}

#[test]
fn a_call_tree_too_large_to_follow_still_gets_a_safe_answer() {
    let tree = |leaf: &str| {
        let twice = |i| format!("fn f{i}(in: Fragment) -> vec4f {{ return f{0}(in) + f{0}(in); }}\n", i - 1);
        format!("fn f0(in: Fragment) -> vec4f {{ return {leaf}; }}\n")
            + &(1..=15).map(twice).collect::<String>()
    };
    let body = "sum = f15(in) + previous_load(in, vec2i(1, 0));";
    check(PLANE, &tree("in.data"), &[(body, plus(1, 0))]);
    check(PLANE, &tree("previous_load(in, vec2i())"), &[(body, Reach::Anywhere)]);
}

#[test]
fn a_scatter_pass_may_read_anywhere_and_discards() {
    let vertex = "@vertex fn place(in: CrtVertex) -> Fragment { return crt_place(in, vec2f(crt.time)); }";
    let source = main_with("return previous_load(in, vec2i());") + vertex;
    let shader = accepted(Shader::from_source("test.wgsl", &source));
    let effects = |vertex| {
        let effects = &accepted(shader.pass("main", vertex, PLANE)).effects;
        (effects.reach, [effects.discards, effects.reads_clock, effects.reads_zone])
    };
    assert_eq!(effects(Some("place")), (Reach::Anywhere, [true; 3]));
    assert_eq!(effects(None), (OWN, [false; 3]));
}

#[test]
fn a_discard_counts_only_where_the_pass_can_reach_it() {
    let items =
        "fn cut() { loop { switch n { case 1: { discard; } default: { return; } } } } fn outer() { cut(); }";
    for (body, expected) in [("", false), ("outer();", true), ("if f > 0.0 { discard; }", true)] {
        assert_eq!(effects(PLANE, items, body).discards, expected, "{body}");
    }
}

#[test]
fn the_clock_counts_however_it_is_reached() {
    let items =
        "fn now() -> f32 { return crt.time; } fn delta(all: CrtUniforms) -> f32 { return all.delta; }";
    for (body, expected) in [
        ("sum = previous_load(in, vec2i(1)) * crt.size.x * crt.texel_size.y * f32(crt.layer);", false),
        ("let p = &crt; sum.x = (*p).size.x;", false),
        ("sum.x = now();", true),
        ("sum.x = crt.delta;", true),
        ("sum.x = f32(crt.frame);", true),
        ("sum.x = crt.size.x + f32(crt.update);", true),
        ("sum.x = crt.size.x + delta(crt);", true),
        ("let p = &crt; sum.x = (*p).size.x + (*p).time;", true),
    ] {
        assert_eq!(effects(PLANE, items, body).reads_clock, expected, "{body}");
    }
}

#[test]
fn a_pass_can_tell_zones_apart_by_what_does_not_follow_from_the_texel() {
    let items = "fn inner(at: ptr<function, Fragment>) -> f32 { return (*at).data.x; }";
    for (body, expected) in [
        ("sum = previous_load(in, vec2i(1, 0)) + in.position + f32(in.layer);", false),
        ("sum.x = in.uv.x + in.uvw.z + in.direction.y;", false),
        ("sum.x = crt_zone_size(in).x;", true),
        ("sum.x = f32(in.zone);", true),
        ("let both = array(in, in); sum.x = both[n].local_uv.x;", true),
        ("var copy = in; sum.x = inner(&copy);", true),
        ("sum.x = dpdx(in.position.x);", true),
    ] {
        assert_eq!(effects(PLANE, items, body).reads_zone, expected, "{body}");
    }
}
