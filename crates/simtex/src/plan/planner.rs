//! Walks the frame's work in order, and hands each texture's part of it to a [`TexturePlanner`].

use bevy_ecs::prelude::*;
use bevy_ecs::query::QueryData;
use glam::IVec2;

use super::builder::{PlanBuilder, TimeUniforms};
use super::calm::{Arena, Measurement, Surroundings, Verdict};
use super::clears::fold_clears;
use super::contents::{Contents, Version};
use super::costs::Prices;
use super::inputs::{FoundInput, Inputs};
use super::texture::{Caches, Scratch, Target, TexturePlanner};
use super::{Edit, Plan, Step, TextureRef, TextureSlot};
use crate::device::Capabilities;
use crate::graph::{Links, Order, RoundRead, Stage};
use crate::host::HostTexture;
use crate::prepare::{Fill, Prepared, Program, Source, Storage};
use crate::report::Counts;
use crate::schedule::{Due, DueTransfer, TickStep, Transfers};
use crate::settings::{Clock, CostModel, Options, SimTexture};

/// What the planner remembers of a texture from frame to frame.
#[derive(Component, Debug, Default)]
pub(crate) struct Planned {
    contents: Contents,
    caches: Caches,
    front_before_frame: TextureSlot,
    /// What its tiles cost in the latest frame that the GPU has reported on.
    pub(super) tile_work: Counts,
    /// The sum of all scrolls.
    pub origin: IVec2,
}

impl Planned {
    /// The slot that holds the newest result.
    pub fn front(&self) -> TextureSlot {
        self.contents.front()
    }

    /// The slot that held the result when this frame began.
    pub fn front_before_frame(&self) -> TextureSlot {
        self.front_before_frame
    }

    /// Takes note of what the GPU counted in an earlier frame.
    pub fn observe(&mut self, work: Counts, update: Option<Measurement>) {
        self.tile_work = work;
        update.into_iter().for_each(|measured| self.caches.calm.observe(measured));
    }

    pub fn verdict(&self) -> Option<Verdict<'_>> {
        self.caches.calm.verdict()
    }

    /// The GPU memory of its slots and its tiles.
    pub(super) fn bytes(&self) -> u64 {
        let Contents { allocation, changes, .. } = &self.contents;
        allocation.map_or(0, |held| held.bytes() + changes.bytes(held.layout.size.extent().truncate()))
    }

    /// Takes note that some of this frame's steps did not run, and left the texels in `holder`.
    pub fn recover(&mut self, holder: TextureSlot) {
        self.contents.restart(Some(holder));
    }
}

#[derive(QueryData)]
pub(crate) struct Texture {
    settings: &'static SimTexture,
    pub prepared: &'static Prepared,
    pub links: &'static Links,
    pub due: &'static Due,
}

type Groups<'w, 's> = Query<'w, 's, (&'static Links, &'static Due), Without<SimTexture>>;

pub(crate) fn plan_frame(
    (textures, groups): (Query<Texture>, Groups),
    hosted: Query<Ref<'static, HostTexture>>,
    mut states: Query<(&'static mut Planned, &'static Storage)>,
    (order, transfers): (Res<Order>, Res<Transfers>),
    (clock, options, capabilities): (Res<Clock>, Res<Options>, Res<Capabilities>),
    mut plan: ResMut<Plan>,
    (mut frames, mut arena): (Local<Version>, Local<Arena>),
) {
    let _span = tracing::info_span!("simtex plan").entered();
    plan.clear();
    *frames += 1;
    for (mut planned, storage) in &mut states {
        planned.contents.follow(storage.allocation);
        planned.front_before_frame = planned.front();
    }

    arena.sweep();

    let mut frame = Frame {
        arena: &mut arena,
        tracks_tiles: capabilities.tracks_tiles(),
        textures: &textures,
        hosted: &hosted,
        states,
        plan: &mut plan,
        clock: &clock,
        reference: options.reference,
        cost_model: options.cost_model.unwrap_or(capabilities.cost_model),
        index: *frames,
        inputs: Inputs::default(),
        targets: Vec::new(),
        scratch: Scratch::default(),
    };
    transfers.0.iter().for_each(|(entity, transfer)| frame.transfer(*entity, transfer));
    for &(entity, stage) in &order.stages {
        match groups.get(entity) {
            Ok((links, due)) if stage == Stage::Update => frame.run_group(&links.place.round, due.updates),
            _ => frame.stage(entity, stage),
        }
    }
    plan.tiles.arena_runs = arena.sweep();
    if !options.reference {
        fold_clears(&mut plan);
    }
}

pub(super) struct Frame<'a, 'w, 's> {
    pub textures: &'a Query<'a, 'a, Texture>,
    hosted: &'a Query<'a, 'a, Ref<'static, HostTexture>>,
    states: Query<'w, 's, (&'static mut Planned, &'static Storage)>,
    plan: &'a mut Plan,
    clock: &'a Clock,
    arena: &'a mut Arena,
    tracks_tiles: bool,
    pub reference: bool,
    cost_model: CostModel,
    index: Version,
    // These are filled anew for each stage.
    inputs: Inputs,
    targets: Vec<Target>,
    scratch: Scratch,
}

impl Frame<'_, '_, '_> {
    fn transfer(&mut self, entity: Entity, transfer: &DueTransfer) {
        match *transfer {
            DueTransfer::Copy { copy, size } => {
                let (from, _) = self.locate(copy.source, false);
                self.with_planner(entity, &[], |planner| planner.copy(copy, from, size));
            }
            DueTransfer::Scroll(by) => self.scroll(entity, by),
            DueTransfer::SetOrigin(origin) => {
                self.states.get_mut(entity).into_iter().for_each(|(mut planned, _)| planned.origin = origin);
            }
            DueTransfer::Write(region, ref texels) => {
                self.with_planner(entity, &[], |planner| planner.write(region, texels));
            }
            DueTransfer::Resampled(from) => {
                self.plan.steps.push((entity, Step::Edit(Edit::Resampled { from })))
            }
            DueTransfer::GenerateMips => {
                self.with_planner(entity, &[], |planner| planner.generate_mips(true))
            }
        }
    }

    fn scroll(&mut self, entity: Entity, by: IVec2) {
        let resolved = self.textures.get(entity).ok().and_then(|texture| texture.prepared.resolved.as_ref());
        let (Some(resolved), Ok((mut planned, _))) = (resolved, self.states.get_mut(entity)) else { return };
        planned.origin = planned.origin.wrapping_add(by);
        self.find_fill_inputs(&resolved.fill);
        // No texture has moved on yet, and the snapshots are still the last frame's.
        for index in 0..self.inputs.list.len() {
            self.inputs.list[index].texture = self.locate(self.inputs.list[index].texture.entity, false).0;
        }
        self.with_planner(entity, &[], |planner| planner.scroll(by, &resolved.fill));
    }

    fn stage(&mut self, entity: Entity, stage: Stage) {
        let Ok(TextureItem { prepared, links, due, .. }) = self.textures.get(entity) else { return };
        let resolved = prepared.resolved.as_ref();
        match stage {
            Stage::Initialize => {
                if let Some(resolved) = resolved.filter(|_| due.initialize) {
                    self.find_fill_inputs(&resolved.fill);
                    self.with_planner(entity, &[], |planner| planner.initialize(&resolved.fill));
                }
                if links.place.needs_snapshot {
                    self.with_planner(entity, &[], |planner| planner.take_snapshot(TextureSlot::Snapshot));
                }
            }
            Stage::Update => {
                let draws = due.updates > 0 || due.stamps.swaps > 0;
                // A member has drawn in its group's stage.
                let program = resolved.and_then(|resolved| resolved.material.as_ref());
                let program = program.filter(|_| draws && links.place.group.is_none());
                self.find_inputs(program, None);
                self.with_planner(entity, program.map_or(&[], |_| &links.outputs), |planner| {
                    if let Some((resolved, program)) = resolved.zip(program) {
                        planner.stamp(program);
                        planner.update(program, &resolved.update, 0..due.updates);
                    }
                    planner.finish();
                });
            }
        }
    }

    fn find_fill_inputs(&mut self, fill: &Fill) {
        self.find_inputs(fill.program(), None);
        if let Fill::Copy { source, previous } = *fill {
            let (texture, version) = self.locate(source, previous);
            self.inputs.list.push(FoundInput { pass: 0, binding: 0, texture, version });
        }
    }

    /// `group` is the one whose round this is.
    pub fn find_inputs(&mut self, program: Option<&Program>, group: Option<Entity>) {
        self.inputs.list.clear();
        for (pass, bound) in program.iter().flat_map(|program| program.passes.iter().enumerate()) {
            for (binding, source) in bound.sources() {
                let (texture, version) = match *source {
                    Source::Texture(read) => self.locate(read, false),
                    Source::Previous(read) => {
                        self.locate_in_round(read, group).unwrap_or_else(|| self.locate(read, true))
                    }
                    Source::Image(_) => continue,
                };
                self.inputs.list.push(FoundInput { pass, binding, texture, version });
            }
        }
    }

    fn locate(&self, entity: Entity, previous: bool) -> (TextureRef, Version) {
        let (slot, version) = match (self.states.get(entity), self.hosted.get(entity)) {
            (Ok((Planned { contents, .. }, _)), _) => {
                match previous && contents.allocation.is_some_and(|held| held.has_snapshot) {
                    true => (TextureSlot::Snapshot, contents.snapshot_version),
                    false => (contents.front(), contents.version),
                }
            }
            (_, Ok(host)) if host.is_still() => (TextureSlot::A, host.last_changed().get().into()),
            // Counted down, to stay clear of the ticks above.
            _ => (TextureSlot::A, Version::MAX - self.index),
        };
        (slot.of(entity), version)
    }

    /// A texture of this group as the round began.
    fn locate_in_round(&self, entity: Entity, group: Option<Entity>) -> Option<(TextureRef, Version)> {
        let group = group?;
        self.textures.get(entity).ok().filter(|read| read.links.place.group == Some(group))?;
        let contents = &self.states.get(entity).ok()?.0.contents;
        let slot = match contents.allocation?.has_round_snapshot {
            true => TextureSlot::Round,
            false if contents.version == contents.round_version => contents.front(),
            false => contents.front().other(),
        };
        Some((slot.of(entity), contents.round_version))
    }

    pub fn back_has_mips(&self, entity: Entity) -> bool {
        self.states
            .get(entity)
            .is_ok_and(|(_, storage)| storage.allocation.is_some_and(|held| held.back_has_mips))
    }

    /// Takes a texture's contents out of the world, for as long as a planner draws to it.
    fn take_target(&mut self, entity: Entity) -> Option<Target> {
        let (place, (mut planned, storage)) =
            (&self.textures.get(entity).ok()?.links.place, self.states.get_mut(entity).ok()?);
        let allocation = storage.allocation?;
        Some(Target {
            entity,
            allocation,
            prices: Prices::new(self.cost_model, &allocation.layout),
            contents: std::mem::take(&mut planned.contents),
            is_read_early: place.is_read_early,
            keeps_back: place.round_read == Some(RoundRead::After) && !allocation.has_round_snapshot,
        })
    }

    /// Lends a planner the state of a texture, and of the other textures that its passes draw to.
    pub fn with_planner(
        &mut self,
        entity: Entity,
        outputs: &[Entity],
        work: impl FnOnce(&mut TexturePlanner<'_>),
    ) {
        let (Ok(texture), Ok((mut planned, _))) = (self.textures.get(entity), self.states.get_mut(entity))
        else {
            return;
        };
        let (mut caches, origin) = (std::mem::take(&mut planned.caches), planned.origin);
        for &entity in [entity].iter().chain(outputs) {
            let target = self.take_target(entity);
            self.targets.extend(target);
        }
        if self.targets.len() == 1 + outputs.len() {
            let Target { allocation, prices, .. } = self.targets[0];
            let (size, discards) = (allocation.layout.size, prices.loading_costs && !self.reference);
            let (time, frame) = (self.clock.time(), self.clock.frame() as u32);
            work(&mut TexturePlanner {
                builder: PlanBuilder { plan: self.plan, texture: entity, size, discards, origin },
                targets: &mut self.targets,
                caches: &mut caches,
                inputs: &self.inputs,
                scratch: &mut self.scratch,
                mips: texture.settings.mips,
                prepared: texture.prepared,
                surroundings: Surroundings {
                    arena: self.arena,
                    log_of: &|read| Some(&self.states.get(read).ok()?.0.contents.changes),
                    cost_model: self.cost_model,
                    tracks_tiles: self.tracks_tiles,
                    frame: self.index,
                },
                due: texture.due,
                time: TimeUniforms {
                    time,
                    frame,
                    delta: texture.due.delta,
                    update: texture.due.finished_updates,
                    step: TickStep::OUTSIDE,
                },
                reference: self.reference,
            });
        }
        for target in self.targets.drain(..) {
            if let Ok((mut planned, _)) = self.states.get_mut(target.entity) {
                planned.contents = target.contents;
            }
        }
        if let Ok((mut planned, _)) = self.states.get_mut(entity) {
            planned.caches = caches;
        }
    }
}
