//! The lake's picture sleeps with its water.

use simtex::glam::Vec2;
use simtex::{Scene, TextureSize, Zone};

use crate::rig::{Rig, scene_folder};

#[test]
fn a_ripple_redraws_only_its_own_part_and_leaves_the_picture_as_it_was() {
    let mut scene = Scene::open(scene_folder().join("lake.ron")).unwrap();
    for (param, value) in [("drops", "0"), ("lifetime", "0.1"), ("lake/size", "(320, 512)")] {
        scene.set(param, Scene::parse_value(value).unwrap()).unwrap();
    }
    let mut rig = Rig::new(&scene);
    rig.resize("picture", TextureSize::D2(480, 270));
    rig.run(1);
    let (calm, all) = (rig.read("picture"), rig.shaded());
    rig.run(3);

    rig.stamp(Zone::new(Vec2::new(0.5, 0.7), Vec2::splat(0.1)));
    rig.run(6);
    assert!(rig.read("picture") != calm, "the drop does not show");
    assert!(rig.shaded() < all / 4, "{} texels of {all} are drawn", rig.shaded());

    // The timeline's first drop comes in frame 30.
    rig.run_for(1.8, 10.0);
    assert!(rig.read("picture") == calm);
}
