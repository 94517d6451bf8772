//! Turning a picture into RGBA texels that any adapter can sample.

use half::f16;
use wgpu_types::TextureFormat;

use super::Picture;
use crate::extent::texel_count;
use crate::scalar::Scalar;
use crate::{ImageError, Texels, srgb};

/// What the numbers in a file are taken to mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reading {
    /// A picture: unsigned colours of up to 16 bits are sRGB, and a shader reads them as linear light.
    /// Files that say that they are linear are read as `Raw`.
    Color,
    /// Data: unsigned values of up to 16 bits run from 0 to 1, with no curve.
    Raw,
    /// The stored integers, for a `u32` texture.
    Uint,
    /// The stored integers, for an `i32` texture.
    Sint,
}

impl Picture {
    /// The largest mip of [`to_mips`](Self::to_mips), which has the same errors.
    pub fn to_texels(&self, reading: Reading) -> Result<Texels, ImageError> {
        self.to_mips(reading)?.into_iter().next().ok_or(ImageError::Empty)
    }

    /// Each mip as RGBA texels, in the smallest format that loses nothing and needs no optional wgpu feature.
    ///
    /// | Reading | File | Format |
    /// |---|---|---|
    /// | `Color` | 8 bits | `Rgba8UnormSrgb` |
    /// | `Raw` | 8 bits | `Rgba8Unorm` |
    /// | `Color`, `Raw` | any other | `Rgba16Float` if that holds every value, else `Rgba32Float` |
    /// | `Uint`, `Sint` | any | the narrowest integer format that holds every value |
    ///
    /// # Errors
    /// If the reading is `Uint` or `Sint` and a value is not a whole number of that 32-bit type.
    pub fn to_mips(&self, reading: Reading) -> Result<Vec<Texels>, ImageError> {
        let reading = if self.is_linear && reading == Reading::Color { Reading::Raw } else { reading };
        let white = self.white.map_or(1.0, f64::from);
        match (reading, self.pixel.scalar) {
            (Reading::Color, Scalar::U8) => self.to_bytes(TextureFormat::Rgba8UnormSrgb),
            (Reading::Raw, Scalar::U8) => self.to_bytes(TextureFormat::Rgba8Unorm),
            (Reading::Color, Scalar::U16) => self.to_floats(|rgba| {
                let [r, g, b, a] = rgba.map(|value| value / white);
                [srgb::to_linear(r), srgb::to_linear(g), srgb::to_linear(b), a]
            }),
            (Reading::Raw, Scalar::U16) => self.to_floats(|rgba| rgba.map(|value| value / white)),
            (Reading::Color | Reading::Raw, _) => self.to_floats(|rgba| rgba),
            (Reading::Uint, _) => self.to_integers("u32", &UNSIGNED),
            (Reading::Sint, _) => self.to_integers("i32", &SIGNED),
        }
    }

    fn to_bytes(&self, format: TextureFormat) -> Result<Vec<Texels>, ImageError> {
        let mut bytes = Vec::with_capacity(self.pixels().len() * 4);
        for pixel in self.pixels() {
            bytes.extend_from_slice(&self.pixel.channels.to_rgba(u8::MAX, |channel| pixel[channel]));
        }
        self.split(format, bytes)
    }

    fn to_floats(&self, convert: impl Fn([f64; 4]) -> [f64; 4]) -> Result<Vec<Texels>, ImageError> {
        let opaque = self.white.map_or(1.0, f64::from);
        let values = || self.rgba(opaque).flat_map(&convert);
        if self.pixel.scalar == Scalar::F16 || values().all(is_half) {
            self.pack(TextureFormat::Rgba16Float, Scalar::F16, values())
        } else {
            self.pack(TextureFormat::Rgba32Float, Scalar::F32, values())
        }
    }

    fn to_integers(
        &self,
        wanted: &'static str,
        formats: &[IntegerFormat; 3],
    ) -> Result<Vec<Texels>, ImageError> {
        let mut choice = 0;
        for value in self.rgba(1.0).flatten() {
            let wider = formats[choice..].iter().position(|format| format.holds(value));
            choice += wider.ok_or(ImageError::NotAnInteger { value, wanted })?;
        }
        self.pack(formats[choice].format, formats[choice].scalar, self.rgba(1.0).flatten())
    }

    fn rgba(&self, opaque: f64) -> impl Iterator<Item = [f64; 4]> {
        let layout = self.pixel;
        self.pixels()
            .map(move |pixel| layout.channels.to_rgba(opaque, |channel| layout.scalar.read(pixel, channel)))
    }

    fn pack(
        &self,
        format: TextureFormat,
        scalar: Scalar,
        values: impl Iterator<Item = f64>,
    ) -> Result<Vec<Texels>, ImageError> {
        let mut bytes = Vec::with_capacity(self.pixels().len() * 4 * scalar.size());
        values.for_each(|value| scalar.push(&mut bytes, value));
        self.split(format, bytes)
    }

    /// Cuts the small mips off the end, so that the largest is not copied.
    fn split(&self, format: TextureFormat, mut bytes: Vec<u8>) -> Result<Vec<Texels>, ImageError> {
        let texel_bytes = bytes.len() / self.pixels().len();
        let mut smaller = &bytes.split_off(texel_count(self.size()) * texel_bytes)[..];
        let mut mips = vec![Texels::new(format, self.size(), bytes)?];
        for size in self.extent.mips().skip(1) {
            let (mip, rest) = smaller.split_at(texel_count(size) * texel_bytes);
            mips.push(Texels::new(format, size, mip.to_vec())?);
            smaller = rest;
        }
        Ok(mips)
    }
}

fn is_half(value: f64) -> bool {
    value.is_nan() || f16::from_f64(value).to_f64() == value
}

struct IntegerFormat {
    format: TextureFormat,
    scalar: Scalar,
    min: f64,
    max: f64,
}

impl IntegerFormat {
    const fn new(format: TextureFormat, scalar: Scalar, min: i32, max: u32) -> Self {
        Self { format, scalar, min: min as f64, max: max as f64 }
    }

    fn holds(&self, value: f64) -> bool {
        (self.min..=self.max).contains(&value) && value.fract() == 0.0
    }
}

const UNSIGNED: [IntegerFormat; 3] = [
    IntegerFormat::new(TextureFormat::Rgba8Uint, Scalar::U8, 0, 0xff),
    IntegerFormat::new(TextureFormat::Rgba16Uint, Scalar::U16, 0, 0xffff),
    IntegerFormat::new(TextureFormat::Rgba32Uint, Scalar::U32, 0, 0xffff_ffff),
];

const SIGNED: [IntegerFormat; 3] = [
    IntegerFormat::new(TextureFormat::Rgba8Sint, Scalar::I8, -0x80, 0x7f),
    IntegerFormat::new(TextureFormat::Rgba16Sint, Scalar::I16, -0x8000, 0x7fff),
    IntegerFormat::new(TextureFormat::Rgba32Sint, Scalar::I32, -0x8000_0000, 0x7fff_ffff),
];
