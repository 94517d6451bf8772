//! The texel under the pointer.

use simtex::glam::UVec2;
use simtex::{Readback, Region};
use simtex_live::Texture;

use super::{Errand, Subject};
use crate::viewer::live::Live;

#[derive(Default)]
pub struct Probe {
    errand: Errand,
    latest: Option<(Subject, Readback)>,
}

impl Probe {
    pub fn receive(&mut self, live: &mut Live) {
        self.latest = self.errand.receive(live).or(self.latest.take());
    }

    /// Asks for one texel. Returns the latest answer from the same layer with its own place, which trails a
    /// moving pointer.
    pub fn read(&mut self, live: &mut Live, texture: &Texture, texel: Region) -> Option<(UVec2, Vec<f64>)> {
        self.errand.send(live, texture, texel);
        let ((name, region), Readback { texels, .. }) =
            self.latest.as_ref().filter(|_| texture.is_running)?;
        let is_same_layer = *name == texture.name && (region.layer, region.mip) == (texel.layer, texel.mip);
        let value = texels.get(0, 0, 0).filter(|_| is_same_layer)?;
        Some((region.origin, value.into_iter().take(texels.channels() as usize).collect()))
    }
}
