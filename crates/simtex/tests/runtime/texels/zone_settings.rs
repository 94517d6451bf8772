//! Zones with their own params, mip, layer and repeats.

use simtex::glam::{Vec2, Vec4};
use simtex::*;

use crate::rig::*;

const DIGITS: &str = "
    struct Params { hundreds: f32, tens: f32 }
    @group(1) @binding(0) var<uniform> params: Params;
    @group(1) @binding(1) var<storage, read> ones: array<f32>;
    @fragment fn digits(in: Fragment) -> @location(0) vec4f {
        return vec4f(100.0 * params.hundreds + 10.0 * params.tens + ones[arrayLength(&ones) - 1]);
    }";

fn digits(width: u32, rest: &str) -> String {
    single(&format!(
        r#"size: D2({width}, 1), format: R32Float, zone_space: Pixel, {rest}
           material: (shader: "s.wgsl", params: {{"hundreds": 1, "tens": 2, "ones": [3]}})"#
    ))
}

fn texel(x: u32) -> Zone {
    Zone::new(Vec2::new(x as f32 + 0.5, 0.5), Vec2::ONE)
}

#[test]
fn a_zones_params_stand_in_for_the_materials_one_by_one() {
    let mut rig = Rig::new(&digits(5, "")).with("s.wgsl", DIGITS);
    let ones = Value::List(vec![0.0.into(), 0.0.into(), 7.0.into()]);
    rig.edit::<Zones>("t").list =
        vec![texel(0), texel(1).with_param("tens", 5.0), texel(2).with_param("ones", ones), texel(3)];
    rig.ask("t").stamp(texel(4).with_param("tens", 8.0).with_param("hundreds", 9.0));
    assert_eq!(rig.run(1).reds("t"), [123.0, 153.0, 127.0, 123.0, 983.0]);

    rig.edit::<SimMaterial>("t").set_param("hundreds", 4.0);
    rig.ask("t").stamp(texel(4).with_param("tens", 0.0));
    assert_eq!(rig.run(1).reds("t"), [423.0, 453.0, 427.0, 423.0, 403.0]);
}

#[test]
fn many_stamps_with_params_share_a_pass_and_a_bind_group() {
    let mut rig = Rig::new(&digits(500, "update: (mode: OnDemand),")).with("s.wgsl", DIGITS);
    let mut created = Vec::new();
    for count in [1, 500, 400] {
        (0..count).for_each(|x| rig.ask("t").stamp(texel(x).with_param("tens", x + count)));
        let expected = (0..count).map(|x| f64::from(103 + 10 * (x + count)));
        assert!(expected.eq(rig.run(1).reds("t").into_iter().take(count as usize)));
        assert_eq!(rig.counts("t").render_passes, 1);
        created.push(inspect::objects_created(rig.world()));
    }
    assert!(created[1] - created[0] < 8 && created[2] == created[1], "{created:?}");

    (0..9).for_each(|x| rig.ask("t").stamp(texel(2 * x).with_param("tens", 1.0)));
    assert_eq!(rig.run(1).counts("t").draws, 1, "equal params share a draw");
}

#[test]
fn more_uniform_buffers_than_can_have_a_dynamic_offset() {
    let declare = |index| format!("@group(1) @binding({index}) var<uniform> p{index}: f32;");
    let sum = (0..10).map(|index| format!("p{index}")).collect::<Vec<_>>().join(" + ");
    let shader = (0..10).map(declare).collect::<String>()
        + &format!("@fragment fn f(in: Fragment) -> @location(0) vec4f {{ return vec4f({sum}); }}");
    let mut rig = Rig::single(r#"size: D2(10, 1), zone_space: Pixel, material: (shader: "s.wgsl")"#);
    rig.edit::<Zones>("t").list = (0..10).map(|x| texel(x).with_param(format!("p{x}"), x + 1)).collect();
    assert!(rig.with("s.wgsl", shader).run(1).reds("t").into_iter().eq((1..=10).map(f64::from)));
}

const PYRAMID: &str = "
    @fragment fn number(in: Fragment) -> @location(0) vec4f {
        return vec4f(f32(crt_texel(in).x + 8 * crt_texel(in).y));
    }
    @fragment fn sum(in: Fragment) -> @location(0) vec4f {
        var sum = vec4f(0.0);
        for (var i = 0; i < 4; i++) {
            sum += textureLoad(previous, 2 * crt_texel(in).xy + vec2i(i % 2, i / 2), crt.mip - 1);
        }
        return sum;
    }
    @fragment fn shift(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i(1, 0)); }
    @fragment fn place(in: Fragment) -> @location(0) vec4f {
        return vec4f(1000.0 * f32(crt.mip) + 100.0 * crt.size.x + in.position.x);
    }
    @fragment fn top(in: Fragment) -> @location(0) vec4f { return textureLoad(previous, vec2i(0), 3); }";

fn pyramid(mips: &str, zones: &str, reference: bool) -> Rig {
    let mut rig = Rig::single(&format!(
        r#"size: D2(8, 8), format: R32Float, mips: {mips}, double_buffered: true, sampler: (wrap: Repeat),
           init: (material: (shader: "s.wgsl")), material: (shader: "s.wgsl", pass: "sum"),
           zone_space: Pixel, zones: {zones}"#
    ));
    rig.world().resource_mut::<Options>().reference = reference;
    rig.with("s.wgsl", PYRAMID)
}

fn level(rig: &mut Rig, mip: u32) -> Vec<f64> {
    let texels = rig.0.read_region(rig.entity("t"), Region::default().with_mip(mip)).unwrap();
    texels.iter().map(|texel| texel[0]).collect()
}

#[test]
fn zones_draw_mips_and_read_those_before_them() {
    for reference in [false, true] {
        let mut rig = pyramid("Manual", "[(mip: 1), (mip: 2, swap: true), (mip: 3, swap: true)]", reference);
        assert_eq!(level(rig.run(1), 3), [f64::from((0..64).sum::<i32>())]);
        assert!(inspect::plan(rig.world()).contains("render pass on mip 2, `sum`"));
        let quarters = level(&mut rig, 2);

        rig.edit::<Updates>("t").mode = Mode::OnDemand;
        rig.ask("t").stamp(Zone::default().with_mip(2).with_pass("shift"));
        assert_eq!(level(rig.run(1), 2), [1, 0, 3, 2].map(|index| quarters[index]));
        rig.ask("t").stamp(texel(1).with_mip(2).with_pass("place"));
        assert_eq!(level(rig.run(1), 2), [quarters[1], 2201.5, quarters[3], quarters[2]]);
        assert!(rig.reds("t").into_iter().eq((0..64).map(f64::from)), "the base has changed");
    }
}

#[test]
fn previous_has_the_auto_mips_of_the_initialisation() {
    for reference in [false, true] {
        assert_eq!(pyramid("Auto", r#"[(pass: "top")]"#, reference).run(1).red("t"), 31.5);
    }
}

#[test]
fn a_layer_narrows_a_zone() {
    for (fields, expected) in [
        ("size: Cube(1), zones: [(layer: 4)]", &[0, 0, 0, 0, 1, 0][..]),
        ("size: Cube(1), faces: [PosX, NegX], zones: [(layer: 1), (layer: 2)]", &[0, 1, 0, 0, 0, 0]),
        ("size: Array(1, 1, 3), wrap_zones: true, zones: [(layer: 2)]", &[0, 0, 1]),
        (
            "size: D3(1, 1, 2), zones: [(layer: 0), (layer: 1, center: (0.5, 0.5, 0.25), size: (1, 1, 0.5))]",
            &[1, 0],
        ),
    ] {
        let mut rig = Rig::single(&format!(r#"{fields}, material: (shader: "basic.wgsl")"#));
        rig.edit::<SimMaterial>("t").set_param("value", Vec4::ONE);
        assert_eq!(
            rig.run(1).reds("t"),
            expected.iter().map(|&red| f64::from(red)).collect::<Vec<_>>(),
            "{fields}"
        );
    }
}

#[test]
fn a_repeated_zone_swaps_between_its_turns() {
    for (zones, expected) in
        [("[(repeat: 5)]", 5.0), ("[(), (repeat: 3)]", 3.0), ("[(repeat: 3), (), (swap: true)]", 4.0)]
    {
        assert_eq!(Rig::single(&format!("{COUNTER}, zones: {zones}")).run(1).red("t"), expected, "{zones}");
    }
    let mut rig = Rig::single(COUNTER);
    rig.ask("t").stamp(Zone::default().with_repeat(4));
    assert_eq!(rig.run(1).red("t"), 5.0);
}

#[test]
fn a_bad_zone_is_named_with_its_fix() {
    for (rest, zone, words) in [
        ("", r#"params: {"tans": 1}"#, "did you mean `tens`"),
        ("", r#"params: {"tens": (1, 2)}"#, "`tens`"),
        ("mips: Auto,", "mip: 1", "`mips: Manual`"),
        ("mips: Manual,", "mip: 3", "from 0 to 2"),
        ("mips: Manual,", "mip: 4294967295", "from 0 to 2"),
        ("", "layer: 1", "from 0 to 0"),
        ("", "repeat: 0", "from 1 to"),
        ("", "repeat: 4294967295", "from 1 to"),
        ("", "repeat: 1048576", "lower `repeat`"),
        ("", "from: (0, 0), to: (1, 1)", "no `width`"),
        ("", "from: (0, 0), to: (1, 1), width: -1", "negative"),
        ("", "from: (0, 0), to: (1, 1), width: 1, rotation: 5", "place of `rotation`"),
    ] {
        let mut rig =
            Rig::without_gpu(&digits(4, &format!("{rest} zones: [(), ({zone})],"))).with("s.wgsl", DIGITS);
        rig.fail(&["test.ron:1", "zones[1]", words]);
    }
}

#[test]
fn a_bad_stamp_is_dropped_alone() {
    let mut rig = Rig::single(COUNTER);
    for stamp in
        [Zone::default(), Zone::default().with_mip(1), Zone::default().with_param("no", 1), Zone::default()]
    {
        rig.ask("t").stamp(stamp);
    }
    rig.fail(&["stamp", "`mip` is 1"]);
    assert_eq!(rig.red("t"), 3.0);
}

#[test]
fn the_limit_on_a_frames_work_counts_repeats() {
    let scene = single(&format!("{COUNTER}, update: (steps: 10000), zones: [(repeat: 1000)]"));
    Rig::without_gpu(&scene).fail(&["10000000 draws"]);
}
