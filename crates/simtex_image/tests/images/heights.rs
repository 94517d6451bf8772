//! Heights without a header.

use simtex_image::{DecodeLimits, ImageError, ImageFile, Picture, Reading};

use crate::support::{assert_error, float_bytes, npy, reds};

fn decode(name: &str, bytes: &[u8]) -> Result<Picture, ImageError> {
    ImageFile { bytes, name, layer: None }.decode(DecodeLimits::default())
}

fn heights(name: &str, bytes: &[u8]) -> Vec<f64> {
    reds(&decode(name, bytes).unwrap().to_texels(Reading::Color).unwrap())
}

#[test]
fn they_are_linear_and_little_endian() {
    let expected = [0.0, 1.0, 32768.0, 65535.0].map(|height: f32| f64::from(height / 65535.0));
    for name in ["a.r16", "maps/a.b.RAW"] {
        assert_eq!(heights(name, &[0, 0, 1, 0, 0, 0x80, 0xff, 0xff]), expected);
    }
    assert_eq!(heights("a.r32", &float_bytes(&[-7.5])), [-7.5]);
}

#[test]
fn they_may_start_like_any_file_but_a_whole_file_is_itself() {
    let like_a_tga = [0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 0, 8];
    for start in [&b"BM"[..], b"#?", b"\xff\xd8\xff", &like_a_tga] {
        let mut file = start.to_vec();
        file.resize(32, 0);
        assert_eq!(decode("a.raw", &file).unwrap().size(), [4, 4, 1]);
    }
    assert_eq!(heights("a.raw", &npy("<f4", "(1, 1)", &float_bytes(&[2.0]))), [2.0]);
}

#[test]
fn what_is_no_square_is_refused() {
    assert_error(decode("a.raw", &[0; 16]), "16 bytes are not a square of 16-bit values");
    assert_error(decode("a.r16", &[]), "empty");
    assert_error(decode("a.bin", &[0; 8]), "not a known kind");
}
