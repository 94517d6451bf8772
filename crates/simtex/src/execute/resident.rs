//! What one entity has on the GPU.

use bevy_ecs::prelude::*;

use super::material::Material;
use super::surface::Surface;
use crate::plan::Buffer;
use crate::prepare::{Allocation, Role};

/// A simulated texture's buffers and materials.
#[derive(Component, Default)]
pub(crate) struct Resident {
    pub(super) allocation: Option<Allocation>,
    /// By [`Buffer`].
    pub(super) surfaces: [Option<Surface>; 3],
    /// By [`Role`].
    pub(super) materials: [Material; 2],
    /// Of the resolved settings that the materials were made from.
    pub(super) revision: u64,
}

impl Resident {
    pub(super) fn surface(&self, buffer: Buffer) -> Option<&Surface> {
        self.surfaces[buffer as usize].as_ref()
    }

    pub(super) fn material(&self, role: Role) -> &Material {
        &self.materials[role as usize]
    }
}

/// The views of a [`HostTexture`](crate::HostTexture).
#[derive(Component, Default)]
pub(crate) struct HostSurface(pub(super) Option<Surface>);
