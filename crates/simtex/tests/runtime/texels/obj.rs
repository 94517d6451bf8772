//! OBJ files as programs write them.

use super::models::{UNFOLD, assert_surface, checking, scene, unfolding, warnings};
use crate::rig::*;

const VERTICES: &str = "v 0 0 0\nv 4 0 0\nv 4 4 0\nv 0 4 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";
const FACE: &str = "f 1/1 2/2 3/3 4/4\n";

#[test]
fn each_way_of_writing_a_square_gives_that_square() {
    let square = format!("{VERTICES}{FACE}");
    for file in [
        square
            .replace("v 4 0 0", "v 4 0 0 0.5")
            .replace("v 4 4 0", "v 4 4 0 1 0.5 0")
            .replace("vt 1 0", "vt 1"),
        square.replace(" 2/2 ", " \\\n2/2\t\\ \n ").replace("v 4 4", "v 4 \\\n 4").replace('\n', "\r"),
        format!("usemtl\nmtllib C:\\art\\\n{VERTICES}g\ns off\n# C:\\art\\\n{}# the end\n\x1a", FACE.trim()),
        format!("{square}v 9 9 9\nl 5/1 5/2 5/3\np 5 5 5\nf 5/1 5/2\n"),
        format!("{VERTICES}f -4/-4 -3/-3 -2/-2 -1/-1\nv 9 9 9\nvt 0 0\n"),
        format!("{FACE}{VERTICES}"),
        format!("{VERTICES}f 1/1/0 2/2/ 3/3/1 4/4/0"),
        format!("{VERTICES}vn -1.#IND00 nan nan\nvn 0 0 nan\nf 1/1/1 2/2/1 3/3/1\nf 1/1/2 3/3/2 4/4/2"),
        format!("{VERTICES}vn 0 0 1\nf 1/1/1 2/2/1 3/3/1\nf 1/1 3/3/1 4/4"),
    ] {
        let mut rig = unfolding("a.obj", &file);
        assert_surface(&mut rig, |x, y| [x, y, 0.0, 6.0], [0.0, 0.0, 1.0]);
        assert_eq!(warnings(&mut rig), "", "{file}");
    }
}

/// Unfolds one face onto 8 x 8 texels, and checks that it covers just those inside it and faces +Z.
#[track_caller]
fn assert_covers(positions: &[[i32; 2]], uvs: &[[i32; 2]], is_inside: impl Fn(f64, f64) -> bool) {
    let mut file = String::new();
    for ([x, y], [u, v]) in positions.iter().zip(uvs) {
        file += &format!("v {x} {y} 0\nvt {} {}\n", f64::from(*u) / 8.0, f64::from(*v) / 8.0);
    }
    let scene = scene(r#"Model("a.obj")"#).replace("D2(2, 2)", "D2(8, 8)");
    let mut rig = Rig::new(&scene).with("unfold.wgsl", UNFOLD);
    // Whichever corner comes first.
    for first in 0..uvs.len() {
        let corners: Vec<_> =
            (0..uvs.len()).map(|at| format!("{0}/{0}", (first + at) % uvs.len() + 1)).collect();
        rig.write("a.obj", format!("{file}f {}", corners.join(" ")));
        for (found, [x, y, _]) in rig.run(1).texels("normal").iter().zip(places([8, 8, 1])) {
            let expected = f64::from(is_inside(f64::from(x) + 0.5, 7.5 - f64::from(y)));
            assert_near(found, [0.0, 0.0, expected, 0.0], 1e-5, (first, x, y));
        }
    }
}

#[test]
fn a_concave_face_covers_its_outline_and_no_more() {
    let arch = [[0, 0], [2, 0], [2, 6], [6, 6], [6, 0], [8, 0], [8, 8], [4, 8], [0, 8]];
    assert_covers(&arch, &arch, |u, v| !(2.0..6.0).contains(&u) || v > 6.0);
}

#[test]
fn a_face_that_is_concave_only_in_its_uvs_does_too() {
    let (square, dart) = ([[0, 0], [8, 0], [8, 8], [0, 8]], [[0, 0], [8, 0], [2, 3], [0, 8]]);
    assert_covers(&square, &dart, |u, v| u + 2.0 * v < 8.0 || 5.0 * u + 2.0 * v < 16.0);
}

#[test]
fn faults_name_their_line() {
    let refusal = |options: &str, file: String, words| {
        checking(&format!(r#"Model("a.obj"), {options}"#)).with("a.obj", file).fail(&["a.obj", words]);
    };
    refusal("", format!("{VERTICES}f 1/1 2/2 3/5"), "line 9: `3/5`");
    refusal("", format!("{VERTICES}f 1 2 -5"), "line 9: `-5`");
    refusal("", format!("\nv 0,5 0 0\n{VERTICES}{FACE}"), "line 2: `0,5` is no number");
    refusal("uv_set: 1", format!("{VERTICES}{FACE}"), "one UV set");
    let mut curved =
        checking(r#"Model("a.obj")"#).with("a.obj", format!("{VERTICES}{FACE}surf 0 1 0 1 1 2 3 4"));
    assert!(warnings(curved.run(1)).contains("free-form surfaces"));
}
