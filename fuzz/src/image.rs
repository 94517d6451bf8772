//! Any bytes are a picture or an error.
#![no_main]

use simtex_image::{DecodeLimits, ImageFile, Reading};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = DecodeLimits { max_width: 512, max_height: 512, max_bytes: 16 << 20 };
    // Only their name tells heights from noise.
    let (name, layer) =
        [("", None), ("", None), ("", Some("Normal")), ("a.r16", None), ("a.r32", None)][bytes.len() % 5];
    if let Ok(picture) = (ImageFile { bytes, name, layer }).decode(limits) {
        let reading = [Reading::Color, Reading::Raw, Reading::Uint, Reading::Sint][bytes.len() % 4];
        _ = picture.to_mips(reading);
        _ = picture.cut_cross().map(|cube| cube.take_layers(2));
    }
});
