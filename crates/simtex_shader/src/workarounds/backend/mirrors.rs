//! Storage buffers in a pass that takes derivatives, on Mesa's software drivers.
//!
//! At a triangle's edge, some texels of a 2×2 block run only so that the others have derivatives. On llvmpipe each
//! read of a storage buffer gives them zero, while a read of a uniform buffer works. So the start of each storage
//! buffer is bound once more as a uniform, its *mirror*, and a word that reads as zero is taken from there.
//!
//! That leaves out what lies past the 64 KiB of a uniform, and a long array that is read as a whole.

use std::num::NonZeroU32;

use naga::{
    AddressSpace, ArraySize, Expression, GlobalVariable, Handle, Literal, Module, ResourceBinding,
    SampleLevel, Span, Type, TypeInner, VectorSize,
};

use super::rewriter::{Rewriter, Site, Value};
use super::samplers::Alias;
use crate::compile::MAX_UNIFORMS;
use crate::{Binding, BindingKind, BufferLayout, ParamType, Scalar, ir};

/// A mirror's binding number is its buffer's and this, so that all the passes of a file agree on it.
const BINDING_OFFSET: u32 = 500;
/// The largest array that is mended when it is read as a whole. Each of its words takes some code.
const MAX_WHOLE_ARRAY_BYTES: u32 = 4096;

/// The mirrors that the passes of a file may need, to be declared after its own bindings.
pub(crate) fn mirrors(module: &Module, declared: &[Binding]) -> Vec<Binding> {
    // Half of the numbers above the mirrors' are left to the aliases of textures.
    let has_numbers = declared.iter().all(|own| own.binding < BINDING_OFFSET / 2);
    if !has_numbers || !takes_derivatives(module) {
        return Vec::new();
    }
    let uniforms = declared.iter().filter(|own| matches!(own.kind, BindingKind::Uniform(_))).count();
    let mirror = |own: &Binding| {
        let BindingKind::Storage(layout) = &own.kind else { return None };
        let kind = BindingKind::Uniform(layout.mirror());
        Some(Binding { binding: own.binding + BINDING_OFFSET, kind, ..own.clone() })
    };
    declared.iter().filter_map(mirror).take(MAX_UNIFORMS.saturating_sub(uniforms)).collect()
}

fn takes_derivatives(module: &Module) -> bool {
    ir::functions(module).flat_map(|function| function.expressions.iter()).any(|(_, expression)| {
        matches!(
            expression,
            Expression::Derivative { .. }
                | Expression::ImageSample { level: SampleLevel::Auto | SampleLevel::Bias(_), .. }
        )
    })
}

/// Mends each read of a buffer that has a mirror in `declared`. Returns the mirrors that this uses.
pub(super) fn mend_reads(rewriter: &mut Rewriter, declared: &[Binding]) -> Vec<Alias> {
    let mut used = Vec::new();
    for binding in declared {
        let BindingKind::Uniform(layout) = &binding.kind else { continue };
        let Some(bytes) = layout.mirrored_bytes().filter(|_| takes_derivatives(rewriter.module)) else {
            continue;
        };
        let original = ResourceBinding { group: 1, binding: binding.binding - BINDING_OFFSET };
        let Some(mirror) = Mirror::declare(rewriter.module, original, layout, bytes) else { continue };
        rewriter.apply(|site, expression| {
            let Expression::Load { pointer } = *expression else { return None };
            let place = mirror.locate(site, pointer)?;
            let loaded = site.append(expression.clone());
            Some(mirror.mend(site, loaded, &place))
        });
        used.push(Alias { original, binding: binding.binding });
    }
    used
}

struct Mirror<'a> {
    buffer: Handle<GlobalVariable>,
    /// An array of `vec4u`.
    words: Handle<GlobalVariable>,
    bytes: u32,
    layout: &'a BufferLayout,
}

/// A part of the buffer.
struct Place {
    ty: ParamType,
    /// In bytes.
    offset: Value,
}

impl<'a> Mirror<'a> {
    /// Nothing if the pass does not use the buffer.
    fn declare(
        module: &mut Module,
        original: ResourceBinding,
        layout: &'a BufferLayout,
        bytes: u32,
    ) -> Option<Self> {
        let buffer = module.global_variables.fetch_if(|own| own.binding == Some(original))?;
        let mut ty = |inner| module.types.insert(Type { name: None, inner }, Span::UNDEFINED);
        let base = ty(TypeInner::Vector { size: VectorSize::Quad, scalar: naga::Scalar::U32 });
        let ty = ty(TypeInner::Array {
            base,
            size: ArraySize::Constant(NonZeroU32::new(bytes / 16)?),
            stride: 16,
        });
        let variable = GlobalVariable {
            space: AddressSpace::Uniform,
            binding: Some(ResourceBinding { binding: original.binding + BINDING_OFFSET, ..original }),
            ty,
            ..module.global_variables[buffer].clone()
        };
        Some(Self { buffer, words: module.global_variables.append(variable, Span::UNDEFINED), bytes, layout })
    }

    /// Where a pointer points, if that is into the buffer.
    fn locate(&self, site: &mut Site, pointer: Value) -> Option<Place> {
        match site.function.expressions[pointer] {
            Expression::GlobalVariable(variable) if variable == self.buffer => {
                let ty = match site.module.types[site.module.global_variables[variable].ty].inner {
                    TypeInner::Struct { .. } => ParamType::Struct(self.layout.params().into()),
                    _ => self.layout.params().first()?.ty.clone(),
                };
                Some(Place { ty, offset: number(site, 0) })
            }
            Expression::AccessIndex { base, index } => self.locate(site, base)?.part(site, index),
            Expression::Access { base, index } => self.locate(site, base)?.element(site, index),
            _ => None,
        }
    }

    /// `loaded`, with the mirror's word in place of each that is zero.
    fn mend(&self, site: &mut Site, loaded: Value, place: &Place) -> Value {
        let parts = match place.ty {
            ParamType::Scalar(_) => return self.mend_word(site, loaded, place.offset),
            ParamType::Vector { size, .. } | ParamType::Matrix { columns: size, .. } => size,
            ParamType::Array { length: Some(length), stride, .. }
                if length * stride <= MAX_WHOLE_ARRAY_BYTES =>
            {
                length
            }
            ParamType::Array { .. } => return loaded,
            ParamType::Struct(ref members) => members.len() as u32,
        };
        let components = (0..parts).map(|index| {
            let part = site.append(Expression::AccessIndex { base: loaded, index });
            place.part(site, index).map_or(part, |place| self.mend(site, part, &place))
        });
        let components = components.collect();
        site.compose(loaded, components)
    }

    fn mend_word(&self, site: &mut Site, loaded: Value, offset: Value) -> Value {
        let bytes = self.bytes;
        let base = site.append(Expression::GlobalVariable(self.words));
        let index = site.formula(&format!("min(a, {bytes} - 1) / 16"), &[offset]);
        let pointer = site.append(Expression::Access { base, index });
        let words = site.append(Expression::Load { pointer });
        let formula =
            format!("select(a, bitcast<T>(b[(c >> 2) & 3]), (bitcast<u32>(a) == 0) & (c < {bytes}))");
        site.formula(&formula, &[loaded, words, offset])
    }
}

impl Place {
    fn part(&self, site: &mut Site, index: u32) -> Option<Self> {
        let ParamType::Struct(members) = &self.ty else {
            let index = number(site, index);
            return self.element(site, index);
        };
        let member = members.get(index as usize)?;
        let offset = number(site, member.offset);
        Some(Self { ty: member.ty.clone(), offset: site.formula("a + b", &[self.offset, offset]) })
    }

    fn element(&self, site: &mut Site, index: Value) -> Option<Self> {
        let (ty, stride) = match self.ty {
            ParamType::Vector { scalar, .. } => (ParamType::Scalar(scalar), 4),
            ParamType::Matrix { rows, .. } => {
                (ParamType::Vector { scalar: Scalar::Float, size: rows }, 4 * rows.next_power_of_two())
            }
            ParamType::Array { ref element, stride, .. } => (ParamType::clone(element), stride),
            ParamType::Scalar(_) | ParamType::Struct(_) => return None,
        };
        Some(Self { ty, offset: site.formula(&format!("a + u32(b) * {stride}"), &[self.offset, index]) })
    }
}

fn number(site: &mut Site, value: u32) -> Value {
    site.append(Expression::Literal(Literal::U32(value)))
}
