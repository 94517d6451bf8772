//! Radiance files. A channel is its mantissa times 2 to the exponent less 136.

use simtex_image::Reading;

use crate::support::{assert_error, decode, hdr, read, reds, values};

#[test]
fn plain_pixels_are_the_same_for_both_readings() {
    let file = hdr("-Y 1 +X 2", &[128, 64, 32, 131, 9, 9, 9, 0]);
    for reading in [Reading::Color, Reading::Raw] {
        assert_eq!(values(&file, reading), [[4.0, 2.0, 1.0, 1.0], [0.0, 0.0, 0.0, 1.0]]);
    }
}

#[test]
fn runs_of_one_channel_are_unpacked() {
    let file = hdr("-Y 1 +X 8", &[2, 2, 0, 8, 3, 1, 2, 3, 133, 4, 136, 0, 136, 0, 136, 136]);
    assert_eq!(reds(&read(&file, Reading::Raw)), [1.0, 2.0, 3.0, 4.0, 4.0, 4.0, 4.0, 4.0]);
}

#[test]
fn runs_of_whole_pixels_are_unpacked() {
    let file = hdr("-Y 1 +X 259", &[7, 0, 0, 136, 1, 1, 1, 2, 1, 1, 1, 1]);
    assert_eq!(reds(&read(&file, Reading::Raw)), [7.0; 1 + 2 + 256]);
}

#[test]
fn the_axes_may_run_any_way() {
    let data: Vec<u8> = (1..=6).flat_map(|red| [red, 0, 0, 136]).collect();
    for (resolution, expected) in [
        ("-Y 2 +X 3", [1, 2, 3, 4, 5, 6]),
        ("+Y 2 +X 3", [4, 5, 6, 1, 2, 3]),
        ("-Y 2 -X 3", [3, 2, 1, 6, 5, 4]),
        ("+X 3 -Y 2", [1, 3, 5, 2, 4, 6]),
        ("+X 3 +Y 2", [2, 4, 6, 1, 3, 5]),
    ] {
        let texels = read(&hdr(resolution, &data), Reading::Raw);
        assert_eq!(
            (texels.size(), reds(&texels)),
            ([3, 2, 1], expected.map(f64::from).to_vec()),
            "{resolution}"
        );
    }
}

#[test]
fn bad_files_are_explained() {
    assert_error(decode(&hdr("-Y 99999 +X 99999", &[])), "over the limit");
    assert_error(decode(&hdr("-Y 16384 +X 16384", &[0; 8])), "row 0 is incomplete");
    assert_error(decode(&hdr("-Y 1 +X 8", &[2, 2, 0, 8, 137, 0])), "row 0");
    assert_error(decode(&hdr("2 by 2", &[])), "expected a size");
    assert_error(decode(b"#?RADIANCE\nFORMAT=32-bit_rle_xyze\n\n"), "XYZ");
}
