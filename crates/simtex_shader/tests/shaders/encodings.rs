//! Files as editors save them.

use std::task::Poll;

use proptest::prelude::*;
use simtex_shader::Shader;
use simtex_shader::text::{TextError, decode};

use crate::common::{PLANE, main_with, refused, samples};

/// The text in each Unicode encoding, with and without a byte-order mark, with each line ending.
fn saved(text: &str) -> Vec<Vec<u8>> {
    let texts = ["\n", "\r\n", "\r"].map(|ending| text.replace('\n', ending));
    let texts = texts.into_iter().flat_map(|text| [format!("\u{feff}{text}"), text]);
    let encode = |text: String| {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), text.as_bytes().to_vec()]
    };
    texts.flat_map(encode).collect()
}

#[test]
fn every_encoding_and_line_ending_gives_the_same_text() {
    for text in samples("// [a-z \t\né水🌊]{0,40}const a = 1;\n?", 50) {
        saved(&text).iter().for_each(|bytes| assert_eq!(decode(bytes).as_ref(), Ok(&text), "{bytes:?}"));
    }
    assert_eq!(decode(b"a\r\r\nb\n\rc\rd\n").unwrap(), "a\n\nb\n\nc\nd\n");
    assert_eq!(decode(b"").unwrap(), "");
}

#[test]
fn an_error_keeps_its_line_and_column() {
    for bytes in saved(&format!("// Größe\n{}", main_with("return oops;"))) {
        let mut read = |_: &str| Poll::Ready(Ok(bytes.as_slice().into()));
        let Poll::Ready(shader) = Shader::load("test.wgsl", &Default::default(), &mut read) else {
            panic!("pending")
        };
        refused(shader.and_then(|shader| shader.pass("main", None, PLANE)), &["test.wgsl:4:8"]);
    }
}

#[test]
fn windows_1252_leaves_the_utf_8_around_it_alone() {
    assert_eq!(decode(b"// 90\xb0 \x93caf\xe9\x94 \x80\x85\r\n").unwrap(), "// 90° “café” €…\n");
    assert_eq!(decode(&["水 // ".as_bytes(), b"\xe9\r\xe9\n"].concat()).unwrap(), "水 // é\né\n");
}

#[test]
fn what_is_not_text_is_named() {
    assert_eq!(decode(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"), Err(TextError::Binary { line: 2 }));
    assert_eq!(decode(b"\xff\xfe\0\0a\0\0\0"), Err(TextError::Utf32));
    assert_eq!(decode(b"\xff\xfea\0b"), Err(TextError::BrokenUtf16));
    assert_eq!(decode(b"\xfe\xff\xd8\x00\0a"), Err(TextError::BrokenUtf16));
}

#[test]
fn no_bytes_give_a_carriage_return_or_a_zero() {
    let byte = prop_oneof![any::<u8>(), prop::sample::select(&b"\0\r\n\xff\xfea"[..])];
    for bytes in samples(prop::collection::vec(byte, 0..12), 2000) {
        assert!(!decode(&bytes).is_ok_and(|text| text.contains(['\r', '\0'])), "{bytes:?}");
    }
}
