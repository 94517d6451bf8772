//! Initialising from a source of another size or format.

use simtex::TextureFormat::{R32Float, R32Sint, R32Uint};
use simtex::*;

use crate::rig::*;

fn npy(format: TextureFormat, size: [u32; 3], red: impl Fn(u32, u32, u32) -> f64) -> Vec<u8> {
    Texels::from_fn(format, size, |x, y, z| [red(x, y, z); 4]).unwrap().encode(FileFormat::Npy).unwrap()
}

fn from_file(fields: &str, file: Vec<u8>) -> Rig {
    Rig::single(&format!(r#"{fields}, init: (texture: Raw("in.npy"))"#)).with("in.npy", file)
}

/// The share of source texel `source` in texel `at`, on an axis that goes from `from` texels to `to`.
fn share(source: u32, at: u32, from: u32, to: u32) -> f64 {
    let scale = f64::from(from) / f64::from(to);
    let (centre, width) = ((f64::from(at) + 0.5) * scale, scale.max(1.0));
    // The border's texels go on for ever.
    let low = if source == 0 { f64::MIN } else { source.into() };
    let high = if source + 1 == from { f64::MAX } else { (source + 1).into() };
    (high.min(centre + width / 2.0) - low.max(centre - width / 2.0)).max(0.0) / width
}

#[test]
fn each_axis_is_averaged_where_it_shrinks_and_filtered_where_it_grows() {
    let noise = |x: u32, y: u32, z: u32| f64::from((x * x * 7 + y * 13 + x * y + z * z * 29) % 17);
    for (from, to) in
        [([16, 9, 1], [2, 4, 1]), ([7, 2, 1], [3, 5, 1]), ([3, 2, 1], [6, 8, 1]), ([5, 4, 9], [5, 2, 2])]
    {
        let [width, height, depth] = to;
        let size = if depth == 1 {
            format!("D2({width}, {height})")
        } else {
            format!("D3({width}, {height}, {depth})")
        };
        let mut rig = from_file(&format!("size: {size}, format: R32Float"), npy(R32Float, from, noise));
        for (found, at) in rig.run(1).reds("t").into_iter().zip(places(to)) {
            let weight =
                |source: [u32; 3]| (0..3).map(|i| share(source[i], at[i], from[i], to[i])).product::<f64>();
            let expected: f64 = places(from).map(|source @ [x, y, z]| weight(source) * noise(x, y, z)).sum();
            assert!((found - expected).abs() < 0.1, "{from:?} to {to:?} at {at:?}: {found}, not {expected}");
        }
    }
}

/// More texels than a software driver lets a loop visit one by one.
#[test]
fn a_lone_texel_counts_in_the_mean_of_a_large_texture() {
    let lone = |x, y, _| if (x, y) == (301, 510) { 262_144.0 } else { 0.0 };
    assert_eq!(from_file("size: D2(1, 1)", npy(R32Float, [512, 512, 1], lone)).run(1).red("t"), 1.0);
}

#[test]
fn faces_shrink_apart_and_integers_are_never_blended() {
    let place = r#"init: (material: (shader: "basic.wgsl", pass: "place"))"#;
    let scene = format!(
        r#"(textures: {{"a": (size: Cube(8), {place}), "t": (size: Cube(1), init: (texture: Texture("a")))}})"#
    );
    let faces: Vec<_> = (0..6).map(|face| [3.5, 3.5, face.into(), 1.0]).collect();
    assert_eq!(Rig::new(&scene).run(1).texels("t").iter().collect::<Vec<_>>(), faces);

    let ids = npy(R32Uint, [6, 1, 1], |x, _, _| 4_000_000_001.0 + f64::from(x * x));
    assert_eq!(
        from_file("size: D2(2, 1), format: R32Uint", ids).run(1).reds("t"),
        [4_000_000_002.0, 4_000_000_017.0]
    );
}

#[test]
fn an_integer_colour_keeps_every_digit_alone_and_as_a_factor() {
    let mut rig = Rig::single("size: D2(1, 1), format: Rg32Sint, init: (color: (123456789, -2147483647, 0))");
    assert_eq!(rig.run(1).texels("t").get(0, 0, 0), Some([123_456_789.0, -2_147_483_647.0, 0.0, 1.0]));
    let fields =
        r#"size: D2(1, 1), format: R32Uint, init: (texture: Raw("in.npy"), color: (123456789, 1, 1))"#;
    let mut rig = Rig::single(fields).with("in.npy", npy(R32Uint, [1; 3], |_, _, _| 3.0));
    assert_eq!(rig.run(1).red("t"), 370_370_367.0);
}

#[test]
fn an_integer_that_the_texture_cannot_hold_is_an_error() {
    for (format, stored, value) in
        [("R8Uint", R32Uint, 256), ("Rgb10a2Uint", R32Uint, 1024), ("R16Sint", R32Sint, -32_769)]
    {
        let (fields, text) = (format!("size: D2(1, 1), format: {format}"), value.to_string());
        from_file(&fields, npy(stored, [1; 3], |_, _, _| value.into())).fail(&["in.npy", format, &text]);
        Rig::single(&format!("{fields}, init: (color: ({value}, 0, 0))")).fail(&["`color`", format, &text]);
    }
    assert_eq!(
        from_file("size: D2(1, 1), format: R8Uint", npy(R32Uint, [1; 3], |_, _, _| 255.0)).run(1).red("t"),
        255.0
    );
}

#[test]
fn a_float_that_the_texture_cannot_hold_is_clipped_with_a_warning() {
    for (format, value, expected, warnings) in [
        ("R16Float", 1e6, 65_504.0, 1),
        ("R8Unorm", -0.5, 0.0, 1),
        ("R8Unorm", 1.0001, 1.0, 0),
        ("R32Float", 1e6, 1e6, 0),
    ] {
        let mut rig =
            from_file(&format!("size: D2(1, 1), format: {format}"), npy(R32Float, [1; 3], |_, _, _| value));
        assert_eq!(rig.run(2).red("t"), expected);
        let found = rig.0.take_warnings();
        assert!(
            found.len() == warnings && found.iter().all(|it| it.to_string().contains("in.npy")),
            "{found:?}"
        );
    }
}
