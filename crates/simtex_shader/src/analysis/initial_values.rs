//! What is known before a pass runs: its constants, the prelude's variables and its inputs.

use naga::{
    AddressSpace, Arena, ArraySize, Binding, BuiltIn, Expression, GlobalVariable, Handle, Literal, Module,
    ScalarKind, Type, TypeInner,
};

use super::interval::Interval;
use super::number::{Linear, Number};
use super::usage::UsageScan;
use super::value::Value;
use crate::{Shape, Target};

/// Values with more parts than this, or nested deeper, are not followed.
const MAX_PARTS: usize = 512;
const MAX_DEPTH: usize = 8;
/// How far an interpolated `uv` may be from the texel's centre, in texels. Rasterisers move a turned
/// zone's corners by up to a sixteenth.
const UV_ERROR: f64 = 0.125;

pub(super) struct InitialValues<'a> {
    module: &'a Module,
    target: Target,
    has_derivatives: bool,
    /// By type: its zero value, if values of it are followed, and how deep that nests.
    zeros: Vec<Option<(Value, usize)>>,
    /// By expression of the module.
    constants: Vec<Value>,
    /// By variable of the module.
    globals: Vec<Value>,
}

impl<'a> InitialValues<'a> {
    pub fn new(module: &'a Module, target: Target, usage: &UsageScan) -> Self {
        let has_derivatives = usage.has_derivatives;
        let mut initial =
            Self { module, target, has_derivatives, zeros: vec![], constants: vec![], globals: vec![] };
        // In each arena, an entry only refers to earlier ones.
        for (_, ty) in module.types.iter() {
            initial.zeros.push(initial.make_zero(&ty.inner));
        }
        for (_, expression) in module.global_expressions.iter() {
            let value = initial.build(expression, |part| initial.constants[part.index()].clone());
            initial.constants.push(value);
        }
        for (handle, variable) in module.global_variables.iter() {
            initial.globals.push(initial.make_global(variable, usage.written.contains(&handle)));
        }
        initial
    }

    pub fn zero(&self, ty: Handle<Type>) -> Value {
        self.zeros[ty.index()].as_ref().map_or(Value::ANY, |zero| zero.0.clone())
    }

    /// The value of an expression that computes nothing, given those of its parts. Any other is unknown.
    pub fn build(&self, expression: &Expression, part: impl Fn(Handle<Expression>) -> Value) -> Value {
        match *expression {
            Expression::Literal(literal) => Value::Scalar(number(literal)),
            Expression::Constant(constant) => self.constant(self.module.constants[constant].init),
            Expression::GlobalVariable(variable) => self.globals[variable.index()].clone(),
            Expression::ZeroValue(ty) => self.zero(ty),
            Expression::Splat { size, value } => Value::List(vec![part(value); size as usize].into()),
            Expression::Compose { ty, ref components } if self.zeros[ty.index()].is_some() => {
                let parts = components.iter().map(|&component| part(component));
                match self.module.types[ty].inner {
                    TypeInner::Vector { size, .. } => flatten(parts, size as usize),
                    _ => Value::List(parts.collect()),
                }
            }
            _ => Value::ANY,
        }
    }

    /// The value of a constant expression inside a function.
    pub fn folded(&self, expressions: &Arena<Expression>, handle: Handle<Expression>) -> Value {
        self.build(&expressions[handle], |part| self.folded(expressions, part))
    }

    /// A parameter of the fragment entry point. The prelude's vertex stage fills it, by location.
    pub fn input(&self, ty: Handle<Type>, binding: Option<&Binding>) -> Value {
        let centre = |axis| Linear::own(axis, Interval::point(0.5));
        let uv = |axis| {
            let offset = Interval::point(0.5).grown(UV_ERROR);
            // Derivatives run fragments outside the zone, where a sliver's `uv` may be far off.
            let is_known = !self.has_derivatives && (axis < 2 || self.target.shape != Shape::D2);
            if is_known {
                Number::Linear(Linear { normalized: true, ..Linear::own(axis, offset) })
            } else {
                Number::Any
            }
        };
        match (binding, &self.module.types[ty].inner) {
            (Some(Binding::BuiltIn(BuiltIn::Position { .. })), _) => {
                Value::vector(4, |axis| if axis < 2 { Number::Linear(centre(axis)) } else { Number::Any })
            }
            (Some(Binding::Location { location: 0, .. }), _) => Value::vector(2, uv),
            (Some(Binding::Location { location: 1, .. }), _) => Value::vector(3, uv),
            (Some(Binding::Location { location: 5, .. }), _) => own_layer(),
            (None, TypeInner::Struct { members, .. }) => Value::List(
                members.iter().map(|member| self.input(member.ty, member.binding.as_ref())).collect(),
            ),
            _ => Value::ANY,
        }
    }

    fn constant(&self, expression: Handle<Expression>) -> Value {
        self.constants.get(expression.index()).cloned().unwrap_or(Value::ANY)
    }

    fn make_zero(&self, ty: &TypeInner) -> Option<(Value, usize)> {
        let members: Vec<Handle<Type>> = match *ty {
            TypeInner::Scalar(_) => return Some((Value::Scalar(Number::ZERO), 0)),
            TypeInner::Vector { size, .. } => {
                return Some((Value::vector(size as usize, |_| Number::ZERO), 1));
            }
            TypeInner::Array { base, size: ArraySize::Constant(length), .. } => {
                vec![base; (length.get() as usize).min(MAX_PARTS + 1)]
            }
            TypeInner::Struct { ref members, .. } => members.iter().map(|member| member.ty).collect(),
            _ => return None,
        };
        let depth = members.iter().filter_map(|member| Some(self.zeros[member.index()].as_ref()?.1)).max();
        let depth = 1 + depth.unwrap_or(0);
        let mut parts = 0;
        let zeros = members.into_iter().map(|member| {
            let zero = self.zero(member);
            parts += zero.weight();
            (parts <= MAX_PARTS && depth <= MAX_DEPTH).then_some(zero)
        });
        Some((Value::List(zeros.collect::<Option<_>>()?), depth))
    }

    fn make_global(&self, variable: &GlobalVariable, is_written: bool) -> Value {
        match (variable.name.as_deref(), &self.module.types[variable.ty].inner) {
            (Some("previous"), _) => Value::Previous,
            (Some("previous_sampler"), _) => Value::PreviousSampler,
            (Some("crt"), TypeInner::Struct { members, .. }) => {
                Value::List(members.iter().map(|member| uniform(member.name.as_deref())).collect())
            }
            _ if variable.space == AddressSpace::Private && !is_written => {
                variable.init.map_or(self.zero(variable.ty), |init| self.constant(init))
            }
            _ => Value::ANY,
        }
    }
}

/// A member of `crt`.
fn uniform(name: Option<&str>) -> Value {
    match name {
        Some("size") => Value::vector(3, |axis| Number::Linear(Linear::side(axis))),
        Some("texel_size") => Value::vector(3, |axis| Number::Linear(Linear::texel_size(axis))),
        Some("layer") => own_layer(),
        _ => Value::ANY,
    }
}

fn own_layer() -> Value {
    Value::Scalar(Number::Linear(Linear::own(2, Interval::ZERO)))
}

fn number(literal: Literal) -> Number {
    match literal {
        Literal::F32(value) if value.is_finite() => {
            Number::exactly(value.into()).stored_as(ScalarKind::Float)
        }
        Literal::I32(value) => Number::exactly(value.into()),
        Literal::U32(value) => Number::exactly(value.into()),
        Literal::Bool(value) => Number::exactly(value.into()),
        _ => Number::Any,
    }
}

/// A vector made of scalars and shorter vectors. An unknown part hides its length, so the lanes after
/// it are counted from the end.
fn flatten(parts: impl Iterator<Item = Value>, size: usize) -> Value {
    let mut lanes = Vec::with_capacity(size);
    for part in parts {
        match part {
            Value::List(members) => lanes.extend(members.iter().map(Value::number)),
            scalar => lanes.push(scalar.number()),
        }
    }
    let hidden = size.saturating_sub(lanes.len());
    let is_unknown = |lane: &Number| *lane == Number::Any;
    if let (1.., Some(first), Some(last)) =
        (hidden, lanes.iter().position(is_unknown), lanes.iter().rposition(is_unknown))
    {
        lanes.splice(first..=last, vec![Number::Any; last + 1 - first + hidden]);
    }
    Value::vector(size, |index| lanes.get(index).copied().unwrap_or(Number::Any))
}
