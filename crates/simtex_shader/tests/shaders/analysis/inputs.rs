//! How near the reads of an input lie, which levels a pass reads, and which read is blamed.

use simtex_shader::{Near, Shader, Target, Wrap};

use super::effects;
use crate::common::{PLANE, accepted};

const ITEMS: &str = "
    import simtex::stencil::{laplacian, texture_curl, texture_load_clamped};
    @group(1) @binding(2) var source: texture_2d<f32>;
    @group(1) @binding(3) var other: texture_2d<f32>;
    @group(1) @binding(4) var smooth_: sampler;";
/// The index of `source` among the bindings.
const SOURCE: usize = 2;
const TARGET: [u32; 2] = [1000, 600];

fn reach(body: &str, size: [u32; 2]) -> Option<Near> {
    let body = format!("let size = vec2i(textureDimensions(source)); let step = 1.0 / vec2f(size); {body}");
    let reaches =
        effects(PLANE, ITEMS, &body).input_reach(TARGET, &[None, None, Some(size), Some(size), None]);
    reaches[SOURCE].clone().ok()
}

fn loaded(x: u32, y: u32, wraps: bool) -> Option<Near> {
    Some(Near { radius: [x, y], wraps, sampled: false })
}

#[track_caller]
fn check(size: [u32; 2], read: impl Fn(&str) -> String, cases: &[(&str, Option<Near>)]) {
    let found = cases.iter().map(|&(at, expected)| (at, expected, reach(&read(at), size)));
    let wrong: Vec<_> = found.filter(|(_, expected, found)| expected != found).collect();
    assert!(wrong.is_empty(), "at {size:?}, each with what was expected and found: {wrong:#?}");
}

fn load(at: &str) -> String {
    format!("sum = textureLoad(source, {at}, 0);")
}

#[test]
fn loads_at_the_same_size_are_near_however_they_are_clamped() {
    let cases = [
        ("texel", loaded(0, 0, false)),
        ("vec2u(in.position.xy)", loaded(0, 0, false)),
        ("vec2i(in.uv * vec2f(size))", loaded(0, 0, false)),
        ("texel - vec2i(2, 0)", loaded(2, 0, true)),
        ("clamp(texel + vec2i(-2, 3), vec2i(0), size - 1)", loaded(2, 3, false)),
        ("clamp(texel - 1, vec2i(0), vec2i(crt.size.xy) - 1)", loaded(1, 1, false)),
        ("clamp(texel - 1, vec2i(0), vec2i(textureDimensions(other)) - 1)", loaded(1, 1, false)),
        ("clamp(texel, vec2i(2), size - 4)", loaded(3, 3, false)),
        ("min(max(texel - 1, vec2i(0)), vec2i(999, 599))", loaded(1, 1, false)),
        ("vec2u(max(texel - 1, vec2i(0)))", loaded(1, 1, false)),
        ("min(vec2u(texel) + 1u, textureDimensions(source) - 1u)", loaded(1, 1, false)),
        ("(texel + vec2i(0, -2) + size) % size", loaded(0, 2, true)),
        ("texel - 1 + select(vec2i(0), size, texel - 1 < vec2i(0))", loaded(1, 1, true)),
        ("texel + 2 - select(vec2i(0), size, texel + 2 >= size)", loaded(2, 2, true)),
        ("texel - 1 + select(vec2i(0), size, texel - 2 < vec2i(0))", None),
        ("(texel + size) % (size / 2)", None),
        ("min(texel, size / 2)", None),
        ("texel + n", None),
        ("texel.yx", None),
        ("texel / 2", None),
        ("size - 1 - texel", None),
        ("vec2i(0)", None),
    ];
    check(TARGET, load, &cases);
}

#[test]
fn a_scaled_index_is_near_at_its_own_ratio_only() {
    let doubled = [
        ("2 * texel + 1", loaded(0, 0, false)),
        ("clamp((texel << vec2u(1)) + vec2i(-1, 3), vec2i(0), size - 1)", loaded(1, 2, false)),
        ("texel * size / vec2i(crt.size.xy)", loaded(0, 0, false)),
        ("texel", None),
    ];
    check([2000, 1200], load, &doubled);
    let halved = [
        ("texel / 2", loaded(0, 0, false)),
        ("vec2u(texel) >> vec2u(1)", loaded(0, 0, false)),
        ("vec2i(0.5 * in.position.xy)", loaded(0, 0, false)),
        ("texel / 2 + vec2i(2, 0)", loaded(2, 0, false)),
        ("texel / 3", None),
        ("texel", None),
    ];
    check([500, 300], load, &halved);
    // At the far side, half the index is a texel short of where the fragment lies.
    check([501, 300], load, &[("texel / 2", loaded(1, 0, false))]);
}

#[test]
fn samples_around_uv_are_near_at_any_ratio() {
    let near = |x, y| Some(Near { radius: [x, y], wraps: false, sampled: true });
    let sample = |at: &str| format!("sum = textureSampleLevel(source, smooth_, {at}, 0.0);");
    let cases = [
        ("in.uv", near(1, 1)),
        ("in.position.xy / crt.size.xy", near(1, 1)),
        ("in.uv + vec2f(2.0, 0.0) * step", near(3, 1)),
        ("saturate(in.uv - crt.texel_size.xy)", near(2, 2)),
        ("clamp(in.uv, 0.5 * step, 1.0 - 0.5 * step)", near(1, 1)),
        ("in.uv + vec2f(0.01, 0.0)", near(11, 1)),
        ("in.uv + f * step", None),
        ("0.5 * in.uv", None),
        ("in.local_uv", None),
    ];
    check(TARGET, sample, &cases);
    // Three of the target's texels are less than one of these, and twelve of those.
    let moved = "in.uv + vec2f(3.0 * crt.texel_size.x, 0.0)";
    check(
        [130, 77],
        sample,
        &[("in.uv", near(1, 1)), (moved, near(1, 1)), ("in.uv + 3.0 * step", near(4, 4))],
    );
    check([4000, 2400], sample, &[("in.uv", near(0, 0)), (moved, near(12, 0))]);
    let others = [
        ("sum = textureGather(0, source, smooth_, in.uv, vec2i(2, 0));", near(3, 1)),
        // The level comes from derivatives, for which the neighbours run too.
        ("sum = textureSample(source, smooth_, in.uv);", near(2, 2)),
    ];
    check(TARGET, str::to_owned, &others);
}

#[test]
fn helpers_and_loops_are_followed_for_each_texture_on_its_own() {
    let cases = [
        ("sum.x = texture_curl(source, texel) + texture_curl(other, texel + n);", loaded(1, 1, false)),
        (
            "for (var i = -4; i < 3; i++) { sum += texture_load_clamped(source, texel + vec2i(i, 0)); }",
            loaded(4, 0, false),
        ),
        ("sum = textureLoad(source, texel, 0) + previous_load(in, vec2i(n));", loaded(0, 0, false)),
        ("sum = textureLoad(source, texel + vec2i(textureLoad(other, texel, 0).xy), 0);", None),
    ];
    check(TARGET, str::to_owned, &cases);
    let unknown = effects(PLANE, ITEMS, &load("texel")).input_reach(TARGET, &[None; 5]);
    assert!(unknown[SOURCE].is_err());
}

#[test]
fn the_shipped_normal_map_reads_near() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shaders/scenes/normals.wgsl");
    let shader = accepted(Shader::from_source("normals.wgsl", &std::fs::read_to_string(path).unwrap()));
    let effects =
        &accepted(shader.pass("normals", None, Target { wrap: [Wrap::Repeat; 3], ..PLANE })).effects;
    assert_eq!(
        effects.input_reach([641, 360], &[None, Some([641, 360])])[1].clone().ok(),
        loaded(1, 1, true)
    );
}

#[test]
fn any_level_but_a_sure_zero_reads_mips() {
    for (read, expected) in [
        ("textureLoad(T, texel + n, 0)", false),
        ("textureSampleLevel(T, smooth_, in.local_uv, f32(textureDimensions(T, 0).x > 0u) * 0.0)", false),
        ("textureGather(0, T, smooth_, in.uv)", false),
        ("textureLoad(T, texel, n & 1)", true),
        ("textureSampleLevel(T, smooth_, in.uv, 0.5)", true),
        ("textureSample(T, smooth_, in.uv)", true),
        ("textureSampleBias(T, smooth_, in.uv, -9.0)", true),
        ("textureSampleGrad(T, smooth_, in.uv, vec2f(), vec2f())", true),
        ("vec4f(f32(textureNumLevels(T)))", true),
        ("vec4f(f32(textureDimensions(T, 1).x))", true),
    ] {
        let reading = |texture| {
            let body = format!(
                "sum = {} + textureLoad(other, texel, 0);",
                read.replace("(T", &format!("({texture}")).replace(" T,", &format!(" {texture},"))
            );
            let effects = effects(PLANE, ITEMS, &body);
            [effects.previous(0).reads_mips, effects.reads_mips(SOURCE), effects.reads_mips(SOURCE + 1)]
        };
        assert_eq!(reading("previous"), [expected, false, false], "{read}");
        assert_eq!(reading("source"), [false, expected, false], "{read}");
    }
}

#[test]
fn the_blame_falls_on_the_first_such_read_that_the_author_wrote() {
    let source = "import simtex::stencil::texture_curl;
        @group(1) @binding(0) var source: texture_2d<f32>;
        fn now() -> f32 { return 2.0 * crt.time; }
        fn far(uv: vec2f) -> vec4f { return previous_sample(uv.yx); }
        @fragment fn main(in: Fragment) -> @location(0) vec4f {
            var sum = previous_load(in, vec2i(1)) + textureLoad(source, crt_texel(in).xy, 0);
            sum += far(in.uv) * texture_curl(source, vec2i(3)) * now();
            return sum + textureLoad(previous, vec2i(), 0) + textureLoad(source, vec2i(), 0) * crt.delta;
        }
        @fragment fn direct() -> @location(0) vec4f { return 2.0 * textureLoad(previous, vec2i(), 0); }";
    let shader = accepted(Shader::from_source("test.wgsl", source));
    let effects = |pass| accepted(shader.pass(pass, None, PLANE)).effects.clone();
    let (main, direct) = (effects("main"), effects("direct"));
    assert_eq!(main.clock_read.as_deref(), Some("test.wgsl:3: crt.time"));
    assert_eq!(main.previous(0).far_read.as_deref(), Some("test.wgsl:4: previous_sample(uv.yx)"));
    let input = main.input_reach(TARGET, &[Some(TARGET)])[0].clone();
    assert_eq!(input.err().as_deref(), Some("test.wgsl:7: texture_curl(source, vec2i(3))"));
    assert_eq!(
        direct.previous(0).far_read.as_deref(),
        Some("test.wgsl:10: textureLoad(previous, vec2i(), 0)")
    );
    assert_eq!(direct.clock_read, None);
}
