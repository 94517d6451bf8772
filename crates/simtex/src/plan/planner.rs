//! Walks the frame's work in order, and plans each texture's part of it.

use bevy_ecs::prelude::*;
use bevy_ecs::query::QueryData;

use super::contents::{Contents, Version};
use super::recorder::{Moment, Recorder};
use super::sequence::Sequence;
use super::texture::{Inputs, TexturePlanner};
use super::{Buffer, Plan};
use crate::graph::{Order, Stage};
use crate::prepare::{Fill, Prepared, Source, Storage};
use crate::schedule::{Due, DueTransfer, Transfers};
use crate::{Clock, Counts, HostTexture, Options, SimTexture, Stats};

/// What the planner remembers of a texture from frame to frame.
#[derive(Component, Debug, Default)]
pub(crate) struct Planned {
    contents: Contents,
    /// The batches of one update, and the revision of the resolved settings that they were made from.
    update: Option<(u64, Sequence)>,
}

impl Planned {
    /// The buffer that holds the newest result.
    pub fn front(&self) -> Buffer {
        self.contents.front()
    }
}

#[derive(QueryData)]
#[query_data(mutable)]
pub(crate) struct Texture {
    settings: &'static SimTexture,
    storage: &'static Storage,
    prepared: &'static Prepared,
    due: &'static Due,
    planned: &'static mut Planned,
    stats: &'static mut Stats,
}

pub(crate) fn plan_frame(
    mut textures: Query<Texture>,
    hosted: Query<Ref<'static, HostTexture>>,
    (order, transfers): (Res<Order>, Res<Transfers>),
    (clock, options): (Res<Clock>, Res<Options>),
    mut plan: ResMut<Plan>,
    mut frames: Local<Version>,
) {
    plan.clear();
    *frames += 1;
    for mut texture in &mut textures {
        texture.planned.contents.follow(texture.storage.allocation);
        texture.stats.frame = Counts { updates: texture.due.updates.into(), ..Counts::default() };
    }

    let mut frame =
        Frame { textures, hosted, plan: &mut plan, clock: &clock, options: &options, index: *frames };
    for &(entity, transfer) in &transfers.0 {
        frame.transfer(entity, transfer);
    }
    let mut inputs = Inputs::default();
    for &(entity, stage) in &order.stages {
        frame.stage(entity, stage, &mut inputs);
    }

    for TextureItem { mut stats, .. } in &mut frame.textures {
        let counts = stats.frame;
        stats.total += counts;
    }
}

struct Frame<'a, 'w, 's> {
    textures: Query<'w, 's, Texture>,
    hosted: Query<'w, 's, Ref<'static, HostTexture>>,
    plan: &'a mut Plan,
    clock: &'a Clock,
    options: &'a Options,
    index: Version,
}

impl Frame<'_, '_, '_> {
    fn transfer(&mut self, entity: Entity, transfer: DueTransfer) {
        match transfer {
            DueTransfer::Copy { copy, size } => {
                let (from, _) = self.locate(copy.source, false);
                self.with_planner(entity, |planner, _| planner.copy(copy, from, size));
            }
            DueTransfer::GenerateMips => self.with_planner(entity, |planner, _| planner.renew_mips(true)),
        }
    }

    fn stage(&mut self, entity: Entity, stage: Stage, inputs: &mut Inputs) {
        self.find_inputs(entity, stage, inputs);
        self.with_planner(entity, |planner, cached| match stage {
            Stage::Initialize => planner.initialize_stage(inputs),
            Stage::Update => planner.update_stage(inputs, cached),
        });
    }

    /// Notes where everything that this stage's passes read is just now, and which state it is in.
    fn find_inputs(&mut self, entity: Entity, stage: Stage, inputs: &mut Inputs) {
        inputs.starts.clear();
        inputs.versions.clear();
        let Ok(texture) = self.textures.get(entity) else { return };
        let (Some(resolved), due) = (&texture.prepared.resolved, texture.due) else { return };
        let program = match (stage, &resolved.fill) {
            (Stage::Initialize, &Fill::Copy { source, previous }) if due.initialize => {
                let (buffer, version) = self.locate(source, previous);
                inputs.copied = buffer;
                return inputs.versions.push(version);
            }
            (Stage::Initialize, fill) if due.initialize => fill.program(),
            (Stage::Update, _) if due.updates > 0 || due.stamps.swaps > 0 => resolved.material.as_ref(),
            _ => None,
        };
        for pass in program.iter().flat_map(|program| &program.passes) {
            inputs.starts.push(self.plan.inputs.len());
            for source in pass.sources() {
                let (buffer, version) = match *source {
                    Source::Texture(read) => self.locate(read, false),
                    Source::Previous(read) => self.locate(read, true),
                    Source::Image(_) => continue,
                };
                self.plan.inputs.push(buffer);
                inputs.versions.push(version);
            }
        }
    }

    fn locate(&self, entity: Entity, previous: bool) -> (Buffer, Version) {
        if let Ok(texture) = self.textures.get(entity) {
            let contents = &texture.planned.contents;
            let in_snapshot = previous && contents.allocation.is_some_and(|held| held.has_snapshot);
            return if in_snapshot {
                (Buffer::Snapshot, contents.snapshot_version)
            } else {
                (contents.front(), contents.version)
            };
        }
        match self.hosted.get(entity) {
            Ok(host) if host.is_still() => (Buffer::A, host.last_changed().get().into()),
            // Counted down, to stay clear of the ticks above.
            _ => (Buffer::A, Version::MAX - self.index),
        }
    }

    fn with_planner(
        &mut self,
        entity: Entity,
        plan: impl FnOnce(&mut TexturePlanner<'_>, &mut Option<(u64, Sequence)>),
    ) {
        let Ok(TextureItem { settings, storage, prepared, due, mut planned, mut stats }) =
            self.textures.get_mut(entity)
        else {
            return;
        };
        let Some(allocation) = storage.allocation else { return };
        let Planned { contents, update } = &mut *planned;
        let size = allocation.layout.size;
        let mut planner = TexturePlanner {
            recorder: Recorder { plan: self.plan, texture: entity, size, counts: &mut stats.frame },
            contents,
            allocation,
            mips: settings.mips,
            prepared,
            due,
            moment: Moment {
                time: self.clock.time() as f32,
                delta: due.delta,
                frame: self.clock.frame() as u32,
                update: due.finished_updates,
            },
            reference: self.options.reference,
        };
        plan(&mut planner, update);
    }
}
