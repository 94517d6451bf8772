//! The types and values of constants, and WGSL's conversions between them.

use std::rc::Rc;

/// Arrays inside each other, which are followed by recursion. No shader may go deeper.
const MAX_ARRAY_DEPTH: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scalar {
    Bool,
    AbstractInt,
    AbstractFloat,
    I32,
    U32,
    F32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Scalar,
    Vector(usize),
    Matrix { columns: usize, rows: usize },
}

/// A boolean is the integer 0 or 1. An `i128` holds the product of any two integers.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Number {
    Int(i128),
    Float(f64),
}

/// A scalar, a vector or a matrix.
#[derive(Clone, Debug)]
pub(super) struct Numeric {
    pub scalar: Scalar,
    pub shape: Shape,
    /// Column after column.
    pub lanes: Vec<Number>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Type {
    Numeric(Scalar, Shape),
    Array(Rc<Type>, usize),
    Struct(Rc<Struct>),
}

#[derive(Debug)]
pub(super) struct Struct {
    /// No two structs have the same.
    pub name: String,
    pub members: Vec<Member>,
}

#[derive(Debug)]
pub(super) struct Member {
    pub name: String,
    pub ty: Type,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Numeric(Numeric),
    /// An array or a struct. Without parts it is all zeros, so that a long array costs nothing.
    Composite(Type, Rc<[Value]>),
}

impl Scalar {
    pub fn is_float(self) -> bool {
        matches!(self, Self::AbstractFloat | Self::F32)
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Self::AbstractInt | Self::I32 | Self::U32)
    }

    /// Whether WGSL converts it without being asked.
    pub fn converts_to(self, other: Self) -> bool {
        self == other
            || matches!((self, other), (Self::AbstractFloat, Self::F32))
            || (self == Self::AbstractInt && other != Self::Bool)
    }

    /// The type that all of these convert to.
    pub fn common(scalars: impl IntoIterator<Item = Self>) -> Option<Self> {
        let mut scalars = scalars.into_iter();
        let first = scalars.next()?;
        scalars.try_fold(first, |so_far, next| match so_far.converts_to(next) {
            true => Some(next),
            false => next.converts_to(so_far).then_some(so_far),
        })
    }

    pub fn concrete(self) -> Self {
        match self {
            Self::AbstractInt => Self::I32,
            Self::AbstractFloat => Self::F32,
            other => other,
        }
    }

    /// To the precision of this type of float.
    pub fn round(self, exact: f64) -> f64 {
        if self == Self::F32 { f64::from(exact as f32) } else { exact }
    }

    /// What this type makes of an exact result: 32-bit integers wrap, and any other overflow is an error.
    fn fit(self, exact: Number) -> Option<Number> {
        Some(match self {
            Self::Bool => Number::from(exact.float() != 0.0),
            Self::AbstractInt => Number::Int(i64::try_from(exact.int()).ok()?.into()),
            Self::I32 => Number::Int((exact.int() as i32).into()),
            Self::U32 => Number::Int((exact.int() as u32).into()),
            Self::AbstractFloat | Self::F32 => {
                Number::Float(Some(self.round(exact.float())).filter(|rounded| rounded.is_finite())?)
            }
        })
    }
}

impl Shape {
    pub fn lanes(self) -> usize {
        match self {
            Self::Scalar => 1,
            Self::Vector(size) => size,
            Self::Matrix { columns, rows } => columns * rows,
        }
    }

    pub fn is_matrix(self) -> bool {
        matches!(self, Self::Matrix { .. })
    }
}

impl Number {
    pub fn int(self) -> i128 {
        match self {
            Self::Int(value) => value,
            Self::Float(value) => value as i128,
        }
    }

    pub fn float(self) -> f64 {
        match self {
            Self::Int(value) => value as f64,
            Self::Float(value) => value,
        }
    }
}

impl From<bool> for Number {
    fn from(value: bool) -> Self {
        Self::Int(value.into())
    }
}

impl Numeric {
    /// From exact results. Nothing if one overflows, or if there are too few or too many.
    pub fn new(scalar: Scalar, shape: Shape, exact: impl IntoIterator<Item = Number>) -> Option<Self> {
        let lanes: Vec<Number> = exact.into_iter().map(|lane| scalar.fit(lane)).collect::<Option<_>>()?;
        (lanes.len() == shape.lanes()).then_some(Self { scalar, shape, lanes })
    }

    pub fn floats(&self) -> Vec<f64> {
        self.lanes.iter().map(|lane| lane.float()).collect()
    }

    /// A scalar stands for every lane.
    pub fn lane(&self, index: usize) -> Number {
        self.lanes[index % self.lanes.len()]
    }

    /// An automatic conversion.
    pub fn convert(&self, scalar: Scalar) -> Option<Self> {
        self.scalar.converts_to(scalar).then(|| self.cast(scalar))?
    }

    /// A conversion that is asked for, as by `i32(x)`. A float is clamped, and an abstract integer has to fit.
    pub fn cast(&self, scalar: Scalar) -> Option<Self> {
        let cast = |&lane: &Number| match (lane, self.scalar, scalar) {
            (Number::Float(x), Scalar::F32, Scalar::I32) => {
                Some(Number::Int((x.min(2147483520.0) as i32).into()))
            }
            (Number::Float(x), Scalar::F32, Scalar::U32) => {
                Some(Number::Int((x.min(4294967040.0) as u32).into()))
            }
            (Number::Float(x), _, Scalar::I32) => Some(Number::Int((x as i32).into())),
            (Number::Float(x), _, Scalar::U32) => Some(Number::Int((x as u32).into())),
            (_, Scalar::AbstractInt, Scalar::I32 | Scalar::U32) => {
                scalar.fit(lane).filter(|&fit| fit == lane)
            }
            _ => Some(lane),
        };
        Self::new(scalar, self.shape, self.lanes.iter().map(cast).collect::<Option<Vec<_>>>()?)
    }

    /// Converts all to one type, which is at least `least`.
    pub fn unify(all: &[Self], least: Option<Scalar>) -> Option<Vec<Self>> {
        let scalar = Scalar::common(all.iter().map(|own| own.scalar).chain(least))?;
        all.iter().map(|own| own.convert(scalar)).collect()
    }

    fn swizzle(&self, letters: &str) -> Option<Self> {
        let Shape::Vector(_) = self.shape else { return None };
        let pick = |names: &str| -> Option<Vec<Number>> {
            letters.chars().map(|letter| self.lanes.get(names.find(letter)?).copied()).collect()
        };
        let lanes = pick("xyzw").or_else(|| pick("rgba")).filter(|lanes| lanes.len() <= 4)?;
        let shape = if lanes.len() == 1 { Shape::Scalar } else { Shape::Vector(lanes.len()) };
        Some(Self { scalar: self.scalar, shape, lanes })
    }

    fn index(&self, index: usize) -> Option<Self> {
        let shape = match self.shape {
            Shape::Scalar => return None,
            Shape::Vector(_) => Shape::Scalar,
            Shape::Matrix { rows, .. } => Shape::Vector(rows),
        };
        Some(Self {
            scalar: self.scalar,
            shape,
            lanes: self.lanes.chunks(shape.lanes()).nth(index)?.to_vec(),
        })
    }
}

impl PartialEq for Struct {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Type {
    pub fn array(element: Self, length: usize) -> Option<Self> {
        let is_shallow = element.and_elements().count() <= MAX_ARRAY_DEPTH;
        (is_shallow && length > 0).then(|| Self::Array(Rc::new(element), length))
    }

    /// Itself, its element, the element of that, and so on.
    fn and_elements(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |ty| match ty {
            Self::Array(element, _) => Some(element),
            _ => None,
        })
    }

    /// The type of its numbers. A struct has none.
    pub fn scalar(&self) -> Option<Scalar> {
        match self.and_elements().last()? {
            Self::Numeric(scalar, _) => Some(*scalar),
            _ => None,
        }
    }

    pub fn with_scalar(&self, scalar: Scalar) -> Self {
        match self {
            Self::Numeric(_, shape) => Self::Numeric(scalar, *shape),
            Self::Array(element, length) => Self::Array(Rc::new(element.with_scalar(scalar)), *length),
            Self::Struct(_) => self.clone(),
        }
    }

    /// The type of an element or a member.
    pub fn part(&self, index: usize) -> Option<&Self> {
        match self {
            Self::Numeric(..) => None,
            Self::Array(element, length) => (index < *length).then_some(element),
            Self::Struct(own) => Some(&own.members.get(index)?.ty),
        }
    }

    pub fn zero(&self) -> Option<Value> {
        match *self {
            Self::Numeric(scalar, shape) => {
                Numeric::new(scalar, shape, vec![Number::Int(0); shape.lanes()]).map(Value::Numeric)
            }
            _ => Some(Value::Composite(self.clone(), Rc::new([]))),
        }
    }

    /// The array or struct of these parts, each converted to its type.
    pub fn compose(&self, parts: &[Value]) -> Option<Value> {
        let converted = parts.iter().enumerate().map(|(index, part)| part.convert(self.part(index)?));
        let parts = converted.collect::<Option<_>>().filter(|_| self.part(parts.len()).is_none())?;
        Some(Value::Composite(self.clone(), parts))
    }
}

impl Value {
    pub fn ty(&self) -> Type {
        match self {
            Self::Numeric(own) => Type::Numeric(own.scalar, own.shape),
            Self::Composite(ty, _) => ty.clone(),
        }
    }

    pub fn numeric(&self) -> Option<&Numeric> {
        match self {
            Self::Numeric(own) => Some(own),
            Self::Composite(..) => None,
        }
    }

    /// As an index or a length.
    pub fn count(&self) -> Option<usize> {
        let own = self.numeric().filter(|own| own.scalar.is_integer() && own.shape == Shape::Scalar)?;
        own.lane(0).int().try_into().ok()
    }

    /// An automatic conversion.
    pub fn convert(&self, to: &Type) -> Option<Self> {
        match (self, to) {
            (Self::Numeric(own), &Type::Numeric(scalar, shape)) if own.shape == shape => {
                own.convert(scalar).map(Self::Numeric)
            }
            (Self::Composite(ty, _), _) if ty == to => Some(self.clone()),
            (Self::Composite(Type::Array(..), parts), Type::Array(..)) => to.compose(parts),
            _ => None,
        }
    }

    /// `self[index]`.
    pub fn index(&self, index: usize) -> Option<Self> {
        match self {
            Self::Numeric(own) => own.index(index).map(Self::Numeric),
            Self::Composite(Type::Struct(_), _) => None,
            Self::Composite(..) => self.part(index),
        }
    }

    /// `self.name`.
    pub fn member(&self, name: &str) -> Option<Self> {
        match self {
            Self::Numeric(own) => own.swizzle(name).map(Self::Numeric),
            Self::Composite(Type::Struct(own), _) => {
                self.part(own.members.iter().position(|member| member.name == name)?)
            }
            Self::Composite(..) => None,
        }
    }

    fn part(&self, index: usize) -> Option<Self> {
        let Self::Composite(ty, parts) = self else { return None };
        parts.get(index).cloned().or_else(|| ty.part(index)?.zero())
    }
}
