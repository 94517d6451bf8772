//! Random constant vectors, each spelled in a random way, against plain arithmetic on the CPU.

use fastrand::Rng;

use super::evaluate;

const DECLARATIONS: &str = "
    alias V2 = vec2f;
    alias V3 = vec3<f32>;
    alias V4 = vec4f;
    struct Parts { v2: V2, v3: V3, v4: V4 }
    struct Nest { rows: array<Parts, 2> }";

/// WGSL for a float or a vector of floats, with its value. All numbers are small and whole, so nothing rounds.
struct Term {
    text: String,
    lanes: Vec<f32>,
}

struct Speller {
    random: Rng,
    constants: Vec<String>,
}

impl Speller {
    fn term(&mut self, size: usize, depth: u32) -> Term {
        if depth == 0 {
            return self.leaf(size);
        }
        let Term { text: a, lanes: left } = self.term(size, depth - 1);
        let Term { text: b, lanes: right } = self.term(size, depth - 1);
        let zip = |join: fn(f32, f32) -> f32| left.iter().zip(&right).map(|(&a, &b)| join(a, b)).collect();
        let (text, lanes) = match self.random.u32(..12) {
            0 => (format!("({a} - {b})"), zip(|a, b| a - b)),
            1 => (format!("max({a}, -{b})"), zip(|a, b| a.max(-b))),
            2 => (format!("select({a}, {b}, {a} < {b})"), zip(f32::max)),
            3 => (format!("select({a}, {b}, (true & false) | all({a} == {a}))"), right),
            4 => (format!("mix({a}, {b}, 2)"), zip(|a, b| 2.0 * b - a)),
            5 => (format!("array({a}, {b})[1]"), right),
            6 => {
                self.constants.push(format!("const c{} = {a};", self.constants.len()));
                (format!("c{}", self.constants.len() - 1), left)
            }
            7 if size > 1 => {
                let lanes = left.iter().zip(&right).map(|(a, b)| 2.0 * a - b).collect();
                (format!("(mat2x{size}({a}, {b}) * vec2(2, -1))"), lanes)
            }
            8 => {
                let Term { text, lanes } = self.term(4, depth - 1);
                let picks: Vec<usize> = (0..size).map(|_| self.random.usize(..4)).collect();
                let letters: String = picks.iter().map(|&pick| ['x', 'y', 'z', 'w'][pick]).collect();
                (format!("{text}.{letters}"), picks.iter().map(|&pick| lanes[pick]).collect())
            }
            _ if size > 1 => {
                let split = self.random.usize(1..size);
                let [head, tail] = [split, size - split].map(|size| self.term(size, depth - 1));
                let name = ["vec", "V"][self.random.usize(..2)];
                (format!("{name}{size}({}, {})", head.text, tail.text), [head.lanes, tail.lanes].concat())
            }
            _ => (a, left),
        };
        Term { text, lanes }
    }

    fn leaf(&mut self, size: usize) -> Term {
        let number = self.random.u8(1..10);
        let (text, value) = match self.random.u32(..10) {
            0 if size == 1 => ("f32()".to_owned(), 0),
            _ if size == 1 => (format!("({number}{})", ["", ".0", "f"][self.random.usize(..3)]), number),
            0 => (format!("vec{size}()"), 0),
            1 => (format!("V{size}()"), 0),
            2 => (format!("vec{size}<f32>( /* none */ )"), 0),
            3 => (format!("Nest().rows[1].v{size}"), 0),
            4 => (format!("mat2x{size}f()[1]"), 0),
            5 => (format!("vec{size}({number})"), number),
            _ => {
                let lanes: Vec<f32> = (0..size).map(|_| self.random.u8(1..10).into()).collect();
                let list: Vec<String> = lanes.iter().map(f32::to_string).collect();
                return Term { text: format!("vec{size}f({})", list.join(", ")), lanes };
            }
        };
        Term { text, lanes: vec![value.into(); size] }
    }
}

#[test]
fn a_constant_vector_has_its_components_however_it_is_spelled() {
    let mut speller = Speller { random: Rng::with_seed(1), constants: Vec::new() };
    let terms: Vec<Term> = (0..200).map(|index| speller.term(4, 1 + index % 3)).collect();
    let expressions: Vec<String> =
        terms.iter().map(|term| format!("vec4i({} + f32(x))", term.text)).collect();
    let declarations = [DECLARATIONS, &speller.constants.join("\n")].concat();
    for (row, term) in evaluate(&declarations, &expressions, 1, Vec::new()).iter().zip(&terms) {
        assert_eq!(row[0].map(|bits| bits.cast_signed() as f32)[..], term.lanes, "{}", term.text);
    }
}
