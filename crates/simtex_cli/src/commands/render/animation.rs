//! A GIF whose end fades into its start, so that it loops without a jump.

use std::collections::VecDeque;

use anyhow::{Context, Result};
use simtex::Texels;
use simtex_image::GifWriter;

pub struct Animation {
    gif: GifWriter,
    crossfade: usize,
    /// The first pictures. They are shown last, fading in over `tail`, and lead up to the first that is written.
    head: Vec<Texels>,
    /// The latest pictures, which wait until it is known that they are not the last.
    tail: VecDeque<Texels>,
}

impl Animation {
    pub fn new(gif: GifWriter) -> Self {
        Self { gif, crossfade: 0, head: Vec::new(), tail: VecDeque::new() }
    }

    /// At least twice as many pictures must follow.
    pub fn set_crossfade(&mut self, pictures: usize) {
        self.crossfade = pictures;
    }

    pub fn push(&mut self, picture: Texels) -> Result<()> {
        if self.head.len() < self.crossfade {
            self.head.push(picture);
        } else {
            self.tail.push_back(picture);
        }
        let ready = self.tail.len().saturating_sub(self.crossfade);
        Ok(self.tail.drain(..ready).try_for_each(|picture| self.gif.push(&picture))?)
    }

    pub fn finish(mut self) -> Result<()> {
        for (index, (last, first)) in self.tail.iter().zip(&self.head).enumerate() {
            let share = (index + 1) as f64 / (self.crossfade + 1) as f64;
            self.gif.push(&last.mixed(first, share).context("the texture has changed its size")?)?;
        }
        Ok(self.gif.finish()?)
    }
}
