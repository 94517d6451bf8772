//! What is known before a pass runs: its constants, the prelude's variables and its inputs.

use naga::{
    AddressSpace, Arena, ArraySize, Binding, BuiltIn, Expression, GlobalVariable, Handle, Literal, Module,
    ScalarKind, Type, TypeInner,
};

use super::context::{Context, Sizes};
use super::interval::Interval;
use super::number::{Axis, Linear, Number, RELATIVE_ERROR};
use super::value::Value;
use crate::Shape;

/// Values with more parts than this, or nested deeper, are not followed.
const MAX_PARTS: usize = 512;
const MAX_DEPTH: usize = 8;
/// More than the division that makes `uv` may move it from the texel's centre, in texels.
const UV_ERROR: f64 = 0.125;

pub(super) struct InitialValues<'a> {
    module: &'a Module,
    context: &'a Context,
    sizes: Option<&'a Sizes>,
    /// By type: its zero value, if values of it are followed, and how deep that nests.
    zeros: Vec<Option<(Value, usize)>>,
    /// By expression of the module.
    constants: Vec<Value>,
    /// By variable of the module.
    globals: Vec<Value>,
}

impl<'a> InitialValues<'a> {
    pub fn new(context: &'a Context, sizes: Option<&'a Sizes>) -> Self {
        let module = &*context.stages.module;
        let mut initial = Self { module, context, sizes, zeros: vec![], constants: vec![], globals: vec![] };
        // In each arena, an entry only refers to earlier ones.
        for (_, ty) in module.types.iter() {
            initial.zeros.push(initial.make_zero(&ty.inner));
        }
        for (_, expression) in module.global_expressions.iter() {
            let value = initial.build(expression, |part| initial.constants[part.index()].clone());
            initial.constants.push(value);
        }
        for (handle, _) in module.global_variables.iter() {
            initial.globals.push(initial.make_global(handle));
        }
        initial
    }

    /// The side of the level drawn.
    pub fn side(&self, axis: usize) -> Number {
        self.known_side(axis)
            .map_or(Number::Linear(Linear::side(self.axis(axis))), |side| Number::exactly(side.into()))
    }

    pub fn input_side(&self, input: usize, axis: usize) -> Option<f64> {
        let size = (*self.sizes?.inputs.get(input)?)?;
        size.get(axis).filter(|&&side| side > 0).map(|&side| side.into())
    }

    pub fn level_drawn(&self) -> Number {
        if self.context.stages.draws_mips { Number::LevelDrawn } else { Number::ZERO }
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

    /// A parameter of an entry point. The prelude's vertex stage fills a fragment's, by location.
    pub fn input(&self, ty: Handle<Type>, binding: Option<&Binding>) -> Value {
        if self.context.stages.scatters {
            return Value::ANY;
        }
        let centre = |axis| Linear::own(self.axis(axis), Interval::point(0.5));
        let uv = |axis| self.uv(axis).map_or(Number::Any, Number::Linear);
        match (binding, &self.module.types[ty].inner) {
            (Some(Binding::BuiltIn(BuiltIn::Position { .. })), _) => {
                Value::vector(4, |axis| if axis < 2 { Number::Linear(centre(axis)) } else { Number::Any })
            }
            (Some(Binding::Location { location: 0, .. }), _) => Value::vector(2, uv),
            (Some(Binding::Location { location: 1, .. }), _) => Value::vector(3, uv),
            (Some(Binding::Location { location: 5, .. }), _) => self.own_layer(),
            (None, TypeInner::Struct { members, .. }) => Value::List(
                members.iter().map(|member| self.input(member.ty, member.binding.as_ref())).collect(),
            ),
            _ => Value::ANY,
        }
    }

    fn known_side(&self, axis: usize) -> Option<u32> {
        self.sizes?.target.get(axis).copied().filter(|&side| side > 0)
    }

    fn axis(&self, index: usize) -> Axis {
        // Derivatives run whole 2×2 blocks of fragments, even past the edge.
        let past_edge = |side: u32| if self.context.usage.has_derivatives { side % 2 } else { 0 };
        Axis { index, last: self.known_side(index).map(|side| side - 1 + past_edge(side)) }
    }

    fn uv(&self, axis: usize) -> Option<Linear> {
        let texel = Linear::own(self.axis(axis), Interval::point(0.5).grown(UV_ERROR));
        match self.known_side(axis) {
            Some(side) => texel.scaled(Interval::point(1.0 / f64::from(side))),
            None if axis == 2 && self.context.shape() == Shape::D2 => None,
            None => Some(Linear { normalized: true, ..texel }),
        }
    }

    fn texel_size(&self, axis: usize) -> Number {
        match self.known_side(axis).map(|side| 1.0 / f64::from(side)) {
            Some(size) => Number::Range(Interval::point(size).grown(size * RELATIVE_ERROR)),
            None => Number::Linear(Linear::texel_size(self.axis(axis))),
        }
    }

    fn own_layer(&self) -> Value {
        Value::Scalar(Number::Linear(Linear::own(self.axis(2), Interval::ZERO)))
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

    fn make_global(&self, handle: Handle<GlobalVariable>) -> Value {
        let variable = &self.module.global_variables[handle];
        match (variable.name.as_deref(), &self.module.types[variable.ty].inner) {
            (Some("crt"), TypeInner::Struct { members, .. }) => {
                Value::List(members.iter().map(|member| self.uniform(member.name.as_deref())).collect())
            }
            _ if variable.space == AddressSpace::Private && !self.context.usage.written.contains(&handle) => {
                variable.init.map_or(self.zero(variable.ty), |init| self.constant(init))
            }
            _ => self.context.resource(handle).map_or(Value::ANY, Value::Resource),
        }
    }

    /// A member of `crt`.
    fn uniform(&self, name: Option<&str>) -> Value {
        match name {
            Some("size") => Value::vector(3, |axis| self.side(axis)),
            Some("texel_size") => Value::vector(3, |axis| self.texel_size(axis)),
            Some("layer") => self.own_layer(),
            Some("mip") => Value::Scalar(self.level_drawn()),
            _ => Value::ANY,
        }
    }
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
