//! Checks a `@compute` entry point, and finds out what it does to the textures and buffers that it writes.

use naga::proc::Layouter;
use naga::valid::{FunctionInfo, GlobalUse};
use naga::{
    AddressSpace, Binding, Block, BuiltIn, Expression, Function, GlobalVariable, Handle, ScalarKind,
    Statement, SwizzleComponent, Type, TypeInner, VectorSize,
};

use super::{Compiled, Request};
use crate::entry_points::{self, Interface};
use crate::ir::walk;
use crate::link::Item;
use crate::{BindingKind, Kernel, ShaderError, Written};

/// Something that each thread is sure to write at its own index.
#[derive(Clone, Copy, PartialEq)]
enum Filled {
    ByStore,
    Binding(Handle<GlobalVariable>),
}

impl Compiled {
    /// Works out how to call it. Whether it has a barrier is left to the analysis.
    pub(super) fn check_kernel(&self, request: Request) -> Result<Interface, ShaderError> {
        let Request { entry: item, vertex, options, .. } = request;
        let index = self.entry_index(item.linked_name, item)?;
        let (entry, info) = (&self.module.entry_points[index], self.info.get_entry_point(index));
        if vertex.is_some() {
            return Err(item.error("a compute pass draws no mesh; take out its `scatter`"));
        }
        let stores = self.stores(info);
        if stores && options.is_for_buffer {
            return Err(item.error(
                "this calls `crt_store`, but it runs for a buffer; write the buffer through a `var<storage, read_write>` array",
            ));
        }
        let filled = self.filled(&entry.function);
        let written = |(&variable, &index): (&Handle<GlobalVariable>, &usize)| {
            let is_read = info[variable].intersects(GlobalUse::READ | GlobalUse::ATOMIC);
            let is_filled = filled.contains(&Filled::Binding(variable));
            (self.declared[index].kind.is_target() && !info[variable].is_empty())
                .then_some((index, Written { is_read, is_filled }))
        };
        let mut bindings: Vec<_> = self.indices.iter().filter_map(written).collect();
        bindings.sort_unstable_by_key(|&(index, _)| index);
        let kernel = Kernel {
            workgroup_size: entry.workgroup_size,
            workgroup_bytes: self.workgroup_bytes(info),
            has_barrier: false,
            store: stores.then(|| Written { is_read: false, is_filled: filled.contains(&Filled::ByStore) }),
            bindings,
        };
        let arguments =
            entry.function.arguments.iter().map(|input| self.built_in(input.ty, &input.binding, item));
        let arguments = arguments.collect::<Result<_, _>>()?;
        Ok(Interface { arguments, colours: Vec::new(), accessors: Vec::new(), kernel: Some(kernel) })
    }

    /// Refuses a fragment or vertex stage that writes as only a kernel may.
    pub(super) fn refuse_writes(
        &self,
        request: Request,
        stages: &[&FunctionInfo],
    ) -> Result<(), ShaderError> {
        if stages.iter().any(|stage| self.stores(stage)) {
            return Err(request
                .entry
                .error("only a `@compute` pass can call `crt_store`; return the colour"));
        }
        for (variable, declaration) in self.module.global_variables.iter() {
            let Some(item) = request.program.linked(declaration.name.as_deref()) else { continue };
            let (what, fix) = match self.indices.get(&variable).map(|&index| &self.declared[index].kind) {
                _ if stages.iter().all(|stage| stage[variable].is_empty()) => continue,
                Some(BindingKind::Buffer { .. }) => {
                    ("a writable storage buffer", "declare it `var<storage, read>`")
                }
                Some(BindingKind::StorageTexture { .. }) => {
                    ("a storage texture", "read it as a `texture_2d<f32>`")
                }
                _ => continue,
            };
            let (name, pass) = (&item.declaration.name, &request.entry.declaration.name);
            return Err(item.error(format!(
                "`{name}` is {what}, but `{pass}` only writes the colour that it returns; {fix}, or use a `@compute` pass"
            )));
        }
        Ok(())
    }

    fn stores(&self, info: &FunctionInfo) -> bool {
        let mark =
            self.module.global_variables.fetch_if(|found| found.name.as_deref() == Some("crt_is_stored"));
        mark.is_some_and(|mark| !info[mark].is_empty())
    }

    /// As WebGPU counts them: each variable is rounded up to 16 bytes.
    fn workgroup_bytes(&self, info: &FunctionInfo) -> u64 {
        let mut layouter = Layouter::default();
        let is_laid_out = layouter.update(self.module.to_ctx()).is_ok();
        (self.module.global_variables.iter())
            .filter(|&(handle, variable)| {
                is_laid_out && variable.space == AddressSpace::WorkGroup && !info[handle].is_empty()
            })
            .map(|(_, variable)| u64::from(layouter[variable.ty].size).next_multiple_of(16))
            .sum()
    }

    /// The expression for one of its parameters.
    fn built_in(
        &self,
        ty: Handle<Type>,
        binding: &Option<Binding>,
        item: Item,
    ) -> Result<String, ShaderError> {
        let Type { name, inner } = &self.module.types[ty];
        let found = match (binding, inner) {
            (&Some(Binding::BuiltIn(built_in)), _) => entry_points::kernel_input(built_in).map(str::to_owned),
            (None, TypeInner::Struct { members, .. }) => {
                let members = members.iter().map(|member| self.built_in(member.ty, &member.binding, item));
                let members = members.collect::<Result<Vec<_>, _>>()?.join(", ");
                name.as_ref().map(|name| format!("{name}({members})"))
            }
            _ => None,
        };
        found.ok_or_else(|| {
            item.error("a compute pass takes only the built-ins of core WGSL, such as `global_invocation_id`")
        })
    }

    /// Whether an index counts all the elements of the buffer that fills it.
    fn is_open_array(&self, filled: Filled) -> bool {
        let Filled::Binding(variable) = filled else { return false };
        let ty = self.module.global_variables[variable].ty;
        matches!(self.module.types[ty].inner, TypeInner::Array { size: naga::ArraySize::Dynamic, .. })
    }

    /// Only what is written before any `return`, and outside any branch or loop, is sure.
    fn filled(&self, function: &Function) -> Vec<Filled> {
        let may_return = |statement: &Statement| {
            let mut returns = false;
            let block = Block::from_vec(vec![statement.clone()]);
            walk(&block, &mut |inner, _| returns |= matches!(inner, Statement::Return { .. }));
            returns
        };
        let expressions = &function.expressions;
        let variable = |handle| match expressions[handle] {
            Expression::GlobalVariable(variable) => Some(Filled::Binding(variable)),
            _ => None,
        };
        let sure = function.body.iter().take_while(|statement| !may_return(statement));
        sure.filter_map(|statement| match *statement {
            Statement::Store { pointer, .. } => match expressions[pointer] {
                Expression::Access { base, index } if axes_of_thread(function, index) == Some(1) => {
                    variable(base).filter(|&it| self.is_open_array(it))
                }
                _ => None,
            },
            Statement::ImageStore { image, coordinate, array_index: None, .. } => {
                axes_of_thread(function, coordinate).and(variable(image))
            }
            Statement::Call { function: callee, ref arguments, .. } => {
                let is_store = self.module.functions[callee].name.as_deref() == Some("crt_store");
                (is_store && axes_of_thread(function, arguments[0]) == Some(3)).then_some(Filled::ByStore)
            }
            _ => None,
        })
        .collect()
    }
}

/// If an expression is the first so many components of `global_invocation_id`, their number.
fn axes_of_thread(function: &Function, value: Handle<Expression>) -> Option<u32> {
    match function.expressions[value] {
        Expression::FunctionArgument(index) => {
            let binding = &function.arguments[index as usize].binding;
            (*binding == Some(Binding::BuiltIn(BuiltIn::GlobalInvocationId))).then_some(3)
        }
        Expression::As { expr, kind: ScalarKind::Sint | ScalarKind::Uint, .. } => {
            axes_of_thread(function, expr)
        }
        Expression::AccessIndex { base, index: 0 } => axes_of_thread(function, base).and(Some(1)),
        Expression::Swizzle {
            size: VectorSize::Bi,
            vector,
            pattern: [SwizzleComponent::X, SwizzleComponent::Y, ..],
        } => axes_of_thread(function, vector).and(Some(2)),
        _ => None,
    }
}
