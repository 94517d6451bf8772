//! Hands the host the GPU objects that it asked for.

use bevy_ecs::prelude::*;

use super::bind_groups::Bindable;
use super::memory::Memory;
use super::{Backend, GpuResources};
use crate::host::Output;
use crate::plan::Planned;

/// Marks an [`Output`] as changed only when its handles are, so that a host knows when to bind again.
pub(crate) fn publish_outputs(
    mut textures: Query<(&GpuResources, &Planned, &mut Output)>,
    mut backend: ResMut<Backend>,
) {
    let Backend { factory, groups, .. } = &mut *backend;
    for (resources, planned, mut output) in &mut textures {
        let (Some(held), Some(front)) = (resources.allocation, resources.slot(planned.front())) else {
            continue;
        };
        if let Memory::Buffer(front) = front {
            if output.buffer() != Some(&front.buffer) {
                output.set_buffer(front.buffer.clone());
            }
        // A device that cannot make these is lost, which the frame has reported.
        } else if let (Ok(view), Ok(sampler)) =
            (front.whole(factory), groups.sampler(factory, held.layout.default_sampler()))
            && let (Bindable::View(view), Bindable::Sampler(sampler)) = (&**view, &*sampler)
            && (output.view(), output.sampler()) != (Some(view), Some(sampler))
        {
            output.set(view.clone(), sampler.clone());
        }
    }
}
