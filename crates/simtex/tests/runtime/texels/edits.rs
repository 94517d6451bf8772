//! Whole copies, writes from the CPU, new sizes, and a wrap mode for each axis.

use simtex::glam::{IVec2, UVec2};
use simtex::*;

use crate::rig::*;

const PLACES: &str = r#"init: (material: (shader: "basic.wgsl", pass: "place"))"#;

fn row(format: TextureFormat, values: &[f64]) -> Texels {
    Texels::from_fn(format, [values.len() as u32, 1, 1], |x, _, _| [values[x as usize]; 4]).unwrap()
}

#[test]
fn copy_all_takes_every_layer_and_mip() {
    for size in ["Cube(4)", "D3(4, 2, 5)", "Array(4, 4, 3)"] {
        let mut rig = Rig::new(&format!(
            r#"(textures: {{"a": (size: {size}, mips: Auto, {PLACES}), "b": (size: {size}, mips: Manual)}},
                timeline: {{1: [CopyAll("a", "b")]}})"#
        ));
        rig.run(2);
        for mip in 0..3 {
            let [a, b] =
                ["a", "b"].map(|name| rig.0.read_region(rig.entity(name), Region::default().with_mip(mip)));
            assert!(a.as_ref().unwrap().iter().all(|texel| texel[3] == 1.0));
            assert_eq!(a, b, "{size}, mip {mip}");
        }
    }
}

#[test]
fn a_copy_that_does_not_fit_advises_what_a_scene_can_do() {
    for (fields, words) in [
        ("size: D2(2, 2), format: Rgba8Unorm", ["Rgba8Unorm", "one `format`"]),
        ("size: D2(4, 2)", ["one `size`", "init.texture"]),
        ("size: D2(2, 2), mips: Auto", ["mip count", "`mips`"]),
    ] {
        let scene = format!(
            r#"(textures: {{"a": ({fields}), "b": (size: D2(2, 2))}}, timeline: {{0: [CopyAll("a", "b")]}})"#
        );
        let text = Rig::without_gpu(&scene).fail(&words).to_string();
        assert!(!text.contains("reinterpret") && !text.contains("blit"), "{text}");
    }
}

#[test]
fn writes_run_in_turn_with_scrolls_and_are_converted_and_seen_by_previous() {
    let mut rig = Rig::single(&COUNTER.replace("D2(4, 4)", "D2(4, 1)"));
    let at = |x| Region::new(UVec2::new(x, 0), UVec2::new(2, 1));
    rig.run(1).ask("t").write(at(1), row(TextureFormat::R32Float, &[10.0, 20.0]));
    rig.ask("t").scroll(IVec2::X);
    rig.ask("t").write(Region::default(), row(TextureFormat::Rgba16Float, &[30.0]));
    assert_eq!(rig.run(1).reds("t"), [31.0, 21.0, 2.0, 1.0]);
    assert!(inspect::plan(rig.world()).contains("write 2 x 1 x 1 texels at [1, 0, 0]"));
}

#[test]
fn a_write_reaches_one_face_of_one_mip() {
    let mut rig = Rig::single("size: Cube(2), mips: Manual, format: R32Uint, init: (mode: OnDemand)");
    let mip = Region::default().with_mip(1);
    rig.ask("t").write(mip.with_layer(4), row(TextureFormat::R32Uint, &[4e9]));
    let texture = rig.run(1).entity("t");
    let reds: Vec<_> = rig.0.read_region(texture, mip).unwrap().iter().map(|texel| texel[0]).collect();
    assert_eq!((reds, rig.red("t")), (vec![0.0, 0.0, 0.0, 0.0, 4e9, 0.0], 0.0));
}

#[test]
fn a_write_that_does_not_fit_is_dropped_and_one_that_would_be_wiped_is_warned_of() {
    let mut rig = Rig::single("size: D2(2, 1), format: R8Uint");
    rig.ask("t").write(Region::default(), row(TextureFormat::R8Uint, &[1.0]));
    assert!(rig.run(1).0.take_warnings()[0].to_string().contains("before it initialises"));
    for (region, values, word) in [
        (Region::default(), &[1.0, 2.0, 3.0][..], "reaches past"),
        (Region::texel(UVec2::ZERO), &[1.0, 2.0], "make the two the same"),
        (Region::default(), &[300.0], "300 does not fit R8Uint"),
    ] {
        rig.ask("t").write(region, row(TextureFormat::R32Uint, values));
        rig.fail(&["cannot write", word]);
    }
    assert_eq!(rig.red("t"), 0.0);
}

#[test]
fn a_resampled_texture_keeps_its_picture_and_runs_on() {
    let mut rig = Rig::single(&format!(
        "{}, resize: Resample, mips: Manual, {PLACES}",
        COUNTER.replace("4, 4", "8, 1")
    ));
    rig.run(1).edit::<SimTexture>("t").size = TextureSize::D2(2, 1);
    assert_eq!(rig.run(1).reds("t"), [3.5, 7.5]);
    assert!(inspect::plan(rig.world()).contains("resample from D2(8, 1)"));
    let mip = rig.0.read_region(rig.entity("t"), Region::default().with_mip(1)).unwrap();
    assert_eq!(mip.get(0, 0, 0).unwrap()[0], 4.5);

    rig.edit::<SimTexture>("t").size = TextureSize::D2(4, 1);
    assert_eq!(rig.run(1).reds("t"), [4.5, 5.5, 7.5, 8.5]);
    rig.edit::<SimTexture>("t").size = TextureSize::Array(2, 1, 2);
    assert_eq!(rig.run(1).reds("t"), [1.0, 2.0, 1.0, 2.0]);
}

#[test]
fn every_shape_is_resampled() {
    let sizes = [
        ("Cube(4)", TextureSize::Cube(1), (0..6).map(f64::from).collect()),
        ("D3(4, 4, 4)", TextureSize::D3(1, 1, 2), vec![0.5, 2.5]),
        ("Array(4, 4, 6)", TextureSize::Array(1, 1, 2), vec![1.0, 4.0]),
    ];
    for (before, after, layers) in sizes {
        let mut rig = Rig::single(&format!("size: {before}, resize: Resample, {PLACES}"));
        rig.run(1).edit::<SimTexture>("t").size = after;
        let expected = layers.into_iter().map(|layer: f64| [1.5, 1.5, layer, 1.0]);
        assert_eq!(
            rig.run(1).texels("t").iter().collect::<Vec<_>>(),
            expected.collect::<Vec<_>>(),
            "{before}"
        );
    }
}

#[test]
fn each_axis_wraps_in_its_own_way_in_loads_and_in_samples() {
    let shader = "
        @fragment fn loaded(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec3i(2)); }
        @fragment fn sampled(in: Fragment) -> @location(0) vec4f { return previous_sample(in.uvw + 0.5); }";
    for pass in ["loaded", "sampled"] {
        let mut rig = Rig::single(&format!(
            r#"size: D3(4, 4, 4), double_buffered: true, {PLACES}, material: (shader: "s.wgsl", pass: "{pass}"),
               sampler: (wrap: Repeat, wrap_v: Clamp, wrap_w: Mirror, filter: Point)"#
        ))
        .with("s.wgsl", shader);
        for (found, [x, y, z]) in rig.run(1).texels("t").iter().zip(places([4; 3])) {
            let expected = [(x + 2) % 4, (y + 2).min(3), (z + 2).min(5 - z), 1].map(f64::from);
            assert_eq!(found, expected, "{pass} at {x}, {y}, {z}");
        }
    }
}
