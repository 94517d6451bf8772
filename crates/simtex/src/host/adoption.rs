//! Gives each new texture, buffer and group the runtime's own components, and takes them from what has stopped being one.

use bevy_ecs::entity_disabling::Disabled;
use bevy_ecs::prelude::*;
use bevy_ecs::query::QueryFilter;
use bevy_ecs::schedule::ScheduleConfigs;
use bevy_ecs::system::ScheduleSystem;

use crate::execute::{GpuResources, HostViews};
use crate::graph::Links;
use crate::host::HostTexture;
use crate::plan::{Memo, Planned};
use crate::prepare::{Destroyed, Prepared, Storage};
use crate::report::{Health, Stats, Status};
use crate::schedule::Progress;
use crate::settings::{
    Emitters, Initialization, IsResource, Requests, SimBuffer, SimGroup, SimTexture, Updates, Zones,
};
use crate::warnings::Evidence;

type InGraph = Or<(IsResource, With<SimGroup>)>;
type IsNoResource = (Without<SimTexture>, Without<SimBuffer>);
type GraphState = (Links, Progress, Health, Evidence, Status, Stats);
/// The host may take away a component that it can name. A missing setting goes back to its default.
type LacksGraphState =
    Or<(Without<Links>, Without<Status>, Without<Stats>, Without<Updates>, Without<Requests>)>;

type TextureState = (Storage, Prepared, Planned, Memo, GpuResources);
type LacksTextureState = Or<(Without<Storage>, Without<Initialization>, Without<Zones>, Without<Emitters>)>;

pub(super) fn adopt() -> ScheduleConfigs<ScheduleSystem> {
    (
        take::<(With<Links>, IsNoResource, Without<SimGroup>), GraphState>,
        take::<(With<Storage>, IsNoResource), (TextureState, GraphState)>,
        take::<(With<HostViews>, Without<HostTexture>), (HostViews, Destroyed)>,
        give::<(InGraph, LacksGraphState), (GraphState, Updates, Requests)>,
        give::<(IsResource, LacksTextureState), (TextureState, Initialization, Zones, Emitters)>,
        wake,
    )
        .chain()
}

fn give<F: QueryFilter, B: Bundle + Default>(entities: Query<Entity, F>, mut commands: Commands) {
    entities.iter().for_each(|entity| _ = commands.entity(entity).try_insert_if_new(B::default()));
}

fn take<F: QueryFilter, B: Bundle>(entities: Query<Entity, F>, mut commands: Commands) {
    entities.iter().for_each(|entity| _ = commands.entity(entity).try_remove::<B>());
}

/// No system saw what changed while a texture was disabled, so it counts as changed when it comes back.
fn wake(
    mut enabled: RemovedComponents<Disabled>,
    mut resources: Query<AnyOf<(&mut SimTexture, &mut SimBuffer)>>,
) {
    for entity in enabled.read() {
        if let Ok((texture, buffer)) = resources.get_mut(entity) {
            texture.into_iter().for_each(|mut texture| texture.set_changed());
            buffer.into_iter().for_each(|mut buffer| buffer.set_changed());
        }
    }
}
