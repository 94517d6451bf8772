//! The erosion scene's group, in a closed tank.

use simtex::TextureSize;
use simtex::glam::DVec4;

use crate::rig::{Field, Rig, assert_below};

const MEMBERS: [&str; 3] = ["outflow", "water", "ground"];

#[test]
fn water_and_soil_are_conserved_while_the_hill_wears_down() {
    let mut rig = Rig::open("erosion", &MEMBERS);
    MEMBERS.into_iter().for_each(|name| rig.resize(name, TextureSize::D2(32, 24)));
    // A rough slope, so that water presses against the walls.
    let hill = Field::new([32, 24, 1], |x, y, _| {
        DVec4::X * (0.5 * f64::from(x) + f64::from((x * x + 7 * y) % 5) / 4.0)
    });
    rig.start_from("ground", &hill);
    rig.set_param("water", "tide", 0);

    let rounds = 10.0 * f64::from(rig.get::<simtex::Updates>("weather").steps);
    let mut fallen = 0.0;
    for rain in [0.002, 0.0] {
        rig.set_param("water", "rain", rain);
        rig.run(10);
        fallen += rounds * rain;
        let (water, ground) = (rig.read("water"), rig.read("ground"));
        assert_below("erosion: share of the water lost", (water.mean().x / fallen - 1.0).abs(), 1e-4);
        let moved = Field::new(hill.size, |x, y, _| (ground.at(x, y, 0) - hill.at(x, y, 0)).abs()).mean().x;
        let lost = (ground.mean().x + water.mean().y - hill.mean().x).abs();
        assert!(moved > 0.2, "only {moved} of soil has moved");
        assert_below("erosion: soil lost, as a share of what has moved", lost / moved, 1e-4);
        assert!(water.max(|_, water| -water.x.min(water.y)) <= 0.0, "a depth or a load is negative");
    }
    // The water has gathered at the foot.
    let water = rig.read("water");
    assert!(water.at(0, 12, 0).x > 5.0 * fallen && water.at(31, 12, 0).x < 0.1 * fallen);
}
