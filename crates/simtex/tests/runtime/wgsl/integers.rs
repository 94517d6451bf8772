//! Random integer expressions, against the WGSL specification's definitions.

use fastrand::Rng;
use simtex::Value;

use super::evaluate;

/// The sets of operands that each expression is tried with. Each has four lanes.
const COLUMNS: usize = 16;
const EDGES: [i32; 12] = [0, 1, -1, 2, -3, 7, 31, 32, 33, i32::MIN, i32::MAX, -65_536];
const FLOATS: [f32; 10] = [0.0, -0.9, 1.5, -7.75, 3e9, -3e9, 5e9, 2_147_483_648.0, 16_777_216.0, -1e30];

/// WGSL text, with its bits in every lane of every column.
#[derive(Clone)]
struct Term {
    text: String,
    bits: Vec<u32>,
}

/// A number with or without a sign. It is wide enough for any result before that wraps.
type Wide = i128;
type Operation = (&'static str, fn([Wide; 3], bool) -> Wide);

fn divisor(a: Wide, b: Wide) -> Wide {
    if b == 0 || (a, b) == (i32::MIN.into(), -1) { 1 } else { b }
}

/// An offset and a count from 0 to 63, cut to fit 32 bits.
fn bit_range(offset: Wide, count: Wide) -> (Wide, Wide) {
    let offset = (offset & 63).min(32);
    (offset, (count & 63).min(32 - offset))
}

/// `$a` to `$c` are operands of one type, which is `$T`. `U` is as many `u32`s.
const OPERATIONS: [Operation; 26] = [
    ("($a + $b)", |[a, b, _], _| a + b),
    ("($a - $b)", |[a, b, _], _| a - b),
    ("($a * $b)", |[a, b, _], _| a * b),
    ("($a / $b)", |[a, b, _], _| a / divisor(a, b)),
    ("($a % $b)", |[a, b, _], _| a % divisor(a, b)),
    ("($a / 7)", |[a, ..], _| a / 7),
    ("($a % 5)", |[a, ..], _| a % 5),
    ("divided$T($a, $b)", |[a, b, _], _| a / divisor(a, b) % divisor(a / divisor(a, b), b)),
    ("($a << U($b))", |[a, b, _], _| a << (b & 31)),
    ("($a >> U($b))", |[a, b, _], _| a >> (b & 31)),
    ("($a ^ $b)", |[a, b, _], _| a ^ b),
    ("($a | ($b & $c))", |[a, b, c], _| a | (b & c)),
    ("(~$a)", |[a, ..], _| !a),
    ("$T(-I($a))", |[a, ..], _| -a),
    ("abs($a)", |[a, ..], _| a.abs()),
    ("$T(sign(I($a)))", |[a, ..], _| (a as i32).signum().into()),
    ("min($a, $b)", |[a, b, _], _| a.min(b)),
    ("clamp($a, $b, $c)", |[a, b, c], _| a.max(b).min(c)),
    ("select($a, $b, $a < $c)", |[a, b, c], _| if a < c { b } else { a }),
    ("$T($a >= $b)", |[a, b, _], _| (a >= b).into()),
    ("countOneBits($a)", |[a, ..], _| (a as u32).count_ones().into()),
    ("countLeadingZeros($a)", |[a, ..], _| (a as u32).leading_zeros().into()),
    ("countTrailingZeros($a)", |[a, ..], _| (a as u32).trailing_zeros().into()),
    ("reverseBits($a)", |[a, ..], _| (a as u32).reverse_bits().into()),
    ("firstLeadingBit($a)", |[a, ..], _| a.max(!a).checked_ilog2().map_or(-1, Wide::from)),
    ("firstTrailingBit($a)", |[a, ..], _| if a == 0 { -1 } else { a.trailing_zeros().into() }),
];

/// Their offsets and counts are never vectors.
const SCALAR_OPERATIONS: [Operation; 2] = [
    ("extractBits($a, U($b) & 63, U($c) & 63)", |[a, b, c], signed| {
        let (offset, count) = bit_range(b, c);
        let field = (a >> offset) & ((1 << count) - 1);
        if signed && 2 * field >= 1 << count { field - (1 << count) } else { field }
    }),
    ("insertBits($a, ~$a, U($b) & 63, U($c) & 63)", |[a, b, c], _| {
        let (offset, count) = bit_range(b, c);
        let mask = ((1 << count) - 1) << offset;
        (a & !mask) | ((!a << offset) & mask)
    }),
];

struct Generator {
    rng: Rng,
    operations: Vec<Operation>,
    integers: [Vec<u32>; 3],
    floats: Vec<f32>,
}

impl Generator {
    fn new(seed: u64, lanes: usize) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut integer = |_| if rng.u8(..4) == 0 { rng.u32(..) } else { rng.choice(EDGES).unwrap() as u32 };
        let integers = [(); 3].map(|()| (0..4 * COLUMNS).map(&mut integer).collect());
        let floats = (0..4 * COLUMNS).map(|_| rng.choice(FLOATS).unwrap()).collect();
        let scalar_operations = SCALAR_OPERATIONS.into_iter().filter(|_| lanes == 1);
        Self { rng, operations: OPERATIONS.into_iter().chain(scalar_operations).collect(), integers, floats }
    }

    fn term(&mut self, depth: u32, signed: bool) -> Term {
        let ty = if signed { "I" } else { "U" };
        match (depth, self.rng.usize(..7)) {
            (0, 0) => {
                // The limits are the outermost floats that the type holds.
                let convert = |float: &f32| match signed {
                    true => float.min(2_147_483_520.0) as i32 as u32,
                    false => float.min(4_294_967_040.0) as u32,
                };
                Term {
                    text: format!("{ty}(floats[x].$LANES)"),
                    bits: self.floats.iter().map(convert).collect(),
                }
            }
            (0, which) => {
                let text = format!("{ty}(integers[{}].columns[x].$LANES)", which % 3);
                Term { text, bits: self.integers[which % 3].clone() }
            }
            (_, 0) => {
                let Term { text, bits } = self.term(depth - 1, !signed);
                Term { text: format!("{ty}({text})"), bits }
            }
            _ => {
                let operation = self.operations[self.rng.usize(..self.operations.len())];
                self.apply(operation, depth - 1, signed)
            }
        }
    }

    fn apply(&mut self, (pattern, model): Operation, depth: u32, signed: bool) -> Term {
        let operands = [depth, 0, 0].map(|depth| self.term(depth, signed));
        let widen = |bits: u32| if signed { Wide::from(bits as i32) } else { bits.into() };
        let at = |lane: usize| model(operands.each_ref().map(|term| widen(term.bits[lane])), signed) as u32;
        let text = pattern.replace("$T", if signed { "I" } else { "U" });
        let text = ["$a", "$b", "$c"]
            .iter()
            .zip(&operands)
            .fold(text, |text, (name, term)| text.replace(name, &term.text));
        Term { text, bits: (0..4 * COLUMNS).map(at).collect() }
    }

    fn params(&self) -> Vec<(String, Value)> {
        let columns = |bits: &Vec<u32>| Value::Struct(vec![("columns".to_owned(), bits.clone().into())]);
        let integers = self.integers.iter().map(columns).collect();
        vec![("integers".to_owned(), integers), ("floats".to_owned(), self.floats.clone().into())]
    }
}

fn declarations(lanes: usize) -> String {
    let [signed, unsigned] = if lanes == 1 { ["i32", "u32"] } else { ["vec4i", "vec4u"] };
    format!(
        "alias I = {signed};
        alias U = {unsigned};
        struct Operand {{ columns: array<vec4u, {COLUMNS}> }}
        @group(1) @binding(0) var<uniform> integers: array<Operand, 3>;
        @group(1) @binding(1) var<uniform> floats: array<vec4f, {COLUMNS}>;
        fn dividedI(a: I, b: I) -> I {{ var c = a; c /= b; c %= b; return c; }}
        fn dividedU(a: U, b: U) -> U {{ var c = a; c /= b; c %= b; return c; }}"
    )
}

/// Every operation with both signs, on operands that nest this deep.
fn check(seed: u64, lanes: usize, depth: u32) {
    let mut generator = Generator::new(seed, lanes);
    let operations = generator
        .operations
        .clone()
        .into_iter()
        .flat_map(|operation| [(operation, false), (operation, true)]);
    let terms: Vec<_> =
        operations.map(|(operation, signed)| generator.apply(operation, depth, signed)).collect();
    let texts: Vec<_> =
        terms.iter().map(|term| format!("U({})", term.text.replace("$LANES", &"xyzw"[..lanes]))).collect();
    let rows = evaluate(&declarations(lanes), &texts, COLUMNS, generator.params());
    for ((row, term), text) in rows.iter().zip(&terms).zip(&texts) {
        for (x, (found, expected)) in row.iter().zip(term.bits.chunks(4)).enumerate() {
            let operands = generator.integers.each_ref().map(|bits| &bits[4 * x..][..lanes]);
            assert_eq!(found[..lanes], expected[..lanes], "seed {seed}: `{text}` of {operands:x?}");
        }
    }
}

#[test]
fn random_expressions_on_scalars() {
    (0..3).for_each(|depth| check(depth.into(), 1, depth));
}

#[test]
fn random_expressions_on_vectors() {
    (0..2).for_each(|depth| check(10 + u64::from(depth), 4, depth));
}
