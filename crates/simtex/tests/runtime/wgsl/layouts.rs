//! Random types of params. Every number in one is given its own value, and read back by its path.

use fastrand::Rng;
use simtex::Value;

use super::evaluate;

const SCALARS: [&str; 3] = ["f32", "i32", "u32"];

#[derive(Clone)]
enum Type {
    Scalar(&'static str),
    Vector(&'static str, usize),
    Matrix(usize, usize),
    Array(Box<Type>, usize),
    Struct(String, Vec<Type>),
}

impl Type {
    fn name(&self) -> String {
        match self {
            Self::Scalar(scalar) => (*scalar).to_owned(),
            Self::Vector(scalar, size) => format!("vec{size}<{scalar}>"),
            Self::Matrix(columns, rows) => format!("mat{columns}x{rows}f"),
            Self::Array(element, length) => format!("array<{}, {length}>", element.name()),
            Self::Struct(name, _) => name.clone(),
        }
    }

    /// A value that counts on from the `paths` so far, to which it adds its own.
    fn fill(&self, path: &str, paths: &mut Vec<String>) -> Value {
        let mut list = |element: &Self, length| {
            (0..length).map(|index| element.fill(&format!("{path}[{index} + x]"), paths)).collect()
        };
        match *self {
            Self::Scalar(_) => {
                paths.push(path.to_owned());
                (paths.len() as u32).into()
            }
            Self::Vector(scalar, size) => list(&Self::Scalar(scalar), size),
            Self::Matrix(columns, rows) => list(&Self::Vector("f32", rows), columns),
            Self::Array(ref element, length) => list(element, length),
            Self::Struct(ref name, ref members) => {
                let member = |(index, ty): (usize, &Self)| {
                    let member = format!("{name}_{index}");
                    let value = ty.fill(&format!("{path}.{member}"), paths);
                    (member, value)
                };
                Value::Struct(members.iter().enumerate().map(member).collect())
            }
        }
    }
}

struct Generator {
    rng: Rng,
    /// A uniform's arrays and structs must start at multiples of 16 bytes, and so must what follows a struct.
    is_uniform: bool,
    declarations: Vec<String>,
}

impl Generator {
    fn any(&mut self, depth: u32) -> Type {
        let scalar = self.rng.choice(SCALARS).unwrap();
        match self.rng.u8(..if depth == 0 { 4 } else { 7 }) {
            0 | 1 => Type::Scalar(scalar),
            2 => Type::Vector(scalar, self.rng.usize(2..=4)),
            3 => Type::Matrix(self.rng.usize(2..=4), self.rng.usize(2..=4)),
            4 => self.structure(depth - 1, false),
            _ => Type::Array(Box::new(self.element(depth - 1)), self.rng.usize(1..=3)),
        }
    }

    fn element(&mut self, depth: u32) -> Type {
        match self.any(0) {
            _ if self.rng.bool() => self.structure(depth, self.is_uniform),
            Type::Scalar(scalar) | Type::Vector(scalar, 2) if self.is_uniform => Type::Vector(scalar, 3),
            Type::Matrix(3, 2) if self.is_uniform => Type::Matrix(2, 2),
            other => other,
        }
    }

    fn structure(&mut self, depth: u32, mut aligns_next: bool) -> Type {
        let members: Vec<_> = (0..self.rng.usize(1..=4)).map(|_| self.any(depth)).collect();
        let name = format!("S{}", self.declarations.len());
        let mut text = format!("struct {name} {{ ");
        for (index, member) in members.iter().enumerate() {
            let is_composite = matches!(member, Type::Array(..) | Type::Struct(..));
            if self.rng.u8(..8) == 0 || self.is_uniform && (aligns_next || is_composite) {
                text += if is_composite || self.rng.bool() { "@align(32) " } else { "@align(16) " };
            }
            if !is_composite && self.rng.u8(..6) == 0 {
                text += &format!("@size({}) ", 64 + 4 * self.rng.u8(..4));
            }
            text += &format!("{name}_{index}: {}, ", member.name());
            aligns_next = matches!(member, Type::Struct(..));
        }
        self.declarations.push(text + "}");
        Type::Struct(name, members)
    }
}

/// One pass with several buffers. Some are read through a copy of the whole.
fn check(seed: u64, is_uniform: bool) {
    let mut generator = Generator { rng: Rng::with_seed(seed), is_uniform, declarations: Vec::new() };
    let (mut bindings, mut paths, mut params) = (String::new(), Vec::new(), Vec::new());
    for binding in 0..4 {
        let ty = if binding < 2 { generator.structure(2 - binding, false) } else { generator.any(1) };
        let (variable, space) = (format!("buffer{binding}"), if is_uniform { "uniform" } else { "storage" });
        let (name, path) = match &ty {
            Type::Array(element, _) if !is_uniform => {
                (format!("array<{}>", element.name()), variable.clone())
            }
            _ if generator.rng.bool() && binding > 0 => {
                bindings += &format!("fn copy{binding}() -> {} {{ return {variable}; }}\n", ty.name());
                (ty.name(), format!("copy{binding}()"))
            }
            _ => (ty.name(), variable.clone()),
        };
        bindings += &format!("@group(1) @binding({binding}) var<{space}> {variable}: {name};\n");
        match ty.fill(&path, &mut paths) {
            Value::Struct(members) => params.extend(members),
            value => params.push((variable, value)),
        }
    }
    // `x` is 0, and makes an index one that is not constant.
    let read =
        |path: &String| if generator.rng.u8(..4) == 0 { path.clone() } else { path.replace(" + x", "") };
    let expressions: Vec<_> = paths.iter().map(read).map(|path| format!("u32({path})")).collect();
    let declarations = generator.declarations.join("\n") + "\n" + &bindings;
    for ((expected, row), text) in
        (1..).zip(evaluate(&declarations, &expressions, 1, params)).zip(&expressions)
    {
        assert_eq!(row[0][0], expected, "seed {seed}: `{text}` with\n{declarations}");
    }
}

#[test]
fn random_uniforms() {
    (0..8).for_each(|seed| check(seed, true));
}

#[test]
fn random_storage_buffers() {
    (100..106).for_each(|seed| check(seed, false));
}
