//! The text of an `Expr`, parsed into the steps of a stack machine.

use super::functions::{FUNCTIONS, Function, INFIXES, PREFIXES};
use crate::scene::names::advice;
use crate::scene::syntax::clip;

/// Brackets, calls and operators within each other. It bounds the parser's recursion.
const MAX_DEPTH: usize = 64;

/// An expression whose names have become variables of the type `V`.
#[derive(Clone, Debug)]
pub(crate) struct Expression<V>(Vec<Step<V>>);

#[derive(Clone, Debug)]
enum Step<V> {
    Number(f64),
    Variable(V),
    Apply(Function),
}

/// `word` or `word.member`.
#[derive(Clone, Copy)]
pub(super) struct Name<'a> {
    pub word: &'a str,
    pub member: Option<&'a str>,
}

#[derive(Debug, PartialEq)]
pub(super) struct Mistake {
    /// The byte of the text at which it starts.
    pub offset: usize,
    pub message: String,
}

impl<V: Copy> Expression<V> {
    /// `look_up` gives the variable of a name, or says why there is none.
    pub(super) fn parse(text: &str, look_up: impl Fn(Name) -> Result<V, String>) -> Result<Self, Mistake> {
        let mut parser = Parser { text, rest: text.trim_start(), look_up: &look_up, steps: Vec::new() };
        parser.expression(0, 0)?;
        if parser.rest.is_empty() { Ok(Self(parser.steps)) } else { Err(parser.expected("an operator")) }
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = V> {
        self.0
            .iter()
            .filter_map(|step| if let Step::Variable(variable) = step { Some(*variable) } else { None })
    }

    /// Fails only where `read` does.
    pub fn evaluate<E>(&self, mut read: impl FnMut(V) -> Result<f64, E>) -> Result<f64, E> {
        let mut stack = Vec::new();
        for step in &self.0 {
            match *step {
                Step::Number(number) => stack.push(number),
                Step::Variable(variable) => stack.push(read(variable)?),
                Step::Apply(function) => function.apply(&mut stack),
            }
        }
        Ok(stack.pop().unwrap_or(f64::NAN))
    }
}

struct Parser<'a, V> {
    text: &'a str,
    /// What is left, from the next token on.
    rest: &'a str,
    look_up: &'a dyn Fn(Name) -> Result<V, String>,
    steps: Vec<Step<V>>,
}

impl<'a, V> Parser<'a, V> {
    /// An operand, and all that follows it with operators which bind more tightly than `weakest`.
    fn expression(&mut self, weakest: u8, depth: usize) -> Result<(), Mistake> {
        self.operand(depth)?;
        while let Some(&(symbol, binding, function)) = INFIXES
            .iter()
            .find(|(symbol, ..)| self.rest.starts_with(symbol))
            .filter(|infix| infix.1 > weakest)
        {
            self.take(symbol.len());
            self.expression(binding, depth + 1)?;
            self.steps.push(Step::Apply(function));
        }
        Ok(())
    }

    fn operand(&mut self, depth: usize) -> Result<(), Mistake> {
        if depth > MAX_DEPTH {
            return Err(self.mistake(format!("the expression nests more than {MAX_DEPTH} deep; flatten it")));
        }
        if let Some(&(_, function)) = PREFIXES.iter().find(|(symbol, _)| self.eat(symbol)) {
            self.operand(depth + 1)?;
            self.steps.push(Step::Apply(function));
            Ok(())
        } else if self.eat("(") {
            self.expression(0, depth + 1)?;
            if self.eat(")") { Ok(()) } else { Err(self.expected("`)` or an operator")) }
        } else if self.rest.starts_with(|first: char| first.is_ascii_digit() || first == '.') {
            self.number()
        } else {
            self.name(depth)
        }
    }

    /// A literal as WGSL writes it, with or without the letter that gives its type.
    fn number(&mut self) -> Result<(), Mistake> {
        let is_hex = self.rest.starts_with("0x") || self.rest.starts_with("0X");
        let mut previous = ' ';
        let is_past = |letter: char| {
            let is_sign =
                matches!((std::mem::replace(&mut previous, letter), letter), ('e' | 'E', '+' | '-'));
            !(is_in_word(letter) || letter == '.' || is_sign && !is_hex)
        };
        let length = self.rest.find(is_past).unwrap_or(self.rest.len());
        let literal = &self.rest[..length];
        let number = if is_hex {
            let digits = literal[2..].strip_suffix(['i', 'u']).unwrap_or(&literal[2..]);
            u64::from_str_radix(digits, 16).ok().map(|whole| whole as f64)
        } else {
            literal.strip_suffix(['f', 'h', 'i', 'u']).unwrap_or(literal).parse().ok()
        };
        let number = number.ok_or_else(|| self.mistake(format!("`{}` is not a number", clip(literal))))?;
        self.take(length);
        self.steps.push(Step::Number(number));
        Ok(())
    }

    /// A variable, a call, `true` or `false`.
    fn name(&mut self, depth: usize) -> Result<(), Mistake> {
        let offset = self.offset();
        let word = self.word().ok_or_else(|| self.expected("a number, a name or `(`"))?;
        let step = if self.eat("(") {
            let count = self.arguments(depth + 1)?;
            function(word, count).map(Step::Apply)
        } else if self.eat(".") {
            let member = self.word().ok_or_else(|| self.expected("a name after the dot"))?;
            (self.look_up)(Name { word, member: Some(member) }).map(Step::Variable)
        } else if let Ok(truth) = word.parse::<bool>() {
            Ok(Step::Number(truth.into()))
        } else {
            (self.look_up)(Name { word, member: None }).map(Step::Variable)
        };
        self.steps.push(step.map_err(|message| Mistake { offset, message })?);
        Ok(())
    }

    /// All up to the bracket that ends a call. Returns how many there were.
    fn arguments(&mut self, depth: usize) -> Result<usize, Mistake> {
        let mut count = 0;
        while !self.eat(")") {
            self.expression(0, depth)?;
            count += 1;
            if !self.eat(",") && !self.rest.starts_with(')') {
                return Err(self.expected("`,`, `)` or an operator"));
            }
        }
        Ok(count)
    }

    fn word(&mut self) -> Option<&'a str> {
        let length = word_length(self.rest);
        (length > 0).then(|| self.take(length))
    }

    fn eat(&mut self, symbol: &str) -> bool {
        self.rest.starts_with(symbol) && !self.take(symbol.len()).is_empty()
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (token, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        token
    }

    fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    fn mistake(&self, message: String) -> Mistake {
        Mistake { offset: self.offset(), message }
    }

    fn expected(&self, wanted: &str) -> Mistake {
        self.mistake(match self.rest.chars().next() {
            None => format!("expected {wanted}, but the expression ends"),
            Some('?') => "there is no `?`; write `select(if_false, if_true, condition)`".to_owned(),
            Some(first) => {
                let token = &self.rest[..word_length(self.rest).max(first.len_utf8())];
                format!("expected {wanted}, found `{}`", clip(token))
            }
        })
    }
}

fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

fn word_length(text: &str) -> usize {
    text.find(|letter| !is_in_word(letter)).unwrap_or(text.len())
}

fn function(name: &str, arguments: usize) -> Result<Function, String> {
    match FUNCTIONS.iter().find(|(known, _)| *known == name) {
        Some(&(_, function)) if function.arity() == arguments => Ok(function),
        Some((_, function)) => {
            Err(format!("`{name}` takes {} in its brackets, not {arguments}", function.arity()))
        }
        None => {
            let known = FUNCTIONS.iter().map(|&(known, _)| known);
            Err(format!("unknown function `{}`; {}", clip(name), advice(name, known)))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Its one name is `x`, which is 3.
    fn evaluate(text: &str) -> Result<f64, Mistake> {
        let look_up = |name: Name| if name.word == "x" { Ok(3.0) } else { Err("unknown".to_owned()) };
        Expression::parse(text, look_up)?.evaluate(Ok)
    }

    #[test]
    fn operators_bind_and_functions_work_as_in_wgsl() {
        for (text, expected) in [
            (" 1 + 2 * x - 8 / 4 / 2 ", 6.0),
            ("-x * -(1 - 3) % 4", -2.0),
            ("7 / 2", 3.5),
            ("1 << x + 1", 16.0),
            ("x > 2 && x <= 2 || !(x != 3)", 1.0),
            ("(6 & x) + (6 | x) + (6 ^ x) + ~0 + (-8 >> 1)", 9.0),
            ("1e-1 + .4f + 2. + 0x1Fu + 2i + true", 36.5),
            ("0xe+1", 15.0),
            ("round(2.5) + round(3.5) + fract(-0.25) + sign(0)", 6.75),
            ("select(1, 2, x == 3) + step(3, x) + mix(0, 8, 0.25,)", 5.0),
            ("smoothstep(0, 4, 1) + clamp(x, 5, 4) + i32(-2.7)", 2.15625),
            ("ceil(log2(max(100, x))) + firstLeadingBit(8) + countOneBits(-1)", 42.0),
        ] {
            assert_eq!(evaluate(text), Ok(expected), "{text}");
        }
        assert!(
            ["1 << 64", "1 >> -1", "saturate(0 / 0)"].iter().all(|text| evaluate(text).unwrap().is_nan())
        );
    }

    #[test]
    fn a_mistake_has_its_column() {
        for (text, offset, words) in [
            ("", 0, "the expression ends"),
            ("2 * (x + 1", 10, "expected `)`"),
            ("2 x", 2, "expected an operator, found `x`"),
            ("1 + é", 4, "unknown"),
            ("1 + 2x", 4, "`2x` is not a number"),
            ("1 + flor(x)", 4, "did you mean `floor`?"),
            ("max(1)", 0, "takes 2 in its brackets, not 1"),
            ("max(1 2)", 6, "expected `,`"),
            ("x > 1 ? 2 : 3", 6, "select"),
            ("x.", 2, "after the dot"),
            (&"(".repeat(100_000), 65, "more than 64 deep"),
        ] {
            let mistake = evaluate(text).unwrap_err();
            assert!(mistake.offset == offset && mistake.message.contains(words), "{mistake:?}");
        }
    }

    #[test]
    fn a_long_sum_needs_no_recursion() {
        assert_eq!(evaluate(&("x + ".repeat(100_000) + "1")), Ok(300_001.0));
    }
}
