//! Listing and setting declared params, and what becomes of them at a reload.

use bevy_ecs::prelude::*;
use glam::{Vec3, Vec4};

use super::{Folder, GAIN, Stage};
use crate::schema::ParamKind;
use crate::*;

const TWICE: &str = r#"(
    params: {"level": (default: 1)},
    effects: {
        "one": (scene: "gain.ron", params: {"gain": Param("level")}, inputs: {"source": Color(0, 0, 0)}),
        "two": (scene: "gain.ron", preset: "loud", inputs: {"source": Texture("one")}),
    },
    timeline: {3: [Set("level", 4)]},
)"#;

#[test]
fn a_param_s_kind_follows_from_its_default_and_shapes_its_values() {
    let mut stage = Stage::new(
        r#"(textures: {"a": (size: Cube(1))}, params: {
            "f": (default: 1, range: (0, 2), doc: "A float"), "i": (default: 0, choices: {"Flat": 0, "Round": 1}), "b": (default: false),
            "v": (default: (1, 2, 3)), "c": (default: Srgb(1, 0, 0)), "p": (kind: Pointer),
        })"#,
    );
    let mut instance = stage.instance();
    let params = instance.scene().params().clone();
    use ParamKind::*;
    assert_eq!(Vec::from_iter(params.values().map(|it| it.kind)), [Float, Int, Bool, Vector, Color, Pointer]);
    assert_eq!((params["f"].range.as_deref(), &*params["f"].doc), (Some(&[0.0, 2.0][..]), "A float"));
    let text = instance.scene().to_file("a.ron").unwrap().to_ron().unwrap();
    assert_eq!(SceneFile::parse(text, "a.ron").unwrap().params, params);

    for (name, given, held) in
        [("i", 1.9.into(), 1.into()), ("b", 5.into(), true.into()), ("c", Vec4::ONE.into(), Vec4::ONE.into())]
    {
        instance.set(name, Value::clone(&given)).unwrap();
        assert_eq!(instance.value(name), Some(&held));
    }
    for (name, value, words) in [
        ("f", Value::from(f64::NAN), "finite"),
        ("v", Vec4::ONE.into(), "a list of 3"),
        ("p", Vec3::ONE.into(), "a list of 4"),
        ("F", 1.into(), "did you mean `f`?"),
    ] {
        assert!(instance.set(name, value).unwrap_err().to_string().contains(words), "{name}");
    }
    assert_eq!(instance.value("f"), Some(&1.into()));
}

#[test]
fn the_later_of_the_host_and_the_timeline_has_the_word() {
    let mut scene = Folder::with(&[]).parse(TWICE).unwrap();
    scene.set("level", 2).unwrap();
    let mut stage = Stage::of(&scene);
    assert_eq!((stage.run(1).v("one"), stage.v("two")), (4.0, 18.0));
    assert_eq!(stage.set("level", 3).run(1).v("one"), 6.0);
    assert_eq!(stage.run(2).v("one"), 8.0);
    scene.apply(&mut stage.world, stage.root);
    assert_eq!(stage.v("one"), 8.0);
    scene.restart(&mut stage.world, stage.root);
    assert_eq!(stage.v("one"), 6.0);

    assert_eq!(stage.set("one/gain", 7).set("level", 5).run(1).v("one"), 14.0);
    stage.instance().reset("one/gain").unwrap();
    assert_eq!(stage.run(1).v("one"), 10.0);
    stage.instance().reset("level").unwrap();
    assert_eq!(stage.run(1).v("one"), 4.0);
}

#[test]
fn a_preset_takes_the_place_of_the_one_before() {
    let mut stage = Stage::new(TWICE);
    let mut values = |preset| {
        stage.instance().set_preset(preset).unwrap();
        let instance = stage.run(1).instance();
        ["one/gain", "one/bias"].map(|name| instance.value(name).cloned())
    };
    assert_eq!(values("one/loud"), [9, 0].map(|value| Some(value.into())));
    assert_eq!(values("one/lifted"), [1, 1].map(|value| Some(value.into())));
    assert!(stage.instance().set_preset("loud").unwrap_err().to_string().contains("declares no preset"));
}

#[test]
fn a_value_outside_its_range_is_used_with_one_warning() {
    let mut stage = Stage::new(TWICE);
    assert_eq!(stage.set("level", 11).run(1).set("level", 12).run(1).v("one"), 24.0);
    let warnings: Vec<_> = stage.world.resource_mut::<Messages<Warning>>().drain().collect();
    let expected = "main.ron:4: effect \"one\": the param `gain` is 11, outside its range of 0 to 10; it is used as it is";
    assert_eq!(
        Vec::from_iter(warnings.iter().map(|it| (it.kind(), it.to_string()))),
        [(WarningKind::OutOfRange, expected.into())]
    );
}

#[test]
fn a_reload_of_an_inner_scene_reaches_each_instance_and_keeps_its_values() {
    let mut stage = Stage::new(TWICE);
    let before = ["one", "two"].map(|name| stage.entity(name));
    stage.set("two/gain", 5).run(4);
    let edited = GAIN.replace("2 * gain", "3 * gain + time");
    let added = TWICE.replace(
        "effects: {",
        r#"effects: {"new": (scene: "gain.ron", inputs: {"source": Texture("one")}),"#,
    );
    Folder::with(&[("gain.ron", &edited)]).parse(&added).unwrap().apply(&mut stage.world, stage.root);
    assert_eq!(["one", "two"].map(|name| stage.entity(name)), before);
    stage.run(1);
    // The effect that the reload has added counts its time from then.
    assert_eq!(["one", "two", "new"].map(|name| stage.v(name)), [13.25, 16.25, 6.25]);
}
