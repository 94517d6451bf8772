//! OpenGL joins a texture and its sampler into one uniform, so wgpu refuses a texture that is sampled through
//! two. Such a texture is bound once more for each further sampler.

use std::collections::HashMap;
use std::mem::take;

use naga::{
    AddressSpace, Arena, Block, Expression, Function, GlobalVariable, Handle, Module, ResourceBinding,
    Statement,
};

use super::rewriter::Rewriter;
use crate::ir;

type Global = Handle<GlobalVariable>;

/// A further binding of a texture or a buffer, in the same group.
pub(crate) struct Alias {
    pub original: ResourceBinding,
    pub binding: u32,
}

pub(super) fn alias_textures(rewriter: &mut Rewriter, mut free_bindings: [u32; 2]) -> Vec<Alias> {
    specialize(rewriter.module);
    let mut aliases = Vec::new();
    // For each texture, the variable to use with each of its samplers. The first is the texture's own.
    let mut variables: HashMap<Global, HashMap<Global, Global>> = HashMap::new();
    rewriter.apply(|site, expression| {
        let mut sample = expression.clone();
        let Expression::ImageSample { image, sampler, .. } = &mut sample else { return None };
        let (texture, sampler) =
            (site.function.originating_global(*image)?, site.function.originating_global(*sampler)?);
        let original = site.module.global_variables[texture].binding?;
        let by_sampler = variables.entry(texture).or_insert_with(|| [(sampler, texture)].into());
        let variable = *by_sampler.entry(sampler).or_insert_with(|| {
            let binding = free_bindings[original.group as usize];
            free_bindings[original.group as usize] += 1;
            aliases.push(Alias { original, binding });
            let globals = &mut site.module.global_variables;
            let alias = GlobalVariable {
                binding: Some(ResourceBinding { binding, ..original }),
                ..globals[texture].clone()
            };
            globals.append(alias, globals.get_span(texture))
        });
        *image = site.append(Expression::GlobalVariable(variable));
        Some(site.append(sample))
    });
    aliases
}

/// Copies each function for each set of textures and samplers that it is called with, so that every sample
/// names its own.
fn specialize(module: &mut Module) {
    let (originals, copies) = (take(&mut module.functions), HashMap::new());
    let mut specializer = Specializer { originals, copies, module };
    let mut entries = take(&mut specializer.module.entry_points);
    entries.iter_mut().for_each(|entry| specializer.redirect_calls(&mut entry.function));
    module.entry_points = entries;
}

#[derive(PartialEq, Eq, Hash)]
struct Specialization {
    function: Handle<Function>,
    /// The variable for each argument that is a texture or a sampler.
    resources: Vec<Option<Global>>,
}

struct Specializer<'a> {
    originals: Arena<Function>,
    copies: HashMap<Specialization, Handle<Function>>,
    module: &'a mut Module,
}

impl Specializer<'_> {
    fn redirect_calls(&mut self, function: &mut Function) {
        let mut blocks: Vec<&mut Block> = vec![&mut function.body];
        while let Some(block) = blocks.pop() {
            for statement in block.iter_mut() {
                if let Statement::Call { function: callee, arguments, result } = statement {
                    let resources =
                        arguments.iter().map(|&argument| self.resource(&function.expressions[argument]));
                    *callee = self.copy(Specialization { function: *callee, resources: resources.collect() });
                    result
                        .iter()
                        .for_each(|&result| function.expressions[result] = Expression::CallResult(*callee));
                }
                blocks.extend(ir::blocks(statement));
            }
        }
    }

    fn resource(&self, expression: &Expression) -> Option<Global> {
        let Expression::GlobalVariable(variable) = *expression else { return None };
        (self.module.global_variables[variable].space == AddressSpace::Handle).then_some(variable)
    }

    fn copy(&mut self, specialization: Specialization) -> Handle<Function> {
        if let Some(&copy) = self.copies.get(&specialization) {
            return copy;
        }
        let mut function = self.originals[specialization.function].clone();
        for (_, expression) in function.expressions.iter_mut() {
            if let Expression::FunctionArgument(index) = *expression
                && let Some(variable) = specialization.resources[index as usize]
            {
                *expression = Expression::GlobalVariable(variable);
            }
        }
        self.redirect_calls(&mut function);
        let copy = self.module.functions.append(function, self.originals.get_span(specialization.function));
        self.copies.insert(specialization, copy);
        copy
    }
}
