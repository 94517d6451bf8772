//! Damaged files give an error or a picture within the limits, and never a panic.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use simtex_image::{DecodeLimits, FileFormat, Picture, Reading, Texels};
use wgpu_types::TextureFormat;

use crate::support::{noise, npy_with_header};

const LIMITS: DecodeLimits = DecodeLimits { max_width: 64, max_height: 64, max_bytes: 1 << 16 };

fn sound_files() -> Vec<Vec<u8>> {
    let texels = Texels::new(TextureFormat::Rgba16Uint, [3, 2, 2], noise(96)).unwrap();
    vec![
        texels.encode(FileFormat::Npy).unwrap(),
        #[cfg(feature = "codecs")]
        texels.encode(FileFormat::Png).unwrap(),
        #[cfg(feature = "codecs")]
        texels.encode(FileFormat::Exr).unwrap(),
        #[cfg(feature = "codecs")]
        crate::support::jpeg(&noise(64), 8, Some(b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0")),
        #[cfg(feature = "codecs")]
        crate::support::hdr(
            "-Y 2 +X 8",
            &[2, 2, 0, 8, 136, 1, 136, 2, 136, 3, 136, 128, 9, 9, 9, 9, 1, 1, 1, 7],
        ),
    ]
    .into_iter()
    .chain(artists_files())
    .collect()
}

#[cfg(not(feature = "codecs"))]
fn artists_files() -> Vec<Vec<u8>> {
    Vec::new()
}

#[cfg(feature = "codecs")]
fn artists_files() -> Vec<Vec<u8>> {
    use crate::codecs::{bitmap, dds, ktx2, tiff, webp};
    vec![
        bitmap::tga(10, [3, 1], 32, 8, &[0x81, 1, 2, 3, 4, 0, 5, 6, 7, 8]),
        bitmap::bmp(2, 1, 8, &[1, 2], &[1, 0, 0, 0]),
        dds::dds([5, 3, 2], 2, dds::code(b"DXT5"), 0, &noise(80)),
        ktx2::ktx2(145, [4, 3, 0, 2, 1], 0, "KTXorientation\0ru\0", &[&noise(32), &noise(32)]),
        tiff::tiff(&[(2, 2, &[(262, &[2]), (277, &[4]), (258, &[8; 4])], &[&noise(16)])]),
        tiff::tiff(&[(
            3,
            2,
            &[(258, &[12]), (317, &[2]), (322, &[2]), (323, &[2])],
            &[&noise(6), &noise(6)],
        )]),
        bitmap::tga(2, [2, 1], 16, 1, &noise(4)),
        webp::webp(&noise(64), [4, 4], image_webp::ColorType::Rgba8, &[]),
    ]
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused_or_whole() {
    for file in sound_files() {
        let whole = Picture::decode(&file, LIMITS).unwrap();
        for end in 0..file.len() {
            if let Ok(picture) = Picture::decode(&file[..end], LIMITS) {
                assert_eq!(picture, whole, "{end} bytes of {:?}", &file[..4]);
            }
        }
    }
}

fn check(file: &[u8]) {
    let Ok(picture) = Picture::decode(file, LIMITS) else { return };
    let [width, height, _] = picture.size();
    assert!(width <= LIMITS.max_width && height <= LIMITS.max_height);
    let readings = [Reading::Color, Reading::Raw, Reading::Uint, Reading::Sint];
    for texels in readings.into_iter().filter_map(|reading| picture.to_texels(reading).ok()) {
        assert_eq!(texels.size(), picture.size());
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 6000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn changed_and_missing_bytes(
        mut file in select(sound_files()),
        edits in prop::collection::vec(any::<(Index, u8)>(), 1..4),
        end in prop::option::weighted(0.2, any::<Index>()),
    ) {
        for (place, byte) in edits {
            *place.get_mut(&mut file) = byte;
        }
        check(&file[..end.map_or(file.len(), |end| end.index(file.len()))]);
    }

    #[test]
    fn odd_npy_headers(
        descr in "[<>|=]?[fiubc][1248]",
        order in "True|False",
        shape in prop::collection::vec("[0-5]|[1-4]|[1-4]L|[0-9]{1,21}", 0..6),
        insertion in prop::option::weighted(0.3, (any::<Index>(), "[(){}',:é\\[ -]{1,3}")),
    ) {
        let mut header = format!("{{'descr': '{descr}', 'fortran_order': {order}, 'shape': ({})}}", shape.join(","));
        if let Some((place, text)) = insertion {
            header.insert_str(place.index(header.len()), &text);
        }
        check(&npy_with_header(&header, &noise(512)));
    }
}
