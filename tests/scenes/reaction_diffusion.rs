//! The reaction-diffusion scene against the Gray-Scott equations.

use simtex::glam::{DVec2, DVec4};
use simtex::{TextureSize, Updates};

use crate::rig::{Field, Rig, assert_below};

const SIZE: [i32; 3] = [32, 24, 1];
const DIFFUSION: [f64; 2] = [0.13, 0.065];
/// In the middle, and at the corners.
const FEED: [f64; 2] = [0.044, 0.022];
const KILL: [f64; 2] = [0.0605, 0.061];

fn step(old: &Field) -> Field {
    Field::new(SIZE, |x, y, _| {
        let uv = (DVec2::new(x.into(), y.into()) + 0.5) / DVec2::new(SIZE[0].into(), SIZE[1].into());
        let outward = (uv - 0.5).length_squared() / 0.5;
        let [feed, kill] = [FEED, KILL].map(|[middle, corner]| middle + (corner - middle) * outward);
        let ([u, v, ..], spread) = (old.at(x, y, 0).to_array(), old.laplacian9(x, y));
        let du = DIFFUSION[0] * spread.x - u * v * v + feed * (1.0 - u);
        let dv = DIFFUSION[1] * spread.y + u * v * v - (feed + kill) * v;
        DVec4::new(u + du, v + dv, 0.0, 0.0)
    })
}

#[test]
fn matches_a_cpu_model() {
    // The patch lies in a corner, so it grows across both borders.
    let start =
        Field::new(SIZE, |x, y, _| if x < 9 && y < 6 { DVec4::new(0.5, 0.25, 0.0, 0.0) } else { DVec4::X });
    let mut rig = Rig::open("reaction_diffusion", &["chemicals"]);
    rig.resize("chemicals", TextureSize::D2(SIZE[0] as u32, SIZE[1] as u32));
    rig.start_from("chemicals", &start);
    for (param, value) in [("diffusion", DIFFUSION), ("feed", FEED), ("kill", KILL)] {
        rig.set_param("chemicals", param, value);
    }
    rig.run(10);

    let model = (0..10 * rig.get::<Updates>("chemicals").steps).fold(start, |field, _| step(&field));
    assert!(
        model.max(|[x, ..], texel| if x > 24 { texel.y } else { 0.0 }) > 0.1,
        "nothing has crossed the border"
    );
    let error = rig.read("chemicals").max(|[x, y, _], texel| (texel - model.at(x, y, 0)).truncate().length());
    assert_below("reaction-diffusion: error against the model", error, 1e-4);
}
