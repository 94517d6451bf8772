//! Records scrolls and writes, and carries a picture over into new slots.

use bevy_ecs::prelude::*;
use glam::DVec4;
use simtex_copy::Place;

use super::encoder::Encoder;
use crate::plan::{Edit, TextureSlot};
use crate::report::Error;

impl Encoder<'_> {
    pub fn edit(&mut self, entity: Entity, edit: &Edit) -> Result<(), Error> {
        let owner = self.resources.owner(entity);
        match *edit {
            Edit::Shift { from, to, size } => {
                let (from, to) = (self.place(from)?, self.place(to)?);
                self.backend
                    .copy(owner, |copier, encoder| copier.copy_region(encoder, from, to, size.to_array()))
            }
            Edit::Clear { to, size, color: DVec4 { x: r, y: g, z: b, w: a } } => {
                let (to, color) = (self.place(to)?, wgpu::Color { r, g, b, a });
                self.backend
                    .copy(owner, |copier, encoder| copier.clear_region(encoder, to, size.to_array(), color))
            }
            Edit::Write { to, ref texels } => {
                let to = self.place(to)?;
                self.backend
                    .copy(owner, |copier, encoder| copier.write(encoder, to, texels.size(), texels.bytes()))
            }
            Edit::CarryOver { from, to } => {
                let [from_size, size] = [from, to].map(|size| size.extent().to_array());
                let from = self.backend.retired.get(&entity).map(|held| held.texture.clone());
                let from = from.ok_or_else(|| Error::gpu("its old texels are gone"))?;
                let to = &self.texture(TextureSlot::A.of(entity))?.texture;
                self.backend.copy(owner, |copier, encoder| {
                    if from_size == size {
                        return copier.copy_region(encoder, Place::new(&from), Place::new(to), size);
                    }
                    copier.resample(encoder, Place::new(&from), from_size, Place::new(to), size)?;
                    copier.generate_mips(encoder, to)
                })
            }
        }
    }
}
