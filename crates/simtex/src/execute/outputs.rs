//! Hands the host the GPU objects that it asked for.

use bevy_ecs::prelude::*;

use super::bind_groups::Bindable;
use super::{Backend, Resident};
use crate::Output;
use crate::plan::Planned;

/// Marks an [`Output`] as changed only when its handles are, so that a host knows when to bind again.
pub(crate) fn publish_outputs(
    mut textures: Query<(&Resident, &Planned, &mut Output)>,
    mut backend: ResMut<Backend>,
) {
    let Backend { factory, groups, .. } = &mut *backend;
    for (resident, planned, mut output) in &mut textures {
        let (Some(held), Some(surface)) = (resident.allocation, resident.surface(planned.front())) else {
            continue;
        };
        let sampler = groups.sampler(factory, held.layout.default_sampler());
        if let (Bindable::View(view), Bindable::Sampler(sampler)) = (&**surface.whole(factory), &*sampler)
            && (output.view(), output.sampler()) != (Some(view), Some(sampler))
        {
            output.set(view.clone(), sampler.clone());
        }
    }
}
