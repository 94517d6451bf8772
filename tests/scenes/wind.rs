//! The wind scene's lattice Boltzmann pass, against exact flows.

use simtex::glam::{DVec4, Vec2};
use simtex::{SimTexture, TextureFormat, TextureSize, Updates};

use crate::rig::{Field, Rig, assert_below};

const AIR: [&str; 3] = ["air", "axes", "diagonals"];

/// The scene's air without its fan, in full floats, around other solids.
fn tunnel(solid: &Field, viscosity: f64, push: f64) -> Rig {
    let mut rig = Rig::open("wind", &["air", "axes", "diagonals", "solid"]);
    for name in AIR.into_iter().chain(["solid"]) {
        rig.resize(name, TextureSize::D2(solid.size[0] as u32, solid.size[1] as u32));
    }
    AIR.into_iter().for_each(|name| rig.get::<SimTexture>(name).format = TextureFormat::Rgba32Float);
    rig.start_from("solid", solid);
    rig.set_param("air", "viscosity", viscosity);
    rig.set_param("air", "push", Vec2::new(push as f32, 0.0));
    rig.set_param("air", "fan", 0);
    rig.get::<Updates>("air").steps = 100;
    rig
}

#[test]
fn flow_between_two_plates_is_poiseuilles_parabola() {
    let (gap, viscosity, push) = (20, 0.1, 4e-5);
    let plates = Field::new([4, gap + 2, 1], |_, y, _| DVec4::splat((y == 0 || y > gap).into()));
    let mut rig = tunnel(&plates, viscosity, push);
    // Eight times as long as the slowest mode takes to decay.
    rig.run(33);
    let exact = |from_wall: f64| push / (2.0 * viscosity) * from_wall * (f64::from(gap) - from_wall);
    let error = rig.read("air").max(|[_, y, _], air| match (1..=gap).contains(&y) {
        true => (air.x - exact(f64::from(y) - 0.5)).hypot(air.y),
        false => 0.0,
    });
    assert_below("wind: error as a share of the top speed", error / exact(f64::from(gap) / 2.0), 0.01);
}

#[test]
fn air_is_conserved_on_its_way_round_a_block() {
    let block =
        Field::new([24, 16, 1], |x, y, _| DVec4::splat(((4..8).contains(&x) && (5..10).contains(&y)).into()));
    let mut rig = tunnel(&block, 0.01, 2e-4);
    rig.run(4);
    let [air, axes, diagonals] = AIR.map(|name| rig.read(name).mean());
    assert!(air.x > 0.02, "the air hardly moves: {air}");
    assert_below("wind: change of the mean density", (air.z + (axes + diagonals).element_sum()).abs(), 1e-6);
}
