//! Records scrolls, writes and packed texels, and carries a picture over into new slots.

use bevy_ecs::prelude::*;
use glam::{DVec4, UVec3};
use simtex_copy::Place;

use super::Backend;
use super::encoder::Encoder;
use super::memory::{Memory, Spot};
use crate::plan::{Edit, Location, TextureSlot};
use crate::report::Error;

impl Encoder<'_> {
    pub fn edit(&mut self, entity: Entity, edit: &Edit) -> Result<(), Error> {
        let owner = self.resources.owner(entity);
        match *edit {
            Edit::Shift { from, to, size } => self.copy(entity, from, to, size),
            Edit::Clear { to, size, color: DVec4 { x: r, y: g, z: b, w: a } } => {
                let (to, color) = (self.spot(to)?, wgpu::Color { r, g, b, a });
                self.backend.copy(owner, |copier, encoder| match to {
                    Spot::Texel(to) => copier.clear_region(encoder, to, size.to_array(), color),
                    Spot::Element(to, first) => {
                        let bytes = to.bytes(first, size.x);
                        encoder.clear_buffer(&to.buffer, bytes.start, Some(bytes.end - bytes.start));
                        Ok(())
                    }
                })
            }
            Edit::Write { to, ref texels } => match self.spot(to)? {
                Spot::Texel(to) => self
                    .backend
                    .copy(owner, |copier, encoder| copier.write(encoder, to, texels.size(), texels.bytes())),
                Spot::Element(to, first) => {
                    let Backend { factory, commands, uploads, .. } = self.backend;
                    let ((from, start), length) =
                        (uploads.stage(factory, owner, texels.bytes())?, texels.bytes().len());
                    let at = to.bytes(first, 0).start;
                    commands.encoder(factory).copy_buffer_to_buffer(
                        from,
                        start,
                        &to.buffer,
                        at,
                        length as u64,
                    );
                    Ok(())
                }
            },
            Edit::Pack { from: Location { texture, mip, .. } }
            | Edit::Unpack { to: Location { texture, mip, .. } } => {
                let (held, packed) = (self.texture(texture)?, &self.resources.packed(texture.entity)?.buffer);
                let (place, size) =
                    (Place::new(&held.texture).mip(mip), held.layout.size.mip_extent(mip).to_array());
                self.backend.copy(owner, |copier, encoder| match edit {
                    Edit::Pack { .. } => copier.copy_to_buffer(encoder, place, packed, size),
                    _ => copier.copy_from_buffer(encoder, packed, place, size),
                })
            }
            Edit::CarryOver { from, to } => self.carry_over(entity, from.extent(), to.extent()),
        }
    }

    fn carry_over(&mut self, entity: Entity, from_size: UVec3, size: UVec3) -> Result<(), Error> {
        let (owner, to) = (self.resources.owner(entity), self.memory(TextureSlot::A.of(entity))?);
        let Backend { factory, commands, copier, retired, .. } = self.backend;
        let from = retired.get(&entity).ok_or_else(|| Error::gpu("its old texels are gone"))?;
        commands.copy(factory, copier, owner, |copier, encoder| match (from, to) {
            (Memory::Texture(from), Memory::Texture(to)) if from_size != size => {
                let (from_place, place) = (Place::new(&from.texture), Place::new(&to.texture));
                copier.resample(encoder, from_place, from_size.to_array(), place, size.to_array())?;
                copier.generate_mips(encoder, &to.texture)
            }
            (Memory::Texture(from), Memory::Texture(to)) if from.layout.mip_count == to.layout.mip_count => {
                copier.copy(encoder, &from.texture, &to.texture)
            }
            _ => from.at(0, UVec3::ZERO).copy_to(to.at(0, UVec3::ZERO), size, copier, encoder),
        })
    }
}
