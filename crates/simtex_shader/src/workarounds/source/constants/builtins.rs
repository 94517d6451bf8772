//! The built-in functions on constants, by the formulas of the WGSL specification.

use std::f64::consts::PI;
use std::rc::Rc;

use super::literals::scale;
use super::operators::{binary, dot};
use super::packing::{self, exponent};
use super::value::{Member, Number, Numeric, Scalar, Shape, Struct, Type, Value};

pub(super) fn call(name: &str, arguments: &[Numeric]) -> Option<Value> {
    let result = match (name, arguments) {
        ("transpose" | "determinant", [matrix]) => on_matrix(name, matrix),
        _ if arguments.iter().any(|argument| argument.shape.is_matrix()) => None,
        ("modf" | "frexp", [x]) => return split(name, &Numeric::unify(std::slice::from_ref(x), FLOAT)?[0]),
        ("all" | "any", [x]) if x.scalar == Scalar::Bool => {
            let count = x.lanes.iter().filter(|lane| lane.int() != 0).count();
            let holds = if name == "all" { count == x.lanes.len() } else { count > 0 };
            Numeric::new(Scalar::Bool, Shape::Scalar, [holds.into()])
        }
        ("select", [reject, accept, condition]) => select(reject, accept, condition),
        ("ldexp", [x, power]) if x.shape == power.shape => ldexp(x, power),
        ("dot", [a, b]) if a.shape == b.shape && a.shape != Shape::Scalar => sum(&binary("*", a, b)?),
        ("abs" | "sign" | "min" | "max" | "clamp", _) => on_numbers(name, &Numeric::unify(arguments, None)?),
        _ => packing::call(name, arguments).or_else(|| {
            let floats = Numeric::unify(arguments, FLOAT)?;
            on_vectors(name, &floats).or_else(|| on_floats(name, &floats))
        }),
    };
    result.map(Value::Numeric)
}

/// What the arguments of a function on floats are at least.
const FLOAT: Option<Scalar> = Some(Scalar::AbstractFloat);

/// Applies `formula` to each lane of arguments that have one type.
fn each(arguments: &[Numeric], formula: impl Fn(&[Number]) -> Option<Number>) -> Option<Numeric> {
    let Numeric { scalar, shape, .. } = *arguments.first()?;
    let lane = |index| formula(&arguments.iter().map(|own| own.lane(index)).collect::<Vec<_>>());
    Numeric::new(scalar, shape, (0..shape.lanes()).map(lane).collect::<Option<Vec<_>>>()?)
}

fn have_one_shape(arguments: &[Numeric]) -> bool {
    arguments.windows(2).all(|pair| pair[0].shape == pair[1].shape)
}

/// The functions that take integers as well as floats.
fn on_numbers(name: &str, arguments: &[Numeric]) -> Option<Numeric> {
    let scalar = arguments.first()?.scalar;
    if scalar == Scalar::Bool || !have_one_shape(arguments) {
        return None;
    }
    let min = |a: Number, b: Number| if b < a { b } else { a };
    let max = |a: Number, b: Number| if a < b { b } else { a };
    each(arguments, |lanes| match (name, lanes) {
        ("abs", &[Number::Int(x)]) => Some(Number::Int(x.abs())),
        ("abs", &[Number::Float(x)]) => Some(Number::Float(x.abs())),
        ("sign", &[x]) if scalar != Scalar::U32 => {
            Some(Number::Int(i128::from(x.float() > 0.0) - i128::from(x.float() < 0.0)))
        }
        ("min", &[a, b]) => Some(min(a, b)),
        ("max", &[a, b]) => Some(max(a, b)),
        ("clamp", &[x, low, high]) if low <= high => Some(min(max(x, low), high)),
        _ => None,
    })
}

/// The functions that take each lane by itself.
fn on_floats(name: &str, arguments: &[Numeric]) -> Option<Numeric> {
    let alike = match (name, arguments) {
        ("mix", [ends @ .., t]) if t.shape == Shape::Scalar => ends,
        _ => arguments,
    };
    let scalar = arguments.first().filter(|_| have_one_shape(alike))?.scalar;
    each(arguments, |lanes| {
        let lanes: Vec<f64> = lanes.iter().map(|lane| lane.float()).collect();
        Some(Number::Float(match (name, &lanes[..]) {
            ("radians", &[x]) => x * scalar.round(PI / 180.0),
            ("degrees", &[x]) => x * scalar.round(180.0 / PI),
            ("inverseSqrt", &[x]) => 1.0 / scalar.round(x.sqrt()),
            (_, &[x]) => of_one_float(name)?(x),
            ("atan2", &[y, x]) => y.atan2(x),
            ("pow", &[x, power]) => x.powf(power),
            ("step", &[edge, x]) => f64::from(edge <= x),
            ("fma", &[a, b, c]) => a.mul_add(b, c),
            ("mix", &[x, y, t]) => x * (1.0 - t) + y * t,
            ("smoothstep", &[low, high, x]) => {
                let t = ((x - low) / (high - low)).clamp(0.0, 1.0);
                t * t * (3.0 - 2.0 * t)
            }
            _ => return None,
        }))
    })
}

fn of_one_float(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name {
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "asinh" => f64::asinh,
        "acosh" => f64::acosh,
        "atanh" => f64::atanh,
        "exp" => f64::exp,
        "exp2" => f64::exp2,
        "log" => f64::ln,
        "log2" => f64::log2,
        "sqrt" => f64::sqrt,
        "ceil" => f64::ceil,
        "floor" => f64::floor,
        "trunc" => f64::trunc,
        "round" => f64::round_ties_even,
        "fract" => |x| x - x.floor(),
        "saturate" => |x| x.clamp(0.0, 1.0),
        _ => return None,
    })
}

/// The functions of geometry, which take a vector as a whole.
fn on_vectors(name: &str, arguments: &[Numeric]) -> Option<Numeric> {
    let vectors = match (name, arguments) {
        ("refract", [vectors @ .., ratio]) if ratio.shape == Shape::Scalar => vectors,
        ("refract", _) => return None,
        _ => arguments,
    };
    let Numeric { scalar, shape, .. } = *vectors.first().filter(|_| have_one_shape(vectors))?;
    let length = |x: &[f64]| if let [only] = x { only.abs() } else { scalar.round(dot(x, x, scalar).sqrt()) };
    let vector = |lane: &dyn Fn(usize) -> f64| {
        Numeric::new(scalar, shape, (0..shape.lanes()).map(lane).map(Number::Float))
    };
    let floats: Vec<Vec<f64>> = arguments.iter().map(Numeric::floats).collect();
    match (name, &floats[..]) {
        ("length", [x]) => Numeric::new(scalar, Shape::Scalar, [Number::Float(length(x))]),
        ("distance", [_, _]) => on_vectors("length", &[binary("-", &arguments[0], &arguments[1])?]),
        _ if shape == Shape::Scalar => None,
        ("normalize", [x]) => vector(&|i| x[i] / length(x)),
        ("cross", [a, b]) if shape == Shape::Vector(3) => {
            let term = |i: usize, j: usize| scalar.round(a[i % 3] * b[j % 3]);
            vector(&|i| term(i + 1, i + 2) - term(i + 2, i + 1))
        }
        ("faceForward", [x, a, b]) => vector(&|i| if dot(a, b, scalar) < 0.0 { x[i] } else { -x[i] }),
        ("reflect", [x, normal]) => vector(&|i| x[i] - 2.0 * dot(x, normal, scalar) * normal[i]),
        ("refract", [x, normal, ratio]) => {
            let (along, ratio) = (dot(x, normal, scalar), ratio[0]);
            let k = 1.0 - ratio * ratio * (1.0 - along * along);
            vector(&|i| if k < 0.0 { 0.0 } else { ratio * x[i] - (ratio * along + k.sqrt()) * normal[i] })
        }
        _ => None,
    }
}

fn on_matrix(name: &str, matrix: &Numeric) -> Option<Numeric> {
    let Shape::Matrix { columns, rows } = matrix.shape else { return None };
    if name == "transpose" {
        let lanes = (0..rows).flat_map(|row| matrix.lanes.iter().copied().skip(row).step_by(rows));
        return Numeric::new(matrix.scalar, Shape::Matrix { columns: rows, rows: columns }, lanes);
    }
    let value = (columns == rows).then(|| determinant(&matrix.floats(), rows))?;
    Numeric::new(matrix.scalar, Shape::Scalar, [Number::Float(value)])
}

/// By expansion along the first column.
fn determinant(matrix: &[f64], size: usize) -> f64 {
    let term = |row: usize| {
        let others = matrix.iter().enumerate().skip(size).filter(|(index, _)| index % size != row);
        let minor = determinant(&others.map(|(_, &value)| value).collect::<Vec<_>>(), size - 1);
        if row.is_multiple_of(2) { matrix[row] * minor } else { -matrix[row] * minor }
    };
    if size == 0 { 1.0 } else { (0..size).map(term).sum() }
}

fn sum(vector: &Numeric) -> Option<Numeric> {
    let lane = |&lane: &Number| Numeric { scalar: vector.scalar, shape: Shape::Scalar, lanes: vec![lane] };
    let mut lanes = vector.lanes.iter().map(lane);
    let first = lanes.next()?;
    lanes.try_fold(first, |sum, next| binary("+", &sum, &next))
}

fn select(reject: &Numeric, accept: &Numeric, condition: &Numeric) -> Option<Numeric> {
    let mut arguments = Numeric::unify(&[reject.clone(), accept.clone()], None)?;
    let fits = condition.scalar == Scalar::Bool && [Shape::Scalar, reject.shape].contains(&condition.shape);
    if !fits || !have_one_shape(&arguments) {
        return None;
    }
    arguments.push(condition.clone());
    each(&arguments, |lanes| Some(lanes[usize::from(lanes[2].int() != 0)]))
}

/// The result is abstract only if both arguments are.
fn ldexp(x: &Numeric, power: &Numeric) -> Option<Numeric> {
    let least = if power.scalar == Scalar::AbstractInt { Scalar::AbstractFloat } else { Scalar::F32 };
    let arguments = [x.convert(Scalar::common([x.scalar, least])?)?, power.convert(Scalar::I32)?];
    each(&arguments, |lanes| Some(Number::Float(scale(lanes[0].float(), lanes[1].float()))))
}

/// `modf` and `frexp`. Their results have no type that can be written, so the names are those of [`result_types`].
fn split(name: &str, x: &Numeric) -> Option<Value> {
    let part = |scalar, formula: fn(f64) -> f64| {
        Numeric::new(scalar, x.shape, x.floats().into_iter().map(formula).map(Number::Float))
            .map(Value::Numeric)
    };
    let integer = if x.scalar == Scalar::F32 { Scalar::I32 } else { Scalar::AbstractInt };
    let (name, second, parts) = match name {
        "modf" => ("CrtModf", "whole", [part(x.scalar, f64::fract)?, part(x.scalar, f64::trunc)?]),
        _ => ("CrtFrexp", "exp", [part(x.scalar, |x| scale(x, -exponent(x)))?, part(integer, exponent)?]),
    };
    let member = |(name, part): (&str, &Value)| Member { name: name.to_owned(), ty: part.ty() };
    let members = ["fract", second].into_iter().zip(&parts).map(member).collect();
    let ty = Struct { name: format!("{name}{}", x.shape.lanes()), members };
    Some(Value::Composite(Type::Struct(Rc::new(ty)), parts.into()))
}

/// The declarations of structs that stand in for the results of `modf` and `frexp`.
pub(super) fn result_types() -> String {
    let types = [("f32", "i32"), ("vec2f", "vec2i"), ("vec3f", "vec3i"), ("vec4f", "vec4i")];
    let declare = |(size, (float, integer))| {
        format!(
            "struct CrtModf{size} {{ fract: {float}, whole: {float} }}\n\
             struct CrtFrexp{size} {{ fract: {float}, exp: {integer} }}\n"
        )
    };
    (1..).zip(types).map(declare).collect()
}
