//! Which files a scene reads, and the text that it is written back as.

use std::task::Poll;

use super::{Folder, Stage};
use crate::schema::{EffectDesc, Formula, ParamDesc, ParamKind, TextureDesc};
use crate::*;

#[test]
fn each_file_is_read_once_however_often_it_is_used() {
    let effect = |at: usize| {
        format!(
            r#""{at}": (scene: "{}gain.ron", inputs: {{"source": Color(0, 0, 0)}}),"#,
            ["", "x/../"][at % 2]
        )
    };
    let mut folder = Folder::with(&[]);
    let scene =
        folder.parse(&format!("(effects: {{{}}})", (0..100).map(effect).collect::<String>())).unwrap();
    assert_eq!(
        (scene.names().count(), scene.output(), folder.asked),
        (100, "99/result", vec!["gain.ron".to_owned()])
    );
}

#[test]
fn packages_and_nested_paths_lead_to_their_files() {
    let frame = r#"(brush: (texture: "t", pass: "dab"), inputs: {"i": (default: Image("i.png"))},
        textures: {"t": (size: Cube(1), material: (shader: "package::passes::a"))})"#;
    let mut folder = Folder { is_slow: true, ..Folder::with(&[("vendor/fx/frame.ron", frame)]) };
    let text = r#"(packages: {"tools": "vendor"}, brush: (texture: "frame"), effects: {
        "frame": (scene: "tools::fx::frame"),
        "soft": (scene: "simtex::blur", inputs: {"source": Raw("seed.png")}),
        "gain": (scene: "gain.ron", inputs: {"source": Texture("soft/result")}),
    })"#;
    assert!(Scene::parse_with(text, "main.ron", &mut folder).is_pending());
    assert_eq!(folder.asked, ["vendor/fx/frame.ron", "gain.ron"], "all that is known is asked for at once");
    let scene = folder.parse(text).unwrap();
    assert_eq!(
        Vec::from_iter(scene.effects().map(Effect::path)),
        ["vendor/fx/frame.ron", "simtex::blur", "gain.ron"]
    );
    assert_eq!(scene.brush(), Some(SceneBrush { texture: "frame/t", pass: Some("dab") }));

    folder.is_slow = false;
    let files = [
        "a.wgsl",
        "gain.ron",
        "seed.png",
        "vendor/fx/frame.ron",
        "vendor/fx/i.png",
        "vendor/fx/passes/a.wgsl",
    ];
    assert_eq!(scene.files(&mut folder), Poll::Ready(files.map(String::from).into()));
}

#[test]
fn formulas_and_effects_are_written_back_in_their_places() {
    let tidy = r#"(
    version: 1,
    params: {"n": (kind: Int, default: 4, range: (1.0, 8.0), doc: "Its \"side\""), "on": (default: true)},
    inputs: {"wall": (default: Color(1.0, Param("n"), 0.0))},
    textures: {
        "a/~": (
            size: D2(Param("n"), 2),
            material: (shader: "a.wgsl", params: {"v": [1, Expr("n / 2")]}),
            update: (steps: Curve(keys: [(0, 1), (2.5, 3)], ease: Step, repeat: true)),
        ),
        "b": (size: Like("a/~", 0.5), format: Like("wall")),
    },
    effects: {"fx": (scene: "gain.ron", params: {"gain": Param("n")}, inputs: {"source": Input("wall")})},
    timeline: {3: [Set("n", Expr("time"))]},
)
"#;
    assert_eq!(SceneFile::parse(tidy, "main.ron").unwrap().to_ron().unwrap(), tidy);
    let scene = Folder::with(&[]).parse(tidy).unwrap();
    assert_eq!(scene.to_file("main.ron").unwrap().to_ron().unwrap(), tidy);
    assert_eq!(scene.to_file("saves/main.ron").unwrap().effects["fx"].scene, "../gain.ron");
}

#[test]
fn a_file_with_formulas_can_be_built_in_rust() {
    let mut file = SceneFile::default();
    file.params.insert("side".into(), ParamDesc::new(ParamKind::Int, 6));
    file.textures.insert("a".into(), TextureDesc::new(TextureSize::D2(1, 1)));
    file.set_formula(&["textures", "a", "size", "1"], Formula::Param("side".into()));
    let mut blur = EffectDesc::new("simtex::blur");
    blur.inputs.insert("source".into(), schema::InputDesc::Texture("a".into()));
    file.effects.insert("soft".into(), blur);
    assert_eq!(Stage::of(&file.to_scene("a.ron").unwrap()).size("soft"), TextureSize::D2(1, 6));

    file.set_formula(&["textures", "a", "size", "2"], Formula::Number(1.0));
    assert!(
        file.to_scene("a.ron").unwrap_err().to_string().contains("`textures.a.size[2]`: there is no `2`")
    );
    file.remove_formulas(&["textures", "a"]);
    assert_eq!(Stage::of(&file.to_scene("a.ron").unwrap()).size("soft"), TextureSize::D2(1, 1));
}
