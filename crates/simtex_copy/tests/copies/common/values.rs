//! A texture as numbers: the model that filtering and converting operations are held against.

use wgpu::TextureFormat::{self, *};

use super::{Gpu, Image, Random, Spec};

pub type Texel = [f64; 4];

/// The texels of each mip as a shader would see them.
#[derive(Clone)]
pub struct Values {
    pub spec: Spec,
    mips: Vec<Vec<Texel>>,
}

impl Values {
    /// Noise that is safe to compute with: floats between 0 and 2, and 32-bit integers beyond an `f32`.
    pub fn noise(random: &mut Random, spec: Spec) -> Image {
        Image::from_fn(spec, |_, count| match spec.format {
            R32Float | Rgba32Float => {
                (0..count / 4).flat_map(|_| (random.within(0..=2000) as f32 / 1e3).to_le_bytes()).collect()
            }
            Rgba16Float => {
                (0..count / 2).flat_map(|_| (random.within(0x2000..=0x4000) as u16).to_le_bytes()).collect()
            }
            Rgba32Uint => {
                (0..count / 4).flat_map(|_| (4_000_000_000 + random.within(0..=999)).to_le_bytes()).collect()
            }
            _ => random.bytes(count),
        })
    }

    pub fn of(image: &Image) -> Self {
        let (spec, plane) = (image.spec, &image.planes[0]);
        let mip =
            |bytes: &Vec<u8>| bytes.chunks(plane.block_bytes).map(|it| decode(spec.format, it)).collect();
        Self { spec, mips: plane.mips.iter().map(mip).collect() }
    }

    pub fn get(&self, mip: u32, at: [u32; 3]) -> Texel {
        self.mips[mip as usize][self.index(mip, at)]
    }

    pub fn set(&mut self, mip: u32, at: [u32; 3], texel: Texel) {
        let index = self.index(mip, at);
        self.mips[mip as usize][index] = texel;
    }

    pub fn mean(&self, mip: u32, channel: usize) -> f64 {
        let texels = &self.mips[mip as usize];
        texels.iter().map(|texel| texel[channel]).sum::<f64>() / texels.len() as f64
    }

    /// Checks that `texture` holds these values, as nearly as its format can.
    #[track_caller]
    pub fn assert_in(&self, gpu: &mut Gpu, texture: &wgpu::Texture, context: &str) {
        let (format, actual) = (self.spec.format, Self::of(&gpu.download(texture, self.spec)));
        for (mip, (actual, expected)) in actual.mips.iter().zip(&self.mips).enumerate() {
            for (index, (actual, expected)) in actual.iter().zip(expected).enumerate() {
                let close = |channel: usize| is_close(format, channel, actual[channel], expected[channel]);
                assert!(
                    (0..format.components().into()).all(close),
                    "texel {index} of mip {mip} is {actual:?}, not {expected:?}: {context}"
                );
            }
        }
    }

    fn index(&self, mip: u32, [x, y, z]: [u32; 3]) -> usize {
        let [width, height, _] = self.spec.texels(mip);
        ((z * height + y) * width + x) as usize
    }
}

fn decode(format: TextureFormat, bytes: &[u8]) -> Texel {
    let word = |channel: usize| bytes.as_chunks::<4>().0[channel];
    let unorm = |channel: usize| f64::from(bytes[channel]) / 255.0;
    let channel = |channel: usize| match format {
        _ if channel >= format.components().into() => f64::from(channel == 3),
        Rgba8UnormSrgb if channel < 3 => srgb_to_linear(unorm(channel)),
        Bgra8Unorm => unorm([2, 1, 0, 3][channel]),
        R8Unorm | Rgba8Unorm | Rgba8UnormSrgb => unorm(channel),
        Rgba8Sint => (bytes[channel] as i8).into(),
        Rgba32Uint => u32::from_le_bytes(word(channel)).into(),
        R32Float | Rgba32Float => f32::from_le_bytes(word(channel)).into(),
        Rgba16Float => half(u16::from_le_bytes(bytes.as_chunks().0[channel])),
        _ => panic!("the model has no {format:?}"),
    };
    [0, 1, 2, 3].map(channel)
}

/// Whether `actual` is `expected` rounded to the format. Vulkan lets a conversion be 0.6 steps off.
fn is_close(format: TextureFormat, channel: usize, actual: f64, expected: f64) -> bool {
    let clamped = expected.clamp(0.0, 1.0);
    match format {
        // Drivers approximate the sRGB curve in both directions.
        Rgba8UnormSrgb if channel < 3 => {
            (linear_to_srgb(actual) - linear_to_srgb(clamped)).abs() < 1.5 / 255.0
        }
        R8Unorm | Rgba8Unorm | Rgba8UnormSrgb | Bgra8Unorm => (actual - clamped).abs() < 1.0 / 255.0,
        Rgba8Sint | Rgba32Uint => (actual - expected).abs() < 0.501,
        Rgba16Float => (actual - expected).abs() < 2e-3,
        _ => (actual - expected).abs() < 1e-5,
    }
}

/// A finite, positive 16-bit float.
fn half(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10), f64::from(bits & 1023) / 1024.0);
    (fraction + f64::from(exponent > 0)) * 2f64.powi(exponent.max(1) - 15)
}

fn srgb_to_linear(value: f64) -> f64 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

fn linear_to_srgb(value: f64) -> f64 {
    if value <= 0.0031308 { value * 12.92 } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }
}
