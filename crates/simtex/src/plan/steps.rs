//! A frame's GPU work, as plain data.

use std::ops::Range;

use bevy_ecs::prelude::*;
use glam::{UVec3, Vec4};
use simtex_shader::{Quad, Uniforms};

use crate::geometry::TexelBox;
use crate::prepare::Role;
use crate::{ReadbackId, ScatterMesh};

/// Everything that the executor will record in this frame. The lists keep their memory between frames.
#[derive(Resource, Debug, Default)]
pub(crate) struct Plan {
    /// Each step, with the texture whose work it is.
    pub steps: Vec<(Entity, Step)>,
    pub draws: Vec<Draw>,
    /// For each simulated or host texture that a draw binds, which of its buffers to bind.
    pub inputs: Vec<Buffer>,
    pub quads: Vec<Quad>,
    pub uniforms: Vec<Uniforms>,
}

impl Plan {
    pub(super) fn clear(&mut self) {
        self.steps.clear();
        self.draws.clear();
        self.inputs.clear();
        self.quads.clear();
        self.uniforms.clear();
    }
}

/// One of the GPU textures behind an entity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Buffer {
    /// The one that every texture has. It holds the mips, and it is what a host binds.
    #[default]
    A,
    /// The second one of a double-buffered texture.
    B,
    /// What `Previous` inputs read, where the texture has moved on by then.
    Snapshot,
}

impl Buffer {
    /// The other one of a double-buffered pair.
    pub fn other(self) -> Self {
        if self == Self::A { Self::B } else { Self::A }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Step {
    /// Fills every layer with a colour.
    Clear {
        target: Buffer,
        color: Vec4,
    },
    /// One render pass. Its draws read the other buffer as `previous`.
    Pass {
        target: Buffer,
        layer: u32,
        draws: Range<usize>,
        work: Work,
    },
    Copy {
        source: Entity,
        from: Site,
        to: Site,
        size: UVec3,
        reason: CopyReason,
    },
    /// Renews the mips of buffer A.
    Mips {
        requested: bool,
    },
    Read {
        from: Site,
        size: UVec3,
        id: ReadbackId,
    },
    /// Nothing to record: the texture already holds what this work would give.
    Skip {
        work: Work,
        count: u32,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Site {
    pub buffer: Buffer,
    pub mip: u32,
    pub origin: UVec3,
}

/// What a pass is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Work {
    Initialization,
    Stamps,
    Update,
}

impl Work {
    pub fn role(self) -> Role {
        if self == Self::Initialization { Role::Initialization } else { Role::Update }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CopyReason {
    Requested,
    Initialization,
    /// Reference mode swaps literally.
    LiteralSwap,
    /// The next pass reads these texels of `previous`.
    Read,
    /// After an exchange, the next pass does not replace all of these texels.
    DrawnOver,
    /// After an exchange, no pass has drawn these texels.
    Undrawn,
    /// The result has to end up in buffer A.
    Home,
    Snapshot,
}

impl CopyReason {
    pub fn is_swap(self) -> bool {
        !matches!(self, Self::Requested | Self::Initialization | Self::Snapshot)
    }
}

/// One instanced draw.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Draw {
    /// An index into the material's passes.
    pub pass: usize,
    pub quads: Range<u32>,
    pub uniforms: u32,
    /// Where its buffers start in [`Plan::inputs`].
    pub inputs: usize,
    /// What a scatter pass draws in place of a quad.
    pub mesh: Option<ScatterMesh>,
    /// The texels that it must not leave.
    pub clip: Option<TexelBox>,
}

impl Draw {
    /// The two need the same pipeline and bind groups.
    pub fn binds_like(&self, other: &Self) -> bool {
        (self.pass, self.uniforms, self.inputs) == (other.pass, other.uniforms, other.inputs)
    }
}
