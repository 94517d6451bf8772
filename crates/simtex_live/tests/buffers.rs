//! A scene's buffers, among its textures.

use simtex::{Gpu, Library, Scene, Simulation};
use simtex_live::{Brush, Column, Knob, Role, Session, Setting};

const SCENE: &str = r#"(
    textures: {"shown": (size: D2(1, 1), material: (shader: "a.wgsl", inputs: {"crowd": Buffer("crowd")}))},
    buffers: {"crowd": (count: 3, material: (shader: "a.wgsl", pass: "fill", params: {"gain": 1}))},
)"#;
const SHADER: &str = "
    struct Arm { angle: f32 }
    struct Agent { id: i32, place: vec3f, arms: array<Arm, 2>, bits: u32 }
    @group(1) @binding(0) var<storage, read_write> own: array<Agent>;
    @group(1) @binding(1) var<storage, read> crowd: array<Agent>;
    @group(1) @binding(2) var<uniform> gain: f32;
    @compute @workgroup_size(4) fn fill(@builtin(global_invocation_id) id: vec3u) {
        own[id.x] = Agent(-i32(id.x), gain * vec3f(1.0, 2.0, f32(id.x)), array(Arm(0.25), Arm(0.5)), ~id.x);
    }
    @compute @workgroup_size(4) fn spare(@builtin(global_invocation_id) id: vec3u) { own[id.x].id = 0; }
    @fragment fn show(in: Fragment) -> @location(0) vec4f { return vec4f(crowd[0].place, 1.0); }";

#[test]
fn a_buffer_is_listed_tuned_and_read_by_member_and_takes_no_brush() {
    let mut simulation = Simulation::new(&Gpu::headless().unwrap());
    simulation.world_mut().resource_mut::<Library>().insert("a.wgsl", SHADER);
    let mut session = Session::new(simulation, Scene::parse(SCENE, "s.ron").unwrap());
    assert_eq!(session.step(false), []);
    session.list_textures();
    let listed: Vec<_> = session.textures.iter().map(|it| (it.name.as_str(), it.count())).collect();
    assert_eq!(listed, [("crowd", Some(3)), ("shown", None)]);
    let crowd = session.find("crowd").unwrap().clone();
    assert!(Brush::guess(&session, &crowd).is_none());
    assert!(Brush::guess(&session, session.output().unwrap()).is_none_or(|brush| brush.texture == "shown"));

    session.tune(&crowd, Knob::Param(Role::Update, "gain".into()), Some(Setting::Value(10.into())));
    assert_eq!(session.step(false), []);
    let columns = Column::all(&session.simulation.read_elements(crowd.entity).unwrap());
    let last: Vec<_> =
        columns.iter().map(|it| (it.name.as_str(), it.numbers(2).collect::<Vec<_>>())).collect();
    let wanted = [
        ("id", vec![-2.0]),
        ("place", vec![10.0, 20.0, 20.0]),
        ("arms[0].angle", vec![0.25]),
        ("arms[1].angle", vec![0.5]),
        ("bits", vec![f64::from(u32::MAX - 2)]),
    ];
    assert_eq!(last, wanted);
    assert_eq!(columns[0].numbers(3).count(), 0);
}
