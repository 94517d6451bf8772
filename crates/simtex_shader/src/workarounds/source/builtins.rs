//! The built-in functions that naga cannot evaluate, by the formulas of the WGSL specification.

use naga::{MathFunction as F, ScalarKind, TypeInner};

/// The numbers of the result, given those of each argument and the type of the first.
pub(super) fn call(function: F, arguments: &[Vec<f64>], first: &TypeInner) -> Option<Vec<f64>> {
    let kind = first.scalar_kind()?;
    let a = &arguments[0][..];
    // A scalar argument stands for every lane.
    let each = |formula: &dyn Fn([f64; 4]) -> f64| -> Vec<f64> {
        let at = |lane: usize, argument: usize| {
            arguments.get(argument).map_or(0.0, |found| found[lane % found.len()])
        };
        (0..a.len()).map(|lane| formula([0, 1, 2, 3].map(|argument| at(lane, argument)))).collect()
    };
    let dot = |left: usize, right: usize| -> Option<f64> {
        Some(arguments.get(left)?.iter().zip(arguments.get(right)?).map(|(x, y)| x * y).sum())
    };
    Some(match (function, first) {
        (F::Mix, _) => each(&|[x, y, t, _]| x * (1.0 - t) + y * t),
        (F::SmoothStep, _) => each(&|[low, high, x, _]| {
            let t = ((x - low) / (high - low)).clamp(0.0, 1.0);
            t * t * (3.0 - 2.0 * t)
        }),
        (F::Ldexp, _) => each(&|[x, exponent, ..]| x * exponent.exp2()),
        (F::Modf, _) => [each(&|[x, ..]| x.fract()), each(&|[x, ..]| x.trunc())].concat(),
        (F::Frexp, _) => [each(&|[x, ..]| x / exponent(x).exp2()), each(&|[x, ..]| exponent(x))].concat(),
        (F::QuantizeToF16, _) => each(&|[x, ..]| from_half(to_half(x))),
        (F::FaceForward, _) => {
            let faces = dot(1, 2)? < 0.0;
            each(&|[x, ..]| if faces { x } else { -x })
        }
        (F::Reflect, _) => {
            let along = dot(0, 1)?;
            each(&|[x, normal, ..]| x - 2.0 * along * normal)
        }
        (F::Refract, _) => {
            let along = dot(0, 1)?;
            each(&|[x, normal, ratio, _]| match 1.0 - ratio * ratio * (1.0 - along * along) {
                ..0.0 => 0.0,
                k => ratio * x - (ratio * along + k.sqrt()) * normal,
            })
        }
        (F::Transpose, &TypeInner::Matrix { rows, .. }) => {
            (0..rows as usize).flat_map(|row| a.iter().copied().skip(row).step_by(rows as usize)).collect()
        }
        (F::Determinant, &TypeInner::Matrix { rows, .. }) => vec![determinant(a, rows as usize)],
        (F::ExtractBits, _) => each(&|[x, offset, count, _]| {
            let (offset, count) = bit_range(offset, count);
            field(to_bits(x, kind), offset, count, kind == ScalarKind::Sint)
        }),
        (F::InsertBits, _) => each(&|[x, new, offset, count]| {
            let (offset, count) = bit_range(offset, count);
            let mask = (((1u64 << count) - 1) << offset) as u32;
            from_bits(to_bits(x, kind) & !mask | to_bits(new, kind).unbounded_shl(offset) & mask, kind)
        }),
        _ => pack(function, a).map(|bits| vec![bits.into()]).or_else(|| unpack(function, a[0] as u32))?,
    })
}

pub(super) fn to_bits(value: f64, kind: ScalarKind) -> u32 {
    if kind == ScalarKind::Float { (value as f32).to_bits() } else { value as i64 as u32 }
}

pub(super) fn from_bits(bits: u32, kind: ScalarKind) -> f64 {
    match kind {
        ScalarKind::Float => f32::from_bits(bits).into(),
        ScalarKind::Sint => bits.cast_signed().into(),
        _ => bits.into(),
    }
}

fn pack(function: F, lanes: &[f64]) -> Option<u32> {
    let encode: fn(f64) -> f64 = match function {
        F::Pack4x8snorm => |x| (0.5 + 127.0 * x.clamp(-1.0, 1.0)).floor(),
        F::Pack4x8unorm => |x| (0.5 + 255.0 * x.clamp(0.0, 1.0)).floor(),
        F::Pack2x16snorm => |x| (0.5 + 32767.0 * x.clamp(-1.0, 1.0)).floor(),
        F::Pack2x16unorm => |x| (0.5 + 65535.0 * x.clamp(0.0, 1.0)).floor(),
        F::Pack2x16float => to_half,
        F::Pack4xI8 | F::Pack4xU8 => |x| x,
        F::Pack4xI8Clamp => |x| x.clamp(-128.0, 127.0),
        F::Pack4xU8Clamp => |x| x.min(255.0),
        _ => return None,
    };
    let width = 32 / lanes.len() as u32;
    let mask = u32::MAX >> (32 - width);
    Some(
        lanes
            .iter()
            .rev()
            .fold(0, |bits, &lane| bits.unbounded_shl(width) | encode(lane) as i64 as u32 & mask),
    )
}

fn unpack(function: F, bits: u32) -> Option<Vec<f64>> {
    let (width, is_signed, decode): (u32, bool, fn(f64) -> f64) = match function {
        F::Unpack4x8snorm => (8, true, |x| (x / 127.0).max(-1.0)),
        F::Unpack4x8unorm => (8, false, |x| x / 255.0),
        F::Unpack2x16snorm => (16, true, |x| (x / 32767.0).max(-1.0)),
        F::Unpack2x16unorm => (16, false, |x| x / 65535.0),
        F::Unpack2x16float => (16, false, from_half),
        F::Unpack4xI8 => (8, true, |x| x),
        F::Unpack4xU8 => (8, false, |x| x),
        _ => return None,
    };
    Some((0..32 / width).map(|lane| decode(field(bits, lane * width, width, is_signed))).collect())
}

/// An offset and a count, cut to fit 32 bits.
fn bit_range(offset: f64, count: f64) -> (u32, u32) {
    let offset = (offset as u32).min(32);
    (offset, (count as u32).min(32 - offset))
}

fn field(bits: u32, offset: u32, count: u32, is_signed: bool) -> f64 {
    let value = (i64::from(bits) >> offset) & ((1 << count) - 1);
    (if is_signed && 2 * value >= 1 << count { value - (1 << count) } else { value }) as f64
}

/// The power of two that brings `x` into [0.5, 1).
fn exponent(x: f64) -> f64 {
    if x == 0.0 { 0.0 } else { x.abs().log2().floor() + 1.0 }
}

/// The bits of the nearest half float.
fn to_half(x: f64) -> f64 {
    let binade = if x == 0.0 { -14.0 } else { (exponent(x) - 1.0).max(-14.0) };
    let magnitude = (binade + 14.0) * 1024.0 + (x.abs() * (10.0 - binade).exp2()).round_ties_even();
    magnitude.min(31.0 * 1024.0) + if x.is_sign_negative() { 32768.0 } else { 0.0 }
}

fn from_half(bits: f64) -> f64 {
    let [mantissa, exponent, sign] =
        [(0, 10), (10, 5), (15, 1)].map(|(at, count)| field(bits as u32, at, count, false));
    let magnitude = match exponent {
        0.0 => mantissa * (-24f64).exp2(),
        31.0 => f64::INFINITY,
        _ => (1024.0 + mantissa) * (exponent - 25.0).exp2(),
    };
    magnitude * (1.0 - 2.0 * sign)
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
