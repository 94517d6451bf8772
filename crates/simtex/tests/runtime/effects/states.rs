//! Saved states of scenes with params and effects.

use simtex::*;

use super::{instance, root};
use crate::rig::Rig;

const SCENE: &str = r#"(
    params: {"side": (kind: Int, default: 2), "level": (default: 1), "lift": (default: 0)},
    textures: {
        "a": (size: D2(Param("side"), 2), format: R32Float, double_buffered: true,
            material: (shader: "basic.wgsl", pass: "fill", params: {"value": (Expr("level * time + lift"), 0, 0, 0)}, passes: {"fill": (channels: "r")}),
            zones: [(size: (0.5, 1)), (pass: "blur", swap: true)]),
    },
    effects: {"soft": (scene: "simtex::blur", params: {"sigma": Curve(keys: [(0, 0), (0.2, 2)])}, inputs: {"source": Texture("a")})},
    timeline: {2: [Set("level", 30)], 6: [Set("level", 5)]},
)"#;

fn saved(rig: &mut Rig) -> SavedState {
    let root = root(rig);
    SavedState::from_bytes(&rig.0.save(root).unwrap().to_bytes()).unwrap()
}

fn load(rig: &mut Rig, state: &SavedState) -> Result<(), Error> {
    let root = root(rig);
    rig.0.load(root, state)
}

#[test]
fn a_state_holds_params_time_and_effects_and_brings_back_the_sizes_that_follow() {
    let mut unbroken = Rig::new(SCENE);
    instance(&mut unbroken).set("side", 6).unwrap();
    let state = saved(unbroken.run(4));
    let expected = ["a", "soft/result"].map(|name| unbroken.run(2).texels(name));

    let mut later = Rig::new(SCENE);
    instance(&mut later).set("lift", 9).unwrap();
    later.run(9);
    for mut resumed in [Rig::new(SCENE), later] {
        load(&mut resumed, &state).unwrap();
        assert_eq!(["a", "soft/result"].map(|name| resumed.run(2).texels(name)), expected);
        assert_eq!(instance(&mut resumed).value("side"), Some(&6.into()));
    }
}

#[test]
fn a_state_that_does_not_fit_sets_no_param() {
    let mut rig = Rig::new(SCENE);
    instance(&mut rig).set("side", 6).unwrap();
    let state = saved(rig.run(1));
    let mut other = Rig::new(&SCENE.replace(r#"Param("side"), 2"#, r#"Param("side"), 3"#));
    assert!(load(other.run(1), &state).unwrap_err().to_string().contains("saved as D2(6, 2)"));
    assert_eq!(
        (other.run(1).texels("a").size(), instance(&mut other).value("side")),
        ([2, 3, 1], Some(&2.into()))
    );
}

#[test]
fn a_state_of_a_plain_scene_loads_after_the_scene_has_gained_params() {
    let scene = |params: &str, side: &str| {
        format!(
            r#"({params} textures: {{"t": (size: D2({side}, 4), double_buffered: true, material: (shader: "basic.wgsl", pass: "count"))}})"#
        )
    };
    let state = saved(Rig::new(&scene("", "4")).run(3));
    let mut rig = Rig::new(&scene(r#"params: {"side": (default: 4)},"#, r#"Param("side")"#));
    load(&mut rig, &state).unwrap();
    assert_eq!(
        (rig.run(1).red("t"), instance(&mut rig).time()),
        (4.0, rig.world().resource::<Clock>().time())
    );
}
