//! The sky scene's cube.

use simtex::TextureSize;
use simtex::glam::DVec3;

use crate::rig::{Rig, assert_below};

const SIDE: i32 = 192;

/// The point of the cube for a texel, in the order and orientation of wgpu's faces. It may lie past the edge.
fn point([x, y, face]: [i32; 3]) -> DVec3 {
    let [s, t] = [x, y].map(|at| f64::from(2 * at + 1) / f64::from(SIDE) - 1.0);
    let faces = [[1.0, -t, -s], [-1.0, -t, s], [s, 1.0, t], [s, -1.0, -t], [s, -t, 1.0], [-s, -t, -1.0]];
    faces[face as usize].into()
}

/// The texel at `along` on one of the 24 edges of the faces, and `inward` texels from it.
fn edge_texel(edge: i32, along: i32, inward: i32) -> [i32; 3] {
    let across = if edge % 2 == 0 { inward } else { SIDE - 1 - inward };
    if edge % 4 < 2 { [across, along, edge / 4] } else { [along, across, edge / 4] }
}

#[test]
fn a_step_across_an_edge_is_like_a_step_beside_it() {
    let mut rig = Rig::open("sky", &["noise", "sky"]);
    rig.resize("sky", TextureSize::Cube(SIDE as u32));
    rig.run(1);
    let sky = rig.read("sky");
    let color = |edge, along, inward| {
        let [x, y, face] = edge_texel(edge, along, inward);
        sky.at(x, y, face)
    };

    let mut worst: f64 = 0.0;
    for edge in 0..24 {
        // The edge of another face that starts where this one does, and whether it runs the other way.
        let meets = |&(other, reversed): &(i32, bool)| {
            [0, SIDE - 1].into_iter().all(|along| {
                let theirs = edge_texel(other, if reversed { SIDE - 1 - along } else { along }, 0);
                other != edge && point(edge_texel(edge, along, 0)).distance(point(theirs)) < 0.1
            })
        };
        let (other, reversed) =
            (0..24).flat_map(|other| [(other, false), (other, true)]).find(meets).unwrap();

        let (mut across, mut beside) = (0.0, 0.0);
        for along in 0..SIDE {
            let theirs = if reversed { SIDE - 1 - along } else { along };
            across += color(edge, along, 0).distance(color(other, theirs, 0));
            beside += 0.5 * color(edge, along, 0).distance(color(edge, along, 1));
            beside += 0.5 * color(other, theirs, 0).distance(color(other, theirs, 1));
        }
        // The ground is so even that its steps are mostly rounding.
        worst = worst.max(across / (beside + 1e-4 * f64::from(SIDE)));
    }
    assert!(worst > 0.5, "the sky is blank");
    assert_below("sky: step across the worst edge, in steps beside it", worst, 1.5);
}
