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

/// Shows the layers of an input of each shape.
const SHOW_LAYERS: &str = "
    @group(1) @binding(0) var layers: texture_2d_array<f32>;
    @group(1) @binding(1) var volume: texture_3d<f32>;
    @group(1) @binding(2) var cube: texture_cube<f32>;
    @group(1) @binding(3) var cube_sampler: sampler;
    @fragment fn of_layers(in: Fragment) -> @location(0) vec4f { return textureLoad(layers, crt_texel(in).xy, in.layer, 0); }
    @fragment fn of_volume(in: Fragment) -> @location(0) vec4f { return textureLoad(volume, crt_texel(in), 0); }
    @fragment fn of_cube(in: Fragment) -> @location(0) vec4f { return textureSampleLevel(cube, cube_sampler, in.direction, 0.0); }";

/// A texture that shows the file "in" through the binding `input`.
fn showing(size: &str, input: &str, file: &[u8]) -> Rig {
    let material = format!(r#"shader: "show.wgsl", pass: "of_{input}", inputs: {{"{input}": Raw("in")}}"#);
    let rig = Rig::single(&format!("size: {size}, format: Rgba8Unorm, material: ({material})"));
    rig.with("show.wgsl", SHOW_LAYERS).with("in", file)
}

fn starting_from(size: &str, file: &[u8]) -> Rig {
    Rig::single(&format!(r#"size: {size}, format: Rgba8Unorm, init: (texture: Raw("in"))"#)).with("in", file)
}

fn grey(size: [u32; 3], values: impl IntoIterator<Item = u8>) -> Vec<u8> {
    let texels = Texels::new(TextureFormat::R8Unorm, size, values.into_iter().collect()).unwrap();
    texels.encode(FileFormat::Npy).unwrap()
}

fn levels(rig: &mut Rig) -> Vec<u8> {
    rig.run(1).reds("t").into_iter().map(|red| (red * 255.0).round() as u8).collect()
}

#[test]
fn an_export_of_every_shape_reads_back_as_an_input_and_as_a_start() {
    for (size, extent, input) in [
        ("Cube(2)", [2, 2, 6], "cube"),
        ("D3(4, 2, 3)", [4, 2, 3], "volume"),
        ("Array(2, 3, 4)", [2, 3, 4], "layers"),
        ("Array(4, 2, 1)", [4, 2, 1], "layers"),
    ] {
        let mut rig = starting_from(size, &picture(extent).encode(FileFormat::Npy).unwrap());
        let texture = rig.run(1).entity("t");
        let data = rig.0.read_all(texture).unwrap();
        for format in [FileFormat::Png, FileFormat::Exr, FileFormat::Npy, FileFormat::Ktx2] {
            let file = data.encode(format).unwrap();
            assert_eq!(starting_from(size, &file).run(1).texels("t"), picture(extent), "{size} {format:?}");
            // An array of one layer and a flat picture are the same NPY file.
            if (format, extent[2]) != (FileFormat::Npy, 1) {
                assert_eq!(
                    showing(size, input, &file).run(1).texels("t"),
                    picture(extent),
                    "{size} {format:?}"
                );
            }
        }
    }
}

#[test]
fn a_cube_is_known_by_its_proportions_and_no_face_bleeds_into_another() {
    let faces = [10, 20, 30, 40, 50, 60];
    for (file, expected) in [
        (grey([6, 1, 1], faces), faces),
        (grey([1, 6, 1], faces), faces),
        (grey([4, 3, 1], [0, 30, 0, 0, 20, 50, 10, 60, 0, 40, 0, 0]), faces),
        (grey([3, 4, 1], [0, 30, 0, 20, 50, 10, 0, 40, 0, 0, 60, 0]), faces),
        (grey([1, 1, 1], [70]), [70; 6]),
    ] {
        assert_eq!(levels(&mut starting_from("Cube(3)", &file)), expected.map(|face| [face; 9]).concat());
        assert_eq!(levels(&mut showing("Cube(1)", "cube", &file)), expected);
    }
    showing("Cube(1)", "cube", &grey([3, 1, 1], [0; 3])).fail(&["cannot read in", "six square faces"]);
}

#[test]
fn a_panorama_has_the_sky_on_top_and_its_ends_behind() {
    // Bright above, dark below, and between them a quarter each for -X, +Z and +X, with -Z in two halves.
    let pixel = |[x, y, _]: [u32; 3]| match y {
        ..16 => 250,
        48.. => 5,
        _ => [60, 20, 50, 10, 60][(x as usize + 16) / 32],
    };
    let file = grey([128, 64, 1], places([128, 64, 1]).map(pixel));
    for mut rig in [starting_from("Cube(3)", &file), showing("Cube(3)", "cube", &file)] {
        let centres: Vec<u8> = levels(&mut rig).into_iter().skip(4).step_by(9).collect();
        assert_eq!(centres, [10, 20, 250, 5, 50, 60]);
    }
}

#[test]
fn a_strip_at_another_size_still_fills_layer_by_layer() {
    for size in ["D3(2, 2, 3)", "Array(2, 2, 3)"] {
        for strip in [[3, 1, 1], [1, 3, 1]] {
            let mut rig = starting_from(size, &grey(strip, [10, 20, 30]));
            assert_eq!(levels(&mut rig), [[10; 4], [20; 4], [30; 4]].concat(), "{size} {strip:?}");
        }
    }
}

fn starting_from_file(size: &str, options: &str, file: &[u8]) -> Rig {
    let init = format!(r#"texture: File(path: "in", raw: true, {options})"#);
    Rig::single(&format!("size: {size}, format: Rgba8Unorm, init: ({init})")).with("in", file)
}

#[test]
fn a_layout_says_how_a_picture_is_cut() {
    let sheet = grey([3, 2, 1], [10, 20, 30, 40, 50, 60]);
    for (size, layout, expected) in [
        ("Array(1, 1, 6)", "Grid(3, 2)", vec![10, 20, 30, 40, 50, 60]),
        ("Cube(1)", "Grid(3, 2)", vec![10, 20, 30, 40, 50, 60]),
        ("D3(1, 2, 3)", "Row", vec![10, 40, 20, 50, 30, 60]),
        ("Array(3, 1, 2)", "Column", vec![10, 20, 30, 40, 50, 60]),
        ("Array(3, 2, 2)", "Single", [10, 20, 30, 40, 50, 60].repeat(2)),
    ] {
        let mut rig = starting_from_file(size, &format!("layout: {layout}"), &sheet);
        assert_eq!(levels(&mut rig), expected, "{layout}");
        assert_eq!(rig.0.take_warnings(), [], "{layout}");
    }
    for layout in ["Grid(2, 2)", "Grid(0, 1)", "Cross"] {
        starting_from_file("Cube(1)", &format!("layout: {layout}"), &sheet).fail(&["cannot read in"]);
    }
    starting_from_file("D2(1, 1)", r#"layer: "Normal""#, &sheet).fail(&["cannot read in", "Normal"]);
}

#[test]
fn layers_are_not_dropped_or_repeated_in_silence() {
    let file = grey([1, 1, 3], [10, 20, 30]);
    for (size, expected, words) in [
        ("D2(1, 1)", &[10][..], "3 layers where 1 is wanted, so the rest are left out"),
        ("Array(1, 1, 2)", &[10, 20], "left out"),
        ("Array(1, 1, 6)", &[10, 10, 20, 20, 30, 30], "repeated"),
    ] {
        let mut rig = starting_from(size, &file);
        assert_eq!(levels(&mut rig), expected);
        let warnings = rig.0.take_warnings();
        assert!(matches!(&warnings[..], [only] if only.to_string().contains(words)), "{warnings:?}");
    }
}

#[test]
fn a_picture_of_no_known_layout_is_not_stretched_over_every_layer_in_silence() {
    let (sheet, square) = (grey([3, 2, 1], [9; 6]), grey([2, 2, 1], [9; 4]));
    for (size, options, file, warns) in [
        ("Cube(2)", "", &sheet, true),
        ("Array(2, 2, 6)", "", &sheet, true),
        ("Cube(2)", "layout: Single", &sheet, false),
        ("Cube(4)", "", &square, false),
        ("D3(6, 4, 5)", "", &sheet, false),
        ("D2(2, 2)", "", &sheet, false),
    ] {
        let warnings = starting_from_file(size, options, file).run(1).0.take_warnings();
        let about_it = warnings.iter().filter(|warning| warning.to_string().contains("in is 3 x 2"));
        assert_eq!([warnings.len(), about_it.count()], [usize::from(warns); 2], "{size}: {warnings:?}");
    }
}

#[test]
fn a_premultiplied_file_is_divided_only_for_a_texture_with_straight_alpha() {
    let texels = Texels::new(TextureFormat::Rgba8Unorm, [1; 3], vec![17, 0, 0, 51]).unwrap();
    let data = TextureData::new(wgpu::TextureViewDimension::D2, vec![texels]).unwrap();
    let texture = |alpha| {
        format!(
            r#""{alpha}": (size: D2(1, 1), format: Rgba8Unorm, alpha: {alpha}, init: (texture: Raw("in")))"#
        )
    };
    let alphas = ["Channel", "Straight", "Premultiplied"];
    let mut rig = Rig::new(&format!("(textures: {{{}}})", alphas.map(texture).join(", ")))
        .with("in", data.with_alpha(TextureAlpha::Premultiplied).encode(FileFormat::Ktx2).unwrap());
    rig.run(1);
    assert_eq!(alphas.map(|alpha| rig.texels(alpha).bytes()[0]), [17, 85, 17]);
}

#[test]
fn a_png_of_premultiplied_colour_has_straight_alpha() {
    let mut rig = Rig::single(
        "size: D2(1, 1), format: Rgba8Unorm, alpha: Premultiplied, init: (color: (0.2, 0, 0, 0.2))",
    );
    let texture = rig.run(1).entity("t");
    let png = rig.0.read_all(texture).unwrap().encode(FileFormat::Png).unwrap();
    assert_eq!(starting_from("D2(1, 1)", &png).run(1).texels("t").bytes(), [255, 0, 0, 51]);
}

#[test]
fn straight_alpha_keeps_transparent_black_out_of_the_mips() {
    let edge = Texels::new(TextureFormat::Rgba8Unorm, [2, 1, 1], vec![200, 0, 0, 200, 0, 0, 0, 0]).unwrap();
    let mut rig =
        Rig::single(r#"size: D2(2, 1), format: Rgba8Unorm, mips: Auto, init: (texture: Raw("in"))"#)
            .with("in", edge.encode(FileFormat::Png).unwrap());
    for (alpha, red) in
        [(TextureAlpha::Channel, 100), (TextureAlpha::Straight, 200), (TextureAlpha::Premultiplied, 100)]
    {
        rig.edit::<SimTexture>("t").alpha = alpha;
        let texture = rig.run(1).entity("t");
        assert_eq!(rig.0.read_all(texture).unwrap().mips()[1].bytes(), [red, 0, 0, 100], "{alpha:?}");
    }
}

#[test]
fn an_input_has_the_mips_of_its_file() {
    let mip = |side, value| {
        Texels::new(TextureFormat::R8Unorm, [side, side, 6], vec![value; (6 * side * side) as usize]).unwrap()
    };
    let cube = TextureData::new(TextureSize::Cube(4).view_dimension(), vec![mip(4, 10), mip(2, 90)]).unwrap();
    let mut rig = showing("Cube(1)", "cube", &cube.encode(FileFormat::Ktx2).unwrap());
    rig.write("show.wgsl", SHOW_LAYERS.replace("direction, 0.0", "direction, 5.0"));
    assert_eq!(levels(&mut rig), [90; 6]);
}

/// `scripts/test` also runs this on an OpenGL that cannot render floats.
#[test]
fn a_float_image_is_read_without_float_rendering() {
    let image = Texels::new(TextureFormat::R32Float, [1, 1, 1], 0.2_f32.to_le_bytes().into()).unwrap();
    let follower = follower(r#"Raw("in.npy")"#).replace("4, 4", "1, 1");
    for fields in [&follower, r#"size: D2(1, 1), init: (texture: Raw("in.npy"))"#] {
        let mut rig = Rig::single(&format!("{fields}, format: Rgba8Unorm"))
            .with("in.npy", image.encode(FileFormat::Npy).unwrap());
        assert_eq!(rig.run(1).texels("t").bytes()[0], 51);
    }
}
