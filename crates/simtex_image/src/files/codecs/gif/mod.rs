//! GIF files. Each frame has its own palette.

mod dither;
mod palette;

use std::{fmt, mem};

use gif::{Encoder, Frame, Repeat};

use super::levels;
use crate::texture_data::Export;
use crate::{ImageError, Texels};

const FILE: &str = "GIF";

type Rgb = [u8; 3];

/// Turns frames into the successive pieces of a looping GIF file.
pub(crate) struct GifStream {
    /// The encoder and the size of its frames, from the first frame on.
    started: Option<(Encoder<Vec<u8>>, [u16; 2])>,
}

impl GifStream {
    /// Fails only where the `codecs` feature is off.
    pub(crate) fn new() -> Result<Self, ImageError> {
        Ok(Self { started: None })
    }

    /// The next piece of the file: a frame that shows for `delay` hundredths of a second.
    pub(crate) fn frame(&mut self, texels: &Texels, delay: u16) -> Result<Vec<u8>, ImageError> {
        let size @ [width, height] = texels.strip_size(u16::MAX.into())?.map(|side| side as u16);
        let (palette, indices) = index(&colors(texels)?, width.into());
        let (encoder, first) = match &mut self.started {
            Some(started) => started,
            None => self.started.insert((start(size).map_err(failed)?, size)),
        };
        if *first != size {
            let cause = format!(
                "a frame of {width} x {height} follows frames of {} x {}; keep one size",
                first[0], first[1]
            );
            return Err(failed(cause));
        }
        let palette = Some(palette.into_flattened());
        let frame = Frame { width, height, delay, palette, buffer: indices.into(), ..Frame::default() };
        encoder.write_frame(&frame).map_err(failed)?;
        Ok(mem::take(encoder.get_mut()))
    }

    /// The last piece of the file.
    pub(crate) fn end(self) -> Result<Vec<u8>, ImageError> {
        let (encoder, _) = self.started.ok_or_else(|| failed("it has no frames; add at least one"))?;
        encoder.into_inner().map_err(failed)
    }
}

impl fmt::Debug for GifStream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GifStream").finish_non_exhaustive()
    }
}

fn start([width, height]: [u16; 2]) -> Result<Encoder<Vec<u8>>, gif::EncodingError> {
    let mut encoder = Encoder::new(Vec::new(), width, height, &[])?;
    encoder.set_repeat(Repeat::Infinite)?;
    Ok(encoder)
}

/// Alpha is left out: GIF has one bit for it, and simulations often keep data there.
fn colors(texels: &Texels) -> Result<Vec<Rgb>, ImageError> {
    let mut colors = Vec::with_capacity(texels.iter().len());
    let channels = if texels.channels() == 1 { 1 } else { 3 };
    levels::for_each(Export::of(texels), FILE, channels, u8::MAX.into(), |levels| {
        // A lone channel repeats as grey.
        colors.push([0, 1, 2].map(|channel| levels[channel % channels] as u8));
    })?;
    Ok(colors)
}

/// A palette, and each pixel's place in it.
fn index(pixels: &[Rgb], width: usize) -> (Vec<Rgb>, Vec<u8>) {
    match palette::exact(pixels) {
        Some(palette) => {
            let indices =
                pixels.iter().map(|pixel| palette.partition_point(|color| color < pixel) as u8).collect();
            (palette, indices)
        }
        None => {
            let palette = palette::approximate(pixels);
            let indices = dither::diffuse(pixels, width, &palette);
            (palette, indices)
        }
    }
}

fn failed(cause: impl ToString) -> ImageError {
    ImageError::encode(FILE, cause)
}
