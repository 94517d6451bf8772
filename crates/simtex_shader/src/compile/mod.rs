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

use crate::analysis::Stages;
use crate::frontend::guarded;
use crate::link::{CLIPPED_ENTRY, Item, Linked, Program, Variant};
use crate::{Binding, Effects, Pass, Scalar, ShaderError, Slot, Target, prelude};

/// A validated module.
pub(crate) struct Compiled {
    wgsl: Arc<str>,
    linked: Linked,
    module: Arc<Module>,
    info: Arc<ModuleInfo>,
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
        let (module, info) = (Arc::new(module), Arc::new(info));
        Ok(Self { wgsl: linked.text.as_str().into(), linked, module, info, declared, indices })
    }

    /// Reflects a pass whose stages have been checked. With `vertex`, the module must clip `fragment`.
    pub fn pass(
        &self,
        program: &Program,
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
            effects: self.effects(program, fragment, entries, target, vertex.is_some()),
        })
    }

    fn effects(
        &self,
        program: &Program,
        pass: Item,
        entries: [usize; 2],
        target: Target,
        scatters: bool,
    ) -> Effects {
        let (module, info, declared) = (self.module.clone(), self.info.clone(), self.indices.clone());
        let place = pass.source.quote(pass.declaration.name_span.clone()).into();
        // A read inside the effect library is blamed on the author's call.
        let quote = |span| {
            let (item, span) = self.linked.origin(span)?;
            let source = program.item(item).source;
            (!source.path().starts_with("simtex::")).then(|| source.quote_call(span))
        };
        Effects::new(Stages { module, info, entries, target, scatters, declared, place }, &quote)
    }

    fn entry_index(&self, name: &str, item: Item) -> Result<usize, ShaderError> {
        let index = self.module.entry_points.iter().position(|entry| entry.name == name);
        index.ok_or_else(|| item.error("this function cannot be an entry point"))
    }
}
