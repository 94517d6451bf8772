//! The strips or tiles of a TIFF page. A strip is a tile that is as wide as the page.

use std::borrow::Cow;

use tiff::tags::{ByteOrder, Tag};

use super::compression::Compression;
use super::page::{Page, Role};
use super::samples::{Predictor, RowFormat};
use super::{Decoder, FILE, number, numbers};
use crate::{DecodeLimits, ImageError};

pub(super) struct Chunks<'a> {
    /// The bytes of each, in reading order and plane after plane. One that the file leaves out has none.
    packed: Vec<&'a [u8]>,
    width: usize,
    height: usize,
    row_bytes: usize,
    row: RowFormat,
    compression: Compression,
    /// The lowest bit of each byte comes first.
    has_reversed_bits: bool,
    /// The sample that fills a chunk which the file leaves out, as sparse maps do.
    no_data: u64,
}

impl<'a> Chunks<'a> {
    /// Finds the chunks of the decoder's current page, and checks that they are within the file and the limits.
    pub(super) fn new(
        decoder: &mut Decoder<'_>,
        file: &'a [u8],
        page: &Page,
        limits: DecodeLimits,
    ) -> Result<Self, ImageError> {
        let is_tiled = !numbers::<u64>(decoder, Tag::TileOffsets)?.is_empty();
        let (width, height, [offsets, lengths]) = if is_tiled {
            let (width, height) = (number(decoder, Tag::TileWidth)?, number(decoder, Tag::TileLength)?);
            (width, height, [Tag::TileOffsets, Tag::TileByteCounts])
        } else {
            (None, number(decoder, Tag::RowsPerStrip)?, [Tag::StripOffsets, Tag::StripByteCounts])
        };
        let (width, height) = (width.unwrap_or(page.width).max(1), height.unwrap_or(page.height).max(1));
        let is_planar = number(decoder, Tag::PlanarConfiguration)? == Some(2);
        let (planes, stride) = if is_planar { (page.roles.len(), 1) } else { (1, page.roles.len()) };

        // A row starts on a byte. Tiles are unpacked with what they hold past the right edge.
        let row_bytes = (u64::from(width) * stride as u64 * u64::from(page.sample.bits)).div_ceil(8);
        let rows = [page.width.div_ceil(width).into(), page.height.into(), planes as u64];
        limits.admit_total(rows.into_iter().fold(row_bytes, u64::saturating_mul))?;

        let slice = |(offset, length): (usize, usize)| {
            file.get(offset..)?.get(..length).filter(|bytes| offset == 0 || !bytes.is_empty())
        };
        let places = numbers(decoder, offsets)?.into_iter().zip(numbers(decoder, lengths)?);
        let packed = places.map(slice).collect::<Option<_>>();
        let predictor = match number(decoder, Tag::Predictor)? {
            Some(2) => Predictor::Samples,
            Some(3) if page.sample.bits.is_multiple_of(8) => Predictor::Bytes,
            Some(3) => return Err(ImageError::damaged(FILE, "its predictor is for floats")),
            _ => Predictor::None,
        };
        let is_little_endian = decoder.byte_order() == ByteOrder::LittleEndian;
        let no_data =
            decoder.get_tag_ascii_string(Tag::GdalNodata).ok().and_then(|text| text.trim().parse().ok());
        Ok(Self {
            packed: packed.ok_or_else(|| ImageError::damaged(FILE, "it ends before the picture does"))?,
            width: width as usize,
            height: height as usize,
            row_bytes: row_bytes as usize,
            row: RowFormat { sample: page.sample, stride, predictor, is_little_endian },
            compression: Compression::new(numbers(decoder, Tag::Compression)?.first().copied().unwrap_or(1))?,
            has_reversed_bits: number(decoder, Tag::FillOrder)? == Some(2),
            no_data: no_data.map_or(0, |number| page.sample.of_number(number)),
        })
    }

    /// Fills the page's pixels.
    pub(super) fn read(&self, page: &Page, pixels: &mut [u8]) -> Result<(), ImageError> {
        let (step, pitch) = (page.pixel.size(), page.width as usize * page.pixel.size());
        let (mut chunks, mut rows) = (self.packed.iter(), Vec::new());
        let mut samples = vec![0; self.width.min(page.width as usize) * self.row.stride];
        for roles in page.roles.chunks(self.row.stride) {
            for band in pixels.chunks_mut(pitch.saturating_mul(self.height)) {
                for left in (0..page.width as usize).step_by(self.width) {
                    let packed = chunks.next().ok_or_else(|| ImageError::damaged(FILE, "it lacks a tile"))?;
                    rows.resize(band.len() / pitch * self.row_bytes, 0);
                    self.unpack(packed, &mut rows)?;
                    for (row, line) in rows.chunks_exact_mut(self.row_bytes).zip(band.chunks_exact_mut(pitch))
                    {
                        if packed.is_empty() {
                            samples.fill(self.no_data);
                        } else {
                            self.row.read(row, &mut samples);
                        }
                        put_row(page, roles, &samples, &mut line[left * step..]);
                    }
                }
            }
        }
        Ok(())
    }

    fn unpack(&self, packed: &[u8], rows: &mut [u8]) -> Result<(), ImageError> {
        if packed.is_empty() {
            return Ok(());
        }
        let packed: Cow<'_, [u8]> = match self.has_reversed_bits {
            true => packed.iter().map(|byte| byte.reverse_bits()).collect(),
            false => packed.into(),
        };
        self.compression.unpack(&packed, rows)
    }
}

/// Samples past the end of `line` are a tile's padding.
fn put_row(page: &Page, roles: &[Role], samples: &[u64], line: &mut [u8]) {
    for (samples, pixel) in samples.chunks_exact(roles.len()).zip(line.chunks_exact_mut(page.pixel.size())) {
        roles.iter().zip(samples).for_each(|(&role, &sample)| page.put(role, sample, pixel));
    }
}
