//! TIFF files. Pages become layers, as in a stack of slices.
//!
//! The `tiff` crate reads the tags, and the pixels are unpacked here. As of 0.11 the crate refuses palettes and odd
//! depths, needs C for Zstandard, ignores the fill order, and panics on some tiles in planes.

mod chunks;
mod compression;
mod page;
mod samples;

use std::io::Cursor;

use chunks::Chunks;
use page::Page;
use tiff::TiffError;
use tiff::tags::Tag;

use crate::picture::{Orientation, Premultiplied};
use crate::{DecodeLimits, ImageError, Picture};

const FILE: &str = "TIFF";
/// The bits of `NewSubfileType` that mark a thumbnail or a mask.
const NOT_A_PAGE: u32 = 0b101;

type Decoder<'a> = tiff::decoder::Decoder<Cursor<&'a [u8]>>;

pub(super) fn decode(file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    let mut decoder = Decoder::new(Cursor::new(file)).map_err(explain)?;
    // Some programs put a thumbnail first. It is the picture only if there is no other.
    if !is_page(&mut decoder)? && !next_page(&mut decoder)? {
        decoder = Decoder::new(Cursor::new(file)).map_err(explain)?;
    }
    let code = decoder.find_tag_unsigned(Tag::Orientation).ok().flatten();
    let orientation = code.map(Orientation::of_code).unwrap_or_default();
    let page = Page::new(&mut decoder)?;

    let (mut size, mut bytes) = ([page.width, page.height, 0], Vec::new());
    loop {
        size[2] += 1;
        limits.admit(orientation.upright_size(size).map(u64::from), page.pixel)?;
        let chunks = Chunks::new(&mut decoder, file, &page, limits)?;
        let start = bytes.len();
        bytes.resize(start + page.width as usize * page.height as usize * page.pixel.size(), 0);
        chunks.read(&page, &mut bytes[start..])?;
        if !next_page(&mut decoder)? {
            break;
        }
        if Page::new(&mut decoder)? != page {
            let cause = "its pages differ in size or type".into();
            return Err(ImageError::Unsupported { file: FILE, cause, fix: "save each page as its own file" });
        }
    }
    let picture = Picture::new(size, page.pixel, bytes)
        .with_white(page.white())
        .with_premultiplied(page.is_premultiplied.then_some(Premultiplied::Stored));
    Ok(orientation.apply(picture))
}

fn is_page(decoder: &mut Decoder<'_>) -> Result<bool, ImageError> {
    Ok(number(decoder, Tag::NewSubfileType)?.unwrap_or(0) & NOT_A_PAGE == 0)
}

/// Goes on to the next page, if there is one.
fn next_page(decoder: &mut Decoder<'_>) -> Result<bool, ImageError> {
    while decoder.more_images() {
        decoder.next_image().map_err(explain)?;
        if is_page(decoder)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The values of a tag of the current page, or none.
fn numbers<T: TryFrom<u64>>(decoder: &mut Decoder<'_>, tag: Tag) -> Result<Vec<T>, ImageError> {
    Ok(decoder.find_tag_unsigned_vec(tag).map_err(explain)?.unwrap_or_default())
}

/// The first value of a tag. Of those that have one for each sample, the crate has checked that all are alike.
fn number(decoder: &mut Decoder<'_>, tag: Tag) -> Result<Option<u32>, ImageError> {
    Ok(numbers(decoder, tag)?.first().copied())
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
