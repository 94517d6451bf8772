//! What one texture or group has to do with the others.

use bevy_ecs::prelude::*;

use super::Stage;
use crate::settings::{Initialization, Input, SimGroup, SimMaterial};

#[derive(Component, Debug, Default)]
pub(crate) struct Links {
    /// The stage that reads, the texture that it reads, and after which of that one's stages.
    pub reads: Vec<(Stage, Entity, Stage)>,
    /// In the order of their names.
    pub outputs: Vec<Entity>,
    /// As a group lists them.
    pub members: Option<Vec<Entity>>,
    /// What follows from everybody's links.
    pub place: Placement,
    /// How many sorts came before the latest change.
    pub(super) changed_at: u64,
}

/// Where an entity stands in the graph.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Placement {
    /// The texture that it is an output of.
    pub writer: Option<Entity>,
    /// The group that it, or its writer, is a member of.
    pub group: Option<Entity>,
    /// For a group: the members that draw, in the order of a round.
    pub round: Vec<Entity>,
    /// Something reads its `Previous`.
    pub is_read_early: bool,
    /// Something outside its group reads its `Previous` after it has moved on.
    pub needs_snapshot: bool,
    /// The most demanding read of its `Previous` within its group.
    pub round_read: Option<RoundRead>,
}

/// When in a round a member reads a texture as that round began.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum RoundRead {
    Before,
    After,
    During,
}

impl Placement {
    /// The entity that it updates with, if not by itself.
    pub fn unit(&self) -> Option<Entity> {
        self.group.or(self.writer)
    }
}

impl Links {
    /// Takes over what the settings name, and says whether that has changed.
    pub(super) fn follow(
        &mut self,
        init: Option<&Initialization>,
        material: Option<&SimMaterial>,
        group: Option<&SimGroup>,
    ) -> bool {
        let outputs = || material.into_iter().flat_map(|material| material.outputs.values().copied());
        let members = group.map(|group| &group.textures);
        let is_same = reads(init, material).eq(self.reads.iter().copied())
            && outputs().eq(self.outputs.iter().copied())
            && members == self.members.as_ref();
        if !is_same {
            self.reads = reads(init, material).collect();
            (self.outputs, self.members) = (outputs().collect(), members.cloned());
        }
        !is_same
    }
}

fn reads<'a>(
    init: Option<&'a Initialization>,
    material: Option<&'a SimMaterial>,
) -> impl Iterator<Item = (Stage, Entity, Stage)> + 'a {
    let of_init = init.into_iter().flat_map(Initialization::inputs).map(|input| (Stage::Initialize, input));
    let of_material = material.into_iter().flat_map(|material| material.inputs.values());
    of_init.chain(of_material.map(|input| (Stage::Update, input))).filter_map(|(stage, input)| {
        let after = if matches!(input, Input::Previous(_)) { Stage::Initialize } else { Stage::Update };
        Some((stage, input.entity()?, after))
    })
}
