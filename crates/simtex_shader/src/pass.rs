//! A compiled pass: all that the runtime needs to build its pipeline and bind its resources.

use std::sync::Arc;

use crate::{BufferLayout, Effects, Scalar, Shape};

/// One `@fragment` entry point with its vertex stage, compiled for one [`Target`](crate::Target).
#[derive(Clone, Debug)]
pub struct Pass {
    /// The entry point's name as the author wrote it.
    pub name: String,
    /// A complete, validated module. Passes that were compiled together share the allocation.
    pub wgsl: Arc<str>,
    /// The vertex entry point's name in `wgsl`.
    pub vertex_entry: String,
    /// The fragment entry point's name in `wgsl`, which may differ from `name`.
    pub fragment_entry: String,
    /// Every group-1 binding of the file and of what it imports, by binding number.
    pub declared: Arc<[Binding]>,
    /// The ascending indices into `declared` of the bindings that either stage uses.
    pub used: Vec<usize>,
    /// Each texture with each sampler that samples it, in ascending order.
    pub sampled: Vec<(Slot, Slot)>,
    /// The type of the colour that it returns, and its number of components.
    pub output: (Scalar, u32),
    /// What it reads and may skip.
    pub effects: Effects,
}

/// A texture or sampler that a pass uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Slot {
    /// `previous` or `previous_sampler`.
    Previous,
    /// An index into [`Pass::declared`].
    Declared(usize),
}

/// A resource that the author declared in group 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Binding {
    /// The variable's name as the author wrote it.
    pub name: String,
    /// Its `@binding` number.
    pub binding: u32,
    /// What goes there.
    pub kind: BindingKind,
    /// `path:line: <WGSL text>`, for messages.
    pub declaration: String,
}

/// What a [`Binding`] takes.
#[derive(Clone, Debug, PartialEq)]
pub enum BindingKind {
    /// `var<uniform>`.
    Uniform(BufferLayout),
    /// `var<storage, read>`.
    Storage(BufferLayout),
    /// A sampled texture.
    Texture {
        /// Its dimensions.
        shape: Shape,
        /// What reading it gives.
        scalar: Scalar,
    },
    /// A sampler.
    Sampler,
}
