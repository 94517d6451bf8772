//! Reflects one pass, and builds the module that wgpu runs for it.

use std::sync::Arc;

use naga::valid::FunctionInfo;
use naga::{Expression, GlobalVariable, Handle, Module};

use super::diagnostics::Reporter;
use super::{Compiled, bindings, divergence, parse, validate};
use crate::analysis::Stages;
use crate::entry_points::{self, Interface};
use crate::frontend::guarded;
use crate::link::{Contents, Item, Linked, Program};
use crate::prelude::{Prelude, previous_bindings, previous_index};
use crate::source_map::SourceMap;
use crate::syntax::Kind;
use crate::workarounds::{self, Alias, Refusal};
use crate::{
    Backend, Binding, BindingKind, DivergentSample, Effects, Element, Pass, PassOptions, Scalar, ShaderError,
    Shape, Slot,
};

/// What to build a pass from.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub program: &'a Program,
    pub entry: Item<'a>,
    /// The vertex stage of a scatter pass.
    pub vertex: Option<Item<'a>>,
    pub options: &'a PassOptions,
}

/// The module for wgpu, in both its forms.
struct Built {
    wgsl: String,
    source_map: SourceMap,
    module: Option<Module>,
    aliases: Vec<Alias>,
}

impl Compiled {
    pub fn pass(&self, request: Request) -> Result<Pass, ShaderError> {
        let Request { program, entry, vertex, options } = request;
        let is_kernel = entry.declaration.kind == Kind::Compute;
        let mut interface =
            if is_kernel { self.check_kernel(request) } else { self.check_fragment(entry, options) }?;
        vertex.map_or(Ok(()), |vertex| self.check_scatter(entry, vertex))?;
        let vertex_name = vertex.map_or(entry_points::VERTEX, |vertex| vertex.linked_name);
        let entries = [self.entry_index(vertex_name, entry)?, self.entry_index(entry.linked_name, entry)?];
        let stages = entries.map(|index| self.info.get_entry_point(index));
        if !is_kernel {
            self.refuse_writes(request, &stages)?;
        }

        let (mut used, mut used_previous) = (Vec::new(), Vec::new());
        for slot in self.slots_used_by(&stages) {
            match slot {
                Slot::Declared(index) => used.push(index),
                Slot::Previous(index) => used_previous.push(index),
            }
        }
        bindings::check_counts(entry, used.iter().map(|&index| &self.declared[index].kind))?;
        check_double_buffering(request, &used_previous)?;
        self.check_levels(request, &used_previous)?;
        self.check_model(request, &stages)?;

        let effects = self.effects(request, entries, &interface);
        interface.kernel.iter_mut().for_each(|kernel| kernel.has_barrier = effects.has_barrier);
        let declared = self.declared_for(request, &used)?;
        let built = self.build(request, &interface, &declared)?;
        let mut pass = Pass {
            name: entry.declaration.name.clone(),
            kernel: interface.kernel,
            wgsl: built.wgsl.into(),
            module: built.module.map(Arc::new),
            vertex_entry: entry_points::VERTEX,
            rect_vertex_entry: (vertex.is_none() && !is_kernel).then_some(entry_points::RECT_VERTEX),
            takes_model: options.draws_model,
            fragment_entry: if is_kernel { entry_points::KERNEL } else { entry_points::FRAGMENT },
            declared: declared.into(),
            declares_all: self.is_whole,
            used,
            used_in_vertex: self.slots_used_by(&stages[..1]),
            used_in_fragment: self.slots_used_by(&stages[1..]),
            used_previous,
            previous_aliases: Vec::new(),
            sampled: self.sampled_by(&stages),
            divergent_samples: self.divergent_samples(program, entries[1]),
            effects,
            colours: interface.colours,
            source_map: built.source_map,
        };
        built.aliases.into_iter().for_each(|alias| add_alias(&mut pass, alias));
        Ok(pass)
    }

    /// A cube of integers can only be gathered from, which always reads level 0.
    fn check_levels(&self, request: Request, used_previous: &[usize]) -> Result<(), ShaderError> {
        let mut read = used_previous.iter().map(|&index| self.prelude.textures[index]);
        if request.options.draws_mips
            && read.any(|read| read.shape == Shape::Cube && read.scalar != Scalar::Float)
        {
            return Err(request.entry.error(
                "this pass draws a mip and reads `previous`, but WGSL can read only level 0 of a cube of integers; \
                 use a float format, or an `Array` of six layers",
            ));
        }
        Ok(())
    }

    fn check_model(&self, request: Request, stages: &[&FunctionInfo]) -> Result<(), ShaderError> {
        let mut variables = self.module.global_variables.iter();
        let reads_model = variables.any(|(handle, variable)| {
            variable.name.as_deref() == Some("crt_model_vertex")
                && stages.iter().any(|stage| !stage[handle].is_empty())
        });
        if reads_model && !request.options.draws_model {
            let message =
                "this calls `crt_model`, but the pass draws no model; give it `mesh: Model(\"path\")`";
            return Err(request.vertex.unwrap_or(request.entry).error(message));
        }
        Ok(())
    }

    fn effects(&self, request: Request, entries: [usize; 2], interface: &Interface) -> Effects {
        let Request { program, entry, vertex, options } = request;
        let stages = Stages {
            module: self.module.clone(),
            info: self.info.clone(),
            entries,
            textures: self.prelude.textures.clone(),
            draws_mips: options.draws_mips,
            scatters: vertex.is_some(),
            dithers: interface.roundings(options).any(|rounding| rounding.dither),
            declared: self.indices.clone(),
            place: entry.source.quote(entry.declaration.name_span.clone()).into(),
        };
        // A read inside the effect library is blamed on the author's call.
        Effects::new(stages, &|span| {
            let (item, span) = self.linked.origin(span)?;
            let source = program.item(item).source;
            (!source.path().starts_with("simtex::")).then(|| source.quote_call(span))
        })
    }

    fn slot(&self, variable: Handle<GlobalVariable>) -> Option<Slot> {
        let declared = self.indices.get(&variable).copied().map(Slot::Declared);
        declared.or_else(|| {
            previous_index(self.module.global_variables[variable].binding?.binding).map(Slot::Previous)
        })
    }

    fn slots_used_by(&self, stages: &[&FunctionInfo]) -> Vec<Slot> {
        let variables = self.module.global_variables.iter().map(|(handle, _)| handle);
        let used = variables.filter(|&handle| stages.iter().any(|stage| !stage[handle].is_empty()));
        sorted(used.filter_map(|handle| self.slot(handle)))
    }

    fn sampled_by(&self, stages: &[&FunctionInfo]) -> Vec<(Slot, Slot)> {
        let pairs = stages.iter().flat_map(|stage| &stage.sampling_set);
        sorted(pairs.filter_map(|pair| Some((self.slot(pair.image)?, self.slot(pair.sampler)?))))
    }

    fn divergent_samples(&self, program: &Program, entry: usize) -> Vec<DivergentSample> {
        let describe = |sample: divergence::Sample| {
            let (item, span) = self.linked.origin(sample.span)?;
            let item = Some(program.item(item)).filter(|item| !item.allows_divergence_at(span.start))?;
            let place = item.source.quote_call(span);
            Some(DivergentSample {
                texture: self.slot(sample.texture)?,
                sampler: self.slot(sample.sampler)?,
                place,
            })
        };
        divergence::samples(&self.module, &self.info, entry).into_iter().filter_map(describe).collect()
    }

    fn declared_for(&self, request: Request, used: &[usize]) -> Result<Vec<Binding>, ShaderError> {
        let (mut declared, backend) = (self.declared.clone(), request.options.backend);
        for (index, Binding { name, kind, declaration, .. }) in declared.iter_mut().enumerate() {
            let refuse = |cause: &str| {
                ShaderError::new(format!("`{name}` {cause}")).note(format!("declared at {declaration}"))
            };
            match kind {
                BindingKind::Uniform(layout) if workarounds::needs_storage(layout, backend) => {
                    *kind = BindingKind::Storage(layout.clone());
                }
                BindingKind::Uniform(layout) => layout.adapt(true, backend),
                BindingKind::Storage(layout) if request.options.buffer_inputs.contains(name) => {
                    let element = Element::of(layout).map_err(|cause| refuse(&cause))?;
                    *kind = BindingKind::Buffer { element, is_writable: false };
                }
                BindingKind::Storage(layout) => layout.adapt(false, backend),
                _ => {}
            }
            if let (BindingKind::Buffer { element, .. }, Backend::Gl(..)) = (kind, backend)
                && used.contains(&index)
                && !element.survives_glsl()
            {
                return Err(refuse(
                    "has an `@align` or a `@size`, which OpenGL ignores; pad the struct with members",
                ));
            }
        }
        if backend.is_llvmpipe() {
            declared.extend(workarounds::mirrors(&self.module, &declared));
        }
        Ok(declared)
    }

    /// Whether any function but those `without` has a `Fragment` that it was not given as an argument.
    fn makes_fragments(&self, program: &Program, without: &[usize]) -> bool {
        let module = &self.module;
        let functions = module.functions.iter().map(|(handle, function)| (function, &self.info[handle]));
        let entries = module.entry_points.iter().enumerate();
        let entries = entries.map(|(index, entry)| (&entry.function, self.info.get_entry_point(index)));
        functions.chain(entries).any(|(function, info)| {
            let item = program.linked(function.name.as_deref());
            item.is_some_and(|item| without.binary_search(&item.index).is_err())
                && function.expressions.iter().any(|(handle, expression)| {
                    let name = info[handle].ty.handle().and_then(|ty| module.types[ty].name.as_deref());
                    name == Some("Fragment") && !matches!(expression, Expression::FunctionArgument(_))
                })
        })
    }

    fn build(
        &self,
        request: Request,
        interface: &Interface,
        declared: &[Binding],
    ) -> Result<Built, ShaderError> {
        let Request { program, entry, vertex, options } = request;
        let stages = || vertex.into_iter().chain([entry]);
        let without = program.unused_by(stages().map(|item| item.index));
        let prelude = self.prelude.to_run(options.backend, self.makes_fragments(program, &without));
        let vertex_name = vertex.map(|vertex| vertex.linked_name);
        let tail = prelude.wgsl()
            + &entry_points::wgsl(entry.linked_name, vertex_name, interface, prelude.textures[0], options);
        let mut patches = self.patches.clone();
        stages().for_each(|item| patches.drop_attributes(item));

        let linked = Linked::new(
            program,
            &patches,
            Contents { without: &without, tail: &tail, allows_divergence: true },
        );
        let reporter = Reporter { program, linked: &linked, prelude: &prelude };
        let mut module = parse(&reporter)?;
        validate(&module, &reporter)?;
        let as_text = |wgsl, source_map| Built { wgsl, source_map, module: None, aliases: Vec::new() };
        let as_linked = || as_text(linked.text.clone(), SourceMap::of_linked(program, &linked));
        if options.backend == Backend::WebGpu {
            return Ok(as_linked());
        }
        let free_bindings = free_bindings(&prelude, declared);
        let adapt = || workarounds::adapt(&mut module, options.backend, declared, free_bindings);
        let aliases = guarded(program.path(), adapt)?
            .map_err(|Refusal { span, message }| reporter.error(message, [(span, "")]))?;
        validate(&module, &reporter)?;
        if options.backend != Backend::Firefox {
            return Ok(Built {
                wgsl: linked.text,
                source_map: SourceMap::default(),
                module: Some(module),
                aliases,
            });
        }
        #[cfg(feature = "webgpu")]
        if let Some(wgsl) = guarded(program.path(), || super::write_wgsl(&module))? {
            let source_map = SourceMap::of_rewritten(program, &wgsl);
            return Ok(as_text(wgsl, source_map));
        }
        Ok(as_linked())
    }
}

fn check_double_buffering(request: Request, used_previous: &[usize]) -> Result<(), ShaderError> {
    let mut outputs =
        used_previous.iter().filter_map(|index| request.options.outputs.get(index.checked_sub(1)?));
    match outputs.find(|output| !output.double_buffered) {
        Some(output) => Err(request.entry.error(format!(
            "this pass reads `previous_{0}`, so the output `{0}` needs `double_buffered: true`",
            output.name
        ))),
        None => Ok(()),
    }
}

/// For each group, the number after all that are taken.
fn free_bindings(prelude: &Prelude, declared: &[Binding]) -> [u32; 2] {
    [previous_bindings(prelude.textures.len())[0], declared.last().map_or(0, |last| last.binding + 1)]
}

fn add_alias(pass: &mut Pass, Alias { original, binding }: Alias) {
    if original.group == 0 {
        return pass.previous_aliases.extend(previous_index(original.binding).map(|index| (binding, index)));
    }
    let Some(index) = pass.declared.iter().position(|declared| declared.binding == original.binding) else {
        return;
    };
    // A mirror is declared already.
    let alias =
        pass.declared.iter().position(|declared| declared.binding == binding).unwrap_or(pass.declared.len());
    if alias == pass.declared.len() {
        let declaration = Binding { binding, ..pass.declared[index].clone() };
        pass.declared = pass.declared.iter().cloned().chain([declaration]).collect();
    }
    for stage in [&mut pass.used_in_vertex, &mut pass.used_in_fragment] {
        stage.extend(stage.contains(&Slot::Declared(index)).then_some(Slot::Declared(alias)));
    }
    pass.used.push(alias);
}

fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}
