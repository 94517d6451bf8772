//! Files that come late, and files that change.

use std::collections::HashMap;
use std::io;
use std::sync::{Arc, Mutex};
use std::task::Poll;

use simtex::glam::Vec4;
use simtex::*;

use crate::rig::*;

/// Holds every file back until the test lets it through.
#[derive(Clone, Default)]
struct Gate(Arc<Mutex<HashMap<String, Arc<[u8]>>>>);

impl Gate {
    fn open(&self, path: &str, contents: impl AsRef<[u8]>) {
        self.0.lock().unwrap().insert(path.to_owned(), contents.as_ref().into());
    }
}

impl Loader for Gate {
    fn load(&mut self, path: &str, _: u64) -> Poll<io::Result<Arc<[u8]>>> {
        self.0.lock().unwrap().get(path).map_or(Poll::Pending, |bytes| Poll::Ready(Ok(bytes.clone())))
    }
}

#[test]
fn on_load_work_and_requests_wait_for_a_late_shader_and_image() {
    let gate = Gate::default();
    let mut simulation = Simulation::new(&GPU);
    simulation.world_mut().insert_resource(Library::new(gate.clone()));
    let scene = format!(
        r#"(textures: {{
            "late": (size: D2(4, 4), double_buffered: true, init: (texture: Raw("seed.npy")), update: (mode: OnLoad),
                     material: (shader: "late.wgsl", pass: "count")),
            "reader": ({}, update: (mode: OnLoad)),
            "other": ({COUNTER}),
        }})"#,
        follower(r#"Texture("late")"#)
    );
    let mut rig = Rig::on(simulation, &scene);
    rig.ask("late").update(2);
    rig.run(2).ask("late").stamp(Zone::default());
    gate.open("late.wgsl", BASIC);
    rig.run(2).ask("late").update(1);
    assert!(rig.get::<Status>("late").is_waiting() && rig.get::<Status>("reader").is_waiting());

    let seed = Texels::new(TextureFormat::R32Float, [1, 1, 1], 100f32.to_le_bytes().into()).unwrap();
    gate.open("seed.npy", seed.encode(FileFormat::Npy).unwrap());
    rig.run(2);
    assert_eq!(["late", "reader", "other"].map(|name| rig.red(name)), [105.0, 105.0, 6.0]);
}

fn adder(name: &str, amount: u32) -> String {
    format!(
        "@fragment fn {name}(in: Fragment) -> @location(0) vec4f {{ return previous_load(in, vec2i(0)) + {amount}.0; }}\n"
    )
}

#[test]
fn a_reload_finds_passes_by_name_and_a_failed_one_keeps_the_last_good_shader() {
    let mut rig = Rig::single(
        r#"size: D2(2, 2), double_buffered: true, material: (shader: "s.wgsl"), zones: [(pass: "b")]"#,
    )
    .with("s.wgsl", adder("a", 100) + &adder("b", 1));
    rig.run(1).write("s.wgsl", adder("first", 200) + &adder("b", 2) + &adder("a", 100));
    assert_eq!(rig.run(1).red("t"), 3.0);

    rig.write("s.wgsl", adder("b", 5) + "fn broken( {");
    rig.fail(&["s.wgsl:2"]);
    rig.edit::<SimMaterial>("t").pass = Some("a".into());
    assert_eq!(rig.run(1).red("t"), 7.0);
    assert!(rig.get::<Status>("t").is_running() && !rig.get::<Status>("t").errors().is_empty());

    rig.write("s.wgsl", adder("a", 100));
    rig.fail(&["no pass `b`"]);
    rig.write("s.wgsl", adder("a", 100) + &adder("b", 10));
    assert_eq!(rig.run(1).red("t"), 19.0);
    assert_eq!(rig.get::<Status>("t").errors(), []);
}

#[test]
fn a_reloaded_import_reaches_a_texture_that_was_being_skipped() {
    let shader = "import super::lib::amount;\n@fragment fn show(in: Fragment) -> @location(0) vec4f { return vec4f(amount); }";
    let mut rig = Rig::single(r#"size: D2(2, 2), material: (shader: "s.wgsl")"#)
        .with("s.wgsl", shader)
        .with("lib.wgsl", "const amount = 1.0;");
    assert_eq!(rig.run(3).red("t"), 1.0);
    rig.write("lib.wgsl", "const amount = 2.0;");
    assert_eq!(rig.run(1).red("t"), 2.0);
}

#[test]
fn a_reloaded_scene_keeps_the_state() {
    let mut rig = Rig::single(COUNTER);
    let root = rig.get::<bevy_ecs::hierarchy::ChildOf>("t").parent();
    rig.run(3);
    let newer = format!(
        r#"(textures: {{"added": ({}), "t": ({COUNTER}, update: (steps: 2))}})"#,
        follower(r#"Texture("t")"#)
    );
    Scene::parse(newer, "test.ron").unwrap().apply(rig.world(), root);
    assert_eq!(rig.run(1).red("added"), 5.0);
}

#[test]
fn files_load_in_the_background_and_reload_when_saved_by_renaming() {
    let folder = tempfile::tempdir().unwrap();
    let save = |factor: &str| {
        std::fs::write(
            folder.path().join("draft"),
            BASIC.replace("return params.value", &format!("return {factor} * params.value")),
        )
        .unwrap();
        std::fs::rename(folder.path().join("draft"), folder.path().join("s.wgsl")).unwrap();
    };
    let mut simulation = Simulation::new(&GPU);
    simulation.world_mut().insert_resource(Library::new(Files::new(folder.path()).watching()));
    let mut rig = Rig::on(simulation, &single(r#"size: D2(2, 2), material: (shader: "s.wgsl")"#));
    rig.edit::<SimMaterial>("t").set_param("value", Vec4::ONE);
    for (factor, expected) in [("2.0", 2.0), ("30.0", 30.0)] {
        save(factor);
        let shows = (0..3000).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(10));
            rig.run(1).red("t") == expected
        });
        assert!(shows, "{factor} never showed");
    }
}

#[test]
fn a_save_is_seen_though_its_time_and_length_are_unchanged() {
    let folder = tempfile::tempdir().unwrap();
    // The second file differs only far from its start.
    for (name, padding) in [("small", 0), ("large", 1 << 17)] {
        let save = |last: u8| {
            let path = folder.path().join(name);
            std::fs::write(&path, [vec![0; padding], vec![last]].concat()).unwrap();
            std::fs::File::options()
                .write(true)
                .open(path)
                .unwrap()
                .set_modified(std::time::UNIX_EPOCH)
                .unwrap();
            std::thread::sleep(std::time::Duration::from_millis(20));
        };
        save(1);
        let mut files = Files::new(folder.path()).blocking().watching();
        assert!(files.load(name, 1 << 20).is_ready());
        save(2);
        let is_seen = (0..3000).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(10));
            files.changed() == [name]
        });
        assert!(is_seen || (padding > 0 && cfg!(not(unix))), "{name}");
    }
}

const CONDITIONAL: &str = "
    import tools::amounts::AMOUNT;
    @fragment fn fill(in: Fragment) -> @location(0) vec4f { return vec4f(AMOUNT); }";

#[test]
fn each_material_has_its_own_features_and_packages() {
    let mut rig = Rig::new(
        r#"(packages: {"tools": "vendor/tools"}, textures: {
            "off": (size: D2(1, 1), material: (shader: "s.wgsl")),
            "on": (size: D2(1, 1), init: (material: (shader: "s.wgsl", features: {"MORE": true}))),
            "own": (size: D2(1, 1), material: (shader: "s.wgsl", packages: {"tools": "mine"})),
        })"#,
    )
    .with("s.wgsl", CONDITIONAL)
    .with("vendor/tools/amounts.wesl", "@if(MORE) const AMOUNT = 2.0; @else const AMOUNT = 1.0;")
    .with("mine/amounts.wgsl", "const AMOUNT = 3.0;");
    rig.run(1);
    assert_eq!(["off", "on", "own"].map(|name| rig.red(name)), [1.0, 2.0, 3.0]);

    rig.edit::<SimMaterial>("off").features.insert("MORE".into(), true);
    rig.write("mine/amounts.wgsl", "const AMOUNT = 4.0;");
    rig.run(1);
    assert_eq!(["off", "own"].map(|name| rig.red(name)), [2.0, 4.0]);
}

#[test]
fn a_restart_while_a_shader_is_broken_runs_the_last_good_one() {
    let mut rig = Rig::single(COUNTER);
    let first = rig.run(3).entity("t");
    rig.write("basic.wgsl", format!("{BASIC} fn broken() -> f32 {{ return true; }}"));
    rig.fail(&["basic.wgsl"]);
    rig.world().despawn(first);
    rig.0.spawn(&Scene::parse(single(COUNTER), "test.ron").unwrap());
    rig.fail(&["basic.wgsl"]);
    assert_eq!(rig.run(1).red("t"), 2.0);
}
