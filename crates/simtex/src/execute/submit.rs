//! Cuts the plan into submissions, and keeps one texture's error from costing the others anything.
//!
//! wgpu refuses a submission as a whole, and then none of it has run. So a refused one is recorded again, one
//! texture at a time. Only the texture that fails by itself is stopped.

use bevy_ecs::prelude::*;
use bevy_ecs::system::SystemParam;

use super::Backend;
use super::encoder::Encoder;
use super::factory::Owner;
use super::record::Piece;
use super::resources::Resources;
use super::timing::Side;
use crate::host::HostEncoder;
use crate::plan::{CopyReason, Edit, Plan, Planned, Step, TextureSlot, TileStep, Work};
use crate::report::{Error, Health};
use crate::schedule::Recipient;
use crate::settings::{Clock, Options, Requests};

type States<'w, 's> = Query<'w, 's, (&'static mut Health, &'static mut Planned, &'static mut Requests)>;

#[derive(SystemParam)]
pub(crate) struct Frame<'w> {
    plan: Res<'w, Plan>,
    clock: Res<'w, Clock>,
    options: Res<'w, Options>,
}

/// Records the steps of the latest part of the frame.
pub(crate) fn execute(
    Frame { plan, clock, options }: Frame,
    mut backend: ResMut<Backend>,
    mut host: Option<ResMut<HostEncoder>>,
    resources: Resources,
    states: States,
    mut messages: MessageWriter<Error>,
    mut has_told_of_loss: Local<bool>,
) {
    let _span = tracing::info_span!("simtex execute").entered();
    let backend = &mut *backend;
    let Backend { factory, commands, uniforms, counters, quads, rects, zone_params, timer, tiles, .. } =
        backend;
    commands.borrow(host.as_deref_mut(), factory);
    uniforms.fill(factory, &plan.uniforms);
    counters.entries.fill(factory, &plan.counters);
    quads.fill(factory, &plan.quads);
    rects.fill(factory, &plan.rects);
    zone_params.fill(factory, &plan.param_blocks);
    tiles.begin_part(factory, &plan.tiles);
    timer.begin_part(factory, commands, &plan, options.gpu_timing);

    let readbacks = backend.readbacks.len();
    let (plan, resources, frame) = (&*plan, &resources, clock.frame());
    let encoder = Encoder { backend, plan, resources, frame, bound: Vec::new() };
    Submitter { encoder, states, pieces: Vec::new(), readbacks }.run();
    backend.commands.give_back(host.as_deref_mut(), &backend.factory);
    backend.retired.clear();
    backend.tiles.end_part();
    if plan.part.is_last() {
        backend.end_frame();
    }

    messages.write_batch(backend.factory.gpu.take_uncaught_errors());
    if !*has_told_of_loss && let Some(loss) = backend.device_loss() {
        messages.write(loss);
        *has_told_of_loss = true;
    }
}

struct Submitter<'a, 'w, 's> {
    encoder: Encoder<'a>,
    states: States<'w, 's>,
    /// What the open encoder holds.
    pieces: Vec<Piece>,
    /// How many readbacks were under way before that.
    readbacks: usize,
}

impl Submitter<'_, '_, '_> {
    fn run(mut self) {
        for step in self.encoder.plan.part.steps.clone() {
            for index in 0..self.encoder.piece_count(step) {
                let piece = Piece { step, index };
                self.record(piece);
                self.pieces.push(piece);
                if self.encoder.backend.commands.is_full() {
                    self.submit();
                }
            }
        }
        let Backend { factory, commands, timer, tiles, .. } = self.encoder.backend;
        tiles.download_counts(factory, commands);
        if self.encoder.plan.part.is_last() {
            timer.end_frame(factory, commands);
        }
        if !commands.is_hosts {
            if commands.has_uploads {
                commands.encoder(factory);
            }
            self.submit();
        }
        for (&entity, &holder) in &self.encoder.backend.stopped {
            if let Ok((_, mut planned, _)) = self.states.get_mut(entity) {
                planned.recover(holder);
            }
        }
    }

    fn record(&mut self, piece: Piece) {
        if !self.encoder.backend.stopped.is_empty() && self.writes_to_stopped(piece.step) {
            return self.stop(piece.step);
        }
        if piece.index == 0 {
            self.mark_time(piece.step, Side::Before);
        }
        if let Err(error) = self.encoder.record(piece) {
            self.fail(piece.step, error);
        }
        if piece.index + 1 == self.encoder.piece_count(piece.step) {
            self.mark_time(piece.step, Side::After);
        }
    }

    /// A render pass writes its own timestamps. Any other step needs a marker on each side.
    fn mark_time(&mut self, step: usize, side: Side) {
        let Backend { factory, commands, timer, .. } = self.encoder.backend;
        if !matches!(self.encoder.plan.steps[step].1, Step::Pass(_)) {
            timer.mark(factory, commands, step, side);
        }
    }

    fn submit(&mut self) {
        let mut pieces = std::mem::take(&mut self.pieces);
        if self.try_submit(Owner::SHARED).is_err() {
            self.encoder.backend.timer.abandon();
            self.submit_apart(&pieces);
        }
        pieces.clear();
        self.pieces = pieces;
    }

    fn submit_apart(&mut self, pieces: &[Piece]) {
        let (steps, resources) = (&self.encoder.plan.steps, self.encoder.resources);
        let together = |a: &Piece, b: &Piece| {
            let ((a, first), (b, second)) = (&steps[a.step], &steps[b.step]);
            a == b && !stands_alone(first) && !stands_alone(second)
        };
        for pieces in pieces.chunk_by(together) {
            pieces.iter().for_each(|&piece| self.record(piece));
            if let Err(error) = self.try_submit(resources.owner(steps[pieces[0].step].0)) {
                self.fail(pieces[0].step, error);
                pieces[1..].iter().for_each(|piece| self.stop(piece.step));
            }
        }
    }

    fn try_submit(&mut self, owner: Owner<'_>) -> Result<(), Error> {
        let Backend { factory, commands, readbacks, .. } = self.encoder.backend;
        let submitted = commands.submit(factory, owner).inspect_err(|_| readbacks.truncate(self.readbacks));
        self.readbacks = readbacks.len();
        submitted
    }

    fn fail(&mut self, step: usize, error: Error) {
        let (entity, ref failed) = self.encoder.plan.steps[step];
        self.encoder.backend.timer.abandon();
        let Ok((mut health, ..)) = self.states.get_mut(entity) else { return };
        if let Step::Read { recipient: Recipient::Save(reply), .. } = failed {
            reply.send(Err(error));
        } else if !is_request(failed) {
            health.gpu.get_or_insert(error);
            self.stop(step);
        } else if !health.dropped.contains(&error) {
            health.dropped.push(error);
        }
    }

    fn writes_to_stopped(&self, step: usize) -> bool {
        let (plan, stopped) = (self.encoder.plan, &self.encoder.backend.stopped);
        let (owner, ref step) = plan.steps[step];
        let mut is_stopped = false;
        plan.for_each_write(owner, step, |written| {
            is_stopped |= stopped.contains_key(&owner) || stopped.contains_key(&written.entity);
        });
        is_stopped
    }

    /// Leaves out a step, and stops its texture and those that it writes for the rest of the frame.
    fn stop(&mut self, step: usize) {
        let plan = self.encoder.plan;
        let (owner, ref left_out) = plan.steps[step];
        let mut entities = vec![owner];
        plan.for_each_write(owner, left_out, |written| entities.push(written.entity));
        for entity in entities {
            let Ok((_, planned, mut requests)) = self.states.get_mut(entity) else { continue };
            let holder = || last_drawn(plan, step, entity).unwrap_or(planned.front_before_frame);
            self.encoder.backend.stopped.entry(entity).or_insert_with(holder);
            if matches!(plan.drawn_by(left_out), Some((Work::Initialization, ..))) {
                requests.initialize();
            }
        }
    }
}

fn is_request(step: &Step) -> bool {
    matches!(step, Step::Copy { requested: true, .. } | Step::Read { .. } | Step::Edit(Edit::Write { .. }))
}

/// A request that fails must not take the texture's own work with it, and that work not what cannot be done again.
fn stands_alone(step: &Step) -> bool {
    is_request(step)
        || matches!(
            step,
            Step::Edit(Edit::CarryOver { .. }) | Step::ImageMips(_) | Step::Tiles(TileStep::MoveMaps)
        )
}

/// The slot in which the steps before this one left a texture's base level, if any of them moved it.
fn last_drawn(plan: &Plan, step: usize, entity: Entity) -> Option<TextureSlot> {
    plan.steps[..step].iter().rev().find_map(|(owner, step)| match (step, plan.drawn_by(step)) {
        (_, Some((_, 0, attachments))) => attachments
            .iter()
            .find(|attached| attached.texture.entity == entity)
            .map(|attached| attached.texture.slot),
        (Step::Mirror(mirror), _) if *owner == entity && mirror.reason == CopyReason::Resolve => {
            Some(mirror.to)
        }
        _ => None,
    })
}
