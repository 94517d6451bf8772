use simtex::*;

use crate::rig::*;

/// Different in every texel, so that any flip or turn shows.
fn picture(size: [u32; 3]) -> Texels {
    let bytes = places(size).flat_map(|[x, y, z]| [x * 60, y * 100, z * 40, 255].map(|byte| byte as u8));
    Texels::new(TextureFormat::Rgba8Unorm, size, bytes.collect()).unwrap()
}

#[test]
fn a_picture_stays_upright_through_init_update_chain_copy_and_each_export() {
    let original = picture([4, 3, 1]);
    let mut rig = Rig::new(
        r#"(textures: {
            "start": (size: D2(4, 3), format: Rgba8Unorm, double_buffered: true, init: (texture: Raw("in.png")),
                      update: (steps: 2), material: (shader: "basic.wgsl", pass: "flip")),
            "chained": (size: D2(4, 3), format: Rgba8Unorm,
                        material: (shader: "basic.wgsl", pass: "follow", inputs: {"source": Texture("start")})),
            "copied": (size: D2(4, 3), format: Rgba8Unorm),
        }, timeline: {1: [Copy(from: (texture: "chained"), to: (texture: "copied"))]})"#,
    )
    .with("in.png", original.encode(FileFormat::Png).unwrap());
    let result = rig.run(2).texels("copied");
    assert_eq!(result, original);

    for format in [FileFormat::Png, FileFormat::Exr, FileFormat::Npy] {
        let mut again = Rig::single(r#"size: D2(4, 3), format: Rgba8Unorm, init: (texture: Raw("out"))"#)
            .with("out", result.encode(format).unwrap());
        assert_eq!(again.run(1).texels("t"), original, "{format:?}");
    }
}

#[test]
fn a_strip_initialises_layers_and_any_other_picture_each_layer_alike() {
    for (size, extent) in [
        ("Cube(2)", [2, 2, 6]),
        ("D3(4, 2, 3)", [4, 2, 3]),
        ("Array(4, 2, 3)", [4, 2, 3]),
        ("Array(2, 2, 1)", [2, 2, 1]),
    ] {
        let texture = format!(r#"size: {size}, format: Rgba8Unorm, init: (texture: Raw("in"))"#);
        for format in [FileFormat::Png, FileFormat::Exr] {
            let mut rig = Rig::single(&texture).with("in", picture(extent).encode(format).unwrap());
            assert_eq!(rig.run(1).texels("t"), picture(extent), "{size} {format:?}");
        }
        let layer = picture([extent[0], extent[1], 1]);
        let mut rig = Rig::single(&texture).with("in", layer.encode(FileFormat::Png).unwrap());
        assert_eq!(rig.run(1).texels("t").bytes(), layer.bytes().repeat(extent[2] as usize), "{size}");
    }
}

#[test]
fn image_decodes_srgb_and_raw_does_not() {
    let grey = Texels::new(TextureFormat::Rgba8Unorm, [4, 4, 1], vec![128; 64])
        .unwrap()
        .encode(FileFormat::Png)
        .unwrap();
    let stored = 128.0 / 255.0;
    for (input, expected) in [("Raw", stored), ("Image", f64::powf((stored + 0.055) / 1.055, 2.4))] {
        let mut rig = Rig::single(&follower(&format!(r#"{input}("grey.png")"#))).with("grey.png", &grey);
        assert_near(
            rig.run(1).texels("t").get(0, 0, 0).unwrap(),
            [expected, expected, expected, stored],
            2e-3,
            input,
        );
    }
}
