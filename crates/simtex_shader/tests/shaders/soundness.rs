//! Random index expressions, run by a plain model of WGSL, never land outside the reach that is claimed.

use proptest::prelude::*;
use simtex_shader::{Effects, Near, Reach};

use crate::common::{compile, main_with, samples};

#[derive(Clone, Debug)]
enum Term {
    Constant(i32),
    Name(&'static str),
    Apply(&'static str, Vec<Term>),
}

/// Each form, in which `A`, `B` and `C` stand for its operands.
const FORMS: [&str; 26] = [
    "(A + B)",
    "(A - B)",
    "(A * B)",
    "(A / B)",
    "(A % B)",
    "(A & B)",
    "(A ^ B)",
    "(A >> 1u)",
    "min(A, B)",
    "max(A, B)",
    "abs(A)",
    "clamp(A, -2, 3)",
    "clamp(A, 0, side - 1)",
    "((A + side) % side)",
    "select(A, B, (C > 0))",
    "i32(f32(A) - 0.5)",
    "i32(u32(A) % 3u)",
    "(A * 2)",
    "(A / 2)",
    "max(A, 0)",
    "min(A, width - 1)",
    "((A + width) % width)",
    "(A * width / side)",
    "i32((f32(A) + 0.5) / f32(side) * f32(width))",
    "(A + select(0, width, A < 0))",
    "(A - select(0, width, A >= width))",
];

impl Term {
    fn wgsl(&self) -> String {
        match self {
            Self::Constant(value) => format!("same({value})"),
            Self::Name(name) => (*name).to_owned(),
            Self::Apply(form, operands) => {
                let operands = ["A", "B", "C"].into_iter().zip(operands);
                operands.fold((*form).to_owned(), |text, (name, operand)| text.replace(name, &operand.wgsl()))
            }
        }
    }

    fn run(&self, inputs @ [x, side, width, n]: [i32; 4]) -> i32 {
        let (form, operands) = match self {
            Self::Constant(value) => return *value,
            Self::Name("x") => return x,
            Self::Name("side") => return side,
            Self::Name("width") => return width,
            Self::Name(_) => return n,
            Self::Apply(form, operands) => (*form, operands),
        };
        let [a, b, c] = [0, 1, 2].map(|index| operands[index].run(inputs));
        match form {
            "(A + B)" => a.wrapping_add(b),
            "(A - B)" => a.wrapping_sub(b),
            "(A * B)" => a.wrapping_mul(b),
            "(A / B)" => a.checked_div(b).unwrap_or(a),
            "(A % B)" => a.checked_rem(b).unwrap_or(0),
            "(A & B)" => a & b,
            "(A ^ B)" => a ^ b,
            "(A >> 1u)" => a >> 1,
            "min(A, B)" => a.min(b),
            "max(A, B)" => a.max(b),
            "abs(A)" => a.wrapping_abs(),
            "clamp(A, -2, 3)" => a.clamp(-2, 3),
            "clamp(A, 0, side - 1)" => a.clamp(0, side - 1),
            "((A + side) % side)" => a.wrapping_add(side) % side,
            "select(A, B, (C > 0))" => [a, b][usize::from(c > 0)],
            "i32(f32(A) - 0.5)" => (a as f32 - 0.5) as i32,
            "(A * 2)" => a.wrapping_mul(2),
            "(A / 2)" => a / 2,
            "max(A, 0)" => a.max(0),
            "min(A, width - 1)" => a.min(width - 1),
            "((A + width) % width)" => a.wrapping_add(width) % width,
            "(A * width / side)" => a.wrapping_mul(width) / side,
            "i32((f32(A) + 0.5) / f32(side) * f32(width))" => {
                ((a as f32 + 0.5) / side as f32 * width as f32) as i32
            }
            "(A + select(0, width, A < 0))" => a + if a < 0 { width } else { 0 },
            "(A - select(0, width, A >= width))" => a - if a >= width { width } else { 0 },
            _ => (a as u32 % 3) as i32,
        }
    }
}

fn apply(operands: [BoxedStrategy<Term>; 3]) -> BoxedStrategy<Term> {
    (prop::sample::select(&FORMS[..]), operands)
        .prop_map(|(form, operands)| Term::Apply(form, operands.into()))
        .boxed()
}

/// `x` plus an offset, inside up to two more forms.
fn index() -> impl Strategy<Value = Term> {
    let leaf = prop_oneof![
        5 => (-4..5).prop_map(Term::Constant),
        2 => prop::sample::select(&["n", "n", "side", "width", "x"][..]).prop_map(Term::Name),
    ];
    let offset = leaf.prop_recursive(2, 8, 3, |inner| apply([inner.clone(), inner.clone(), inner])).boxed();
    let sum = |offset| Term::Apply("(A + B)", vec![Term::Name("x"), offset, Term::Constant(0)]);
    let moved = offset.clone().prop_map(sum).boxed();
    let other = prop_oneof![offset.clone(), moved.clone()].boxed();
    let wrap = |inner: &BoxedStrategy<Term>| apply([inner.clone(), other.clone(), offset.clone()]);
    prop_oneof![moved.clone(), wrap(&moved), wrap(&wrap(&moved))]
}

/// The effects of a pass that makes `read` of `texture`, with `x`, `y`, `side`, `width` and the param `n`.
fn effects(texture: &str, read: &str) -> Effects {
    let items = "@group(1) @binding(0) var source: texture_2d<f32>; @group(1) @binding(1) var any_: sampler;
        @group(1) @binding(2) var<uniform> n: i32; fn same(a: i32) -> i32 { return a; }";
    let body = format!(
        "let x = crt_texel(in).x; let y = crt_texel(in).y;
        let side = i32(crt.size.x); let width = i32(textureDimensions({texture}).x);
        return {read};"
    );
    compile(&(main_with(&body) + items)).unwrap().effects.clone()
}

/// How far `read` lies outside the texels that fragment `x` covers.
fn distance(read: i32, [x, side, width]: [i32; 3], wraps: bool) -> u32 {
    let (first, last) = (x * width / side, ((x + 1) * width - 1) / side);
    let images = if wraps { [-width, 0, width] } else { [0; 3] };
    let distances = images.map(|shift| (first - read - shift).max(read + shift - last).max(0) as u32);
    distances.into_iter().min().unwrap()
}

fn check_loads(term: &Term, [side, width]: [i32; 2], radius: u32, wraps: bool) {
    for x in 0..side {
        for n in [i32::MIN, -77, -3, -1, 0, 1, 2, 6, 1000, i32::MAX] {
            // Out of bounds, wgpu may clamp the index as an unsigned number.
            let read = (term.run([x, side, width, n]) as u32).min(width as u32 - 1) as i32;
            assert!(
                distance(read, [x, side, width], wraps) <= radius,
                "{} reads {read} of {width} from {x} of {side} with n = {n}: radius {radius}, wraps {wraps}",
                term.wgsl()
            );
        }
    }
}

/// What is claimed for an input one texel high.
fn input_reach(effects: &Effects, [side, width]: [i32; 2]) -> Option<Near> {
    effects.input_reach([side as u32, 1], &[Some([width as u32, 1])])[0].clone().ok()
}

/// The target's side and the input's.
const SIDES: [[i32; 2]; 11] =
    [[1, 1], [2, 2], [5, 5], [3, 8], [7, 2], [60, 60], [60, 120], [59, 119], [60, 30], [61, 30], [90, 37]];

#[test]
fn a_load_of_previous_lands_within_the_reach() {
    let mut near = 0;
    for term in samples(index(), 400) {
        let reach =
            effects("previous", &format!("textureLoad(previous, vec2i({}, y), 0)", term.wgsl())).reach;
        let Reach::Near { radius: [radius, ..], wraps, .. } = reach else { continue };
        near += 1;
        [1, 2, 5, 40].into_iter().for_each(|side| check_loads(&term, [side; 2], radius, wraps));
    }
    assert!(near > 50, "only {near} were near");
}

#[test]
fn a_load_of_an_input_lands_within_the_radius() {
    let mut near = [0; SIDES.len()];
    for term in samples(index(), 400) {
        let effects = effects("source", &format!("textureLoad(source, vec2i({}, y), 0)", term.wgsl()));
        for (sides, near) in SIDES.into_iter().zip(&mut near) {
            let Some(Near { radius: [radius, _], wraps, .. }) = input_reach(&effects, sides) else {
                continue;
            };
            *near += 1;
            check_loads(&term, sides, radius, wraps);
        }
    }
    assert!(near.iter().all(|&near| near > 5), "too few were near: {near:?}");
}

#[test]
fn a_sample_of_an_input_lands_within_the_radius() {
    let offsets = (-3.0f32..3.0, -3.0f32..3.0, -0.05f32..0.05, -2..3, any::<bool>());
    for (own_texels, input_texels, fraction, shift, saturates) in samples(offsets, 60) {
        let u = format!(
            "in.uv.x + {own_texels:?} * crt.texel_size.x + {input_texels:?} / f32(width) + {fraction:?}"
        );
        let u = if saturates { format!("saturate({u})") } else { u };
        let read = format!("textureSampleLevel(source, any_, vec2f({u}, in.uv.y), 0.0, vec2i({shift}, 0))");
        let effects = effects("source", &read);
        for sides @ [side, width] in SIDES.into_iter().chain([[4096, 4096], [4095, 513], [300, 16384]]) {
            let near = input_reach(&effects, sides);
            // A bound that moves the coordinate far is not followed.
            assert!(near.is_some() || saturates, "{read} at {sides:?}");
            let Some(Near { radius: [radius, _], .. }) = near else { continue };
            for x in 0..side {
                let u = (x as f32 + 0.5 + own_texels) / side as f32 + input_texels / width as f32 + fraction;
                let u = if saturates { u.clamp(0.0, 1.0) } else { u };
                let first = (u * width as f32 - 0.5).floor() as i32 + shift;
                let is_near = |read| distance(read, [x, side, width], false) <= radius;
                assert!(is_near(first) && is_near(first + 1), "{read} from {x} at {sides:?}: {near:?}");
            }
        }
    }
}
