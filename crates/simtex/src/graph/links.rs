//! What one texture or group says of the others. The graph is derived anew when any of this changes.

use bevy_ecs::prelude::*;
use bevy_ecs::query::QueryData;

use super::nodes::{Read, Span};
use crate::settings::{Emitters, Initialization, Input, Memory, Mode, SimGroup, SimMaterial, Updates, Zones};

#[derive(Component, Debug, Default)]
pub(crate) struct Links {
    pub(super) init_reads: Vec<Read>,
    pub(super) update_reads: Vec<Read>,
    /// In the order of their names.
    pub(super) outputs: Vec<Entity>,
    /// As a group lists them.
    pub(super) members: Option<Vec<Entity>>,
    /// How many graphs came before the latest change of those four. `None` while the entity is new.
    pub(super) changed_at: Option<u64>,
    pub(super) traits: Traits,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Traits {
    pub is_texture: bool,
    /// It has a material, zones, emitters or `steps`, which an output may not.
    pub has_work: bool,
    /// Its `Updates` set more than `steps`, which those of a member may not.
    pub has_pace: bool,
    pub starts_each_round: bool,
    pub part: u32,
}

#[derive(QueryData)]
pub(crate) struct Settings {
    entity: Entity,
    memory: Memory,
    texture: Option<(&'static Initialization, &'static Zones, &'static Emitters)>,
    material: Option<&'static SimMaterial>,
    group: Option<&'static SimGroup>,
    updates: &'static Updates,
}

impl Links {
    /// Takes over what the settings say, and returns whether that has changed. `now` counts the graphs so far.
    pub(super) fn follow(&mut self, settings: &SettingsItem<'_, '_>, part: u32, now: u64) -> bool {
        let SettingsItem { entity, ref memory, texture, material, group, updates } = *settings;
        let texture = texture.filter(|_| memory.exists());
        let material = material.filter(|_| texture.is_some());
        let init_reads = || texture.into_iter().flat_map(|(init, ..)| init.inputs()).filter_map(read);
        let update_reads = || material.into_iter().flat_map(|it| inputs_of(it, entity)).filter_map(read);
        let outputs = || material.into_iter().flat_map(|material| material.outputs.values().copied());
        let members = group.map(|group| &group.textures);
        let is_same = self.changed_at.is_some()
            && init_reads().eq(self.init_reads.iter().copied())
            && update_reads().eq(self.update_reads.iter().copied())
            && outputs().eq(self.outputs.iter().copied())
            && members == self.members.as_ref();
        if !is_same {
            (self.init_reads, self.update_reads) = (init_reads().collect(), update_reads().collect());
            (self.outputs, self.members, self.changed_at) =
                (outputs().collect(), members.cloned(), Some(now));
        }

        let has_zones = texture.is_some_and(|(.., zones, emitters)| zones.list.len() + emitters.0.len() > 0);
        let traits = Traits {
            is_texture: texture.is_some(),
            has_work: material.is_some() || has_zones || updates.steps != 1,
            has_pace: updates.with_steps(1) != Updates::default(),
            starts_each_round: texture.is_some_and(|(init, ..)| init.mode == Mode::EachRound),
            part,
        };
        std::mem::replace(&mut self.traits, traits) != traits || !is_same
    }
}

/// A count that the job writes itself is not among its reads.
fn inputs_of(material: &SimMaterial, owner: Entity) -> impl Iterator<Item = &Input> {
    let is_target =
        move |buffer| buffer == owner || material.outputs.values().any(|&output| output == buffer);
    let counts =
        material.counts.values().filter(move |count| !matches!(**count, Input::Buffer(it) if is_target(it)));
    material.inputs.values().chain(counts)
}

fn read(input: &Input) -> Option<Read> {
    Some(Read {
        resource: input.entity()?,
        before: matches!(input, Input::Previous(_)).then_some(Span::Frame),
    })
}
