//! Brings each frame's counts back from the GPU, and the lists that somebody watches.

use std::collections::VecDeque;
use std::ops::Range;

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;
use wgpu::{Buffer, BufferUsages};

use super::buffers::{COUNTS_BYTES, JobCounts, RECT_BYTES};
use crate::execute::Backend;
use crate::execute::commands::Commands;
use crate::execute::factory::{Factory, Owner};
use crate::execute::signal::Signal;
use crate::inspect::Awake;
use crate::plan::{Measurement, Planned, TilePlan, TileUse, tile_count};
use crate::report::{Counts, Stats};

#[derive(Default)]
pub(super) struct Downloads {
    recording: Option<Download>,
    mapping: VecDeque<(Download, Signal)>,
    spare: Vec<Buffer>,
}

/// The counts of one frame, followed by the watched lists.
struct Download {
    buffer: Buffer,
    first_serial: u64,
    jobs: Vec<Job>,
}

struct Job {
    uses: TileUse,
    texels: f64,
    /// Where its list goes in the buffer.
    list: Range<u64>,
}

impl Downloads {
    /// Without memory for it, a frame goes unmeasured.
    pub fn begin(&mut self, factory: &Factory, plan: &TilePlan) {
        let mut end = plan.jobs.len() as u64 * COUNTS_BYTES;
        let jobs = plan.jobs.iter().zip(&plan.uses).map(|(job, &uses)| {
            let start = end;
            end += if uses.is_watched { u64::from(tile_count(job.size.into())) * RECT_BYTES } else { 0 };
            Job { uses, texels: job.size.map(f64::from).iter().product(), list: start..end }
        });
        let jobs = jobs.collect();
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
        self.recording = buffer.map(|buffer| Download { buffer, first_serial: plan.earlier_jobs, jobs });
    }

    /// Copies the list that this job has just made, if it is watched.
    pub fn keep_list(&self, encoder: &mut wgpu::CommandEncoder, job: u32, list: &Buffer) {
        if let Some(Download { buffer, jobs, .. }) = &self.recording
            && let Some(Job { list: bytes, .. }) = jobs.get(job as usize).filter(|job| !job.list.is_empty())
        {
            encoder.copy_buffer_to_buffer(list, 0, buffer, bytes.start, bytes.end - bytes.start);
        }
    }

    pub fn end(&mut self, factory: &Factory, commands: &mut Commands, counts: &Buffer) {
        let Some(download) = self.recording.take() else { return };
        let (encoder, (signal, give)) = (commands.encoder(factory), Signal::new());
        encoder.copy_buffer_to_buffer(
            counts,
            0,
            &download.buffer,
            0,
            download.jobs.len() as u64 * COUNTS_BYTES,
        );
        encoder.map_buffer_on_submit(&download.buffer, wgpu::MapMode::Read, .., move |mapped| {
            give(mapped.is_ok())
        });
        self.mapping.push_back((download, signal));
    }
}

type Textures<'w, 's> = Query<'w, 's, (&'static mut Planned, &'static mut Stats, Option<&'static mut Awake>)>;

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
        let counts: Vec<JobCounts> =
            bytemuck::pod_collect_to_vec(&bytes[..self.jobs.len() * COUNTS_BYTES as usize]);
        let mut found = EntityHashMap::<(Counts, Option<Measurement>)>::default();
        for ((job, [_, listed, _, _, texels]), index) in self.jobs.iter().zip(counts).zip(0..) {
            let ((work, measured), texels) = (found.entry(job.uses.texture).or_default(), f64::from(texels));
            work.shaded_texels += (texels * job.uses.shaded) as u64;
            work.copied_texels += (texels * job.uses.copied) as u64;
            match (job.uses.update, measured) {
                (Some(find), measured) if find == index => {
                    let serial = self.first_serial + u64::from(index);
                    *measured = Some(Measurement { serial, awake: texels / job.texels, changed: None });
                }
                (Some(_), Some(Measurement { changed, .. })) => {
                    *changed = Some(changed.unwrap_or(0.0).max(texels / job.texels));
                }
                _ => {}
            }
            if let Ok((.., Some(mut awake))) = textures.get_mut(job.uses.texture)
                && !job.list.is_empty()
            {
                awake.areas =
                    bytemuck::pod_collect_to_vec(&bytes[job.list.start as usize..job.list.end as usize]);
                awake.areas.truncate(listed as usize);
            }
        }
        for (texture, (work, measured)) in found {
            if let Ok((mut planned, mut stats, _)) = textures.get_mut(texture) {
                stats.total += work;
                planned.observe(work, measured);
            }
        }
    }
}
