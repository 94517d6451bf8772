//! Gives each new texture the runtime's own components, and takes them from what has stopped being one.

use bevy_ecs::entity_disabling::Disabled;
use bevy_ecs::prelude::*;

use crate::execute::{GpuResources, HostViews};
use crate::graph::Links;
use crate::host::HostTexture;
use crate::plan::Planned;
use crate::prepare::{Destroyed, Prepared, Storage};
use crate::report::{Health, Stats, Status};
use crate::schedule::{Due, Progress, Rounds};
use crate::settings::{Emitters, Initialization, Requests, SimGroup, SimTexture, Updates, Zones};
use crate::warnings::Evidence;

type Runtime =
    (Storage, Prepared, Links, Progress, Due, Planned, GpuResources, Health, Evidence, Status, Stats);
type GroupRuntime = (Rounds, Links, Progress, Due, Health, Evidence, Status, Stats);
type Settings = (Initialization, Updates, Zones, Emitters, Requests);

/// New, or stripped by the host of a component that it can name. A missing setting goes back to its default.
type Incomplete = Or<(
    Without<Storage>,
    Without<Status>,
    Without<Stats>,
    Without<Initialization>,
    Without<Updates>,
    Without<Zones>,
    Without<Emitters>,
    Without<Requests>,
)>;

type IncompleteGroup =
    Or<(Without<Rounds>, Without<Status>, Without<Stats>, Without<Updates>, Without<Requests>)>;
type FormerGroup = (With<Rounds>, Without<SimGroup>, Without<SimTexture>);

pub(super) fn adopt_groups(
    incomplete: Query<Entity, (With<SimGroup>, IncompleteGroup)>,
    former: Query<Entity, FormerGroup>,
    mut commands: Commands,
) {
    for entity in &incomplete {
        commands.entity(entity).try_insert_if_new((
            GroupRuntime::default(),
            Updates::default(),
            Requests::default(),
        ));
    }
    for entity in &former {
        commands.entity(entity).try_remove::<GroupRuntime>();
    }
}

pub(super) fn adopt(
    incomplete: Query<Entity, (With<SimTexture>, Incomplete)>,
    former: Query<Entity, (With<Storage>, Without<SimTexture>)>,
    former_hosted: Query<Entity, (With<HostViews>, Without<HostTexture>)>,
    mut commands: Commands,
) {
    for entity in &incomplete {
        commands.entity(entity).try_insert_if_new((Runtime::default(), Settings::default()));
    }
    for entity in &former {
        commands.entity(entity).try_remove::<Runtime>();
    }
    for entity in &former_hosted {
        commands.entity(entity).try_remove::<(HostViews, Destroyed)>();
    }
}

/// No system saw what changed while a texture was disabled, so it counts as changed when it comes back.
pub(super) fn wake(mut enabled: RemovedComponents<Disabled>, mut textures: Query<&mut SimTexture>) {
    for entity in enabled.read() {
        if let Ok(mut texture) = textures.get_mut(entity) {
            texture.set_changed();
        }
    }
}
