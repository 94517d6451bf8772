//! The built-in functions that work on the bits of a constant.

use super::value::{Number, Numeric, Scalar, Shape};

pub(super) fn call(name: &str, arguments: &[Numeric]) -> Option<Numeric> {
    match (name, arguments) {
        ("quantizeToF16", [x]) => {
            let lanes =
                x.convert(Scalar::F32)?.floats().into_iter().map(|x| Number::Float(from_half(to_half(x))));
            Numeric::new(Scalar::F32, x.shape, lanes)
        }
        ("extractBits", [x, offset, count]) => {
            let ([offset, count], scalar) = (bit_range(offset, count)?, x.scalar.concrete());
            each_word(x, scalar, |bits, _| field(bits, offset, count, scalar == Scalar::I32) as u32)
        }
        ("insertBits", [x, new, offset, count]) if x.shape == new.shape => {
            let [offset, count] = bit_range(offset, count)?;
            let scalar = Scalar::common([x.scalar, new.scalar])?.concrete();
            let (new, mask) = (new.convert(scalar)?, (((1u64 << count) - 1) << offset) as u32);
            let inserted = |index| (new.lane(index).int() as u32).unbounded_shl(offset) & mask;
            each_word(x, scalar, |bits, index| bits & !mask | inserted(index))
        }
        ("dot4I8Packed" | "dot4U8Packed", [a, b]) => {
            let scalar = if name == "dot4I8Packed" { Scalar::I32 } else { Scalar::U32 };
            let (a, b) = (word(a)?, word(b)?);
            let byte = |bits, index: u32| field(bits, 8 * index, 8, scalar == Scalar::I32);
            let sum = (0..4).map(|index| byte(a, index) * byte(b, index)).sum();
            Numeric::new(scalar, Shape::Scalar, [Number::Int(sum)])
        }
        (_, [x]) => count_bits(name, x).or_else(|| pack(name, x)).or_else(|| unpack(name, word(x)?)),
        _ => None,
    }
}

pub(super) fn bitcast(from: &Numeric, to: Scalar) -> Option<Numeric> {
    let is_unsigned = from.scalar == Scalar::AbstractInt && to == Scalar::U32;
    let from = from.convert(if is_unsigned { Scalar::U32 } else { from.scalar.concrete() })?;
    let lanes = from.lanes.iter().map(|&lane| {
        let bits = match lane {
            Number::Float(x) => (x as f32).to_bits(),
            Number::Int(x) => x as u32,
        };
        if to == Scalar::F32 { Number::Float(f32::from_bits(bits).into()) } else { Number::Int(bits.into()) }
    });
    let is_valid = from.scalar != Scalar::Bool && to != Scalar::Bool && !from.shape.is_matrix();
    Numeric::new(to, from.shape, lanes).filter(|_| is_valid)
}

fn word(value: &Numeric) -> Option<u32> {
    (value.shape == Shape::Scalar).then_some(value.convert(Scalar::U32)?.lane(0).int() as u32)
}

/// `change` is given each lane's bits and its index.
fn each_word(x: &Numeric, scalar: Scalar, change: impl Fn(u32, usize) -> u32) -> Option<Numeric> {
    let lanes = x.convert(scalar).filter(|_| scalar.is_integer())?.lanes.into_iter().enumerate();
    Numeric::new(
        scalar,
        x.shape,
        lanes.map(|(index, lane)| Number::Int(change(lane.int() as u32, index).into())),
    )
}

fn count_bits(name: &str, x: &Numeric) -> Option<Numeric> {
    fn highest(bits: u32) -> u32 {
        bits.checked_ilog2().unwrap_or(u32::MAX)
    }
    let count: fn(u32) -> u32 = match name {
        "countOneBits" => u32::count_ones,
        "countLeadingZeros" => u32::leading_zeros,
        "countTrailingZeros" => u32::trailing_zeros,
        "reverseBits" => u32::reverse_bits,
        "firstTrailingBit" => |bits| highest(bits & bits.wrapping_neg()),
        "firstLeadingBit" if x.scalar == Scalar::U32 => highest,
        "firstLeadingBit" => |bits| highest(if bits.cast_signed() < 0 { !bits } else { bits }),
        _ => return None,
    };
    each_word(x, x.scalar.concrete(), |bits, _| count(bits))
}

fn pack(name: &str, vector: &Numeric) -> Option<Numeric> {
    let (size, scalar, encode): (u32, Scalar, fn(f64) -> f64) = match name {
        "pack4x8snorm" => (4, Scalar::F32, |x| (0.5 + 127.0 * x.clamp(-1.0, 1.0)).floor()),
        "pack4x8unorm" => (4, Scalar::F32, |x| (0.5 + 255.0 * x.clamp(0.0, 1.0)).floor()),
        "pack2x16snorm" => (2, Scalar::F32, |x| (0.5 + 32767.0 * x.clamp(-1.0, 1.0)).floor()),
        "pack2x16unorm" => (2, Scalar::F32, |x| (0.5 + 65535.0 * x.clamp(0.0, 1.0)).floor()),
        "pack2x16float" => (2, Scalar::F32, to_half),
        "pack4xI8" => (4, Scalar::I32, |x| x),
        "pack4xU8" => (4, Scalar::U32, |x| x),
        "pack4xI8Clamp" => (4, Scalar::I32, |x| x.clamp(-128.0, 127.0)),
        "pack4xU8Clamp" => (4, Scalar::U32, |x| x.min(255.0)),
        _ => return None,
    };
    let lanes = vector.convert(scalar).filter(|own| own.shape == Shape::Vector(size as usize))?.floats();
    let width = 32 / size;
    let bits =
        lanes.iter().rev().fold(0, |bits, &lane| bits << width | encode(lane) as i128 & ((1 << width) - 1));
    Numeric::new(Scalar::U32, Shape::Scalar, [Number::Int(bits)])
}

fn unpack(name: &str, bits: u32) -> Option<Numeric> {
    let (size, scalar, decode): (u32, Scalar, fn(f64) -> f64) = match name {
        "unpack4x8snorm" => (4, Scalar::F32, |x| (x / 127.0).max(-1.0)),
        "unpack4x8unorm" => (4, Scalar::F32, |x| x / 255.0),
        "unpack2x16snorm" => (2, Scalar::F32, |x| (x / 32767.0).max(-1.0)),
        "unpack2x16unorm" => (2, Scalar::F32, |x| x / 65535.0),
        "unpack2x16float" => (2, Scalar::F32, from_half),
        "unpack4xI8" => (4, Scalar::I32, |x| x),
        "unpack4xU8" => (4, Scalar::U32, |x| x),
        _ => return None,
    };
    let (width, is_signed) = (32 / size, scalar == Scalar::I32 || name.ends_with("snorm"));
    let lane = |index| Number::Float(decode(field(bits, index * width, width, is_signed) as f64));
    Numeric::new(scalar, Shape::Vector(size as usize), (0..size).map(lane))
}

/// An offset and a count, cut to fit 32 bits.
fn bit_range(offset: &Numeric, count: &Numeric) -> Option<[u32; 2]> {
    let offset = word(offset)?.min(32);
    Some([offset, word(count)?.min(32 - offset)])
}

fn field(bits: u32, offset: u32, count: u32, is_signed: bool) -> i128 {
    let value = (i128::from(bits) >> offset) & ((1 << count) - 1);
    if is_signed && 2 * value >= 1 << count { value - (1 << count) } else { value }
}

/// The power of two that brings `x` into [0.5, 1).
pub(super) fn exponent(x: f64) -> f64 {
    // The logarithm of a number just below a power of two may round up to it.
    let estimate = x.abs().log2().floor();
    if x == 0.0 { 0.0 } else { estimate + f64::from(estimate.exp2() <= x.abs()) }
}

/// The bits of the nearest half float.
fn to_half(x: f64) -> f64 {
    let binade = if x == 0.0 { -14.0 } else { (exponent(x) - 1.0).max(-14.0) };
    let magnitude = (binade + 14.0) * 1024.0 + (x.abs() * (10.0 - binade).exp2()).round_ties_even();
    magnitude.min(31.0 * 1024.0) + if x.is_sign_negative() { 32768.0 } else { 0.0 }
}

fn from_half(bits: f64) -> f64 {
    let [mantissa, exponent, sign] =
        [(0, 10), (10, 5), (15, 1)].map(|(at, count)| field(bits as u32, at, count, false) as f64);
    let magnitude = match exponent {
        0.0 => mantissa * (-24f64).exp2(),
        31.0 => f64::INFINITY,
        _ => (1024.0 + mantissa) * (exponent - 25.0).exp2(),
    };
    magnitude * (1.0 - 2.0 * sign)
}
