//! TIFF files. Pages become layers, as in a stack of slices.

mod page;

use std::borrow::Cow;
use std::io::Cursor;

use page::Page;
use tiff::TiffError;
use tiff::decoder::Limits;
use tiff::tags::Tag;

use crate::picture::Orientation;
use crate::{DecodeLimits, ImageError, Picture};

const FILE: &str = "TIFF";
/// The bits of `NewSubfileType` that mark a thumbnail or a mask.
const NOT_A_PAGE: u32 = 0b101;

type Decoder<'a> = tiff::decoder::Decoder<Cursor<Cow<'a, [u8]>>>;

pub(super) fn decode(file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    let mut own_limits = Limits::default();
    own_limits.decoding_buffer_size = limits.max_bytes.try_into().unwrap_or(usize::MAX);
    own_limits.intermediate_buffer_size = own_limits.intermediate_buffer_size.max(file.len());
    let mut decoder = Decoder::new(Cursor::new(file.into())).map_err(explain)?.with_limits(own_limits);
    let code = decoder.find_tag_unsigned(Tag::Orientation).ok().flatten();
    let orientation = code.map(Orientation::of_code).unwrap_or_default();
    let mut directory = 0;
    let page = Page::new(&mut decoder, directory)?;

    let (mut size, mut bytes) = ([page.width, page.height, 0], Vec::new());
    loop {
        size[2] += 1;
        limits.admit(orientation.upright_size(size).map(u64::from), page.pixel)?;
        limits.admit_bytes(
            [page.width.into(), page.height.into(), 1],
            page.samples * page.pixel.scalar.size(),
        )?;
        let pixels = page.read(&mut decoder)?;
        if bytes.is_empty() {
            bytes = pixels;
        } else {
            bytes.extend(pixels);
        }
        if !next_page(&mut decoder, &mut directory).map_err(explain)? {
            return Ok(orientation.apply(Picture::new(size, page.pixel, bytes)));
        }
        if Page::new(&mut decoder, directory)? != page {
            let cause = "its pages differ in size or type".into();
            return Err(ImageError::Unsupported { file: FILE, cause, fix: "save each page as its own file" });
        }
    }
}

fn next_page(decoder: &mut Decoder<'_>, directory: &mut usize) -> Result<bool, TiffError> {
    while decoder.more_images() {
        decoder.next_image()?;
        *directory += 1;
        if decoder.find_tag_unsigned(Tag::NewSubfileType)?.unwrap_or(0u32) & NOT_A_PAGE == 0 {
            return Ok(true);
        }
    }
    Ok(false)
}

fn explain(error: TiffError) -> ImageError {
    match error {
        TiffError::UnsupportedError(cause) => unsupported(cause.to_string()),
        other => ImageError::damaged(FILE, other),
    }
}

fn unsupported(cause: String) -> ImageError {
    let fix = "save it as grey or RGB with 8, 16 or 32 bits a channel, and with LZW, ZIP or no compression";
    ImageError::Unsupported { file: FILE, cause, fix }
}
