//! Without the `codecs` feature, its formats say what is missing.

use std::time::Duration;

use simtex_image::{FileFormat, GifWriter, Texels};
use wgpu_types::TextureFormat;

use crate::support::{assert_error, decode};

#[test]
fn the_error_names_the_feature() {
    let texels = Texels::new(TextureFormat::R8Unorm, [1, 1, 1], vec![0]).unwrap();
    for format in [FileFormat::Png, FileFormat::Exr, FileFormat::Gif, FileFormat::Ktx2] {
        assert_error(texels.encode(format), "`codecs`");
    }
    for start in [&b"\x89PNG"[..], b"\xff\xd8\xff", b"\x76\x2f\x31\x01", b"#?RADIANCE", b"BM", b"DDS "] {
        assert_error(decode(start), "`codecs`");
    }
    let folder = tempfile::tempdir().unwrap();
    assert_error(GifWriter::create(folder.path().join("a.gif"), Duration::ZERO), "`codecs`");
}
