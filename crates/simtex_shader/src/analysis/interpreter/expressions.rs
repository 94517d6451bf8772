//! Evaluates one expression on abstract values.

use naga::valid::FunctionInfo;
use naga::{BinaryOperator, Expression, Function, Handle, RelationalFunction, ScalarKind, TypeInner};

use super::{Interpreter, Stop};
use crate::analysis::number::{Linear, Number};
use crate::analysis::value::Value;
use crate::analysis::{arithmetic, wrapping};

/// One call of a function.
pub(super) struct Frame<'a> {
    pub function: &'a Function,
    pub info: &'a FunctionInfo,
    pub arguments: Vec<Value>,
    /// Where its variables start in memory.
    pub first_slot: usize,
    /// The latest value of each expression that has been evaluated.
    pub values: Vec<Option<Value>>,
}

impl Interpreter<'_> {
    /// The value of an operand. Those that naga never emits are worked out here.
    pub(super) fn operand(&self, frame: &Frame, handle: Handle<Expression>) -> Value {
        match (&frame.values[handle.index()], &frame.function.expressions[handle]) {
            (Some(value), _) => value.clone(),
            (_, &Expression::FunctionArgument(index)) => frame.arguments[index as usize].clone(),
            (_, Expression::LocalVariable(variable)) => {
                Value::Pointer { slot: frame.first_slot + variable.index(), path: [].into() }
            }
            _ => self.initial.folded(&frame.function.expressions, handle),
        }
    }

    pub(super) fn evaluate(
        &mut self,
        frame: &Frame,
        handle: Handle<Expression>,
        memory: &[Value],
    ) -> Result<Value, Stop> {
        match frame.function.expressions[handle] {
            Expression::ImageLoad { image, .. } | Expression::ImageSample { image, .. } => {
                self.read(frame, handle, image);
                Ok(Value::ANY)
            }
            Expression::ImageQuery { image, query } => Ok(self.query(frame, image, query)),
            Expression::Access { base, index } => {
                let base = self.operand(frame, base);
                self.spend(base.weight() / 8)?;
                Ok(base.member(self.operand(frame, index).number()))
            }
            Expression::Load { pointer } => match self.operand(frame, pointer) {
                Value::Pointer { slot, path } => {
                    self.spend(memory[slot].weight() / 8)?;
                    Ok(path.iter().fold(memory[slot].clone(), |value, &index| value.member(index)))
                }
                constant => Ok(constant),
            },
            _ => Ok(self.compute(frame, handle)),
        }
    }

    fn compute(&self, frame: &Frame, handle: Handle<Expression>) -> Value {
        let get = |operand| self.operand(frame, operand);
        let ty = |of: Handle<Expression>| frame.info[of].ty.inner_with(&self.module.types);
        let kind = |of| ty(of).scalar_kind().unwrap_or(ScalarKind::Float);
        let each_lane = |lane: &dyn Fn(usize) -> Number| match *ty(handle) {
            TypeInner::Scalar(_) => Value::Scalar(lane(0)),
            TypeInner::Vector { size, .. } => Value::vector(size as usize, lane),
            _ => Value::ANY,
        };
        match frame.function.expressions[handle] {
            Expression::AccessIndex { base, index } => get(base).member(Number::exactly(index.into())),
            Expression::Swizzle { vector, pattern, .. } => {
                let vector = get(vector);
                each_lane(&|lane| vector.lane(pattern[lane] as usize))
            }
            Expression::Unary { op, expr } => {
                let a = get(expr);
                each_lane(&|lane| arithmetic::unary(op, a.lane(lane), kind(expr)))
            }
            Expression::Binary { op, left, right } => {
                let (a, b) = (get(left), get(right));
                each_lane(&|lane| arithmetic::binary(op, a.lane(lane), b.lane(lane), kind(left)))
            }
            Expression::Math { fun, arg, arg1, arg2, .. } => {
                let operands = [Some(arg), arg1, arg2].map(|operand| operand.map_or(Value::ANY, get));
                each_lane(&|lane| arithmetic::math(fun, operands.each_ref().map(|a| a.lane(lane)), kind(arg)))
            }
            Expression::As { expr, kind: to, convert } => {
                let (a, from) = (get(expr), kind(expr));
                let keeps_value = convert.is_some() || ![from, to].contains(&ScalarKind::Float);
                if keeps_value {
                    each_lane(&|lane| arithmetic::convert(a.lane(lane), from, to))
                } else {
                    Value::ANY
                }
            }
            Expression::Select { condition, accept, reject } => {
                let (condition, accept, reject) = (get(condition), get(accept), get(reject));
                each_lane(&|lane| {
                    arithmetic::select(
                        condition.lane(lane),
                        accept.lane(lane),
                        reject.lane(lane),
                        kind(handle),
                    )
                })
            }
            Expression::Relational { fun, argument } => {
                let op = match fun {
                    RelationalFunction::All => BinaryOperator::LogicalAnd,
                    RelationalFunction::Any => BinaryOperator::LogicalOr,
                    _ => return Value::ANY,
                };
                let Value::List(lanes) = get(argument) else { return Value::ANY };
                let both = |a, b| arithmetic::binary(op, a, b, ScalarKind::Bool);
                Value::Scalar(lanes.iter().map(Value::number).reduce(both).unwrap_or(Number::Any))
            }
            ref other => self.initial.build(other, get),
        }
    }

    /// The result of one of the prelude's wrap functions, which take a texel and an offset.
    pub(super) fn wrapped(&self, function: &Function, arguments: &[Value]) -> Option<Value> {
        let wrap = wrapping::prelude_function(function.name.as_deref()?)?;
        let [texel, offset, ..] = arguments else { return None };
        Some(Value::vector(3, |axis| {
            match arithmetic::binary(
                BinaryOperator::Add,
                texel.lane(axis),
                offset.lane(axis),
                ScalarKind::Sint,
            ) {
                Number::Linear(sum)
                    if sum.axis.index == axis && sum.is_like(Linear::own(sum.axis, sum.offset)) =>
                {
                    wrap(sum, self.initial.side(axis))
                }
                _ => Number::Any,
            }
        }))
    }
}
