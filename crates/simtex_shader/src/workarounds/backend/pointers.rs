//! Pointers to a part of a variable, as in `step(&particles[i])`.
//!
//! SPIR-V passes only whole variables, and naga's writer panics on anything else.

use std::mem::take;

use naga::{
    AddressSpace, Arena, Block, Expression, Function, GlobalVariable, Handle, LocalVariable, Module, Span,
    Statement, Type, TypeInner,
};

use super::rewriter::{Value, load};
use crate::ir;

/// What a parameter points to.
#[derive(Clone, Copy)]
struct Pointee {
    ty: Handle<Type>,
    space: AddressSpace,
}

/// Passes a copy of the part, and stores it back after the call. WGSL forbids the aliases that could tell.
pub(super) fn pass_parts_by_copy(module: &mut Module) {
    let pointee = |ty: Handle<Type>| match module.types[ty].inner {
        TypeInner::Pointer { base, space } => Some(Pointee { ty: base, space }),
        _ => None,
    };
    let pointees = |function: &Function| function.arguments.iter().map(|own| pointee(own.ty)).collect();
    let parameters: Vec<Vec<Option<Pointee>>> =
        module.functions.iter().map(|(_, own)| pointees(own)).collect();

    for function in ir::functions_mut(&mut module.functions, &mut module.entry_points) {
        let body = take(&mut function.body);
        function.body =
            Caller { function, globals: &mut module.global_variables, parameters: &parameters }.block(body);
    }
}

struct Caller<'a> {
    function: &'a mut Function,
    globals: &'a mut Arena<GlobalVariable>,
    /// Of each function. A parameter that is no pointer has none.
    parameters: &'a [Vec<Option<Pointee>>],
}

impl Caller<'_> {
    fn block(&mut self, old: Block) -> Block {
        let mut block = Block::with_capacity(old.len());
        for (mut statement, span) in old.span_into_iter() {
            for inner in ir::blocks(&mut statement) {
                *inner = self.block(take(inner));
            }
            let mut copies = Vec::new();
            if let Statement::Call { function, arguments, .. } = &mut statement {
                for (argument, pointee) in arguments.iter_mut().zip(&self.parameters[function.index()]) {
                    if let Some(pointee) = *pointee
                        && let Expression::Access { .. } | Expression::AccessIndex { .. } =
                            self.function.expressions[*argument]
                    {
                        let (part, copy) = (*argument, self.variable(pointee, span));
                        self.copy(&mut block, part, copy, span);
                        copies.push((copy, part));
                        *argument = copy;
                    }
                }
            }
            block.push(statement, span);
            copies.into_iter().for_each(|(copy, part)| self.copy(&mut block, copy, part, span));
        }
        block
    }

    /// Nothing recurses in WGSL, so each call may keep a private variable for itself.
    fn variable(&mut self, Pointee { ty, space }: Pointee, span: Span) -> Value {
        let variable = if space == AddressSpace::Function {
            let local = LocalVariable { name: None, ty, init: None };
            Expression::LocalVariable(self.function.local_variables.append(local, span))
        } else {
            let memory_decorations = naga::MemoryDecorations::empty();
            let global =
                GlobalVariable { name: None, space, binding: None, ty, init: None, memory_decorations };
            Expression::GlobalVariable(self.globals.append(global, span))
        };
        self.function.expressions.append(variable, span)
    }

    fn copy(&mut self, block: &mut Block, from: Value, to: Value, span: Span) {
        let value = load(block, from, &mut self.function.expressions, span);
        block.push(Statement::Store { pointer: to, value }, span);
    }
}
