//! Checks what is wanted, and resolves its names: settings go in, and [`ResolvedSettings`] that cannot fail come out.
//!
//! This is the only stage that finds errors in settings. It runs for a texture only when something that the
//! texture depends on has changed.

mod basis;
mod binder;
mod bound_pass;
mod compile_ahead;
mod copies;
mod count;
mod elements;
mod fill;
mod image_reads;
mod inputs;
mod kernel;
mod mesh;
mod outputs;
mod program;
mod range;
mod reach;
mod resample;
mod resolved;
mod resolver;
mod rounding;
mod sources;
mod storage;
mod store;

pub(crate) use bound_pass::{Bound, BoundPass, PipelineKey, SlotType};
pub(crate) use copies::choose_copies;
pub(crate) use elements::find_elements;
pub(crate) use fill::Fill;
pub(crate) use mesh::Mesh;
pub(crate) use program::Program;
pub(crate) use reach::NearReads;
pub(crate) use resolved::{
    Prepared, ResolvedSettings, Role, bind_stamps, check_emitter, check_paces, check_updates,
    resolve_settings,
};
pub(crate) use sources::{Destroyed, Lookup, Source, Sources};
pub(crate) use storage::{Allocation, MemoryLeft, Storage, check_sampler, choose_layouts};
