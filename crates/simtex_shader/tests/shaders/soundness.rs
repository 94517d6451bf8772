//! Random index expressions, run by a plain model of WGSL, never land outside the reach that is claimed.

use proptest::prelude::*;
use simtex_shader::Reach;

use crate::common::{compile, main_with, samples};

#[derive(Clone, Debug)]
enum Term {
    Constant(i32),
    Name(&'static str),
    Apply(&'static str, Vec<Term>),
}

/// Each form, in which `A`, `B` and `C` stand for its operands.
const FORMS: [&str; 17] = [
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

    fn run(&self, inputs @ [x, side, n]: [i32; 3]) -> i32 {
        let (form, operands) = match self {
            Self::Constant(value) => return *value,
            Self::Name("x") => return x,
            Self::Name("side") => return side,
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
        2 => prop::sample::select(&["n", "n", "side", "x"][..]).prop_map(Term::Name),
    ];
    let offset = leaf.prop_recursive(2, 8, 3, |inner| apply([inner.clone(), inner.clone(), inner])).boxed();
    let sum = |offset| Term::Apply("(A + B)", vec![Term::Name("x"), offset, Term::Constant(0)]);
    let moved = offset.clone().prop_map(sum).boxed();
    let other = prop_oneof![offset.clone(), moved.clone()].boxed();
    let wrap = |inner: &BoxedStrategy<Term>| apply([inner.clone(), other.clone(), offset.clone()]);
    prop_oneof![moved.clone(), wrap(&moved), wrap(&wrap(&moved))]
}

#[test]
fn a_read_lands_within_the_reach() {
    let mut near = 0;
    for term in samples(index(), 500) {
        let index = term.wgsl();
        let body = format!(
            "let x = crt_texel(in).x; let side = i32(crt.size.x);
            return textureLoad(previous, vec2i({index}, crt_texel(in).y), 0);"
        );
        let items = "@group(1) @binding(0) var<uniform> n: i32; fn same(a: i32) -> i32 { return a; }";
        let reach = compile(&(main_with(&body) + items)).unwrap().effects.reach;
        let Reach::Near { radius: [radius, ..], wraps, .. } = reach else { continue };
        near += 1;
        for (side, x) in [1, 2, 5, 40].into_iter().flat_map(|side| (0..side).map(move |x| (side, x))) {
            for n in [i32::MIN, -77, -3, -1, 0, 1, 2, 6, 1000, i32::MAX] {
                // Out of bounds, wgpu may clamp the index as an unsigned number.
                let read = (term.run([x, side, n]) as u32).min(side as u32 - 1);
                let distance = read.abs_diff(x as u32);
                let distance = if wraps { distance.min(side as u32 - distance) } else { distance };
                assert!(
                    distance <= radius,
                    "{index} reads {read} from {x} of {side} with n = {n}: {reach:?}"
                );
            }
        }
    }
    assert!(near > 50, "only {near} were near");
}
