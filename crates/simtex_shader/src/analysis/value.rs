//! What is known about a value of any type.

use std::rc::Rc;

use super::context::Resource;
use super::number::Number;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Value {
    /// A scalar. `Any` also stands for a vector, array or struct of which nothing is known.
    Scalar(Number),
    /// The members of a vector, array or struct.
    List(Rc<[Value]>),
    /// A part of a function's variable. Pointers to anything else stand for what they point to.
    Pointer {
        slot: usize,
        path: Rc<[Number]>,
    },
    Resource(Resource),
}

impl Value {
    pub const ANY: Self = Self::Scalar(Number::Any);

    pub fn vector(size: usize, lane: impl Fn(usize) -> Number) -> Self {
        Self::List((0..size).map(|index| Self::Scalar(lane(index))).collect())
    }

    pub fn number(&self) -> Number {
        if let Self::Scalar(number) = self { *number } else { Number::Any }
    }

    /// A component of a vector. A scalar stands for all of them, as it does in `vector * scalar`.
    pub fn lane(&self, index: usize) -> Number {
        match self {
            Self::List(members) => members.get(index).map_or(Number::Any, Self::number),
            _ => self.number(),
        }
    }

    /// `self[index]`. On GL an index out of bounds gives anything, so it has to be known to fit.
    pub fn member(&self, index: Number) -> Self {
        match (self, index.without_step()) {
            (Self::Pointer { slot, path }, _) => {
                Self::Pointer { slot: *slot, path: path.iter().copied().chain([index]).collect() }
            }
            (Self::List(members), Number::Range(range)) if range.low >= 0.0 => {
                let chosen = members.get(range.low as usize..=range.high as usize).unwrap_or_default();
                chosen.iter().cloned().reduce(|a, b| a.merge(&b, Number::join)).unwrap_or(Self::ANY)
            }
            _ => Self::ANY,
        }
    }

    /// Assigns to the part at `path`.
    pub fn store(&mut self, path: &[Number], value: Self) {
        let Some((index, rest)) = path.split_first() else { return *self = value };
        if let (Self::List(members), Some(index @ 0.0..)) = (&mut *self, index.exact())
            && let Some(member) = Rc::make_mut(members).get_mut(index as usize)
        {
            return member.store(rest, value);
        }
        *self = Self::ANY;
    }

    /// Combines two values of one type, scalar by scalar.
    pub fn merge(&self, other: &Self, combine: fn(Number, Number) -> Number) -> Self {
        match (self, other) {
            (Self::Scalar(a), Self::Scalar(b)) => Self::Scalar(combine(*a, *b)),
            (Self::List(a), Self::List(b)) if Rc::ptr_eq(a, b) => self.clone(),
            (Self::List(a), Self::List(b)) => {
                Self::List(a.iter().zip(b.iter()).map(|(a, b)| a.merge(b, combine)).collect())
            }
            _ => Self::ANY,
        }
    }

    /// How many parts it has, which is what working on it costs.
    pub fn weight(&self) -> usize {
        if let Self::List(members) = self { 1 + members.iter().map(Self::weight).sum::<usize>() } else { 1 }
    }
}
