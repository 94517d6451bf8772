//! What the samples of one TIFF page mean.

use tiff::tags::{PhotometricInterpretation as Colors, Tag};

use super::samples::{SampleKind, SampleType};
use super::{Decoder, FILE, explain, number, numbers, unsupported};
use crate::ImageError;
use crate::picture::{Channels, Pixel};
use crate::scalar::Scalar;

/// The values of `ExtraSamples` that mark a sample as alpha.
const PREMULTIPLIED_ALPHA: u16 = 1;
const STRAIGHT_ALPHA: u16 = 2;
/// Silicon Graphics' tag for the slices of a volume within one page.
const IMAGE_DEPTH: Tag = Tag::Unknown(32997);

#[derive(PartialEq)]
pub(super) struct Page {
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) pixel: Pixel,
    pub(super) sample: SampleType,
    /// What each stored sample of a pixel is.
    pub(super) roles: Vec<Role>,
    pub(super) is_premultiplied: bool,
    /// The colour of each index.
    palette: Vec<[u8; 3]>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Channel(usize),
    /// Grey, with 0 for white.
    InvertedGrey,
    /// An index into the palette.
    Index,
    Unused,
}

impl Page {
    /// Describes the decoder's current page.
    pub(super) fn new(decoder: &mut Decoder<'_>) -> Result<Self, ImageError> {
        if number(decoder, IMAGE_DEPTH)?.is_some_and(|depth| depth > 1) {
            let cause = "it has several slices in one page".into();
            return Err(ImageError::Unsupported { file: FILE, cause, fix: "save each slice as a page" });
        }
        let (width, height) = decoder.dimensions().map_err(explain)?;
        let sample = SampleType::new(decoder)?;
        let count = number(decoder, Tag::SamplesPerPixel)?.unwrap_or(1) as usize;
        let extras: Vec<u16> = numbers(decoder, Tag::ExtraSamples)?;
        let mut marks = extras.iter().rev().zip((0..count).rev()).map(|(&mark, index)| (index, mark)).rev();
        let marked_alpha = marks.find(|&(_, mark)| matches!(mark, PREMULTIPLIED_ALPHA | STRAIGHT_ALPHA));

        let code = numbers(decoder, Tag::PhotometricInterpretation)?.first().copied();
        let has_bands = (3..=4).contains(&count) && marked_alpha.is_none_or(|(index, _)| index > 1);
        let is_index = sample.kind == SampleKind::Unsigned && sample.bits <= if count == 1 { 16 } else { 8 };
        let rgb = [0, 1, 2].map(Role::Channel);
        let (mut roles, colors) = match code.and_then(Colors::from_u16) {
            Some(Colors::RGB) if count >= 3 => (rgb.to_vec(), 3),
            // Tools for maps and data call any number of bands grey.
            Some(Colors::BlackIsZero) if has_bands => (rgb.to_vec(), 3),
            Some(Colors::BlackIsZero) if count <= 4 => (vec![Role::Channel(0)], 1),
            Some(Colors::WhiteIsZero) if count <= 2 && sample.kind != SampleKind::Signed => {
                (vec![Role::InvertedGrey], 1)
            }
            Some(Colors::RGBPalette) if is_index && (count == 1 || sample.bits == 8) => {
                (vec![Role::Index], 3)
            }
            other => {
                let colors = other.map_or("unknown".to_owned(), |colors| format!("{colors:?}"));
                return Err(unsupported(format!("its colours are {colors}, in {count} samples of {sample}")));
            }
        };
        let palette = if roles == [Role::Index] { palette(decoder, sample.bits)? } else { Vec::new() };

        // Photoshop does not mark its alpha channel, so without a mark the first spare sample is alpha.
        let (alpha, mark) =
            marked_alpha.filter(|&(index, _)| index >= roles.len()).unwrap_or((roles.len(), 0));
        roles.resize(count, Role::Unused);
        if let Some(role) = roles.get_mut(alpha) {
            *role = Role::Channel(colors);
        }
        let pixel = Pixel {
            channels: Channels::of_picture(colors + usize::from(alpha < count)),
            scalar: if palette.is_empty() { sample.scalar() } else { Scalar::U8 },
        };
        Ok(Self {
            width,
            height,
            pixel,
            sample,
            roles,
            is_premultiplied: mark == PREMULTIPLIED_ALPHA,
            palette,
        })
    }

    /// The value of a full channel, if the page has fewer bits than its pixels hold.
    pub(super) fn white(&self) -> Option<u16> {
        (self.pixel.scalar == Scalar::U16).then(|| self.sample.mask() as u16)
    }

    /// Puts one stored sample into the bytes of its pixel.
    pub(super) fn put(&self, role: Role, bits: u64, pixel: &mut [u8]) {
        let (channel, bits) = match role {
            Role::Channel(channel) => (channel, self.sample.widen(bits)),
            Role::InvertedGrey => (0, self.sample.widen_inverted(bits)),
            Role::Index => {
                return pixel[..3].copy_from_slice(self.palette.get(bits as usize).unwrap_or(&[0; 3]));
            }
            Role::Unused => return,
        };
        let size = self.pixel.scalar.size();
        pixel[channel * size..][..size].copy_from_slice(&bits.to_le_bytes()[..size]);
    }
}

/// The file has all the reds, then the greens, then the blues.
fn palette(decoder: &mut Decoder<'_>, bits: u32) -> Result<Vec<[u8; 3]>, ImageError> {
    let (map, count): (Vec<u16>, usize) = (numbers(decoder, Tag::ColorMap)?, 1 << bits);
    if map.len() != 3 * count {
        return Err(ImageError::damaged(FILE, "its palette is incomplete"));
    }
    // They should have 16 bits, but old programs wrote 8.
    let shift = if map.iter().all(|&value| value < 256) { 0 } else { 8 };
    Ok((0..count)
        .map(|index| [0, 1, 2].map(|channel| (map[channel * count + index] >> shift) as u8))
        .collect())
}
