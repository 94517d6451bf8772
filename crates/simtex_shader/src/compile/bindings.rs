//! Reflects the author's resources, and refuses the kinds that a pass cannot have.

use naga::{
    AddressSpace, ArraySize, GlobalVariable, Handle, ImageClass, ImageDimension, Module, StorageAccess, Type,
    TypeInner,
};

use super::Failure;
use crate::link::{Item, Program};
use crate::{
    Access, Binding, BindingKind, BufferLayout, Element, Param, ParamType, Scalar, ShaderError, Shape,
};

/// WebGPU's limit on binding numbers.
const MAX_BINDINGS: u32 = 1000;
/// WebGPU's twelve for a stage, less the prelude's.
pub(crate) const MAX_UNIFORMS: usize = 11;

/// The author's resources, by binding number.
pub(super) fn resources(
    program: &Program,
    module: &Module,
) -> Result<Vec<(Handle<GlobalVariable>, Binding)>, Failure> {
    let (mut found, mut refused) = (Vec::new(), Vec::new());
    for (handle, variable) in module.global_variables.iter() {
        let Some(item) = program.linked(variable.name.as_deref()) else { continue };
        match (Reflector { program, module, item }).binding(variable) {
            Ok(binding) => found.extend(binding.map(|binding| (handle, binding, item))),
            Err(error) => refused.push((item.index, error)),
        }
    }
    Failure::refuse(refused)?;
    found.sort_by_key(|(_, resource, _)| resource.binding);
    for pair in found.windows(2) {
        if let [(_, other, _), (_, Binding { name, binding, .. }, item)] = pair
            && other.binding == *binding
        {
            let message =
                format!("`{name}` and `{}` both have binding {binding}; give each its own", other.name);
            return Err(item.error(message).note(format!("the other is at {}", other.declaration)).into());
        }
    }
    Ok(found.into_iter().map(|(handle, resource, _)| (handle, resource)).collect())
}

/// Holds a pass to WebGPU's limits for a stage, less what group 0 takes.
pub(super) fn check_counts<'a>(
    pass: Item,
    used: impl Iterator<Item = &'a BindingKind>,
) -> Result<(), ShaderError> {
    let mut counts = [
        ("uniform buffers", MAX_UNIFORMS, 0),
        ("storage buffers", 8, 0),
        ("textures", 15, 0),
        ("samplers", 15, 0),
        ("storage textures", 4, 0),
    ];
    for kind in used {
        let index = match kind {
            BindingKind::Uniform(_) => 0,
            BindingKind::Storage(_) | BindingKind::Buffer { .. } => 1,
            BindingKind::Texture { .. } => 2,
            BindingKind::Sampler => 3,
            BindingKind::StorageTexture { .. } => 4,
        };
        counts[index].2 += 1;
    }
    match counts.into_iter().find(|(_, limit, count)| count > limit) {
        Some((what, limit, count)) => {
            Err(pass.error(format!("this pass uses {count} {what}, and may use {limit}")))
        }
        None => Ok(()),
    }
}

/// Looks at one variable.
struct Reflector<'a> {
    program: &'a Program,
    module: &'a Module,
    item: Item<'a>,
}

impl Reflector<'_> {
    fn binding(&self, variable: &GlobalVariable) -> Result<Option<Binding>, ShaderError> {
        let Some(kind) = self.kind(variable)? else { return Ok(None) };
        let (item, name) = (self.item, &self.item.declaration.name);
        let binding = match &variable.binding {
            Some(place) if place.group == 1 => place.binding,
            Some(place) => {
                return Err(item
                    .error(format!("`{name}` is in group {}; write `@group(1)`", place.group))
                    .note("group 0 is the prelude's, group 1 is yours, and there are no others"));
            }
            None => return Err(item.error(format!("`{name}` needs `@group(1) @binding(n)` before it"))),
        };
        if binding >= MAX_BINDINGS {
            return Err(
                item.error(format!("binding {binding} is too high; the numbers end at {}", MAX_BINDINGS - 1))
            );
        }
        let declaration = item.source.quote(item.declaration.span.clone());
        Ok(Some(Binding { name: name.clone(), binding, kind, declaration }))
    }

    /// What the variable binds, if it is a resource.
    fn kind(&self, variable: &GlobalVariable) -> Result<Option<BindingKind>, ShaderError> {
        let kind = match (variable.space, &self.module.types[variable.ty].inner) {
            (AddressSpace::Private | AddressSpace::WorkGroup | AddressSpace::Function, _) => return Ok(None),
            (_, TypeInner::BindingArray { .. }) => {
                return Err(
                    self.refuse("a binding array", "declare each on its own, or use `texture_2d_array`")
                );
            }
            (AddressSpace::Uniform, _) => BindingKind::Uniform(self.layout(variable.ty)?),
            (AddressSpace::Storage { access }, _) if access.contains(StorageAccess::STORE) => {
                let refuse = |cause| self.item.error(format!("`{}` {cause}", self.item.declaration.name));
                let element = Element::of(&self.layout(variable.ty)?).map_err(refuse)?;
                BindingKind::Buffer { element, is_writable: true }
            }
            (AddressSpace::Storage { .. }, _) => BindingKind::Storage(self.layout(variable.ty)?),
            (AddressSpace::Immediate, _) => return Err(self.refuse("an immediate", "use `var<uniform>`")),
            (_, &TypeInner::Image { dim, arrayed, class }) => self.texture(dim, arrayed, class)?,
            (_, TypeInner::Sampler { comparison: false }) => BindingKind::Sampler,
            (_, TypeInner::Sampler { .. }) => {
                return Err(self.refuse("a comparison sampler", "use `sampler`"));
            }
            _ => {
                let fix = "write `var<uniform>` for a param, or `var<private>` for a variable";
                return Err(self.refuse("neither a buffer, a texture nor a sampler", fix));
            }
        };
        Ok(Some(kind))
    }

    fn texture(
        &self,
        dim: ImageDimension,
        arrayed: bool,
        class: ImageClass,
    ) -> Result<BindingKind, ShaderError> {
        let shape = match (dim, arrayed) {
            (ImageDimension::D1, _) => {
                return Err(self.refuse("a 1D texture", "use a `texture_2d` one texel high"));
            }
            (ImageDimension::Cube, true) => return Err(self.refuse("a cube array", "use `texture_cube`")),
            (ImageDimension::Cube, false) => Shape::Cube,
            (ImageDimension::D2, false) => Shape::D2,
            (ImageDimension::D2, true) => Shape::Array,
            (ImageDimension::D3, _) => Shape::D3,
        };
        let plain = "use `texture_2d<f32>`";
        match class {
            ImageClass::Sampled { kind, multi: false } => {
                Ok(BindingKind::Texture { shape, scalar: Scalar::from_naga(kind).unwrap_or(Scalar::Float) })
            }
            ImageClass::Sampled { .. } => Err(self.refuse("a multisampled texture", plain)),
            ImageClass::Depth { .. } => Err(self.refuse("a depth texture", plain)),
            ImageClass::External => Err(self.refuse("an external texture", plain)),
            ImageClass::Storage { format, access } => {
                let access =
                    match (access.contains(StorageAccess::LOAD), access.contains(StorageAccess::STORE)) {
                        (true, true) => Access::ReadWrite,
                        (true, false) => Access::Read,
                        (false, _) => Access::Write,
                    };
                Ok(BindingKind::StorageTexture { shape, format: format!("{format:?}"), access })
            }
        }
    }

    fn layout(&self, ty: Handle<Type>) -> Result<BufferLayout, ShaderError> {
        let declaration = self.item.source.quote(self.item.declaration.span.clone());
        let params = match self.param_type(ty, &declaration)? {
            ParamType::Struct(members) => members,
            other => vec![Param::new(self.item.declaration.name.clone(), other, declaration, 0)],
        };
        Ok(BufferLayout::new(params, self.module.types[ty].inner.size(self.module.to_ctx())))
    }

    fn param_type(&self, ty: Handle<Type>, declaration: &str) -> Result<ParamType, ShaderError> {
        let unsupported = || {
            self.item
                .error("params are made of `f32`, `i32` and `u32`; for a `bool`, use a `u32` that is 0 or 1")
                .note(format!("this one is not: {declaration}"))
        };
        let number = |scalar: naga::Scalar| {
            Scalar::from_naga(scalar.kind).filter(|_| scalar.width == 4).ok_or_else(unsupported)
        };
        let Type { name, inner } = &self.module.types[ty];
        Ok(match *inner {
            TypeInner::Scalar(scalar) | TypeInner::Atomic(scalar) => ParamType::Scalar(number(scalar)?),
            TypeInner::Vector { size, scalar } => {
                ParamType::Vector { scalar: number(scalar)?, size: size.into() }
            }
            TypeInner::Matrix { columns, rows, scalar } => {
                number(scalar)?;
                ParamType::Matrix { columns: columns.into(), rows: rows.into() }
            }
            TypeInner::Array { base, size, stride } => {
                let length = if let ArraySize::Constant(length) = size { Some(length.get()) } else { None };
                ParamType::Array { element: Box::new(self.param_type(base, declaration)?), length, stride }
            }
            TypeInner::Struct { ref members, .. } => {
                let owner = self.program.linked(name.as_deref());
                let param = |(index, member): (usize, &naga::StructMember)| {
                    let quoted = owner.and_then(|item| {
                        Some(item.source.quote(item.declaration.members.get(index)?.clone()))
                    });
                    let declaration = quoted.unwrap_or_else(|| declaration.to_owned());
                    let ty = self.param_type(member.ty, &declaration)?;
                    Ok(Param::new(member.name.clone().unwrap_or_default(), ty, declaration, member.offset))
                };
                ParamType::Struct(members.iter().enumerate().map(param).collect::<Result<_, ShaderError>>()?)
            }
            _ => return Err(unsupported()),
        })
    }

    fn refuse(&self, what: &str, fix: &str) -> ShaderError {
        self.item
            .error(format!("`{}` is {what}, which simtex cannot bind; {fix}", self.item.declaration.name))
    }
}
