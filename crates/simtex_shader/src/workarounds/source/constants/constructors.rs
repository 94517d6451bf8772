//! WGSL's own types by their names, and the values that are constructed from them.

use super::value::{Number, Numeric, Scalar, Shape, Type, Value};

/// What a name means, as far as constants care.
#[derive(Clone, Debug)]
pub(super) enum Meaning {
    Value(Value),
    Type(Type),
    /// `vec3` or `mat2x2`, whose scalar is given in `<..>` or follows from the arguments.
    Shape(Shape),
    /// `array`, likewise.
    Array,
}

impl Meaning {
    pub fn of_built_in(name: &str) -> Option<Self> {
        let scalar = |scalar| Some(Self::Type(Type::Numeric(scalar, Shape::Scalar)));
        let size = |digit: u8| usize::from(digit - b'0');
        let (shape, suffix) = match name.as_bytes() {
            b"true" | b"false" => {
                let value = Numeric::new(Scalar::Bool, Shape::Scalar, [Number::from(name == "true")])?;
                return Some(Self::Value(Value::Numeric(value)));
            }
            b"array" => return Some(Self::Array),
            b"bool" => return scalar(Scalar::Bool),
            b"i32" => return scalar(Scalar::I32),
            b"u32" => return scalar(Scalar::U32),
            b"f32" => return scalar(Scalar::F32),
            [b'v', b'e', b'c', n @ b'2'..=b'4', suffix @ ..] => (Shape::Vector(size(*n)), suffix),
            [b'm', b'a', b't', c @ b'2'..=b'4', b'x', r @ b'2'..=b'4', suffix @ ..] => {
                (Shape::Matrix { columns: size(*c), rows: size(*r) }, suffix)
            }
            _ => return None,
        };
        match suffix {
            b"" => Some(Self::Shape(shape)),
            b"f" => numeric_type(Scalar::F32, shape),
            b"i" => numeric_type(Scalar::I32, shape),
            b"u" => numeric_type(Scalar::U32, shape),
            _ => None,
        }
    }

    /// `self<arguments>`.
    pub fn instantiate(&self, arguments: &[Self]) -> Option<Self> {
        match (self, arguments) {
            (&Self::Shape(shape), &[Self::Type(Type::Numeric(scalar, Shape::Scalar))]) => {
                numeric_type(scalar, shape)
            }
            (Self::Array, [Self::Type(element), Self::Value(length)]) => {
                Type::array(element.clone(), length.count()?).map(Self::Type)
            }
            _ => None,
        }
    }

    /// `self(arguments)`.
    pub fn construct(&self, arguments: &[Value]) -> Option<Value> {
        let numerics = || arguments.iter().map(|own| own.numeric().cloned()).collect::<Option<Vec<_>>>();
        match *self {
            Self::Value(_) => None,
            Self::Type(ref ty) if arguments.is_empty() => ty.zero(),
            Self::Type(Type::Numeric(scalar, shape)) => numeric(scalar, shape, &numerics()?),
            Self::Type(ref ty) => ty.compose(arguments),
            Self::Shape(shape @ Shape::Vector(_)) if arguments.is_empty() => {
                Type::Numeric(Scalar::AbstractInt, shape).zero()
            }
            Self::Shape(shape) => {
                let parts = Numeric::unify(&numerics()?, shape.is_matrix().then_some(Scalar::AbstractFloat))?;
                numeric(parts.first()?.scalar, shape, &parts)
            }
            Self::Array => {
                let first = arguments.first()?.ty();
                let scalar = Scalar::common(arguments.iter().filter_map(|own| own.ty().scalar()));
                let element = scalar.map_or(first.clone(), |scalar| first.with_scalar(scalar));
                Type::array(element, arguments.len())?.compose(arguments)
            }
        }
    }

    pub fn value(&self) -> Option<&Value> {
        match self {
            Self::Value(value) => Some(value),
            _ => None,
        }
    }

    pub fn ty(&self) -> Option<&Type> {
        match self {
            Self::Type(ty) => Some(ty),
            _ => None,
        }
    }
}

fn numeric_type(scalar: Scalar, shape: Shape) -> Option<Meaning> {
    (scalar.is_float() || !shape.is_matrix()).then_some(Meaning::Type(Type::Numeric(scalar, shape)))
}

fn numeric(scalar: Scalar, shape: Shape, parts: &[Numeric]) -> Option<Value> {
    let all = |wanted: Shape| parts.iter().all(|part| part.shape == wanted);
    let lanes = match (shape, parts) {
        (_, [only]) if only.shape == shape => only.cast(scalar)?.lanes,
        (Shape::Vector(size), [only]) if all(Shape::Scalar) => only.convert(scalar)?.lanes.repeat(size),
        (Shape::Vector(_), _) if parts.iter().all(|part| !part.shape.is_matrix()) => join(parts, scalar)?,
        (Shape::Matrix { rows, .. }, _) if all(Shape::Scalar) || all(Shape::Vector(rows)) => {
            join(parts, scalar)?
        }
        _ => return None,
    };
    Numeric::new(scalar, shape, lanes).map(Value::Numeric)
}

fn join(parts: &[Numeric], scalar: Scalar) -> Option<Vec<Number>> {
    Some(parts.iter().map(|part| Some(part.convert(scalar)?.lanes)).collect::<Option<Vec<_>>>()?.concat())
}
