use simtex::Scene;
use simtex::glam::DVec4;

use super::assert_field;
use crate::rig::{Field, Rig};

#[test]
fn each_texel_near_an_island_takes_the_nearest_of_its_texels() {
    // No texel is equally far from the two.
    let islands = [(1, 2), (8, 4)];
    let source = Field::new([16, 8, 1], |x, y, _| match islands.contains(&(x, y)) {
        true => DVec4::new(x.into(), y.into(), 0.0, 1.0),
        false => DVec4::ZERO,
    });
    let scene = r#"(textures: {
        "source": (size: D2(16, 8)),
        "faint": (size: D2(16, 8), init: (texture: Texture("source"), color: (1, 1, 1, 0))),
        "own": (size: D2(16, 8), material: (shader: "simtex::seams", inputs: {"source": Texture("source")})),
        "masked": (size: D2(16, 8), material: (shader: "simtex::seams", pass: "pad_by_mask", params: {"radius": 2},
                   inputs: {"source": Texture("faint"), "mask": Texture("source")})),
    })"#;
    let mut rig = Rig::new(&Scene::parse(scene, "art/t.ron").unwrap());
    rig.start_from("source", &source);
    rig.run(1);
    for (name, radius, alpha) in [("own", 4, 1.0), ("masked", 2, 0.0)] {
        assert_field(name, &rig.read(name), 1e-9, |x, y, _| {
            let squared = |&(i, j): &(i32, i32)| (i - x).pow(2) + (j - y).pow(2);
            let nearest = islands.into_iter().min_by_key(squared).filter(|at| squared(at) <= radius * radius);
            nearest.map_or(DVec4::ZERO, |(i, j)| source.at(i, j, 0).with_w(alpha))
        });
    }
}

#[test]
fn a_margin_goes_on_across_the_edges_at_which_the_texture_repeats() {
    let island = DVec4::new(5.0, 6.0, 7.0, 1.0);
    let source = Field::new([8, 6, 1], |x, y, _| if (x, y) == (0, 5) { island } else { DVec4::ZERO });
    for (sampler, repeats) in [
        ("wrap: Repeat", [true; 2]),
        ("wrap: Repeat, wrap_v: Clamp", [true, false]),
        ("wrap: Mirror", [false; 2]),
    ] {
        let scene = format!(
            r#"(textures: {{"source": (size: D2(8, 6)), "padded": (size: D2(8, 6), sampler: ({sampler}),
                material: (shader: "simtex::seams", params: {{"radius": 2}}, inputs: {{"source": Texture("source")}}))}})"#
        );
        let mut rig = Rig::new(&Scene::parse(scene, "t.ron").unwrap());
        rig.start_from("source", &source);
        rig.run(1);
        assert_field(sampler, &rig.read("padded"), 1e-9, |x, y, _| {
            let across = if repeats[0] { x.min(8 - x) } else { x };
            let down = if repeats[1] { (5 - y).min(y + 1) } else { 5 - y };
            if across * across + down * down <= 4 { island } else { DVec4::ZERO }
        });
    }
}
