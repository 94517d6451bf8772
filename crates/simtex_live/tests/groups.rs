//! Tuning and updating a texture that is in a group, or is another's output.

use simtex::{Gpu, Library, Mode, Scene, Simulation};
use simtex_live::{Knob, Role, Session, Setting};

const SCENE: &str = r#"(
    textures: {
        "count": (size: D2(1, 1), double_buffered: true, material: (shader: "add.wgsl", outputs: {"twice": "twice"})),
        "twice": (size: D2(1, 1)),
        "copy": (size: D2(1, 1), material: (shader: "show.wgsl", inputs: {"source": Texture("count")})),
    },
    groups: {"both": (textures: ["count", "copy"])},
)"#;
const ADD: &str = "
    struct Next { @location(0) count: vec4f, @location(1) twice: vec4f }
    @fragment fn add(in: Fragment) -> Next { let next = previous_load(in, vec2i(0)) + 1.0; return Next(next, 2.0 * next); }";
const SHOW: &str = "
    @group(1) @binding(0) var source: texture_2d<f32>;
    @fragment fn show(in: Fragment) -> @location(0) vec4f { return textureLoad(source, vec2i(0), 0); }";

#[test]
fn a_members_timing_and_updates_are_its_groups() {
    let mut simulation = Simulation::new(&Gpu::headless().unwrap());
    simulation.world_mut().resource_mut::<Library>().insert("add.wgsl", ADD);
    simulation.world_mut().resource_mut::<Library>().insert("show.wgsl", SHOW);
    let scene = Scene::parse(SCENE, "s.ron").unwrap();
    let mut session = Session::new(simulation, scene.clone());
    let [count, twice, copy] = ["count", "twice", "copy"].map(|name| session.find(name).unwrap().clone());
    let step = |session: &mut Session, paused| {
        session.redraw_touched();
        assert_eq!(session.step(paused), []);
        session.list_textures();
        [&copy, &twice]
            .map(|texture| session.simulation.read(texture.entity).unwrap().get(0, 0, 0).unwrap()[0])
    };
    assert_eq!(step(&mut session, false), [1.0, 2.0]);

    session.tune(&copy, Knob::Rounds, Some(Setting::Value(3.into())));
    assert!(session.tuning.is_tuned(&count, &Knob::Rounds));
    session.replace_scene(scene);
    assert_eq!(step(&mut session, true), [1.0, 2.0]);
    assert_eq!(step(&mut session, false), [4.0, 8.0]);

    session.tune(&count, Knob::Mode(Role::Update), Some(Setting::Mode(Mode::OnDemand)));
    session.update(&session.find("twice").unwrap().clone());
    assert_eq!(step(&mut session, false), [5.0, 10.0]);
}
