//! Params, presets and effects on the command line.

use crate::support::{Folder, assert_has};

/// "fx/count" adds `rate` times `mode` in each frame.
fn folder() -> Folder {
    let folder = Folder::with_count();
    folder.write(
        "counter.ron",
        r#"(params: {"rate": (default: 1), "mode": (default: 1, choices: {"Once": 1, "Twice": 2})},
        presets: {"fast": {"rate": 100}},
        textures: {
            "count": (size: D2(1, 1), double_buffered: true, material: (shader: "count.wgsl", params: {"rate": Expr("rate * mode")})),
            "shown": (size: D2(1, 1), init: (color: (-1, 0, 0))),
        })"#,
    );
    folder.write(
        "main.ron",
        r#"(params: {"rain": (default: 1)}, presets: {"storm": {"rain": 10}},
        effects: {"fx": (scene: "counter.ron", params: {"rate": Param("rain")})})"#,
    );
    folder
}

fn red(folder: &Folder, flags: &str) -> f64 {
    folder.run(&format!("render main.ron --out fx/count=count.npy {flags}")).ok();
    folder.image("count.npy").get(0, 0, 0).unwrap()[0]
}

#[test]
fn a_preset_stands_in_for_defaults_and_set_for_the_preset() {
    let folder = folder();
    for (flags, expected) in [
        ("--preset storm --set fx/mode=Twice", 20.0),
        ("--set rain=3 --preset storm", 3.0),
        ("--preset fx/fast --set fx.mode=2", 200.0),
        ("--set rain=3 --set fx/count.rate=7 --out fx=shown.npy", 7.0),
    ] {
        assert_eq!(red(&folder, flags), expected, "{flags}");
    }
    assert_eq!(folder.image("shown.npy").get(0, 0, 0).unwrap()[0], -1.0);
}

#[test]
fn a_saved_state_keeps_a_param_unless_it_is_given_again() {
    let folder = folder();
    assert_eq!(red(&folder, "--set rain=3 --save-state a.state"), 3.0);
    assert_eq!(red(&folder, "--load-state a.state"), 6.0);
    assert_eq!(red(&folder, "--load-state a.state --set rain=5"), 8.0);
}

#[test]
fn an_unknown_name_gets_the_nearest() {
    let folder = folder();
    for (flags, nearest) in [
        ("--set rian=1", "`rain`?"),
        ("--set fx/mode=Twise", "`Twice`?"),
        ("--preset strom", "`storm`?"),
        ("--out fx/cuont=a.npy", "`fx/count`?"),
    ] {
        folder.run_without_gpu(&format!("render main.ron {flags}")).fails(1, &[nearest]);
    }
}

#[test]
fn plan_and_check_see_into_effects_and_render_never_overwrites_one() {
    let folder = folder();
    let plan = folder.run_without_gpu("plan main.ron --preset storm").ok().stdout;
    assert_has(&plan, &["\"fx\": an effect of counter.ron", "rate = 10", "fx/count", "fx/shown"]);
    assert_eq!(folder.run_without_gpu("check simtex::blur").ok().stderr, "simtex::blur: ok\n");
    folder.run_without_gpu("render main.ron --stats counter.ron").fails(1, &["would overwrite counter.ron"]);
}
