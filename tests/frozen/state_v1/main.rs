//! A state as a release stored it. It is never edited: every later version must resume it alike.

use simtex::{Clock, Gpu, Options, SavedState, Scene, Simulation};

/// By 0.7 seconds the group has ticked at 0.25 and 0.5, the second time after a scroll, and the emitter has
/// stamped 10 times.
const EXPECTED: [(&str, usize, &[f64]); 7] = [
    ("walk", 0, &[15.0, 16.0, 16.0, 17.0]),
    ("walk", 1, &[1.0; 4]),
    ("walk", 2, &[0.5; 4]),
    ("age", 0, &[2.0, 2.0, 1.0, 1.0]),
    ("rain", 0, &[10.0]),
    ("stale", 0, &[3.0; 4]),
    ("peek", 0, &[2.0]),
];

#[test]
fn a_version_1_state_resumes() {
    let gpu = Gpu::headless().unwrap();
    let scene = Scene::open(concat!(env!("CARGO_MANIFEST_DIR"), "/frozen/state_v1/game.ron")).unwrap();
    let state = SavedState::from_bytes(include_bytes!("game.state")).unwrap();
    for reference in [false, true] {
        let mut simulation = Simulation::new(&gpu);
        simulation.world_mut().resource_mut::<Clock>().delta = 0.1;
        simulation.world_mut().resource_mut::<Options>().reference = reference;
        let root = simulation.spawn(&scene);
        simulation.load(root, &state).unwrap();
        simulation.run(scene.frames()).unwrap();
        for (name, channel, expected) in EXPECTED {
            let texels = simulation.read(simulation.find(name).unwrap()).unwrap();
            let found: Vec<f64> = texels.iter().map(|texel| texel[channel]).collect();
            assert_eq!(found, expected, "channel {channel} of {name}");
        }
    }
}
