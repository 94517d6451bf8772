//! WGSL's operators and scalar functions, on 64-bit floats.
//!
//! True is 1 and false is 0. What works on bits takes the whole part of a number. A result that WGSL leaves
//! undefined is NaN.

/// An operator or a function.
#[derive(Clone, Copy, Debug)]
pub(super) enum Function {
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
    Ternary(fn(f64, f64, f64) -> f64),
}

use Function::{Binary, Ternary, Unary};

impl Function {
    pub fn arity(self) -> usize {
        match self {
            Unary(_) => 1,
            Binary(_) => 2,
            Ternary(_) => 3,
        }
    }

    /// Replaces its arguments, which are the last numbers on the stack, with its result.
    pub fn apply(self, stack: &mut Vec<f64>) {
        let first = stack.len().saturating_sub(self.arity());
        let result = match (self, &stack[first..]) {
            (Unary(function), &[a]) => function(a),
            (Binary(function), &[a, b]) => function(a, b),
            (Ternary(function), &[a, b, c]) => function(a, b, c),
            _ => f64::NAN,
        };
        stack.truncate(first);
        stack.push(result);
    }
}

pub(super) const PREFIXES: &[(&str, Function)] = &[
    ("-", Unary(|a| -a)),
    ("!", Unary(|a| (a == 0.0).into())),
    ("~", Unary(|a| bits(a, 0.0, |a, _| Some(!a)))),
];

/// Each with how tightly it binds. One that starts with another comes before that.
pub(super) const INFIXES: &[(&str, u8, Function)] = &[
    ("||", 1, Binary(|a, b| (a != 0.0 || b != 0.0).into())),
    ("&&", 2, Binary(|a, b| (a != 0.0 && b != 0.0).into())),
    ("|", 3, Binary(|a, b| bits(a, b, |a, b| Some(a | b)))),
    ("^", 4, Binary(|a, b| bits(a, b, |a, b| Some(a ^ b)))),
    ("&", 5, Binary(|a, b| bits(a, b, |a, b| Some(a & b)))),
    ("<<", 7, Binary(|a, b| bits(a, b, |a, b| a.checked_mul(2_i64.checked_pow(b.try_into().ok()?)?)))),
    (">>", 7, Binary(|a, b| bits(a, b, |a, b| a.checked_shr(b.try_into().ok()?)))),
    ("==", 6, Binary(|a, b| (a == b).into())),
    ("!=", 6, Binary(|a, b| (a != b).into())),
    ("<=", 6, Binary(|a, b| (a <= b).into())),
    (">=", 6, Binary(|a, b| (a >= b).into())),
    ("<", 6, Binary(|a, b| (a < b).into())),
    (">", 6, Binary(|a, b| (a > b).into())),
    ("+", 8, Binary(|a, b| a + b)),
    ("-", 8, Binary(|a, b| a - b)),
    ("*", 9, Binary(|a, b| a * b)),
    ("/", 9, Binary(|a, b| a / b)),
    ("%", 9, Binary(|a, b| a % b)),
];

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("abs", Unary(f64::abs)),
    ("acos", Unary(f64::acos)),
    ("acosh", Unary(f64::acosh)),
    ("asin", Unary(f64::asin)),
    ("asinh", Unary(f64::asinh)),
    ("atan", Unary(f64::atan)),
    ("atan2", Binary(f64::atan2)),
    ("atanh", Unary(f64::atanh)),
    ("bool", Unary(|a| (a != 0.0).into())),
    ("ceil", Unary(f64::ceil)),
    ("clamp", Ternary(clamp)),
    ("cos", Unary(f64::cos)),
    ("cosh", Unary(f64::cosh)),
    ("countLeadingZeros", Unary(|a| word(a, u32::leading_zeros))),
    ("countOneBits", Unary(|a| word(a, u32::count_ones))),
    ("countTrailingZeros", Unary(|a| word(a, u32::trailing_zeros))),
    ("degrees", Unary(f64::to_degrees)),
    ("distance", Binary(|a, b| (a - b).abs())),
    ("exp", Unary(f64::exp)),
    ("exp2", Unary(f64::exp2)),
    ("f32", Unary(|a| a)),
    ("firstLeadingBit", Unary(|a| word(a, |a| a.checked_ilog2().unwrap_or(u32::MAX)))),
    ("firstTrailingBit", Unary(|a| word(a, |a| if a == 0 { u32::MAX } else { a.trailing_zeros() }))),
    ("floor", Unary(f64::floor)),
    ("fma", Ternary(f64::mul_add)),
    ("fract", Unary(|a| a - a.floor())),
    ("i32", Unary(|a| clamp(a.trunc(), i32::MIN.into(), i32::MAX.into()))),
    ("inverseSqrt", Unary(|a| a.sqrt().recip())),
    ("ldexp", Binary(|a, b| a * b.trunc().exp2())),
    ("length", Unary(f64::abs)),
    ("log", Unary(f64::ln)),
    ("log2", Unary(f64::log2)),
    ("max", Binary(f64::max)),
    ("min", Binary(f64::min)),
    ("mix", Ternary(|a, b, share| a * (1.0 - share) + b * share)),
    ("pow", Binary(f64::powf)),
    ("radians", Unary(f64::to_radians)),
    ("reverseBits", Unary(|a| word(a, u32::reverse_bits))),
    ("round", Unary(f64::round_ties_even)),
    ("saturate", Unary(|a| clamp(a, 0.0, 1.0))),
    ("select", Ternary(|no, yes, condition| if condition == 0.0 { no } else { yes })),
    ("sign", Unary(|a| if a == 0.0 { 0.0 } else { a.signum() })),
    ("sin", Unary(f64::sin)),
    ("sinh", Unary(f64::sinh)),
    ("smoothstep", Ternary(smoothstep)),
    ("sqrt", Unary(f64::sqrt)),
    ("step", Binary(|edge, a| (edge <= a).into())),
    ("tan", Unary(f64::tan)),
    ("tanh", Unary(f64::tanh)),
    ("trunc", Unary(f64::trunc)),
    ("u32", Unary(|a| clamp(a.trunc(), 0.0, u32::MAX.into()))),
];

/// Unlike [`f64::clamp`] it takes any bounds, and keeps a NaN so that it is reported.
fn clamp(number: f64, low: f64, high: f64) -> f64 {
    if number.is_nan() { number } else { number.max(low).min(high) }
}

fn smoothstep(low: f64, high: f64, number: f64) -> f64 {
    let share = clamp((number - low) / (high - low), 0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}

fn bits(a: f64, b: f64, operator: fn(i64, i64) -> Option<i64>) -> f64 {
    let result = (a.is_finite() && b.is_finite()).then(|| operator(a as i64, b as i64));
    result.flatten().map_or(f64::NAN, |result| result as f64)
}

fn word(number: f64, function: fn(u32) -> u32) -> f64 {
    if number.is_finite() { function(number as i64 as u32).into() } else { f64::NAN }
}
