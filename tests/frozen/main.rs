//! Scenes and exports as a release stored them. They are never edited: every later version must give the same.
//!
//! Each scene runs for its `frames`, a tenth of a second each. A comment `// expect name.rg: 1 2 3 4` gives those
//! channels of each texel of that texture, worked out from the rules.

use std::fs;
use std::path::Path;

use simtex::{Clock, Gpu, Options, Scene, Simulation};

fn check(path: &Path, gpu: &Gpu, reference: bool) {
    let (scene, mut simulation) = (Scene::open(path).unwrap(), Simulation::new(gpu));
    simulation.world_mut().resource_mut::<Clock>().delta = 0.1;
    simulation.world_mut().resource_mut::<Options>().reference = reference;
    simulation.spawn(&scene);
    simulation.run(scene.frames()).unwrap();

    let text = fs::read_to_string(path).unwrap();
    let expectations: Vec<_> =
        text.lines().filter_map(|line| line.strip_prefix("// expect ")?.split_once(':')).collect();
    assert!(!expectations.is_empty(), "{} expects nothing", path.display());
    for (what, numbers) in expectations {
        let (name, channels) = what.split_once('.').unwrap();
        let texels = simulation.read(simulation.find(name).unwrap()).unwrap();
        let pick =
            |texel: [f64; 4]| channels.chars().map(move |channel| texel["rgba".find(channel).unwrap()]);
        let found: Vec<f64> = texels.iter().flat_map(pick).collect();
        let expected: Vec<f64> = numbers.split_whitespace().map(|number| number.parse().unwrap()).collect();
        let is_near = |(found, expected): (&f64, &f64)| (found - expected).abs() < 0.005;
        let is_same = found.len() == expected.len() && found.iter().zip(&expected).all(is_near);
        assert!(is_same, "{}: {what} is {found:?}, expected {expected:?}", path.display());
    }
}

#[test]
fn version_1_scenes_give_their_results() {
    let gpu = Gpu::headless().unwrap();
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/frozen/v1")).unwrap();
    let scenes: Vec<_> = files
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension() == Some("ron".as_ref()))
        .collect();
    assert_eq!(scenes.len(), 8);
    for scene in scenes {
        check(&scene, &gpu, false);
        check(&scene, &gpu, true);
    }
}
