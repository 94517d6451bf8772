//! Reads a literal, and writes a value.

use super::value::{Number, Numeric, Scalar, Shape, Type, Value};

/// naga has checked its form and its range by now.
pub(super) fn read(text: &str) -> Option<Numeric> {
    let hex = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"));
    // In hexadecimal an `f` is a digit, unless it follows an exponent.
    let may_end_in_f = hex.is_none() || text.contains(['p', 'P']);
    let is_float = text.contains(if hex.is_some() { ['.', 'p', 'P'] } else { ['.', 'e', 'E'] });
    let (scalar, suffix) = match text.chars().last()? {
        'i' => (Scalar::I32, 1),
        'u' => (Scalar::U32, 1),
        'f' if may_end_in_f => (Scalar::F32, 1),
        _ if is_float => (Scalar::AbstractFloat, 0),
        _ => (Scalar::AbstractInt, 0),
    };
    let digits = hex.unwrap_or(text);
    let digits = digits.get(..digits.len().checked_sub(suffix)?)?;
    let number = match (scalar, hex) {
        (Scalar::F32 | Scalar::AbstractFloat, Some(_)) => Number::Float(read_hex_float(digits)?),
        (Scalar::F32, None) => Number::Float(digits.parse::<f32>().ok()?.into()),
        (Scalar::AbstractFloat, None) => Number::Float(digits.parse().ok()?),
        (_, Some(_)) => Number::Int(i128::from_str_radix(digits, 16).ok()?),
        (_, None) => Number::Int(digits.parse().ok()?),
    };
    Numeric::new(scalar, Shape::Scalar, [number])
}

fn read_hex_float(digits: &str) -> Option<f64> {
    let (mantissa, exponent) = digits.split_once(['p', 'P']).unwrap_or((digits, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let mantissa = u128::from_str_radix(&format!("0{whole}{fraction}"), 16).ok()?;
    let exponent = exponent.parse::<f64>().ok()? - 4.0 * fraction.len() as f64;
    Some(scale(mantissa as f64, exponent))
}

/// `x` times a power of two. It goes in two steps, since the power alone may be out of range.
pub(super) fn scale(x: f64, exponent: f64) -> f64 {
    let half = (exponent / 2.0).floor();
    x * half.exp2() * (exponent - half).exp2()
}

/// WGSL with the same type and value. The result of `modf` or `frexp` is the only struct that it takes.
pub(super) fn write(value: &Value) -> Option<String> {
    match value {
        Value::Numeric(own) => {
            let lanes: Vec<String> = own.lanes.iter().map(|&lane| write_number(lane, own.scalar)).collect();
            let lanes = lanes.join(", ");
            Some(match own.shape {
                Shape::Scalar => lanes,
                Shape::Vector(size) => format!("vec{size}({lanes})"),
                Shape::Matrix { columns, rows } => format!("mat{columns}x{rows}({lanes})"),
            })
        }
        Value::Composite(Type::Struct(own), parts) => {
            let parts: Vec<String> = parts.iter().map(write).collect::<Option<_>>()?;
            Some(format!("{}({})", own.name, parts.join(", ")))
        }
        Value::Composite(..) => None,
    }
}

fn write_number(number: Number, scalar: Scalar) -> String {
    let (int, float) = (number.int(), number.float());
    match scalar {
        Scalar::Bool => (int != 0).to_string(),
        // The least integer has no literal, since a minus sign is an operator.
        Scalar::AbstractInt if int == i64::MIN.into() => format!("{} - 1", int + 1),
        Scalar::I32 if int == i32::MIN.into() => format!("{}i - 1i", int + 1),
        Scalar::AbstractInt => int.to_string(),
        Scalar::I32 => format!("{int}i"),
        Scalar::U32 => format!("{int}u"),
        Scalar::AbstractFloat => format!("{float:?}"),
        Scalar::F32 => format!("{:?}f", float as f32),
    }
}

/// The name of a concrete scalar type.
pub(super) fn type_name(scalar: Scalar) -> &'static str {
    match scalar {
        Scalar::Bool => "bool",
        Scalar::AbstractInt | Scalar::I32 => "i32",
        Scalar::U32 => "u32",
        Scalar::AbstractFloat | Scalar::F32 => "f32",
    }
}
