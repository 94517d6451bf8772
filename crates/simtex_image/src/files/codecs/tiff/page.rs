//! One page of a TIFF file.

use tiff::ColorType;
use tiff::tags::{ByteOrder, PhotometricInterpretation, Tag};

use super::{Decoder, FILE, explain, unsupported};
use crate::ImageError;
use crate::picture::{Channels, Pixel};
use crate::scalar::Scalar;

#[derive(PartialEq)]
pub(super) struct Page {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) pixel: Pixel,
    /// The stored samples of a pixel. The first one after its colours is alpha, and any others are dropped.
    pub(super) samples: usize,
    /// Of one stored sample.
    bits: u8,
    /// The bytes of the pixel for each value of a sample, if the samples are indices or have under 8 bits.
    palette: Option<Vec<u8>>,
}

impl Page {
    /// Describes the decoder's current page, which is the file's directory number `index`.
    pub(super) fn new(decoder: &mut Decoder<'_>, index: usize) -> Result<Self, ImageError> {
        let (width, height) = decoder.dimensions().map_err(explain)?;
        let samples = usize::from(first_value(decoder, Tag::SamplesPerPixel)?);
        let kind = PhotometricInterpretation::from_u16(first_value(decoder, Tag::PhotometricInterpretation)?);
        let (is_rgb, is_indexed) = (
            kind == Some(PhotometricInterpretation::RGB),
            kind == Some(PhotometricInterpretation::RGBPalette),
        );
        if is_indexed || (is_rgb && samples > 3) {
            relabel_as_grey(decoder)
                .ok_or_else(|| ImageError::damaged(FILE, "its directory is incomplete"))?;
            decoder.seek_to_image(index).map_err(explain)?;
        }
        let (count, bits) = match decoder.colortype().map_err(explain)? {
            ColorType::Gray(bits) => (1, bits),
            ColorType::RGB(bits) => (3, bits),
            ColorType::Multiband { bit_depth, .. } if (2..=4).contains(&samples) || is_rgb => {
                (samples.min(4), bit_depth)
            }
            other => return Err(unsupported(format!("its colours are {other:?}"))),
        };
        let scalar = scalar(first_value(decoder, Tag::SampleFormat)?, bits)
            .filter(|&scalar| if is_indexed || bits < 8 { (scalar, count) == (Scalar::U8, 1) } else { true })
            .ok_or_else(|| unsupported(format!("it has {samples} samples of {bits} bits")))?;
        let palette = match bits {
            _ if is_indexed => Some(color_map(decoder, bits)?),
            ..8 => Some((0..=u8::MAX).step_by(255 / ((1 << bits) - 1)).collect()),
            _ => None,
        };
        let channels = if is_indexed { Channels::Rgb } else { Channels::of_picture(count) };
        Ok(Self { width, height, pixel: Pixel { channels, scalar }, samples, bits, palette })
    }

    pub(super) fn read(&self, decoder: &mut Decoder<'_>) -> Result<Vec<u8>, ImageError> {
        if data_end(decoder)? > decoder.inner().get_ref().len() as u64 {
            return Err(ImageError::damaged(FILE, "it ends before the picture does"));
        }
        let layout = decoder.image_buffer_layout().map_err(explain)?;
        let mut stored = vec![0; layout.complete_len];
        decoder.read_image_bytes(&mut stored).map_err(explain)?;
        if cfg!(target_endian = "big") {
            self.pixel.scalar.swap_bytes(&mut stored);
        }
        Ok(match &self.palette {
            Some(palette) => self.look_up(&stored, palette),
            None if layout.planes == 1 && self.samples == self.pixel.channels.count() => stored,
            None => self.gather(&stored, layout.planes > 1),
        })
    }

    /// Each row starts on a byte.
    fn look_up(&self, packed: &[u8], palette: &[u8]) -> Vec<u8> {
        let (width, bits, step) = (self.width as usize, usize::from(self.bits), self.pixel.size());
        let index = |row: &[u8], bit: usize| usize::from(row[bit / 8] << (bit % 8) >> (8 - bits));
        let rows = packed.chunks_exact((width * bits).div_ceil(8));
        let indices = rows.flat_map(|row| (0..width).map(move |x| index(row, x * bits)));
        indices.flat_map(|index| &palette[index * step..][..step]).copied().collect()
    }

    fn gather(&self, stored: &[u8], is_planar: bool) -> Vec<u8> {
        let (pixels, step) = (self.width as usize * self.height as usize, self.pixel.scalar.size());
        let (pixel_stride, channel_stride) = if is_planar { (1, pixels) } else { (self.samples, 1) };
        let places = (0..pixels).flat_map(|pixel| {
            (0..self.pixel.channels.count())
                .map(move |channel| pixel * pixel_stride + channel * channel_stride)
        });
        places.flat_map(|place| &stored[place * step..][..step]).copied().collect()
    }
}

/// The tags that this is used for all default to 1.
fn first_value(decoder: &mut Decoder<'_>, tag: Tag) -> Result<u16, ImageError> {
    let values = decoder.find_tag_unsigned_vec(tag).map_err(explain)?;
    Ok(values.and_then(|values| values.first().copied()).unwrap_or(1))
}

/// The formats are unsigned, signed and float.
fn scalar(format: u16, bits: u8) -> Option<Scalar> {
    Some(match (format, bits) {
        (1, 1 | 2 | 4 | 8) => Scalar::U8,
        (1, 16) => Scalar::U16,
        (1, 32) => Scalar::U32,
        (2, 8) => Scalar::I8,
        (2, 16) => Scalar::I16,
        (2, 32) => Scalar::I32,
        (3, 16) => Scalar::F16,
        (3, 32) => Scalar::F32,
        (3, 64) => Scalar::F64,
        _ => return None,
    })
}

/// The file has all the reds, then the greens, then the blues, in 16 bits.
fn color_map(decoder: &mut Decoder<'_>, bits: u8) -> Result<Vec<u8>, ImageError> {
    let (map, count) = (decoder.get_tag_u16_vec(Tag::ColorMap).map_err(explain)?, 1 << bits);
    if map.len() != 3 * count {
        return Err(ImageError::damaged(FILE, "its palette is incomplete"));
    }
    Ok((0..count)
        .flat_map(|index| [0, 1, 2].map(|channel| (map[channel * count + index] >> 8) as u8))
        .collect())
}

/// Where the page's last strip or tile ends in the file.
fn data_end(decoder: &mut Decoder<'_>) -> Result<u64, ImageError> {
    let mut end = 0;
    for tags in [[Tag::StripOffsets, Tag::StripByteCounts], [Tag::TileOffsets, Tag::TileByteCounts]] {
        let [offsets, lengths] = tags.map(|tag| decoder.find_tag_unsigned_vec::<u64>(tag).map_err(explain));
        let chunks = offsets?.into_iter().flatten().zip(lengths?.into_iter().flatten());
        end = chunks.map(|(offset, length)| offset.saturating_add(length)).fold(end, u64::max);
    }
    Ok(end)
}

/// Makes the decoder give every sample of the current page as it is stored, which it does only for grey.
///
/// As of `tiff` 0.11 it refuses palettes. It also drops an extra channel that is not marked as alpha, which is how
/// Photoshop saves one, and then undoes the predictor with the wrong stride.
fn relabel_as_grey(decoder: &mut Decoder<'_>) -> Option<()> {
    let directory = usize::try_from(decoder.ifd_pointer()?.0).ok()?;
    let is_little = decoder.byte_order() == ByteOrder::LittleEndian;
    let short = |value: u16| if is_little { value.to_le_bytes() } else { value.to_be_bytes() };
    let file = decoder.inner().get_mut().to_mut();
    // The sizes of the count of entries, of an entry, and of its value. BigTIFF has the version 43.
    let (count, entry, value) = if file.get(2..4)? == short(43) { (8, 20, 8) } else { (2, 12, 4) };
    // The tag, and the type of 16 bits.
    let start = [short(Tag::PhotometricInterpretation.to_u16()), short(3)].concat();
    let found =
        file.get_mut(directory + count..)?.chunks_exact_mut(entry).find(|bytes| bytes.starts_with(&start))?;
    found[entry - value..][..2].copy_from_slice(&short(PhotometricInterpretation::BlackIsZero.to_u16()));
    Some(())
}
