use simtex::*;

use crate::rig::*;

fn updates(rig: &mut Rig, frames: usize) -> Vec<u64> {
    (0..frames).map(|_| rig.run(1).counts("t").updates).collect()
}

fn counter(fields: &str) -> Rig {
    Rig::without_gpu(&single(&format!("{COUNTER}, {fields}")))
}

#[test]
fn ticks_times_steps_and_requests_add_up() {
    let cases = [
        ("mode: OnLoad, steps: 3", [3, 0, 7, 0]),
        ("mode: OnDemand, steps: 3", [0, 0, 7, 0]),
        ("steps: 2", [2, 2, 9, 2]),
        ("period: 0.03", [0, 1, 7, 1]),
        ("period: 0.005, max_catch_up: 2", [2, 2, 9, 2]),
    ];
    for (update, expected) in cases {
        let mut rig = counter(&format!("update: ({update})"));
        let before = updates(&mut rig, 2);
        rig.ask("t").update(3);
        rig.ask("t").update(4);
        assert_eq!([before, updates(&mut rig, 2)].concat(), expected, "{update}");
    }
}

#[test]
fn only_a_new_size_or_format_runs_on_load_work_again() {
    let mut rig = counter("update: (mode: OnLoad)");
    assert_eq!(updates(&mut rig, 2), [1, 0]);
    rig.edit::<SimTexture>("t").mips = Mips::Auto;
    rig.edit::<SimMaterial>("t").pass = Some("blur".into());
    assert_eq!(updates(&mut rig, 1), [0]);
    rig.edit::<SimTexture>("t").size = TextureSize::D2(8, 8);
    assert_eq!(updates(&mut rig, 2), [1, 0]);
    rig.edit::<SimTexture>("t").format = TextureFormat::R8Unorm;
    assert_eq!(updates(&mut rig, 2), [1, 0]);
}

#[test]
fn a_paused_clock_stops_ticks_but_not_requests() {
    let mut rig = counter("");
    rig.run(2).world().resource_mut::<Clock>().paused = true;
    rig.ask("t").update(5);
    assert_eq!(updates(&mut rig, 2), [5, 0]);
    assert_eq!(rig.world().resource::<Clock>().frame(), 1);
}

#[test]
fn a_delta_that_is_no_time_is_one_error_and_stops_the_clock() {
    for delta in [f64::NAN, f64::INFINITY, -1.0] {
        let mut rig = counter("update: (period: 0.01)");
        rig.world().resource_mut::<Clock>().delta = delta;
        rig.fail(&["delta"]);
        assert_eq!(updates(&mut rig, 2), [0, 0]);
        rig.world().resource_mut::<Clock>().delta = 0.01;
        assert_eq!(updates(&mut rig, 1), [1]);
    }
}

#[test]
fn order_comes_from_inputs_and_not_from_declaration() {
    let [c, b] = [r#"Texture("b")"#, r#"Texture("a")"#].map(follower);
    let mut rig = Rig::without_gpu(&format!(
        r#"(textures: {{"d": (size: D2(4, 4), init: (texture: Texture("c"))), "c": ({c}), "a": ({COUNTER}), "b": ({b})}})"#
    ));
    assert_eq!(inspect::order(rig.run(1).0.world()), ["a", "b", "c", "d"].map(|name| rig.entity(name)));
}

#[test]
fn a_cycle_is_spelled_out() {
    let [a, b] = [r#"Texture("b")"#, r#"Texture("a")"#].map(follower);
    let errors = Rig::without_gpu(&format!(r#"(textures: {{"a": ({a}), "b": ({b})}})"#))
        .fail(&["\"a\" -> \"b\"", "Previous"]);
    assert_eq!(errors.len(), 1);
}
