//! A frame's GPU work, as plain data. Each step names all the textures that it reads and writes.

use std::ops::Range;
use std::sync::Arc;

use bevy_ecs::prelude::*;
use bevy_platform::collections::HashMap;
use glam::{DVec4, UVec3};
use simtex_image::Texels;
use simtex_shader::{Quad, Uniforms};

use super::calm::{TilePlan, TileStep};
use super::costs::Adapter;
use super::part::Part;
use super::passes::Start;
use crate::assets::Image;
use crate::geometry::{ParamBlock, ParamSlice, TexelBox};
use crate::graph::Span;
use crate::prepare::Role;
use crate::schedule::Recipient;
use crate::settings::TextureSize;

/// The left, top, right and bottom of a box, as a vertex buffer holds them.
pub(crate) type Rect = [u32; 4];

/// Everything that the executor will record in this frame. Steps refer to the other lists by ranges, so that the
/// lists keep their memory between frames.
#[derive(Resource, Debug, Default)]
pub(crate) struct Plan {
    /// Each step, with the texture whose work it is.
    pub steps: Vec<(Entity, Step)>,
    pub attachments: Vec<Attachment>,
    pub draws: Vec<Draw>,
    pub inputs: Vec<Input>,
    pub boxes: Vec<TexelBox>,
    pub param_slices: Vec<ParamSlice>,
    pub part: Part,
    /// Counts every frame that is planned, paused ones too.
    pub(super) frame: u64,
    pub(super) is_reference: bool,
    pub(super) adapter: Adapter,
    pub(super) loaded: HashMap<(Entity, Work), Start>,
    // The rest is uploaded.
    pub param_blocks: Vec<ParamBlock>,
    pub quads: Vec<Quad>,
    pub rects: Vec<Rect>,
    pub uniforms: Vec<Uniforms>,
    pub counters: Vec<Counter>,
    pub tiles: TilePlan,
}

impl Plan {
    pub(super) fn clear(&mut self) {
        self.steps.clear();
        self.attachments.clear();
        self.draws.clear();
        self.inputs.clear();
        self.boxes.clear();
        self.param_slices.clear();
        self.loaded.clear();
        self.param_blocks.clear();
        self.quads.clear();
        self.rects.clear();
        self.uniforms.clear();
        self.counters.clear();
        self.tiles.clear();
    }

    pub fn attachments(&self, pass: &RenderPass) -> &[Attachment] {
        &self.attachments[pass.attachments.clone()]
    }

    /// If a step runs the author's passes: what it is part of, its mip, and what it writes.
    pub fn drawn_by(&self, step: &Step) -> Option<(Work, u32, &[Attachment])> {
        match step {
            Step::Pass(RenderPass { work, mip, attachments, .. })
            | Step::Dispatch(Dispatch { work, mip, attachments, .. }) => {
                Some((*work, *mip, &self.attachments[attachments.clone()]))
            }
            _ => None,
        }
    }

    pub fn draws(&self, pass: &RenderPass) -> &[Draw] {
        &self.draws[pass.draws.clone()]
    }

    pub fn inputs(&self, call: &Call) -> &[Input] {
        &self.inputs[call.inputs.clone()]
    }

    pub fn params(&self, call: &Call) -> &[ParamSlice] {
        &self.param_slices[call.params.clone()]
    }

    pub fn boxes(&self, mirror: &Mirror) -> &[TexelBox] {
        &self.boxes[mirror.boxes.clone()]
    }

    /// Gives each GPU texture that a step of `owner` reads, other than as an attachment.
    pub fn for_each_read(&self, owner: Entity, step: &Step, mut give: impl FnMut(TextureRef)) {
        match step {
            Step::Pass(pass) => {
                let inputs = self.draws(pass).iter().flat_map(|draw| self.inputs(&draw.call));
                inputs.for_each(|input| give(input.texture()));
            }
            Step::Dispatch(dispatch) => {
                self.inputs(&dispatch.call).iter().for_each(|input| give(input.texture()))
            }
            Step::Count { from, .. } => give(*from),
            Step::Mirror(mirror) => give(mirror.from.of(owner)),
            Step::Copy { from, .. } | Step::Read { from, .. } => give(from.texture),
            Step::Mips { .. } => give(TextureSlot::A.of(owner)),
            Step::Edit(Edit::Shift { from, .. } | Edit::Pack { from }) => give(from.texture),
            Step::Tiles(TileStep::Compare { front, .. }) => {
                [*front, front.slot.other().of(front.entity)].into_iter().for_each(give);
            }
            Step::Edit(_) | Step::ImageMips(_) | Step::Tiles(_) | Step::Skip { .. } => {}
        }
    }

    /// Gives each GPU texture that a step of `owner` writes.
    pub fn for_each_write(&self, owner: Entity, step: &Step, mut give: impl FnMut(TextureRef)) {
        match step {
            Step::Pass(pass) => self.attachments(pass).iter().for_each(|attached| give(attached.texture)),
            Step::Dispatch(dispatch) => {
                self.attachments[dispatch.attachments.clone()]
                    .iter()
                    .for_each(|attached| give(attached.texture));
            }
            Step::Mirror(mirror) => give(mirror.to.of(owner)),
            Step::Copy { to, .. } => give(to.texture),
            Step::Mips { .. } | Step::Edit(Edit::CarryOver { .. }) => give(TextureSlot::A.of(owner)),
            Step::Edit(
                Edit::Shift { to, .. }
                | Edit::Clear { to, .. }
                | Edit::Write { to, .. }
                | Edit::Unpack { to },
            ) => give(to.texture),
            Step::Edit(Edit::Pack { .. }) | Step::Count { .. } => {}
            Step::Read { .. } | Step::ImageMips(_) | Step::Tiles(_) | Step::Skip { .. } => {}
        }
    }
}

/// One of the GPU textures behind an entity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum TextureSlot {
    /// The one that every texture has. It holds the mips, and it is what a host binds.
    #[default]
    A,
    /// The second one of a double-buffered texture.
    B,
    /// What `Previous` inputs read during a span, where the texture has moved on by then.
    Snapshot(Span),
}

impl TextureSlot {
    pub const COUNT: usize = 4;

    pub fn index(self) -> usize {
        match self {
            Self::A => 0,
            Self::B => 1,
            Self::Snapshot(span) => 2 + span as usize,
        }
    }

    /// The other one of a ping-pong pair.
    pub fn other(self) -> Self {
        if self == Self::A { Self::B } else { Self::A }
    }

    pub fn of(self, entity: Entity) -> TextureRef {
        TextureRef { entity, slot: self }
    }
}

/// One GPU texture or buffer. A host's texture has only slot A.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TextureRef {
    pub entity: Entity,
    pub slot: TextureSlot,
}

impl TextureRef {
    /// For a front slot: the GPU texture that holds the newest texels of this mip.
    pub fn holding(self, mip: u32) -> Self {
        if mip == 0 { self } else { TextureSlot::A.of(self.entity) }
    }

    pub fn at(self, mip: u32, origin: UVec3) -> Location {
        Location { texture: self.holding(mip), mip, origin }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Step {
    Pass(RenderPass),
    Dispatch(Dispatch),
    /// Completes one of the [`Plan::counters`] with the first number of a buffer.
    Count {
        from: TextureRef,
        counter: u32,
    },
    Mirror(Mirror),
    Tiles(TileStep),
    Edit(Edit),
    /// A copy that the author asked for, or that initialises.
    Copy {
        from: Location,
        to: Location,
        size: UVec3,
        requested: bool,
    },
    /// Regenerates the mips of slot A.
    Mips {
        requested: bool,
        area: Area,
    },
    /// Makes the mips of an image that has just been uploaded.
    ImageMips(Arc<Image>),
    Read {
        from: Location,
        size: UVec3,
        recipient: Recipient,
    },
    /// Nothing to record: the texture already holds what this work would give.
    Skip {
        work: Work,
        count: u32,
    },
}

/// A step that changes texels without a pass of the author's.
#[derive(Clone, Debug)]
pub(crate) enum Edit {
    /// Moves the texels that a scroll keeps. The two places may overlap.
    Shift {
        from: Location,
        to: Location,
        size: UVec3,
    },
    Clear {
        to: Location,
        size: UVec3,
        color: DVec4,
    },
    Write {
        to: Location,
        texels: Arc<Texels>,
    },
    /// Copies a mip to the buffer in which a kernel stores its texels.
    Pack {
        from: Location,
    },
    /// Copies it back.
    Unpack {
        to: Location,
    },
    /// Copies the texels from the slots that the texture had to its new slot A. At another size it is resampled, and gets new mips.
    CarryOver {
        from: TextureSize,
        to: TextureSize,
    },
}

/// A render pass on one layer of one mip. Without draws it is a clear.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RenderPass {
    pub work: Work,
    pub mip: u32,
    pub layer: u32,
    pub attachments: Range<usize>,
    pub draws: Range<usize>,
    /// Each draw covers the rectangles of this list, in place of its quad.
    pub tiles: Option<u32>,
    /// The area of its draws, as far as the CPU knows it.
    pub texels: u64,
}

/// One dispatch of a kernel.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dispatch {
    pub work: Work,
    pub mip: u32,
    /// What it writes.
    pub attachments: Range<usize>,
    pub call: Call,
    /// Unless its counter has them.
    pub workgroups: UVec3,
}

/// The `crt` and the indirect arguments of a call that the GPU counts for. `execute/counter.wgsl` fills in the rest.
#[repr(C)]
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
pub(crate) struct Counter {
    pub uniforms: Uniforms,
    pub arguments: [u32; 4],
    pub most: u32,
    /// For a kernel, its workgroup's width. Otherwise 0.
    pub workgroup_width: u32,
    /// For each thing that is counted: the vertices that are drawn, and those that `crt.count` counts.
    pub vertices: [u32; 2],
}

/// A part of the base level.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Area {
    All,
    /// These [`Plan::rects`].
    Rects(Range<u32>),
    /// The list that this dispatch makes.
    Tiles(u32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Attachment {
    /// The `@location` that fills it. For a kernel, see [`PassOutput`](crate::geometry::PassOutput).
    pub location: u32,
    pub texture: TextureRef,
    pub load: Load,
}

/// What an attachment starts with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Load {
    Keep,
    Clear(DVec4),
    /// The pass replaces every texel, so the old ones need not be fetched.
    Discard,
}

/// One instanced draw.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Draw {
    pub call: Call,
    pub quads: Range<u32>,
    /// The texels that it must not leave.
    pub clip: Option<TexelBox>,
    /// The quad's first triangle covers all that the clip lets through.
    pub is_triangle: bool,
}

/// A pass with what it binds. Equal calls need the same pipeline and bind groups.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Call {
    /// An index into the material's passes.
    pub pass: usize,
    /// An index into [`Plan::uniforms`], or into [`Plan::counters`] if it `is_counted`.
    pub uniforms: u32,
    pub is_counted: bool,
    pub inputs: Range<usize>,
    /// The buffers that stand in for the material's.
    pub params: Range<usize>,
}

/// A binding that the plan fills. The others are the same in every draw of their pass.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Input {
    /// `previous`, for the target of this index.
    Previous { target: usize, texture: TextureRef },
    /// The author's texture or buffer with this `@binding`.
    Texture { binding: u32, texture: TextureRef },
}

impl Input {
    pub fn texture(&self) -> TextureRef {
        let (Self::Previous { texture, .. } | Self::Texture { texture, .. }) = *self;
        texture
    }
}

/// Copies boxes to the same place in another slot of one texture.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mirror {
    pub from: TextureSlot,
    pub to: TextureSlot,
    pub mip: u32,
    pub boxes: Range<usize>,
    pub method: CopyMethod,
    pub reason: CopyReason,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum CopyMethod {
    /// A copy command, and so a barrier, for each box.
    Transfer,
    /// One instanced draw of these [`Plan::rects`].
    Draw(Range<u32>),
    /// One indirect draw of the list that this dispatch makes. The mirror then has no boxes.
    Tiles(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CopyReason {
    /// Reference mode swaps literally.
    LiteralSwap,
    /// The next pass reads these texels of `previous`.
    Read,
    /// After an exchange, the next pass does not replace all of these texels.
    DrawnOver,
    /// After an exchange, no pass has drawn these texels.
    Undrawn,
    /// The result has to end up in slot A.
    Resolve,
    Snapshot(Span),
}

impl CopyReason {
    pub fn is_swap(self) -> bool {
        !matches!(self, Self::Snapshot(_))
    }
}

/// The corner of a box in a GPU texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    pub texture: TextureRef,
    pub mip: u32,
    pub origin: UVec3,
}

/// What a pass is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
