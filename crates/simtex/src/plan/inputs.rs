//! Where the textures that a stage reads are just now, and which state they are in.

use super::contents::Version;
use super::{Input, TextureRef};

#[derive(Debug, Default)]
pub(super) struct Inputs {
    /// By pass, in ascending order.
    pub list: Vec<FoundInput>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct FoundInput {
    /// The index of the pass that reads it, and the `@binding` there. Zeros for what an initialisation copies.
    pub pass: usize,
    pub binding: u32,
    pub texture: TextureRef,
    pub version: Version,
}

impl Inputs {
    pub fn of_pass(&self, pass: usize) -> impl Iterator<Item = Input> {
        let read = self.list.iter().filter(move |input| input.pass == pass);
        read.map(|&FoundInput { binding, texture, .. }| Input::Texture { binding, texture })
    }

    pub fn versions(&self) -> impl Iterator<Item = Version> {
        self.list.iter().map(|input| input.version)
    }
}
