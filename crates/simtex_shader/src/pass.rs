//! A compiled pass: all that the runtime needs to build its pipeline and bind its resources.

use std::sync::Arc;

use crate::link::unmangle;
use crate::source_map::SourceMap;
use crate::{BufferLayout, Effects, Element, Param, Scalar, ShaderError, Shape};

/// One `@fragment` entry point with its vertex stage, or one `@compute` entry point, compiled for one
/// [`Target`](crate::Target).
#[derive(Clone, Debug)]
pub struct Pass {
    /// The entry point's name as the author wrote it.
    pub name: String,
    /// Set for a `@compute` entry point. It then has no vertex stage and no colours, and takes the fragment stage's
    /// place in the fields below.
    pub kernel: Option<Kernel>,
    /// A complete, validated module.
    pub wgsl: Arc<str>,
    /// What wgpu takes in place of `wgsl`: the same, with the workarounds that its backend needs. There is
    /// none for a browser, whose workarounds are in `wgsl`.
    pub module: Option<Arc<naga::Module>>,
    /// The vertex entry point's name in `wgsl`. It reads [`Quad::ATTRIBUTES`](crate::Quad::ATTRIBUTES).
    pub vertex_entry: &'static str,
    /// A vertex entry point that draws [a rectangle](crate::Quad::RECT_ATTRIBUTE) in the quad's place, whose
    /// texels get the same bits. A scatter pass has none.
    pub rect_vertex_entry: Option<&'static str>,
    /// Whether the vertex stage takes [`ModelVertex`](crate::ModelVertex)es, from a second buffer.
    pub takes_model: bool,
    /// The fragment entry point's name in `wgsl`.
    pub fragment_entry: &'static str,
    /// Every group-1 binding of the file and of what it imports, by binding number.
    ///
    /// On OpenGL, a texture appears once more, under a new number, for each further sampler that samples it.
    /// On llvmpipe, a storage buffer may appear once more as a [uniform](BufferLayout::mirrored_bytes).
    pub declared: Arc<[Binding]>,
    /// False if parts of the file did not compile for this target, and their bindings may be missing from `declared`.
    pub declares_all: bool,
    /// The ascending indices into `declared` of the bindings that either stage uses.
    pub used: Vec<usize>,
    /// The bindings that the vertex stage uses, in ascending order.
    pub used_in_vertex: Vec<Slot>,
    /// The same for the fragment stage.
    pub used_in_fragment: Vec<Slot>,
    /// Each [`Slot::Previous`] whose texture or sampler either stage uses, in ascending order.
    pub used_previous: Vec<usize>,
    /// On OpenGL, further bindings of group 0 for the same reason as in `declared`, each with the
    /// [`Slot::Previous`] whose texture it takes.
    pub previous_aliases: Vec<(u32, usize)>,
    /// Each texture with each sampler that samples it, in ascending order.
    pub sampled: Vec<(Slot, Slot)>,
    /// Each `textureSample` whose mip is undefined, because neighbouring texels may not all reach it.
    pub divergent_samples: Vec<DivergentSample>,
    /// The colours that it returns. Each one's index is its location, whichever number the author wrote.
    pub colours: Vec<Colour>,
    /// What it reads and may skip.
    pub effects: Effects,
    /// For `wgsl`, in a browser.
    pub(crate) source_map: SourceMap,
}

impl Pass {
    /// The params whose values either stage may read.
    pub fn params_read(&self) -> impl Iterator<Item = &Param> {
        self.used.iter().flat_map(move |&buffer| {
            let params = self.declared[buffer].kind.layout().map_or(&[][..], BufferLayout::params);
            let read = params
                .iter()
                .enumerate()
                .filter(move |&(member, _)| self.effects.reads_member(buffer, member));
            read.map(|(_, param)| param)
        })
    }

    /// What a browser's compiler says about a line of `wgsl`, at the author's file and line.
    pub fn browser_error(&self, line: u32, complaint: &str) -> ShaderError {
        let line = line as usize;
        let place =
            self.source_map.place(line).map_or_else(|| format!("pass `{}`", self.name), str::to_owned);
        let text = line.checked_sub(1).and_then(|index| self.wgsl.lines().nth(index)).unwrap_or_default();
        let (complaint, text) = (unmangle(complaint.trim()), unmangle(text.trim()));
        let message = format!("{place}: this browser's WGSL compiler refuses it: {complaint}\n    {text}");
        ShaderError::new(message.trim_end())
    }
}

/// What a `@compute` entry point asks of the device, and does to what it writes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Kernel {
    /// The threads of a workgroup along each axis.
    pub workgroup_size: [u32; 3],
    /// The size of its `var<workgroup>`s.
    pub workgroup_bytes: u64,
    /// Its threads wait for each other, so a workgroup runs whole or not at all.
    pub has_barrier: bool,
    /// Set if it calls `crt_store`, for which group 0 has [`STORE_BINDING`](crate::STORE_BINDING).
    pub store: Option<Written>,
    /// Each writable binding that it uses, by its index in [`Pass::declared`].
    pub bindings: Vec<(usize, Written)>,
}

/// How a kernel uses one thing that it can write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Written {
    /// It may read what is there.
    pub is_read: bool,
    /// Every thread writes all of the texel or element with its own index.
    pub is_filled: bool,
}

/// One colour that a pass returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour {
    /// The texture that it fills: 0 for the texture itself, and `1 + i` for output `i`.
    pub texture: usize,
    /// The type of its components.
    pub scalar: Scalar,
    /// How many the author returns. The entry point fills up to four with zeros.
    pub components: u32,
}

/// A binding that a pass uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Slot {
    /// A `previous` texture or its sampler: 0 for the texture itself, and `1 + i` for output `i`.
    Previous(usize),
    /// An index into [`Pass::declared`].
    Declared(usize),
}

/// A sample that takes its level from derivatives, in non-uniform control flow.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DivergentSample {
    /// What it samples.
    pub texture: Slot,
    /// The sampler that it uses.
    pub sampler: Slot,
    /// `path:line: <WGSL text>`.
    pub place: String,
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
    /// A `var<storage>` that a buffer fills.
    Buffer {
        /// What it is an array of.
        element: Element,
        /// Whether it is `read_write`.
        is_writable: bool,
    },
    /// A `texture_storage_*`.
    StorageTexture {
        /// Its dimensions.
        shape: Shape,
        /// Its format, as wgpu spells it.
        format: String,
        /// What a kernel may do with it.
        access: Access,
    },
}

/// The access mode of a storage texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// `read`.
    Read,
    /// `write`.
    Write,
    /// `read_write`.
    ReadWrite,
}

impl BindingKind {
    /// Where its params lie, if params fill it.
    pub fn layout(&self) -> Option<&BufferLayout> {
        if let Self::Uniform(layout) | Self::Storage(layout) = self { Some(layout) } else { None }
    }

    /// Whether it stands for the pass's own texture or buffer, or for one of its outputs.
    pub fn is_target(&self) -> bool {
        matches!(self, Self::Buffer { is_writable: true, .. } | Self::StorageTexture { .. })
    }
}
