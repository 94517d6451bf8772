//! Measures each texture's GPU time with timestamp queries. One frame's measurement is under way at a time.

use std::time::Duration;

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;
use simtex_copy::Copier;
use wgpu::{BufferUsages, QUERY_SET_MAX_QUERIES, QUERY_SIZE, TextureFormat};

use super::Backend;
use super::commands::Commands;
use super::factory::{Factory, Owner};
use super::gpu_texture::GpuTexture;
use super::signal::Signal;
use crate::device::Layout;
use crate::plan::{Plan, Step};
use crate::report::{Error, Stats};
use crate::settings::{Options, SimTexture, TextureSize};

const SPANS_PER_SET: usize = QUERY_SET_MAX_QUERIES as usize / 2;
const BYTES_PER_SET: u64 = (QUERY_SET_MAX_QUERIES * QUERY_SIZE) as u64;

#[derive(Default)]
pub(super) struct Timer {
    state: State,
    spans: Vec<Span>,
    objects: Option<Objects>,
}

struct Objects {
    sets: Vec<wgpu::QuerySet>,
    resolved: wgpu::Buffer,
    readable: wgpu::Buffer,
    /// One texel for a marker to clear, since only a pass can write a timestamp on every adapter.
    marker: GpuTexture,
}

#[derive(Default)]
enum State {
    #[default]
    Idle,
    Recording,
    /// Metal resolves zeros for timestamps that are still being written (wgpu issue 9414), so that waits.
    Drawing(Signal),
    Mapping(Signal),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Before,
    After,
}

/// The first and the last of a texture's steps in a row.
struct Span {
    texture: Entity,
    first: usize,
    last: usize,
}

impl Timer {
    /// Takes the measurement under way a stage further. With none under way, a frame's first part may start one.
    pub fn begin_part(&mut self, factory: &Factory, commands: &mut Commands, plan: &Plan, is_wanted: bool) {
        let can_start =
            is_wanted && factory.gpu.device().features().contains(wgpu::Features::TIMESTAMP_QUERY);
        match (&self.state, plan.part.is_first) {
            (State::Idle, true) if can_start => {
                self.spans.clear();
                self.add_spans(plan);
                // Without memory for the queries, there are no times.
                if self.make_room(factory).is_ok() {
                    self.state = State::Recording;
                }
            }
            (State::Recording, _) => {
                self.add_spans(plan);
                // New queries would lack the times of the earlier parts, so they serve from the next frame on.
                if !self.has_room() {
                    _ = self.make_room(factory);
                    self.state = State::Idle;
                }
            }
            (State::Drawing(signal), true) => match signal.outcome() {
                Some(true) => self.resolve(commands.encoder(factory)),
                Some(false) => self.abandon(),
                None => {}
            },
            _ => {}
        }
    }

    pub fn end_frame(&mut self, factory: &Factory, commands: &mut Commands) {
        if matches!(self.state, State::Recording) {
            let (signal, give) = Signal::new();
            self.state = State::Drawing(signal);
            commands.encoder(factory).on_submitted_work_done(move || give(true));
        }
    }

    /// Gives up the measurement under way. The state of its objects is unknown, so they are not used again.
    pub fn abandon(&mut self) {
        *self = Self::default();
    }

    /// The timestamps that the render pass of this step writes.
    pub fn writes(&self, step: usize) -> Option<wgpu::RenderPassTimestampWrites<'_>> {
        self.writes_on(step, &[Side::Before, Side::After])
    }

    /// Writes the timestamp that is due before a step, or after it, in a pass of its own.
    pub fn mark(&self, factory: &Factory, commands: &mut Commands, step: usize, side: Side) {
        let Some((writes, objects)) = self.writes_on(step, &[side]).zip(self.objects.as_ref()) else {
            return;
        };
        let Ok(marker) = objects.marker.attachment(factory, 0, 0, wgpu::LoadOp::default()) else { return };
        commands.passes += 1;
        commands.encoder(factory).begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("simtex: timestamp"),
            color_attachments: &[Some(marker)],
            timestamp_writes: Some(writes),
            ..Default::default()
        });
    }

    fn writes_on(&self, step: usize, sides: &[Side]) -> Option<wgpu::RenderPassTimestampWrites<'_>> {
        let objects = self.objects.as_ref().filter(|_| matches!(self.state, State::Recording))?;
        let index = self.spans.partition_point(|span| span.last < step);
        let (span, query) = (self.spans.get(index)?, 2 * (index % SPANS_PER_SET) as u32);
        let (begins, ends) = (
            sides.contains(&Side::Before) && span.first == step,
            sides.contains(&Side::After) && span.last == step,
        );
        (begins || ends).then(|| wgpu::RenderPassTimestampWrites {
            query_set: &objects.sets[index / SPANS_PER_SET],
            beginning_of_pass_write_index: begins.then_some(query),
            end_of_pass_write_index: ends.then_some(query + 1),
        })
    }

    /// The host's own work may come between two parts, so no span reaches from one into the next.
    fn add_spans(&mut self, plan: &Plan) {
        let is_timed = |&index: &usize| !matches!(plan.steps[index].1, Step::Skip { .. } | Step::Read { .. });
        for index in plan.part.steps.clone().filter(is_timed) {
            let texture = plan.steps[index].0;
            match self
                .spans
                .last_mut()
                .filter(|span| span.texture == texture && plan.part.steps.contains(&span.last))
            {
                Some(span) => span.last = index,
                None => self.spans.push(Span { texture, first: index, last: index }),
            }
        }
    }

    fn has_room(&self) -> bool {
        self.objects.as_ref().is_some_and(|objects| objects.sets.len() * SPANS_PER_SET >= self.spans.len())
    }

    fn make_room(&mut self, factory: &Factory) -> Result<(), Error> {
        let (count, owner) = (self.spans.len().div_ceil(SPANS_PER_SET).max(1), Owner::SHARED);
        if self.has_room() {
            return Ok(());
        }
        let (label, ty) = (Some("simtex: timestamps"), wgpu::QueryType::Timestamp);
        let descriptor = wgpu::QuerySetDescriptor { label, ty, count: QUERY_SET_MAX_QUERIES };
        let sets = (0..count).map(|_| factory.create(owner, |device| device.create_query_set(&descriptor)));
        let buffer = |usage| factory.buffer(owner, "timestamps", count as u64 * BYTES_PER_SET, usage);
        let texel = SimTexture::new(TextureSize::D2(1, 1)).with_format(TextureFormat::R8Unorm);
        self.objects = Some(Objects {
            sets: sets.collect::<Result<_, _>>()?,
            resolved: buffer(BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC)?,
            readable: buffer(BufferUsages::MAP_READ)?,
            marker: GpuTexture::new(factory, owner, "timestamp marker", Layout::from(&texel))?,
        });
        Ok(())
    }

    fn resolve(&mut self, encoder: &mut wgpu::CommandEncoder) {
        let Some(Objects { sets, resolved, readable, .. }) = &self.objects else { return };
        for ((set, spans), index) in sets.iter().zip(self.spans.chunks(SPANS_PER_SET)).zip(0..) {
            encoder.resolve_query_set(set, 0..2 * spans.len() as u32, resolved, index * BYTES_PER_SET);
        }
        encoder.copy_buffer_to_buffer(resolved, 0, readable, 0, None);
        let (signal, give) = Signal::new();
        self.state = State::Mapping(signal);
        encoder.map_buffer_on_submit(readable, wgpu::MapMode::Read, .., move |result| give(result.is_ok()));
    }

    /// Each texture's time, once the measurement has arrived.
    fn take(&mut self, factory: &Factory, copier: &Copier) -> Option<EntityHashMap<Option<Duration>>> {
        if !matches!(self.state, State::Idle) {
            copier.poll().ok()?;
        }
        let (State::Mapping(signal), Some(Objects { readable, .. })) = (&self.state, &self.objects) else {
            return None;
        };
        if !signal.outcome()? || copier.is_device_lost() {
            self.abandon();
            return None;
        }
        self.state = State::Idle;
        let ticks: Vec<[u64; 2]> = bytemuck::pod_collect_to_vec(&readable.get_mapped_range(..));
        readable.unmap();
        let period = factory.gpu.queue().get_timestamp_period().into();
        let mut times = EntityHashMap::default();
        for (span, ticks) in self.spans.iter().zip(ticks) {
            let sum = times.entry(span.texture).or_insert(Some(Duration::ZERO));
            *sum = sum.zip(duration(ticks, period)).map(|(sum, time)| sum.saturating_add(time));
        }
        Some(times)
    }
}

/// Work takes time, so timestamps that say otherwise were not written, or are too coarse to tell.
fn duration([begin, end]: [u64; 2], nanoseconds_a_tick: f64) -> Option<Duration> {
    let is_known = 0 < begin && begin < end && end < u64::MAX;
    is_known.then(|| Duration::from_nanos(((end - begin) as f64 * nanoseconds_a_tick) as u64))
}

pub(crate) fn deliver_timings(
    mut textures: Query<(Entity, &mut Stats)>,
    mut backend: ResMut<Backend>,
    options: Res<Options>,
) {
    let Backend { timer, factory, copier, .. } = &mut *backend;
    let times = timer.take(factory, copier);
    if times.is_some() || (options.is_changed() && !options.gpu_timing) {
        let times = times.filter(|_| options.gpu_timing);
        for (entity, mut stats) in &mut textures {
            // A texture without a span had no work.
            stats.gpu_time =
                times.as_ref().and_then(|times| times.get(&entity).copied().unwrap_or(Some(Duration::ZERO)));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn timestamps_that_were_not_written_give_no_time() {
        assert_eq!(duration([100, 350], 2.0), Some(Duration::from_nanos(500)));
        for ticks in [[0, 0], [0, 70], [70, 0], [70, 70], [70, u64::MAX]] {
            assert_eq!(duration(ticks, 2.0), None);
        }
    }
}
