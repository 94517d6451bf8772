//! The lake comes to rest, so that it can sleep.

use simtex::glam::Vec2;
use simtex::{Emitters, Requests, TextureSize, Zone};

use crate::rig::Rig;

#[test]
fn a_ripple_dies_out_and_leaves_the_picture_as_it_was() {
    let mut rig = Rig::open("lake", &["height", "picture"]);
    rig.resize("height", TextureSize::D2(64, 64));
    rig.resize("picture", TextureSize::D2(32, 18));
    rig.get::<Emitters>("height").0.clear();
    rig.run(1);
    let calm = rig.read("picture");

    rig.get::<Requests>("height")
        .stamp(Zone::new(Vec2::new(32.0, 40.0), Vec2::splat(50.0)).with_pass("drop"));
    rig.run(10);
    assert!(rig.read("picture") != calm, "the drop does not show");

    rig.run(700);
    assert_eq!(rig.read("height").max(|_, texel| texel.x.abs() + texel.y.abs()), 0.0);
    assert!(rig.read("picture") == calm);
}
