//! Shaders, pipelines and images that are made on other threads.

use std::time::Duration;

use simtex::*;

use crate::rig::*;

fn rig(scene: &str) -> Rig {
    let mut simulation = Simulation::new(&GPU);
    simulation.world_mut().insert_resource(Library::default().in_background());
    Rig::on(simulation, scene)
}

/// Runs frames until `is_done`, and returns their errors.
fn run_until(rig: &mut Rig, mut is_done: impl FnMut(&mut Rig) -> bool) -> Vec<Error> {
    let mut errors = Vec::new();
    for _ in 0..20_000 {
        errors.extend(rig.0.step().err().into_iter().flatten());
        if is_done(rig) {
            return errors;
        }
        std::thread::sleep(Duration::from_millis(3));
    }
    panic!("it never happened: {errors:?}");
}

fn is_running(rig: &mut Rig) -> bool {
    rig.get::<Status>("t").is_running()
}

#[test]
fn a_texture_and_its_reader_wait_and_lose_no_work() {
    let seed = Texels::from_fn(TextureFormat::R32Float, [9, 9, 1], |_, _, _| [100.0; 4]).unwrap();
    let mut rig = rig(&format!(
        r#"(textures: {{
            "late": ({COUNTER}, init: (texture: Raw("seed.npy")), update: (mode: OnLoad)),
            "t": ({}, update: (mode: OnLoad)),
            "plain": (size: D2(1, 1), init: (color: (7, 0, 0))),
        }})"#,
        follower(r#"Texture("late")"#)
    ))
    .with("seed.npy", seed.encode(FileFormat::Npy).unwrap());
    rig.ask("late").update(2);
    rig.run(1).ask("late").stamp(Zone::default());
    assert!(rig.get::<Status>("late").is_waiting() && rig.get::<Status>("t").is_waiting());
    assert_eq!(rig.red("plain"), 7.0);
    assert_eq!(run_until(&mut rig, is_running), []);
    assert_eq!([rig.red("late"), rig.red("t")], [104.0; 2]);
}

#[test]
fn a_stamp_of_another_pass_and_a_change_of_settings_never_wait() {
    let mut rig = rig(&single(&format!("{COUNTER}, update: (mode: OnDemand)")));
    run_until(&mut rig, is_running);
    rig.ask("t").stamp(Zone::default().with_pass("data").with_data(glam::Vec4::splat(5.0)));
    assert_eq!(rig.run(1).red("t"), 5.0);
    rig.edit::<SimTexture>("t").sampler.wrap = Wrap::Repeat;
    rig.edit::<SimMaterial>("t")
        .passes
        .insert("count".into(), PassSettings::default().with_blend(Blend::Add));
    rig.ask("t").update(1);
    assert_eq!(rig.run(1).red("t"), 11.0);
}

#[test]
fn a_reload_with_imports_arrives_and_a_failed_one_is_reported_once() {
    let shader = "import super::lib::amount;\n@fragment fn show(in: Fragment) -> @location(0) vec4f { return vec4f(amount); }";
    let mut rig = rig(&single(r#"size: D2(2, 2), material: (shader: "s.wgsl")"#)).with("s.wgsl", shader);
    for amount in [1.0, 2.0] {
        rig.write("lib.wesl", format!("const amount = {amount:?};"));
        assert_eq!(run_until(&mut rig, |rig| rig.red("t") == amount), []);
    }
    rig.write("lib.wesl", "const amount = true + 1.0;");
    assert_eq!(run_until(&mut rig, |rig| !rig.get::<Status>("t").errors().is_empty()).len(), 1);
    assert!(is_running(rig.run(3)) && rig.red("t") == 2.0);
}

#[test]
fn a_bad_image_is_an_error_as_within_the_frame() {
    let mut rig =
        rig(&single(r#"size: D2(2, 2), init: (texture: Raw("a.npy"))"#)).with("a.npy", "no picture");
    let errors = run_until(&mut rig, |rig| rig.get::<Status>("t").is_broken());
    assert!(errors.len() == 1 && errors[0].to_string().contains("a.npy"), "{errors:?}");
}
