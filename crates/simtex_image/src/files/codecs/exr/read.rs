//! Reading an EXR file block by block into its display window.

use std::io::Cursor;

use exr::block::reader::ChunksReader;
use exr::block::{self, UncompressedBlock};
use exr::error::Error;
use exr::math::Vec2;
use exr::meta::header::Header;

use super::selection::Selection;
use super::{FILE, LAYERS_ATTRIBUTE, layers};
use crate::{DecodeLimits, ImageError, Picture};

pub(crate) fn decode(file: &[u8], layer: Option<&str>, limits: DecodeLimits) -> Result<Picture, ImageError> {
    let reader = block::read(Cursor::new(file), false).map_err(explain)?;
    let layer = layers::choose(reader.headers(), layer)?;
    let part = reader.headers()[layer.part].clone();
    let selection = Selection::new(&part, layer);
    let extent = |size: Vec2<usize>| [size.x() as u64, size.y() as u64, 1];
    let size = limits.admit(extent(part.shared_attributes.display_window.size), selection.pixel)?;
    // Blocks are unpacked with all their channels, also those outside the display window.
    limits.admit_bytes(extent(part.layer_size), part.channels.bytes_per_pixel)?;

    // Gathering the packed blocks first finds a file that is cut short before its picture takes memory.
    let mut chunks = reader.all_chunks(false).map_err(explain)?;
    let packed = chunks.by_ref().collect::<Result<Vec<_>, _>>().map_err(explain)?;

    let mut bytes = selection.pixel.zeros(size);
    let mut covered = 0;
    for chunk in packed.into_iter().filter(|chunk| chunk.layer_index == selection.part) {
        let block = UncompressedBlock::decompress_chunk(chunk, chunks.meta_data(), false).map_err(explain)?;
        if block.index.level == Vec2(0, 0) {
            covered += block.index.pixel_size.area();
            place(&block, &part, &selection, &mut bytes);
        }
    }
    if covered != part.layer_size.area() {
        return Err(ImageError::damaged(FILE, "its blocks do not fill its data window"));
    }
    Ok(Picture::new(size, selection.pixel, bytes).with_strip_layers(strip_layers(&part)))
}

fn strip_layers(part: &Header) -> Option<u32> {
    let (_, value) = part.own_attributes.other.iter().find(|&(name, _)| *name == *LAYERS_ATTRIBUTE)?;
    value.to_i32().ok()?.try_into().ok()
}

/// Copies what the display window shows of a block into the picture's bytes.
fn place(block: &UncompressedBlock, part: &Header, selection: &Selection, bytes: &mut [u8]) {
    let window = part.shared_attributes.display_window;
    let origin = part.own_attributes.layer_position;
    let (width, height) = (window.size.x() as i64, window.size.y() as i64);
    let pixel = selection.pixel;
    let mut sample = Vec::new();
    for line in block.lines(&part.channels) {
        let at = line.location;
        let left = at.position.x() as i64 + i64::from(origin.x()) - i64::from(window.position.x());
        let y = at.position.y() as i64 + i64::from(origin.y()) - i64::from(window.position.y());
        let Some((slot, stored)) = selection.target(at.channel).filter(|_| (0..height).contains(&y)) else {
            continue;
        };
        for x in left.max(0)..(left + at.sample_count as i64).min(width) {
            sample.clear();
            sample.extend_from_slice(&line.value[(x - left) as usize * stored.size()..][..stored.size()]);
            if cfg!(target_endian = "big") {
                sample.reverse();
            }
            if stored != pixel.scalar {
                let value = stored.read(&sample, 0);
                sample.clear();
                pixel.scalar.push(&mut sample, value);
            }
            let start = (y * width + x) as usize * pixel.size() + slot * sample.len();
            bytes[start..][..sample.len()].copy_from_slice(&sample);
        }
    }
}

fn explain(error: Error) -> ImageError {
    match error {
        Error::NotSupported(cause) => ImageError::Unsupported {
            file: FILE,
            cause: cause.into_owned(),
            fix: "save it as a flat RGB image with ZIP compression",
        },
        other => ImageError::damaged(FILE, other),
    }
}
