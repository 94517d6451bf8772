//! Runs the compute passes of `plan::calm`, and brings their counts back without waiting for them.

mod arguments;
mod buffers;
mod downloads;
mod pipelines;

use bevy_ecs::prelude::*;
use wgpu::BufferUsages;

use self::buffers::{Buffers, COUNTS_BYTES};
use self::downloads::Downloads;
pub(crate) use self::downloads::deliver_tile_counts;
use self::pipelines::Pipelines;
use super::Backend;
use super::commands::Commands;
use super::encoder::Encoder;
use super::factory::{Factory, Owner};
use super::per_frame_buffer::PerFrameBuffer;
use crate::plan::{BLOCK_BYTES, TextureRef, TileDispatch, TilePlan, TileStep};
use crate::report::Error;

pub(super) struct Tiles {
    dispatches: PerFrameBuffer,
    buffers: Buffers,
    /// Why this frame's dispatches cannot run.
    shortage: Option<Error>,
    pipelines: Pipelines,
    downloads: Downloads,
}

/// The rectangles that a dispatch has listed, for an indirect draw.
pub(super) struct List<'a> {
    pub rects: wgpu::BufferSlice<'a>,
    pub args: &'a wgpu::Buffer,
    pub offset: u64,
}

impl Tiles {
    pub fn new(uniform_alignment: u32) -> Self {
        Self {
            dispatches: PerFrameBuffer::new::<TileDispatch>(
                "tile dispatches",
                BufferUsages::UNIFORM,
                uniform_alignment,
            ),
            buffers: Buffers::default(),
            shortage: None,
            pipelines: Pipelines::default(),
            downloads: Downloads::default(),
        }
    }

    pub fn begin_part(&mut self, factory: &Factory, plan: &TilePlan) {
        if plan.arena_blocks == 0 {
            self.buffers = Buffers::default();
        } else if !plan.in_part.is_empty() {
            self.dispatches.fill(factory, &plan.dispatches);
            self.shortage = self.buffers.prepare(factory, plan).err();
            self.downloads.begin(factory, plan);
        }
    }

    pub fn end_part(&mut self) {
        self.buffers.outgrown = None;
    }

    pub fn download_counts(&mut self, factory: &Factory, commands: &mut Commands) {
        if let Ok(counts) = self.buffers.counts.get() {
            self.downloads.end(factory, commands, counts.0);
        }
    }

    pub fn list(&self, dispatch: u32) -> Result<List<'_>, Error> {
        let (rects, args) = (self.buffers.list.get()?.0.slice(..), self.buffers.counts.get()?.0);
        Ok(match self.buffers.arguments.get(dispatch) {
            Some(args) => List { rects, args, offset: 0 },
            None => List { rects, args, offset: u64::from(dispatch) * COUNTS_BYTES },
        })
    }
}

impl Encoder<'_> {
    pub fn tile_step(&mut self, entity: Entity, step: &TileStep) -> Result<(), Error> {
        let Backend { factory, commands, tiles, .. } = self.backend;
        tiles.shortage.clone().map_or(Ok(()), Err)?;
        let owner = self.resources.owner(entity);
        match *step {
            TileStep::MoveMaps => {
                if let Some(old) = &tiles.buffers.outgrown {
                    commands.encoder(factory).copy_buffer_to_buffer(
                        old,
                        0,
                        tiles.buffers.arena.get()?.0,
                        0,
                        old.size(),
                    );
                }
            }
            TileStep::Clear(ref blocks) => {
                let (start, length) =
                    (u64::from(blocks.start) * BLOCK_BYTES, blocks.len() as u64 * BLOCK_BYTES);
                commands.encoder(factory).clear_buffer(tiles.buffers.arena.get()?.0, start, Some(length));
            }
            TileStep::List { dispatch, workgroups } => {
                self.dispatch(owner, dispatch, workgroups.into(), None)?;
                let Backend { factory, commands, tiles, .. } = self.backend;
                tiles.downloads.keep_list(commands.encoder(factory), dispatch, tiles.buffers.list.get()?.0);
                tiles.buffers.arguments.copy(factory, commands, tiles.buffers.counts.get()?.0, dispatch)?;
            }
            TileStep::Compare { dispatch, workgroups, front } => {
                self.dispatch(owner, dispatch, [workgroups, 1], Some(front))?
            }
        }
        Ok(())
    }

    /// Compares this slot with the other, or without one lists the tiles.
    fn dispatch(
        &mut self,
        owner: Owner<'_>,
        dispatch: u32,
        [x, y]: [u32; 2],
        front: Option<TextureRef>,
    ) -> Result<(), Error> {
        let slots =
            front.map(|front| [front, front.slot.other().of(front.entity)].map(|slot| self.texture(slot)));
        let slots = slots.map(|[front, back]| Ok::<_, Error>([front?, back?])).transpose()?;
        let Backend {
            factory, commands, groups, tiles: Tiles { dispatches, buffers, pipelines, .. }, ..
        } = self.backend;
        let pipeline = pipelines.get(factory, groups, slots.map(|[front, _]| front.layout.scalar()))?;
        let [arena, list, counts, boxes] = buffers.handles()?;
        let handles = [&dispatches.holding(dispatch + 1)?.1, arena, list, counts, boxes];
        let shared = groups.get(factory, Owner::SHARED, &pipeline.shared, &handles)?;
        let compared = match slots.zip(pipeline.slots.as_ref()) {
            Some(([front, back], layout)) => {
                Some(groups.get(factory, owner, layout, &[front.base(factory)?, back.base(factory)?])?)
            }
            None => None,
        };

        commands.passes += 1;
        let label = owner.label(if compared.is_some() { "compare tiles" } else { "list tiles" });
        let descriptor = wgpu::ComputePassDescriptor { label: Some(&label), timestamp_writes: None };
        let mut pass = commands.encoder(factory).begin_compute_pass(&descriptor);
        pass.set_pipeline(&pipeline.pipeline);
        pass.set_bind_group(0, &shared, &[dispatch * dispatches.stride as u32]);
        compared.iter().for_each(|compared| pass.set_bind_group(1, compared, &[]));
        pass.dispatch_workgroups(x, y, 1);
        Ok(())
    }
}
