//! WGSL's operators on constants.

use super::value::{Number, Numeric, Scalar, Shape};

/// The binary operators, from those that bind most loosely.
pub(super) const BINARY: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

pub(super) fn unary(operator: &str, operand: &Numeric) -> Option<Numeric> {
    let Numeric { scalar, shape, .. } = *operand;
    let apply = |&lane: &Number| match (operator, lane, scalar) {
        ("-", Number::Float(x), _) => Some(Number::Float(-x)),
        ("-", Number::Int(x), Scalar::AbstractInt | Scalar::I32) => Some(Number::Int(-x)),
        ("!", Number::Int(x), Scalar::Bool) => Some(Number::from(x == 0)),
        ("~", Number::Int(x), _) if scalar.is_integer() => Some(Number::Int(!x)),
        _ => None,
    };
    Numeric::new(scalar, shape, operand.lanes.iter().map(apply).collect::<Option<Vec<_>>>()?)
}

pub(super) fn binary(operator: &str, left: &Numeric, right: &Numeric) -> Option<Numeric> {
    if let "<<" | ">>" = operator {
        return shift(operator, left, &right.convert(Scalar::U32)?);
    }
    let scalar = Scalar::common([left.scalar, right.scalar])?;
    let (left, right) = (left.convert(scalar)?, right.convert(scalar)?);
    let is_arithmetic = matches!(operator, "+" | "-" | "*" | "/" | "%");
    let has_matrix = left.shape.is_matrix() || right.shape.is_matrix();
    let shape = match (operator, left.shape, right.shape) {
        ("*", Shape::Scalar, other) | ("*", other, Shape::Scalar) => other,
        ("*", ..) if has_matrix => return product(&left, &right),
        ("+" | "-", own, other) if own == other => own,
        _ if has_matrix => return None,
        ("&&" | "||", Shape::Vector(_), _) => return None,
        (_, Shape::Scalar, other) | (_, other, Shape::Scalar) if is_arithmetic => other,
        (_, own, other) if own == other => own,
        _ => return None,
    };
    let pairs = (0..shape.lanes()).map(|index| (left.lane(index), right.lane(index)));
    if let "==" | "!=" | "<" | ">" | "<=" | ">=" = operator {
        let lanes = pairs.map(|(a, b)| compare(operator, a, b, scalar).map(Number::from));
        return Numeric::new(Scalar::Bool, shape, lanes.collect::<Option<Vec<_>>>()?);
    }
    let lanes = pairs.map(|(a, b)| match scalar {
        Scalar::Bool => on_booleans(operator, a.int() != 0, b.int() != 0).map(Number::from),
        Scalar::AbstractFloat | Scalar::F32 => on_floats(operator, a.float(), b.float()).map(Number::Float),
        _ => on_integers(operator, a.int(), b.int()).map(Number::Int),
    });
    Numeric::new(scalar, shape, lanes.collect::<Option<Vec<_>>>()?)
}

/// Whether the left side alone decides `&&` or `||`.
pub(super) fn decides(operator: &str, left: &Numeric) -> bool {
    matches!((operator, &left.lanes[..]), ("&&", [Number::Int(0)]) | ("||", [Number::Int(1)]))
}

fn compare(operator: &str, a: Number, b: Number, scalar: Scalar) -> Option<bool> {
    Some(match operator {
        "==" => a == b,
        "!=" => a != b,
        _ if scalar == Scalar::Bool => return None,
        "<" => a < b,
        ">" => a > b,
        "<=" => a <= b,
        _ => a >= b,
    })
}

fn on_booleans(operator: &str, a: bool, b: bool) -> Option<bool> {
    match operator {
        "&" | "&&" => Some(a && b),
        "|" | "||" => Some(a || b),
        _ => None,
    }
}

fn on_floats(operator: &str, a: f64, b: f64) -> Option<f64> {
    Some(match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "%" => a % b,
        _ => return None,
    })
}

fn on_integers(operator: &str, a: i128, b: i128) -> Option<i128> {
    Some(match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a.checked_div(b)?,
        "%" => a.checked_rem(b)?,
        "&" => a & b,
        "|" => a | b,
        "^" => a ^ b,
        _ => return None,
    })
}

/// In a constant it is an error to shift by a type's width, or to shift bits out at the top.
fn shift(operator: &str, value: &Numeric, counts: &Numeric) -> Option<Numeric> {
    let width = if value.scalar == Scalar::AbstractInt { 64 } else { 32 };
    let shifted = value.lanes.iter().zip(&counts.lanes).map(|(lane, count)| {
        let count = Some(count.int()).filter(|&count| count < width)?;
        Some(Number::Int(if operator == "<<" { lane.int() << count } else { lane.int() >> count }))
    });
    let exact: Vec<Number> = shifted.collect::<Option<_>>()?;
    let is_valid = value.scalar.is_integer() && value.shape == counts.shape;
    Numeric::new(value.scalar, value.shape, exact.clone()).filter(|fitted| is_valid && fitted.lanes == exact)
}

/// Of two matrices, or of a matrix and a vector. A vector is a row on the left, and a column on the right.
fn product(left: &Numeric, right: &Numeric) -> Option<Numeric> {
    let (shape, inner, right_inner) = match (left.shape, right.shape) {
        (Shape::Matrix { columns: inner, rows }, Shape::Matrix { columns, rows: right_inner }) => {
            (Shape::Matrix { columns, rows }, inner, right_inner)
        }
        (Shape::Matrix { columns, rows }, Shape::Vector(size)) => (Shape::Vector(rows), columns, size),
        (Shape::Vector(size), Shape::Matrix { columns, rows }) => (Shape::Vector(columns), size, rows),
        _ => return None,
    };
    if inner != right_inner {
        return None;
    }
    let (a, b, height) = (left.floats(), right.floats(), left.lanes.len() / inner);
    let row = |index: usize| a.iter().copied().skip(index).step_by(height).collect::<Vec<_>>();
    let entries = b.chunks(inner).flat_map(|column| (0..height).map(move |index| (index, column)));
    let lanes = entries.map(|(index, column)| Number::Float(dot(&row(index), column, left.scalar)));
    Numeric::new(left.scalar, shape, lanes)
}

/// It rounds after each step, as arithmetic in that type of float does.
pub(super) fn dot(a: &[f64], b: &[f64], scalar: Scalar) -> f64 {
    let products = a.iter().zip(b).map(|(x, y)| scalar.round(x * y));
    products.reduce(|sum, product| scalar.round(sum + product)).unwrap_or(0.0)
}
