//! Any bytes are a picture or an error.
#![no_main]

use simtex_image::{DecodeLimits, Picture, Reading};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = DecodeLimits { max_width: 512, max_height: 512, max_bytes: 16 << 20 };
    if let Ok(picture) = Picture::decode(bytes, limits) {
        let reading = [Reading::Color, Reading::Raw, Reading::Uint, Reading::Sint][bytes.len() % 4];
        _ = picture.to_texels(reading);
    }
});
