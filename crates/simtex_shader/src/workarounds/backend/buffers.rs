//! The sizes of buffers, and indices into them. Their layouts are in `params`.

use std::collections::HashSet;

use naga::proc::IndexableLength;
use naga::{
    AddressSpace, ArraySize, Expression, GlobalVariable, Handle, Module, ResourceBinding, Span,
    StorageAccess, StructMember, Type, TypeInner,
};

use super::rewriter::{Rewriter, Site, Value};
use crate::{Backend, Binding, BindingKind, BufferLayout, ParamType};

/// wgpu turns off naga's bounds checks on OpenGL, where a bad index may then read anything or crash.
pub(super) fn clamp_indices(site: &mut Site, expression: &Expression) -> Option<Value> {
    let is_runtime_sized =
        |base| matches!(site.ty(base).indexable_length_resolved(site.module), Ok(IndexableLength::Dynamic));
    let (base, index) = match *expression {
        Expression::Access { base, index } => (base, index),
        Expression::AccessIndex { base, index: index @ 1.. } if is_runtime_sized(base) => {
            (base, site.append(Expression::Literal(naga::Literal::U32(index))))
        }
        _ => return None,
    };
    let length = match site.ty(base).indexable_length_resolved(site.module).ok()? {
        IndexableLength::Known(length) => site.append(Expression::Literal(naga::Literal::U32(length))),
        IndexableLength::Dynamic => site.append(Expression::ArrayLength(base)),
    };
    let index = site.formula("min(u32(a), b - 1)", &[index, length]);
    Some(site.append(Expression::Access { base, index }))
}

/// naga's SPIR-V writer panics on a uniform with a two-row matrix, if that is in an inner struct or its struct is
/// read whole. As a storage buffer, which has the same layout, it needs no special code.
pub(crate) fn needs_storage(layout: &BufferLayout, backend: Backend) -> bool {
    fn has_two_rows(ty: &ParamType) -> bool {
        match ty {
            ParamType::Array { element, .. } => has_two_rows(element),
            ParamType::Struct(members) => members.iter().any(|member| has_two_rows(&member.ty)),
            _ => matches!(ty, ParamType::Matrix { rows: 2, .. }),
        }
    }
    matches!(backend, Backend::Vulkan(_) | Backend::Firefox)
        && layout.params().iter().any(|param| has_two_rows(&param.ty))
}

/// Moves the uniforms for which [`needs_storage`] held.
pub(super) fn move_to_storage(module: &mut Module, declared: &[Binding]) {
    let storage = declared.iter().filter(|binding| matches!(binding.kind, BindingKind::Storage(_)));
    let places: Vec<_> =
        storage.map(|binding| ResourceBinding { group: 1, binding: binding.binding }).collect();
    for (_, variable) in module.global_variables.iter_mut() {
        if variable.binding.is_some_and(|place| places.contains(&place)) {
            variable.space = AddressSpace::Storage { access: StorageAccess::LOAD };
        }
    }
}

/// Keeps `arrayLength` from counting the elements that only fill a buffer up to the size of its type.
pub(super) fn hide_spare_elements(rewriter: &mut Rewriter, declared: &[Binding]) {
    let spare_elements = |binding: &Binding| match &binding.kind {
        BindingKind::Storage(layout) => layout.spare_elements(),
        _ => 0,
    };
    if declared.iter().all(|binding| spare_elements(binding) == 0) {
        return;
    }
    rewriter.apply(|site, expression| {
        let Expression::ArrayLength(array) = *expression else { return None };
        let variable = &site.module.global_variables[site.function.originating_global(array)?];
        let spare = spare_elements(declaration_of(variable, declared)?);
        let length = site.append(expression.clone());
        Some(site.formula(&format!("a - {spare}"), &[length]))
    });
}

fn declaration_of<'a>(variable: &GlobalVariable, declared: &'a [Binding]) -> Option<&'a Binding> {
    let place = variable.binding.filter(|place| place.group == 1)?;
    declared.iter().find(|binding| binding.binding == place.binding)
}

/// Rounds the size of each type that params fill up, as wgpu requires on ANGLE and WebGL.
pub(super) fn pad_types(rewriter: &mut Rewriter, declared: &[Binding]) {
    let has_params = |variable: &GlobalVariable| {
        declaration_of(variable, declared).is_some_and(|it| it.kind.layout().is_some())
    };
    let variables = rewriter.module.global_variables.iter().filter(|(_, variable)| has_params(variable));
    let variables: Vec<_> = variables.map(|(handle, _)| handle).collect();
    let wrapped: HashSet<_> =
        variables.into_iter().filter(|&variable| pad(rewriter.module, variable)).collect();
    rewriter.apply(|site, expression| {
        let Expression::GlobalVariable(variable) = *expression else { return None };
        wrapped.contains(&variable).then(|| {
            let base = site.append(expression.clone());
            site.append(Expression::AccessIndex { base, index: 0 })
        })
    });
}

/// Whether the variable's type had to be wrapped in a struct for it.
fn pad(module: &mut Module, variable: Handle<GlobalVariable>) -> bool {
    let GlobalVariable { space, ty, .. } = module.global_variables[variable];
    if !matches!(space, AddressSpace::Uniform | AddressSpace::Storage { .. }) {
        return false;
    }
    let size = module.types[ty].inner.size(module.to_ctx());
    let span = size.next_multiple_of(BufferLayout::GL_SIZE_MULTIPLE);
    if span == size {
        return false;
    }
    let is_runtime_sized = |member: &StructMember| {
        matches!(module.types[member.ty].inner, TypeInner::Array { size: ArraySize::Dynamic, .. })
    };
    let (members, wraps) = match &module.types[ty].inner {
        // Such a struct cannot be a member. Nor can it be a value, so nothing minds that it is now another.
        TypeInner::Struct { members, .. } if members.iter().any(is_runtime_sized) => (members.clone(), false),
        _ => (vec![StructMember { name: Some("value".to_owned()), ty, binding: None, offset: 0 }], true),
    };
    let padded = Type { name: Some("CrtPadded".to_owned()), inner: TypeInner::Struct { members, span } };
    module.global_variables[variable].ty = module.types.insert(padded, Span::UNDEFINED);
    wraps
}
