//! Brings the counts of each part of a frame back from the GPU, and the lists that somebody watches.

use std::collections::VecDeque;
use std::ops::Range;

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;
use wgpu::{Buffer, BufferUsages};

use super::buffers::{COUNTS_BYTES, DispatchCounts, RECT_BYTES};
use crate::execute::Backend;
use crate::execute::commands::Commands;
use crate::execute::factory::{Factory, Owner};
use crate::execute::signal::Signal;
use crate::inspect::Awake;
use crate::plan::{Measurement, Memo, Planned, TilePlan, TileUse, tile_count};
use crate::report::{Counts, Stats};

#[derive(Default)]
pub(super) struct Downloads {
    recording: Option<Download>,
    mapping: VecDeque<(Download, Signal)>,
    spare: Vec<Buffer>,
}

/// The counts of one part of a frame, followed by the watched lists.
struct Download {
    buffer: Buffer,
    /// The index of its first dispatch in the frame, and the serial number of the frame's first.
    first: u32,
    first_serial: u64,
    dispatches: Vec<Dispatch>,
}

struct Dispatch {
    uses: TileUse,
    texels: f64,
    /// Where its list goes in the buffer.
    list: Range<u64>,
}

impl Downloads {
    /// Without memory for it, a part goes unmeasured.
    pub fn begin(&mut self, factory: &Factory, plan: &TilePlan) {
        let mut end = plan.in_part.len() as u64 * COUNTS_BYTES;
        let dispatches =
            plan.dispatches.iter().zip(&plan.uses).skip(plan.in_part.start).map(|(dispatch, &uses)| {
                let start = end;
                end += if uses.is_watched {
                    u64::from(tile_count(dispatch.size.into())) * RECT_BYTES
                } else {
                    0
                };
                Dispatch { uses, texels: dispatch.size.map(f64::from).iter().product(), list: start..end }
            });
        let dispatches = dispatches.collect();
        self.spare.retain(|buffer| buffer.size() >= end);
        let create = || {
            factory.buffer(
                Owner::SHARED,
                "tile counts",
                end.max(1024).next_power_of_two(),
                BufferUsages::MAP_READ,
            )
        };
        let buffer = self.spare.pop().or_else(|| create().ok());
        self.recording = buffer.map(|buffer| Download {
            buffer,
            first: plan.in_part.start as u32,
            first_serial: plan.earlier_dispatches,
            dispatches,
        });
    }

    /// Copies the list that this dispatch has just made, if it is watched.
    pub fn keep_list(&self, encoder: &mut wgpu::CommandEncoder, dispatch: u32, list: &Buffer) {
        if let Some(Download { buffer, first, dispatches, .. }) = &self.recording
            && let Some(Dispatch { list: bytes, .. }) =
                dispatches.get((dispatch - first) as usize).filter(|dispatch| !dispatch.list.is_empty())
        {
            encoder.copy_buffer_to_buffer(list, 0, buffer, bytes.start, bytes.end - bytes.start);
        }
    }

    pub fn end(&mut self, factory: &Factory, commands: &mut Commands, counts: &Buffer) {
        let Some(download) = self.recording.take() else { return };
        let (encoder, (signal, give)) = (commands.encoder(factory), Signal::new());
        encoder.copy_buffer_to_buffer(
            counts,
            u64::from(download.first) * COUNTS_BYTES,
            &download.buffer,
            0,
            download.dispatches.len() as u64 * COUNTS_BYTES,
        );
        encoder.map_buffer_on_submit(&download.buffer, wgpu::MapMode::Read, .., move |mapped| {
            give(mapped.is_ok())
        });
        self.mapping.push_back((download, signal));
    }
}

type Textures<'w, 's> =
    Query<'w, 's, (&'static mut Planned, &'static mut Memo, &'static mut Stats, Option<&'static mut Awake>)>;

/// Hands the counts that have arrived to the planner and to [`Stats`].
pub(crate) fn deliver_tile_counts(mut backend: ResMut<Backend>, mut textures: Textures) {
    let Backend { tiles, copier, .. } = &mut *backend;
    let Downloads { mapping, spare, .. } = &mut tiles.downloads;
    if mapping.is_empty() || copier.poll().is_err() {
        return;
    }
    while let Some(is_mapped) = mapping.front().and_then(|(_, signal)| signal.outcome())
        && let Some((download, _)) = mapping.pop_front()
    {
        if is_mapped && !copier.is_device_lost() {
            download.deliver(&download.buffer.get_mapped_range(..), &mut textures);
            download.buffer.unmap();
            spare.push(download.buffer);
        }
    }
}

impl Download {
    fn deliver(&self, bytes: &[u8], textures: &mut Textures<'_, '_>) {
        let counts: Vec<DispatchCounts> =
            bytemuck::pod_collect_to_vec(&bytes[..self.dispatches.len() * COUNTS_BYTES as usize]);
        let mut found = EntityHashMap::<(Counts, Option<Measurement>)>::default();
        for ((dispatch, [_, listed, _, _, texels]), index) in
            self.dispatches.iter().zip(counts).zip(self.first..)
        {
            let ((work, measured), texels) =
                (found.entry(dispatch.uses.texture).or_default(), f64::from(texels));
            work.shaded_texels += (texels * dispatch.uses.shaded) as u64;
            work.copied_texels += (texels * dispatch.uses.copied) as u64;
            match (dispatch.uses.update, measured) {
                (Some(list), measured) if list == index => {
                    let serial = self.first_serial + u64::from(index);
                    *measured = Some(Measurement { serial, awake: texels / dispatch.texels, changed: None });
                }
                (Some(_), Some(Measurement { changed, .. })) => {
                    *changed = Some(changed.unwrap_or(0.0).max(texels / dispatch.texels));
                }
                _ => {}
            }
            if let Ok((.., Some(mut awake))) = textures.get_mut(dispatch.uses.texture)
                && !dispatch.list.is_empty()
            {
                awake.areas = bytemuck::pod_collect_to_vec(
                    &bytes[dispatch.list.start as usize..dispatch.list.end as usize],
                );
                awake.areas.truncate(listed as usize);
            }
        }
        for (texture, (work, measured)) in found {
            if let Ok((mut planned, mut memo, mut stats, _)) = textures.get_mut(texture) {
                stats.total += work;
                planned.tile_work = work;
                if let Some(measured) = measured {
                    memo.observe(measured);
                }
            }
        }
    }
}
