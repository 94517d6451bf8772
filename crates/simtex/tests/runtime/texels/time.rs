//! What a pass sees of its place in time.

use simtex::*;

use crate::rig::*;

/// Each update writes the texel with its number, and a stamp the last.
const LOG: &str = "
    fn moment() -> vec4f { return vec4f(f32(crt.step), f32(crt.steps), crt.step_time, crt.time); }
    @fragment fn log(in: Fragment) -> @location(0) vec4f {
        if u32(in.position.x) != crt.update { discard; }
        return moment();
    }
    @fragment fn note(in: Fragment) -> @location(0) vec4f { return moment(); }
    @fragment fn phase(in: Fragment) -> @location(0) vec4f { return vec4f(crt_phase(0.375)); }";

fn rig(update: &str, pass: &str, delta: f64) -> Rig {
    let mut rig = Rig::single(&format!(
        r#"size: D2(8, 1), format: Rgba32Float, update: ({update}), init: (material: (shader: "s.wgsl", pass: "note")),
           material: (shader: "s.wgsl", pass: "{pass}")"#
    ));
    rig.world().resource_mut::<Clock>().delta = delta;
    rig.with("s.wgsl", LOG)
}

#[test]
fn each_update_knows_its_step_and_its_moment() {
    let cases: [(&str, &[[f64; 3]]); 4] = [
        ("steps: 2", &[[0.0, 2.0, 0.5], [1.0, 2.0, 1.0]]),
        ("mode: OnLoad, steps: 2, period: 0.5", &[[0.0, 2.0, 0.75], [1.0, 2.0, 1.0]]),
        (
            "steps: 2, period: 0.4, max_catch_up: 9",
            &[[0.0, 2.0, 0.2], [1.0, 2.0, 0.4], [0.0, 2.0, 0.6], [1.0, 2.0, 0.8]],
        ),
        // Of three ticks, the first is dropped.
        ("period: 0.3, max_catch_up: 2", &[[0.0, 1.0, 0.6], [0.0, 1.0, 0.9]]),
    ];
    for (reference, (update, ticks)) in
        [false, true].into_iter().flat_map(|mode| cases.map(|case| (mode, case)))
    {
        let mut rig = rig(update, "log", 1.0);
        rig.world().resource_mut::<Options>().reference = reference;
        rig.ask("t").update(1);
        rig.ask("t").stamp(Zone::new([1.0, 0.5].into(), [0.25, 1.0].into()).with_pass("note"));
        // The requested update, the init pass and the stamp are outside any tick.
        let expected = ticks.iter().chain(std::iter::repeat(&[0.0, 1.0, 1.0]));
        for (found, &[step, steps, moment]) in rig.run(1).texels("t").iter().zip(expected) {
            assert_near(found, [step, steps, moment, 1.0], 1e-6, update);
        }
    }
}

#[test]
fn a_phase_is_exact_after_a_year() {
    let delta = 365.0 * 86_400.0 + 0.01;
    let mut rig = rig("", "phase", delta);
    for frame in 1..4 {
        let expected = (f64::from(frame) * delta / 0.375).fract();
        assert!((rig.run(1).red("t") - expected).abs() < 1e-5, "frame {frame}");
    }
}
