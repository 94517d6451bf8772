//! What holds for every scene in the folder.

use std::path::PathBuf;

use simtex::{Checked, Scene, SimTexture, TextureSize};

use crate::rig::{Rig, scene_folder};

fn scenes() -> Vec<(PathBuf, Scene)> {
    let paths = scene_folder().read_dir().unwrap().map(|entry| entry.unwrap().path());
    let scenes: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|extension| extension == "ron"))
        .map(|path| (path.clone(), Scene::open(path).unwrap_or_else(|errors| panic!("{errors}"))))
        .collect();
    assert!(scenes.len() >= 8, "only {} scenes were found", scenes.len());
    scenes
}

#[test]
fn every_scene_checks_without_errors_or_warnings() {
    for (path, scene) in scenes() {
        assert_eq!(scene.check(), Checked::default(), "{}", path.display());
    }
}

#[test]
fn every_scene_declares_params_with_docs_and_its_presets_check() {
    for (path, mut scene) in scenes() {
        assert!(!scene.params().is_empty(), "{} declares no params", path.display());
        assert!(scene.params().values().all(|param| !param.doc.is_empty()), "{}", path.display());
        for preset in scene.presets().clone().keys() {
            scene.set_preset(preset).unwrap();
            assert_eq!(scene.check(), Checked::default(), "{}: {preset}", path.display());
        }
    }
}

#[test]
fn every_scene_draws_an_opaque_picture_with_contrast() {
    for (path, scene) in scenes() {
        let mut rig = Rig::new(&scene);
        for name in scene.names() {
            let size = &mut rig.get::<SimTexture>(name).size;
            *size = match *size {
                TextureSize::D2(width, height) if width > 100 => TextureSize::D2(width / 4, height / 4),
                TextureSize::D3(width, height, depth) => TextureSize::D3(width / 4, height / 4, depth / 4),
                TextureSize::Cube(side) => TextureSize::Cube(side / 8),
                small => small,
            };
        }
        rig.run(scene.frames().min(12));
        let picture = rig.read(scene.output());
        let mean = picture.mean();
        assert_eq!(mean.w, 1.0, "{} is not opaque", path.display());
        assert!(picture.max(|_, texel| texel.distance(mean)) > 0.2, "{} is blank", path.display());
    }
}
