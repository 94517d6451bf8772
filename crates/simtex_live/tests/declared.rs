//! Turning what a scene declares: its params, its presets, its pointer and its brush.

use std::task::Poll;

use simtex::glam::Vec2;
use simtex::{Gpu, Library, Loader, Scene, Simulation};
use simtex_live::{Brush, Knob, Role, Session, Setting};

const SHADER: &str = "
    @group(1) @binding(0) var<uniform> value: vec4f;
    @fragment fn show(in: Fragment) -> @location(0) vec4f { return value; }
    @fragment fn spare(in: Fragment) -> @location(0) vec4f { return vec4f(); }
    @fragment fn dab(in: Fragment) -> @location(0) vec4f { return in.data; }";

const INNER: &str = r#"(
    params: {"a": (default: 1), "b": (default: 2)},
    presets: {"high_a": {"a": 10}, "high_b": {"b": 20}},
    brush: (texture: "live", pass: "dab"),
    textures: {
        "baked": (size: D2(1, 1), init: (material: (shader: "s.wgsl", params: {"value": (Param("a"), 0, 0, 0)}))),
        "live": (size: D2(1, 1), material: (shader: "s.wgsl", params: {"value": (Param("a"), Param("b"), 0, 0)})),
    },
)"#;

const OUTER: &str = r#"(
    params: {"gain": (default: 3), "mouse": (kind: Pointer)},
    effects: {"fx": (scene: "inner.ron", params: {"a": Expr("6 / gain")})},
    textures: {"cursor": (size: D2(1, 1), material: (shader: "s.wgsl", params: {"value": Param("mouse")}))},
)"#;

struct Inner(String);

impl Loader for Inner {
    fn load(&mut self, _: &str, _: u64) -> Poll<std::io::Result<std::sync::Arc<[u8]>>> {
        Poll::Ready(Ok(self.0.as_bytes().into()))
    }
}

fn scene(inner: &str) -> Scene {
    let Poll::Ready(scene) = Scene::parse_with(OUTER, "outer.ron", &mut Inner(inner.to_owned())) else {
        panic!("the loader never waits");
    };
    scene.unwrap()
}

fn session() -> Session {
    let mut simulation = Simulation::new(&Gpu::headless().unwrap());
    simulation.world_mut().resource_mut::<Library>().insert("s.wgsl", SHADER);
    let mut session = Session::new(simulation, scene(INNER));
    next(&mut session, "fx");
    session
}

/// A texture's texel after one more frame.
fn next(session: &mut Session, texture: &str) -> [f64; 4] {
    assert_eq!(session.step(false), []);
    session.list_textures();
    let entity = session.find(texture).unwrap().entity;
    session.simulation.read(entity).unwrap().get(0, 0, 0).unwrap()
}

#[test]
fn a_value_outlasts_restarts_and_reloads_until_a_file_changes_it() {
    let mut session = session();
    session.set("gain", Some(2.into())).unwrap();
    session.set("fx/b", Some(7.into())).unwrap();
    assert!(session.set("gain", Some([1, 2].into())).is_err());
    assert_eq!(next(&mut session, "fx"), [3.0, 7.0, 0.0, 0.0]);
    assert_eq!(next(&mut session, "fx/baked")[0], 3.0);

    session.rewind();
    assert_eq!(next(&mut session, "fx")[..2], [3.0, 7.0]);
    session.replace_scene(scene(&format!("// A remark.\n{INNER}")));
    assert_eq!(next(&mut session, "fx")[..2], [3.0, 7.0]);
    session.replace_scene(scene(&INNER.replace("default: 2", "default: 5")));
    assert_eq!(next(&mut session, "fx")[..2], [3.0, 5.0]);
}

#[test]
fn a_preset_takes_the_place_of_the_one_before() {
    let mut session = session();
    for (preset, expected) in [("fx/high_a", [10.0, 2.0]), ("fx/high_b", [2.0, 20.0])] {
        session.set_preset(preset).unwrap();
        session.rewind();
        assert_eq!(next(&mut session, "fx")[..2], expected, "{preset}");
    }
    assert!(session.set_preset("fx/high_c").unwrap_err().to_string().contains("high_c"));
}

#[test]
fn a_materials_param_follows_its_formula_again_once_it_is_put_back() {
    let mut session = session();
    let (live, knob) = (session.find("fx").unwrap().clone(), Knob::Param(Role::Update, "value".to_owned()));
    session.tune(&live, knob.clone(), Some(Setting::Value([9; 4].into())));
    session.set("gain", Some(1.into())).unwrap();
    assert_eq!(next(&mut session, "fx"), [9.0; 4]);
    session.replace_scene(scene(INNER));
    assert_eq!(next(&mut session, "fx"), [9.0; 4]);
    session.tune(&live, knob, None);
    assert_eq!(next(&mut session, "fx")[0], 6.0);
    session.set("gain", Some(6.into())).unwrap();
    assert_eq!(next(&mut session, "fx")[0], 1.0);
}

#[test]
fn a_formula_that_fails_is_an_error_until_it_works_again() {
    let mut session = session();
    session.set("gain", Some(0.into())).unwrap();
    assert_eq!(session.step(false), session.errors().collect::<Vec<_>>());
    assert_eq!(session.errors().count(), 1);
    session.set("gain", None).unwrap();
    assert_eq!((next(&mut session, "fx")[0], session.errors().count()), (2.0, 0));
}

#[test]
fn a_press_shows_in_one_frame_however_short_it_is() {
    let mut session = session();
    let place = Vec2::new(0.25, 0.5);
    session.point(place, true);
    assert_eq!(next(&mut session, "cursor"), [0.25, 0.5, 1.0, 1.0]);
    assert_eq!(next(&mut session, "cursor"), [0.25, 0.5, 1.0, 0.0]);
    [false, true, false].into_iter().for_each(|is_down| _ = session.point(2.0 * place, is_down));
    assert_eq!(session.step(true), []);
    assert_eq!(next(&mut session, "cursor"), [0.5, 1.0, 1.0, 1.0]);
    assert_eq!(next(&mut session, "cursor"), [0.5, 1.0, 0.0, 0.0]);
}

#[test]
fn the_brush_is_the_declared_one_and_not_a_guess() {
    let session = session();
    let shown = session.find("fx").unwrap();
    assert_eq!(Brush::near(&session, shown).unwrap().pass, "spare");
    let brush = Brush::guess(&session, shown).unwrap();
    assert_eq!((brush.texture.as_str(), brush.pass.as_str()), ("fx/live", "dab"));
}
