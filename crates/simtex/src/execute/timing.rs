//! Measures each texture's GPU time with timestamp queries. One frame's measurement is under way at a time.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;
use simtex_copy::Copier;
use wgpu::{BufferUsages, QUERY_SET_MAX_QUERIES, QUERY_SIZE};

use super::Backend;
use super::factory::Factory;
use crate::plan::Step;
use crate::{Options, Stats};

const SPANS_PER_SET: usize = QUERY_SET_MAX_QUERIES as usize / 2;
const BYTES_PER_SET: u64 = (QUERY_SET_MAX_QUERIES * QUERY_SIZE) as u64;

#[derive(Default)]
pub(super) struct Timer {
    state: State,
    spans: Vec<Span>,
    sets: Vec<wgpu::QuerySet>,
    /// What the queries resolve into, and its copy that can be mapped.
    buffers: Option<[wgpu::Buffer; 2]>,
}

#[derive(Default)]
enum State {
    #[default]
    Idle,
    Recording,
    /// Set, once the GPU is done, to whether the buffer was mapped.
    Waiting(Arc<OnceLock<bool>>),
}

/// The steps of a texture's first and last render pass in a row.
struct Span {
    texture: Entity,
    first: usize,
    last: usize,
}

impl Timer {
    /// Starts to measure this frame, unless an earlier one is still under way.
    pub fn begin(&mut self, factory: &Factory, steps: &[(Entity, Step)]) {
        if !matches!(self.state, State::Idle)
            || !factory.gpu.device().features().contains(wgpu::Features::TIMESTAMP_QUERY)
        {
            return;
        }
        self.spans.clear();
        for (index, &(texture, _)) in
            steps.iter().enumerate().filter(|(_, (_, step))| matches!(step, Step::Pass { .. }))
        {
            match self.spans.last_mut().filter(|span| span.texture == texture) {
                Some(span) => span.last = index,
                None => self.spans.push(Span { texture, first: index, last: index }),
            }
        }
        let sets = self.spans.len().div_ceil(SPANS_PER_SET).max(1);
        if sets > self.sets.len() {
            let descriptor = wgpu::QuerySetDescriptor {
                label: Some("simtex"),
                ty: wgpu::QueryType::Timestamp,
                count: QUERY_SET_MAX_QUERIES,
            };
            self.sets.resize_with(sets, || factory.create().create_query_set(&descriptor));
            let usages = [BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC, BufferUsages::MAP_READ];
            self.buffers = Some(usages.map(|usage| factory.buffer(sets as u64 * BYTES_PER_SET, usage)));
        }
        self.state = State::Recording;
    }

    pub fn is_recording(&self) -> bool {
        matches!(self.state, State::Recording)
    }

    /// The timestamps that the render pass of this step writes.
    pub fn writes(&self, step: usize) -> Option<wgpu::RenderPassTimestampWrites<'_>> {
        let index = self.is_recording().then(|| self.spans.partition_point(|span| span.last < step))?;
        let span = self.spans.get(index).filter(|span| span.first == step || span.last == step)?;
        let query = 2 * (index % SPANS_PER_SET) as u32;
        Some(wgpu::RenderPassTimestampWrites {
            query_set: &self.sets[index / SPANS_PER_SET],
            beginning_of_pass_write_index: (span.first == step).then_some(query),
            end_of_pass_write_index: (span.last == step).then_some(query + 1),
        })
    }

    pub fn end(&mut self, encoder: &mut wgpu::CommandEncoder) {
        let Some([resolved, readable]) = &self.buffers else { return };
        for ((set, spans), index) in self.sets.iter().zip(self.spans.chunks(SPANS_PER_SET)).zip(0..) {
            encoder.resolve_query_set(set, 0..2 * spans.len() as u32, resolved, index * BYTES_PER_SET);
        }
        encoder.copy_buffer_to_buffer(resolved, 0, readable, 0, None);
        let mapped = Arc::new(OnceLock::new());
        self.state = State::Waiting(mapped.clone());
        encoder.map_buffer_on_submit(readable, wgpu::MapMode::Read, .., move |result| {
            _ = mapped.set(result.is_ok())
        });
    }

    /// Each texture's nanoseconds, once the measurement has arrived.
    fn take(&mut self, factory: &Factory, copier: &Copier) -> Option<EntityHashMap<f64>> {
        let (State::Waiting(mapped), Some([_, readable])) = (&self.state, &self.buffers) else { return None };
        factory.gpu.device().poll(wgpu::PollType::Poll).ok()?;
        // A host that dropped its encoder has dropped the callback too.
        let is_mapped =
            if Arc::strong_count(mapped) == 1 { mapped.get() == Some(&true) } else { *mapped.get()? };
        if !is_mapped || copier.is_device_lost() {
            // The buffer's state is unknown, so it is not used again.
            *self = Self::default();
            return None;
        }
        self.state = State::Idle;
        let ticks: Vec<[u64; 2]> = bytemuck::pod_collect_to_vec(&readable.get_mapped_range(..));
        readable.unmap();
        let period = f64::from(factory.gpu.queue().get_timestamp_period());
        let mut times = EntityHashMap::default();
        for (span, [begin, end]) in self.spans.iter().zip(ticks) {
            *times.entry(span.texture).or_default() += end.saturating_sub(begin) as f64 * period;
        }
        Some(times)
    }
}

pub(crate) fn deliver_timings(
    mut textures: Query<(Entity, &mut Stats)>,
    mut backend: ResMut<Backend>,
    options: Res<Options>,
) {
    let Backend { timer, factory, copier, .. } = &mut *backend;
    let times = timer.take(factory, copier);
    if times.is_some() || (options.is_changed() && !options.gpu_timing) {
        for (entity, mut stats) in &mut textures {
            let nanoseconds = times
                .as_ref()
                .filter(|_| options.gpu_timing)
                .map(|times| times.get(&entity).map_or(0.0, |&time| time));
            stats.gpu_time = nanoseconds.map(|time| Duration::from_nanos(time as u64));
        }
    }
}
