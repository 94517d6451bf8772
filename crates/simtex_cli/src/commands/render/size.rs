//! `--size`, which scales what is written and leaves the simulation alone.

use std::str::FromStr;

use anyhow::{Result, anyhow};
use simtex::TextureData;

/// As large as a texture gets.
const MAX_SIDE: u32 = 16_384;
/// The most bytes in a scaled texture.
const MAX_BYTES: u64 = 4 << 30;

#[derive(Clone, Copy)]
pub struct Size {
    width: u32,
    height: u32,
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let side = |text: &str| text.parse().ok().filter(|side| (1..=MAX_SIDE).contains(side));
        let size = text.split_once(['x', 'X']).and_then(|(width, height)| side(width).zip(side(height)));
        let (width, height) =
            size.ok_or_else(|| format!("write a width and a height from 1 to {MAX_SIDE}, such as 640x360"))?;
        Ok(Self { width, height })
    }
}

impl Size {
    pub fn apply(self, data: &TextureData) -> Result<TextureData> {
        let Self { width, height } = self;
        let largest = &data.mips()[0];
        let texel_bytes =
            largest.bytes().len() as u64 / (u64::from(largest.size()[0]) * u64::from(largest.size()[1]));
        let bytes = texel_bytes * u64::from(width) * u64::from(height);
        anyhow::ensure!(
            bytes <= MAX_BYTES,
            "--size {width}x{height} would take {} MiB; choose a smaller one",
            bytes >> 20
        );
        data.resized(width, height)
            .map_err(|error| anyhow!("cannot scale to --size {width}x{height}: {error}"))
    }
}
