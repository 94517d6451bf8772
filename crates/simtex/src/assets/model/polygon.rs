//! Cuts a polygon into triangles that cover it and nothing else, both in space and in its UVs.

use earcut::Earcut;
use earcut::utils3d::project3d_to_2d;
use glam::DVec2;

/// By how much of a polygon's area its triangles may differ, for the rounding of numbers in a file.
const TOLERANCE: f64 = 1e-6;

type Outline = Vec<[f64; 2]>;

/// The corners of each triangle, which wind as the polygon does. `uvs` may be empty.
pub(super) fn triangulate(positions: &[[f32; 3]], uvs: &[[f32; 2]]) -> Vec<[usize; 3]> {
    let fan: Vec<_> = (2..positions.len()).map(|last| [0, last - 1, last]).collect();
    if fan.len() < 2 {
        return fan;
    }
    let (in_space, mut in_plane) = (Vec::from_iter(positions.iter().map(|at| at.map(f64::from))), Vec::new());
    project3d_to_2d(&in_space, in_space.len(), &mut in_plane);
    let mut outlines: Vec<Outline> = vec![in_plane, uvs.iter().map(|uv| uv.map(f64::from)).collect()];
    outlines.retain(|outline| {
        area(outline.iter().copied()) > 0.0 && outline.as_flattened().iter().all(|at| at.is_finite())
    });

    let fits = |triangles: &Vec<[usize; 3]>| outlines.iter().all(|outline| covers(triangles, outline));
    if fits(&fan) {
        return fan;
    }
    // A face may be convex in space and concave in its UVs. If no cut suits both, the shape in space wins.
    let mut cuts: Vec<_> = outlines.iter().map(clip_ears).collect();
    let chosen = cuts.iter().position(fits).unwrap_or(0);
    Some(cuts.swap_remove(chosen)).filter(|triangles| !triangles.is_empty()).unwrap_or(fan)
}

fn clip_ears(outline: &Outline) -> Vec<[usize; 3]> {
    let mut corners: Vec<usize> = Vec::new();
    Earcut::new().earcut(outline.iter().copied(), &[], &mut corners);
    let mut triangles = corners.as_chunks().0.to_vec();
    // Corners in the polygon's own order wind as it does.
    triangles.iter_mut().for_each(|triangle| triangle.sort_unstable());
    triangles
}

/// Triangles that reach outside an outline, or leave a part out, do not add up to its area.
fn covers(triangles: &[[usize; 3]], outline: &Outline) -> bool {
    let sum: f64 =
        triangles.iter().map(|triangle| area(triangle.iter().map(|&corner| outline[corner]))).sum();
    (sum / area(outline.iter().copied()) - 1.0).abs() <= TOLERANCE
}

fn area(corners: impl Iterator<Item = [f64; 2]> + Clone) -> f64 {
    let first = corners.clone().next().map_or(DVec2::ZERO, DVec2::from);
    let spokes = corners.map(|corner| DVec2::from(corner) - first);
    spokes.clone().zip(spokes.skip(1)).map(|(a, b)| a.perp_dot(b)).sum::<f64>().abs() / 2.0
}
