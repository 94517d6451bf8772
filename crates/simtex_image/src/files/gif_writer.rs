//! Writing an animation frame by frame, at the right pace.

use std::path::Path;
use std::time::Duration;

use super::codecs::GifStream;
use crate::{AtomicFile, ImageError, Texels};

/// GIF counts time in these.
const TICK: Duration = Duration::from_millis(10);
/// Browsers show a frame with a shorter delay for 100 ms.
const MIN_TICKS: u16 = 2;

/// Writes a looping GIF without keeping its frames in memory.
///
/// The file appears on [`finish`](Self::finish); dropping the writer leaves an existing file as it was.
#[derive(Debug)]
pub struct GifWriter {
    file: AtomicFile,
    stream: GifStream,
    frame_delay: Duration,
    frames: u128,
}

impl GifWriter {
    /// Starts an animation that shows each frame for `frame_delay`.
    ///
    /// GIF stores delays in steps of 10 ms, so they vary a little to keep the average right.
    /// No frame is dropped: a delay under 20 ms, the least that players honour, becomes 20 ms.
    ///
    /// # Errors
    /// Those of [`AtomicFile::create`], or if the `codecs` feature is off.
    pub fn create(path: impl AsRef<Path>, frame_delay: Duration) -> Result<Self, ImageError> {
        let frame_delay = frame_delay.clamp(TICK * MIN_TICKS.into(), TICK * u16::MAX.into());
        Ok(Self { stream: GifStream::new()?, file: AtomicFile::create(path)?, frame_delay, frames: 0 })
    }

    /// Adds a frame.
    ///
    /// # Errors
    /// If its size differs from the first frame's or a side is over 65,535, an integer texel is outside
    /// 0 to 255, or the file cannot be written.
    pub fn push(&mut self, texels: &Texels) -> Result<(), ImageError> {
        let ticks = self.ticks_before(self.frames + 1) - self.ticks_before(self.frames);
        let frame = self.stream.frame(texels, ticks.try_into().unwrap_or(u16::MAX))?;
        self.frames += 1;
        self.file.append(&frame)
    }

    /// Ends the animation and puts the file in its place.
    ///
    /// # Errors
    /// If there is no frame, or the file cannot be written.
    pub fn finish(mut self) -> Result<(), ImageError> {
        self.file.append(&self.stream.end()?)?;
        self.file.commit()
    }

    /// Rounding each frame's start, not its delay, keeps the error from adding up.
    fn ticks_before(&self, frame: u128) -> u128 {
        (frame * self.frame_delay.as_nanos() + TICK.as_nanos() / 2) / TICK.as_nanos()
    }
}

/// A GIF of one frame.
pub(super) fn encode_still(texels: &Texels) -> Result<Vec<u8>, ImageError> {
    let mut stream = GifStream::new()?;
    let mut bytes = stream.frame(texels, MIN_TICKS)?;
    bytes.extend(stream.end()?);
    Ok(bytes)
}
