//! Records one step of the plan.

use bevy_ecs::prelude::*;
use simtex_copy::MipArea;

use super::Backend;
use super::encoder::Encoder;
use super::factory::Owner;
use super::gpu_texture::GpuTexture;
use super::per_frame_buffer::PerFrameBuffer;
use super::readbacks::Awaited;
use super::tiles::{List, Tiles};
use crate::plan::{Area, CopyMethod, Location, Mirror, Step, TextureRef, TextureSlot};
use crate::report::Error;

/// A step, or one render pass of a step that has many. A submission can end after any piece.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub step: usize,
    pub index: usize,
}

impl Encoder<'_> {
    pub fn piece_count(&mut self, step: usize) -> usize {
        let (owner, ref step) = self.plan.steps[step];
        let passes = |texture: &GpuTexture, copier| texture.mip_chain(copier).map(|chain| chain.pass_count());
        let count = match step {
            Step::Skip { .. } => Ok(0),
            Step::Mips { .. } => {
                self.texture(TextureSlot::A.of(owner)).and_then(|a| passes(a, &self.backend.copier))
            }
            Step::ImageMips(image) => self
                .backend
                .image(self.resources.owner(owner), image)
                .and_then(|it| passes(&it, &self.backend.copier)),
            _ => Ok(1),
        };
        // Recording the one piece then gives the error.
        count.unwrap_or(1)
    }

    /// After an error, nothing of the piece is recorded that could spoil the encoder.
    pub fn record(&mut self, piece: Piece) -> Result<(), Error> {
        let (entity, ref step) = self.plan.steps[piece.step];
        let owner = self.resources.owner(entity);
        let is_transfer = matches!(step, Step::Mirror(mirror) if mirror.method == CopyMethod::Transfer);
        if is_transfer || matches!(step, Step::Copy { .. } | Step::Read { .. }) {
            // A pass is a debug group by its label. One round several would span command buffers, which
            // crashes Mesa 22.
            self.backend.commands.encoder(&self.backend.factory).insert_debug_marker(owner.name);
        }
        match *step {
            Step::Skip { .. } => Ok(()),
            Step::Pass(ref pass) => self.render_pass(entity, piece.step, pass),
            Step::Dispatch(ref dispatch) => self.dispatch_kernel(entity, dispatch),
            Step::Count { from, counter } => self.count(entity, from, counter),
            Step::Mirror(ref mirror) => self.mirror(entity, mirror),
            Step::Edit(ref edit) => self.edit(entity, edit),
            Step::Tiles(ref step) => self.tile_step(entity, step),
            Step::Copy { from, to, size, .. } => self.copy(entity, from, to, size),
            Step::Mips { ref area, .. } => {
                self.mip_pass(owner, self.texture(TextureSlot::A.of(entity))?, area, piece.index)
            }
            Step::ImageMips(ref image) => {
                let texture = self.backend.image(owner, image)?;
                self.mip_pass(owner, &texture, &Area::All, piece.index)
            }
            Step::Read { from, size, ref recipient } => {
                let (spot, element) = (self.spot(from)?, self.resources.element(entity));
                let bytes = self.backend.copy(owner, |copier, encoder| spot.read(size, copier, encoder))?;
                let (recipient, frame, origin, shape) =
                    (recipient.clone(), self.frame, from.origin, self.memory(from.texture)?.read_shape(size));
                self.backend.readbacks.push_back(Awaited {
                    bytes,
                    texture: entity,
                    recipient,
                    frame,
                    origin,
                    shape,
                    element,
                });
                Ok(())
            }
        }
    }

    fn mip_pass(
        &mut self,
        owner: Owner<'_>,
        texture: &GpuTexture,
        area: &Area,
        index: usize,
    ) -> Result<(), Error> {
        let Backend { factory, commands, copier, rects, tiles, .. } = self.backend;
        let (chain, area) = (texture.mip_chain(copier)?, on_gpu(area, rects, tiles)?);
        commands.copy(factory, copier, owner, |copier, encoder| {
            copier.record_mip_pass(encoder, chain, index, area)
        })
    }

    fn mirror(&mut self, entity: Entity, mirror: &Mirror) -> Result<(), Error> {
        let (owner, slots) =
            (self.resources.owner(entity), [mirror.from, mirror.to].map(|slot| slot.of(entity)));
        match mirror.method {
            CopyMethod::Draw(ref rects) => return self.draw_boxes(owner, slots, &Area::Rects(rects.clone())),
            CopyMethod::Tiles(list) => return self.draw_boxes(owner, slots, &Area::Tiles(list)),
            CopyMethod::Transfer => {}
        }
        for texels in self.plan.boxes(mirror) {
            let [from, to] = slots.map(|texture| Location { texture, mip: mirror.mip, origin: texels.min });
            self.copy(entity, from, to, texels.size())?;
        }
        Ok(())
    }

    fn draw_boxes(
        &mut self,
        owner: Owner<'_>,
        [from, to]: [TextureRef; 2],
        area: &Area,
    ) -> Result<(), Error> {
        let (from, to) = (self.texture(from)?, self.texture(to)?);
        let Backend { factory, commands, groups, box_copier, rects, tiles, .. } = self.backend;
        let (pipeline, layout) = box_copier.pipeline(factory, groups, to.layout.format)?;
        let group = groups.get(factory, owner, layout, &[from.base(factory)?])?;
        let (attachment, area) =
            (to.attachment(factory, 0, 0, wgpu::LoadOp::Load)?, on_gpu(area, rects, tiles)?);

        commands.passes += 1;
        let mut pass = commands.encoder(factory).begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some(&owner.label("copy boxes")),
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &group, &[]);
        match area {
            MipArea::Rects { rects, instances } => {
                pass.set_vertex_buffer(0, rects);
                pass.draw(0..4, instances);
            }
            MipArea::IndirectRects { rects, args, offset } => {
                pass.set_vertex_buffer(0, rects);
                pass.draw_indirect(args, offset);
            }
            _ => {}
        }
        Ok(())
    }
}

/// The buffers that hold an area's rectangles.
fn on_gpu<'a>(area: &Area, rects: &'a PerFrameBuffer, tiles: &'a Tiles) -> Result<MipArea<'a>, Error> {
    Ok(match *area {
        Area::All => MipArea::All,
        Area::Rects(ref range) => {
            MipArea::Rects { rects: rects.holding(range.end)?.0.slice(..), instances: range.clone() }
        }
        Area::Tiles(list) => tiles.list(list).map(|List { rects, args, offset }| MipArea::IndirectRects {
            rects,
            args,
            offset,
        })?,
    })
}
