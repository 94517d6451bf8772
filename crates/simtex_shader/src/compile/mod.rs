//! Runs naga on a linked module, and turns its entry points into passes.

mod bindings;
mod diagnostics;
mod sizes;
mod stages;

use std::collections::HashMap;
use std::sync::Arc;

use diagnostics::Reporter;
use naga::valid::{Capabilities, FunctionInfo, ModuleInfo, ValidationFlags, Validator};
use naga::{GlobalVariable, Handle, Module};

use crate::frontend::guarded;
use crate::link::{CLIPPED_ENTRY, Item, Linked, Program, Variant};
use crate::{Binding, Pass, Scalar, ShaderError, Slot, Target, analysis, prelude};

/// A validated module.
pub(crate) struct Compiled {
    wgsl: Arc<str>,
    module: Module,
    info: ModuleInfo,
    declared: Arc<[Binding]>,
    /// The index into `declared` of each of the author's resources.
    indices: HashMap<Handle<GlobalVariable>, usize>,
}

impl Compiled {
    pub fn new(program: &Program, variant: &Variant) -> Result<Self, ShaderError> {
        let linked = Linked::new(program, variant);
        let reporter = Reporter { program, linked: &linked, target: variant.target };
        let module = guarded(program.path(), || naga::front::wgsl::parse_str(&linked.text))?
            .map_err(|error| reporter.parse_error(&error))?;
        // These come before validation because they explain more than naga would.
        sizes::check(&module, &reporter)?;
        let resources = bindings::resources(program, &module)?;

        // Core WGSL only, which has `pack2x16float` and its kin.
        let mut validator = Validator::new(ValidationFlags::all(), Capabilities::SHADER_FLOAT16_IN_FLOAT32);
        let info = guarded(program.path(), || validator.validate(&module).map_err(Box::new))?
            .map_err(|error| reporter.validation_error(&module, &error))?;

        let indices = resources.iter().enumerate().map(|(index, resource)| (resource.0, index)).collect();
        let declared = resources.into_iter().map(|resource| resource.1).collect();
        Ok(Self { wgsl: linked.text.into(), module, info, declared, indices })
    }

    /// Reflects a pass whose stages have been checked. With `vertex`, the module must clip `fragment`.
    pub fn pass(
        &self,
        fragment: Item,
        vertex: Option<Item>,
        target: Target,
        output: (Scalar, u32),
    ) -> Result<Pass, ShaderError> {
        let (vertex_entry, fragment_entry) = match vertex {
            Some(vertex) => (vertex.linked_name, CLIPPED_ENTRY),
            None => (prelude::VERTEX_ENTRY, fragment.linked_name),
        };
        let entries =
            [self.entry_index(vertex_entry, fragment)?, self.entry_index(fragment_entry, fragment)?];
        let stages: [&FunctionInfo; 2] = entries.map(|entry| self.info.get_entry_point(entry));

        let is_used = |handle: Handle<GlobalVariable>| stages.iter().any(|stage| !stage[handle].is_empty());
        let mut used: Vec<usize> =
            self.indices.iter().filter(|&(&handle, _)| is_used(handle)).map(|(_, &index)| index).collect();
        used.sort_unstable();
        bindings::check_counts(fragment, used.iter().map(|&index| &self.declared[index].kind))?;

        let slot = |handle| self.indices.get(&handle).map_or(Slot::Previous, |&index| Slot::Declared(index));
        let pairs = stages.iter().flat_map(|stage| &stage.sampling_set);
        let mut sampled: Vec<_> = pairs.map(|pair| (slot(pair.image), slot(pair.sampler))).collect();
        sampled.sort_unstable();
        sampled.dedup();

        Ok(Pass {
            name: fragment.declaration.name.clone(),
            wgsl: self.wgsl.clone(),
            vertex_entry: vertex_entry.to_owned(),
            fragment_entry: fragment_entry.to_owned(),
            declared: self.declared.clone(),
            used,
            sampled,
            output,
            effects: analysis::effects(&self.module, &self.info, entries, target, vertex.is_some()),
        })
    }

    fn entry_index(&self, name: &str, item: Item) -> Result<usize, ShaderError> {
        let index = self.module.entry_points.iter().position(|entry| entry.name == name);
        index.ok_or_else(|| item.error("this function cannot be an entry point"))
    }
}
