//! What one entity has on the GPU.

use std::sync::Arc;

use bevy_ecs::prelude::*;
use bevy_ecs::system::SystemParam;
use simtex_shader::Element;

use super::factory::Owner;
use super::gpu_buffer::GpuBuffer;
use super::material::Material;
use super::memory::Memory;
use crate::plan::{TextureRef, TextureSlot};
use crate::prepare::{Allocation, Role};
use crate::report::Error;

/// A simulated texture's slots and materials.
#[derive(Component, Default)]
pub(crate) struct GpuResources {
    pub(super) allocation: Option<Allocation>,
    pub(super) slots: [Option<Memory>; TextureSlot::COUNT],
    /// Where its kernels store its texels, if they cannot do so in the texture.
    pub(super) packed: Option<GpuBuffer>,
    /// What a buffer is an array of, for those who read it back.
    pub(super) element: Option<Arc<Element>>,
    /// By [`Role`].
    pub(super) materials: [Material; 2],
    /// Of the resolved settings that the materials were made from.
    pub(super) revision: u64,
}

impl GpuResources {
    pub(super) fn slot(&self, slot: TextureSlot) -> Option<&Memory> {
        self.slots[slot.index()].as_ref()
    }
}

/// The views of a [`HostTexture`](crate::HostTexture).
#[derive(Component, Default)]
pub(crate) struct HostViews(pub(super) Option<Memory>);

/// Finds what is behind an entity.
#[derive(SystemParam)]
pub(crate) struct Resources<'w, 's> {
    simulated: Query<'w, 's, (&'static GpuResources, Option<&'static Name>)>,
    hosted: Query<'w, 's, &'static HostViews>,
}

impl Resources<'_, '_> {
    pub(super) fn memory(&self, TextureRef { entity, slot }: TextureRef) -> Result<&Memory, Error> {
        let texture = match self.simulated.get(entity) {
            Ok((resources, _)) => resources.slot(slot),
            Err(_) => self.hosted.get(entity).ok().and_then(|host| host.0.as_ref()),
        };
        texture.ok_or_else(|| Error::gpu(format_args!("{entity} has no texture on the GPU")))
    }

    pub(super) fn material(&self, entity: Entity, role: Role) -> Result<&Material, Error> {
        Ok(&self.simulated.get(entity).map_err(Error::gpu)?.0.materials[role as usize])
    }

    pub(super) fn packed(&self, entity: Entity) -> Result<&GpuBuffer, Error> {
        let packed = self.simulated.get(entity).ok().and_then(|(resources, _)| resources.packed.as_ref());
        packed.ok_or_else(|| Error::gpu("it has no buffer to store its texels in"))
    }

    pub(super) fn element(&self, entity: Entity) -> Option<Arc<Element>> {
        self.simulated.get(entity).ok()?.0.element.clone()
    }

    pub(super) fn owner(&self, entity: Entity) -> Owner<'_> {
        Owner::new(entity, self.simulated.get(entity).ok().and_then(|(_, name)| name))
    }
}
