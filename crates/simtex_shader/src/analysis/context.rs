//! What every run of the interpreter starts from. A pass keeps it, to be run again on its inputs' sizes.

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::sync::Arc;

use naga::valid::{FunctionInfo, ModuleInfo};
use naga::{Function, GlobalVariable, Handle, Module, ResourceBinding, TypeInner};

use super::usage::UsageScan;
use crate::{Shape, Target, Wrap};

/// A pass, as the compiler hands it over.
pub(crate) struct Stages {
    pub module: Arc<Module>,
    pub info: Arc<ModuleInfo>,
    /// The indices of the vertex and the fragment entry point.
    pub entries: [usize; 2],
    /// The texture itself, then its outputs.
    pub textures: Vec<Target>,
    /// Whether `crt.mip` may be above 0.
    pub draws_mips: bool,
    /// Whether a colour is rounded by a chance that changes with each update.
    pub dithers: bool,
    /// Whether the author's vertex stage, and not the prelude's, decides what is in `Fragment`.
    pub scatters: bool,
    /// The index into `Pass::declared` of each of the author's resources.
    pub declared: HashMap<Handle<GlobalVariable>, usize>,
    /// The pass as `path:line: name`, for a read that has no better place.
    pub place: Arc<str>,
}

/// A texture or sampler that the analysis tells from the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Resource {
    /// The last state of the texture itself, at 0, or of an output.
    Previous(usize),
    /// The sampler that goes with it.
    PreviousSampler(usize),
    /// A texture of the author's, by its index in `Pass::declared`.
    Input(usize),
}

/// The sizes for a run that knows them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Sizes {
    /// That of the level drawn.
    pub target: [u32; 2],
    pub inputs: Vec<Option<[u32; 2]>>,
}

pub(super) struct Context {
    pub stages: Stages,
    pub usage: UsageScan,
}

impl Stages {
    pub(super) fn entry(&self, stage: usize) -> (&Function, &FunctionInfo) {
        let index = self.entries[stage];
        (&self.module.entry_points[index].function, self.info.get_entry_point(index))
    }
}

impl Context {
    pub fn new(stages: Stages, quote: &dyn Fn(naga::Span) -> Option<String>) -> Self {
        Self { usage: UsageScan::new(&stages, quote), stages }
    }

    pub fn resource(&self, handle: Handle<GlobalVariable>) -> Option<Resource> {
        let module = &self.stages.module;
        let variable = &module.global_variables[handle];
        match (&module.types[variable.ty].inner, variable.binding?) {
            (TypeInner::Image { .. }, ResourceBinding { group: 0, binding }) => {
                Some(Resource::Previous(binding as usize / 2))
            }
            (TypeInner::Sampler { .. }, ResourceBinding { group: 0, binding }) => {
                Some(Resource::PreviousSampler(binding.saturating_sub(1) as usize / 2))
            }
            (TypeInner::Image { .. }, _) => self.stages.declared.get(&handle).copied().map(Resource::Input),
            _ => None,
        }
    }

    /// The resources that a function uses, with those of the functions that it calls.
    pub fn used_by<'a>(&'a self, function: &'a FunctionInfo) -> impl Iterator<Item = Resource> + 'a {
        let variables = self.stages.module.global_variables.iter();
        variables.filter(|&(handle, _)| !function[handle].is_empty()).filter_map(|used| self.resource(used.0))
    }

    /// Each `previous` that the pass uses, even if only for its size or its sampler.
    pub fn used_previous(&self) -> BTreeSet<Resource> {
        let texture = |resource| match resource {
            Resource::Previous(index) | Resource::PreviousSampler(index) => Some(Resource::Previous(index)),
            Resource::Input(_) => None,
        };
        self.used().filter_map(texture).collect()
    }

    pub fn used_inputs(&self) -> BTreeSet<Resource> {
        self.used().filter(|resource| matches!(resource, Resource::Input(_))).collect()
    }

    fn used(&self) -> impl Iterator<Item = Resource> {
        (0..2).flat_map(|stage| self.used_by(self.stages.entry(stage).1))
    }

    /// Whether the sampler of this `previous` comes in at the far side along `axis`.
    pub fn repeats(&self, index: usize, axis: usize) -> bool {
        self.stages.textures[index].wrap[axis] == Wrap::Repeat
    }

    pub fn shape(&self) -> Shape {
        self.stages.textures[0].shape
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context").field("place", &self.stages.place).finish_non_exhaustive()
    }
}
