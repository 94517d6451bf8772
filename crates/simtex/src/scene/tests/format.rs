//! What is accepted, and what it becomes.

use glam::{Vec2, Vec3, Vec4};
use simtex_shader::Value;
use wgpu::TextureFormat;

use super::{FULL, parse, pond};
use crate::scene::names::placeholder;
use crate::*;

#[test]
fn every_field_reaches_its_component() {
    let scene = parse(FULL);
    assert_eq!((scene.names.name(scene.output), scene.frames), ("ink", 12));
    assert_eq!(scene.names.iter().map(|(name, _)| name).collect::<Vec<_>>(), ["ink", "sky"]);
    let ink = &scene.textures[0];
    assert_eq!(ink.declared_at.0, "art/test.ron:7");
    let texture = SimTexture::new(TextureSize::Array(8, 4, 3))
        .with_format(TextureFormat::Rg32Float)
        .with_mips(Mips::Manual)
        .with_resize(Resize::Resample)
        .with_sampler(
            Sampler::new(Wrap::Mirror, Filter::Trilinear)
                .with_anisotropy(4)
                .with_wrap_v(Wrap::Repeat)
                .with_wrap_w(Wrap::Clamp),
        );
    assert_eq!(
        ink.texture,
        texture
            .double_buffered()
            .with_rounding(crate::settings::Rounding::Dither)
            .with_alpha(TextureAlpha::Straight)
    );
    let init = Initialization::from_texture(Input::Raw("art/seed.png".into())).with_mode(Mode::OnDemand);
    assert_eq!(ink.initialization, init.with_color(Vec4::new(1.0, 0.5, 0.0, 1.0)));
    let updates = Updates::new(Mode::OnLoad).with_period(0.25).with_steps(2).with_max_catch_up(3);
    assert_eq!(ink.updates, updates.with_draw_once_if_paused(true));

    let blot = PassSettings::default().with_blend(Blend::Add).with_channels(Channels::R | Channels::G);
    let material = SimMaterial::new("art/fx/ink.wgsl")
        .with_pass("spread")
        .with_feature("WET", true)
        .with_package("tools", "art/vendor/tools")
        .with_package("inks", "art/fx")
        .with_param("rate", 0.5)
        .with_param("wet", true)
        .with_param("sun", Value::Struct(vec![("power".into(), 2.into()), ("at".into(), Vec2::Y.into())]))
        .with_input("sky", Input::Texture(placeholder(1)))
        .with_input("old", Input::Previous(placeholder(0)))
        .with_input("paper", Input::Image("art/paper.png".into()))
        .with_sampler("paper_sampler", Sampler::new(Wrap::Repeat, Filter::Bilinear))
        .with_pass_settings("blot", blot.with_scatter("bend", ScatterMesh::Grid(4, 2)));
    assert_eq!(ink.material, Some(material));
    let stars = ImageFile::new("art/stars.exr").with_raw(true).with_layer("Emit");
    let stars = Input::File(stars.with_layout(ImageLayout::Grid(3, 2)));
    assert_eq!(Vec::from_iter(scene.textures[1].initialization.inputs()), [&stars]);

    let zone = Zone::new_3d(Vec3::new(1.0, 2.0, 3.0), Vec3::new(4.0, 5.0, 6.0)).with_rotation(30.0);
    let zone = zone.with_pass("blot").with_swap(true).with_data(Vec4::new(1.0, 2.0, 0.0, 0.0));
    assert_eq!(ink.zones, Zones::new([zone]).with_space(ZoneSpace::Pixel).with_wrap(true));
    let emitter = Emitter::new(9.0, Zone::default().with_size(Vec2::splat(2.0))).with_seed(7);
    assert_eq!(
        ink.emitters.0,
        [emitter.with_vary_size(0.5).with_vary_rotation(90.0).with_vary_data(Vec4::X)]
    );
    assert_eq!(scene.textures[1].zones, Zones::default().with_faces([Face::NegX, Face::PosZ]));
}

#[test]
fn the_last_texture_is_shown_for_one_frame() {
    let scene = parse(r#"(textures: {"b": (size: Cube(1)), "水": (size: Cube(1))})"#);
    assert_eq!((scene.names.name(scene.output), scene.frames), ("水", 1));
    assert_eq!(scene.textures[1].texture, SimTexture::new(TextureSize::Cube(1)));
}

#[test]
fn other_ways_to_write_a_value_mean_the_same() {
    let clean = parse(FULL);
    for (plain, other) in [
        ("// Every", "#![enable(implicit_some, unwrap_newtypes)] /* a /* b */ \" */ //"),
        ("(\n    version: 1", "Scene(\n    version: 1.0"),
        ("steps: 2", "steps: 2.0"),
        ("steps: 2", "steps:\u{a0}0x2"),
        ("period: 0.25", "period: 2_5e-2"),
        ("(1, 0.5, 0, 1)", "[1.0, .5, 0]"),
        ("(1, 0.5, 0, 1)", "Some(Color(1,0.5,0,1,))"),
        ("size: (4, 5, 6)", "size: (4,5,6)"),
        ("sampler: (", "sampler: Anything ("),
        ("\"spread\"", "Some(r#\"spread\"#)"),
        ("\"spread\"", "\"spre\\u{61}d\""),
        ("Cube(4),", "Cube(4), material: None,"),
        ("fx/ink", "./fx\\\\ink"),
        ("fx/ink", "fx\\ink"),
        ("(power: 2, at: (0, 1))", "{\"power\": 2, \"at\": [0, 1]}"),
    ] {
        assert!(FULL.contains(plain), "{plain}");
        assert_eq!(parse(FULL.replace(plain, other)).textures, clean.textures, "{other}");
    }
}

#[test]
fn a_backslash_in_a_path_is_never_a_control_character() {
    let scene = parse(pond(r#"material: (shader: "new\rain.wgsl")"#));
    assert_eq!(scene.textures[0].material, Some(SimMaterial::new("art/new/rain.wgsl")));
}

#[test]
fn a_backslash_before_an_x_is_a_separator() {
    let scene = parse(pond(r#"material: (shader: "bin\x64.wgsl")"#));
    assert_eq!(scene.textures[0].material, Some(SimMaterial::new("art/bin/x64.wgsl")));
}

#[test]
fn srgb_is_decoded_wherever_a_colour_may_stand() {
    let scene = |color: &str| {
        let params = format!("{{\"a\": {color}, \"b\": [(tint: {color})]}}");
        let fields = format!(
            "init: (color: {color}), material: (shader: \"a\", params: {params}), zones: [(data: {color})]"
        );
        let timeline = format!("}}, timeline: {{0: [SetParam(\"pond\", \"a\", {color})]}})");
        let scene = parse(format!("{}{timeline}", pond(&fields).strip_suffix("})").unwrap()));
        (scene.textures, scene.timeline, Scene::parse_value(color).unwrap())
    };
    let linear = ((0.5_f64 + 0.055) / 1.055).powf(2.4);
    assert_eq!(scene("Srgba(0.5, 1, 0, 0.5)"), scene(&format!("({linear}, 1, 0, 0.5)")));
    let bright = (2.055f64 / 1.055).powf(2.4);
    assert_eq!(scene("Srgb(2, 0, 0)"), scene(&format!("({bright}, 0, 0)")));
    assert_eq!(scene("Srgb(0, 0, 0.5)"), scene(&format!("(0, 0, {linear})")));
}

#[test]
fn encodings_and_line_endings_make_no_difference() {
    let utf16 = format!("\u{feff}{FULL}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [
        utf16,
        format!("\u{feff}{FULL}").into_bytes(),
        FULL.replace('\n', "\r\n").into_bytes(),
        FULL.trim_end().replace('\n', "\r").into_bytes(),
        [b"// caf\xe9 ", FULL.as_bytes()].concat(),
    ] {
        assert_eq!(parse(bytes).textures, parse(FULL).textures);
    }
}

#[test]
fn a_long_chain_keeps_its_order_and_lines() {
    let texture =
        |i| format!("\"t{i}\": (size: D2(1, 1), init: (texture: Texture(\"t{}\"))),\n", (i + 1) % 10_000);
    let scene = parse(format!("(textures: {{{}}})", (0..10_000).map(texture).collect::<String>()));
    assert_eq!(scene.textures[9_999].declared_at.0, "art/test.ron:10000");
    assert_eq!(scene.textures[9_998].initialization.texture, Some(Input::Texture(placeholder(9_999))));
}

#[test]
fn a_param_is_set_in_the_material_that_gives_it() {
    let mut scene = Scene::parse(FULL, "a.ron").unwrap();
    let value = Scene::parse_value(" (1, [2.5]) ").unwrap();
    assert_eq!(value.to_string(), "[1, [2.5]]");
    scene.set_param("ink", "new", value.clone()).unwrap();
    scene.set_param("sky", "haze", value.clone()).unwrap();
    let textures = scene.to_file("a.ron").unwrap().textures;
    assert_eq!(textures["ink"].material.as_ref().unwrap().params["new"], value);
    assert_eq!(textures["sky"].init.material.as_ref().unwrap().params["haze"], value);
    assert!(scene.set_param("inc", "a", value.clone()).unwrap_err().to_string().contains("`ink`?"));
    assert!(
        Scene::parse(pond(""), "a.ron")
            .unwrap()
            .set_param("pond", "a", value)
            .unwrap_err()
            .to_string()
            .contains("no material")
    );
    assert!(Scene::parse_value("0,5").unwrap_err().to_string().contains("decimal comma"));
}

#[test]
fn the_manual_s_scenes_parse() {
    let manual =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/scenes.md")).unwrap();
    let blocks: Vec<_> = manual.split("```ron").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(!blocks.is_empty());
    for block in blocks {
        assert!(!parse(block).textures.is_empty());
        assert!(ron::from_str::<ron::Value>(block).is_ok(), "other RON tools cannot read {block}");
    }
}
