//! What is inside one declaration: which of its names mean something outside it, by WGSL's scopes.

use std::collections::HashMap;

use super::lexer::{Token, Tokens, tokenize};
use crate::error::Span;

/// A name or an `a::b` path that no local declaration explains.
#[derive(Debug)]
pub(crate) struct Reference {
    pub span: Span,
    /// Empty for a plain name, which most are.
    pub path: Vec<String>,
}

#[derive(Debug, Default)]
pub(crate) struct Body {
    pub references: Vec<Reference>,
    /// Each mention of a parameter or a local that is called `min`.
    pub local_mins: Vec<Span>,
    /// The type of each `var` in a loop that has no initialiser.
    pub loop_variable_types: Vec<Span>,
    /// The `n` of each `array<T, n>`.
    pub array_lengths: Vec<Span>,
    /// How many times over local constants may repeat its text, by being made of each other.
    pub repeats: usize,
}

/// The local names in scope, each with how many copies of other text it stands for.
#[derive(Default)]
struct Scopes<'a> {
    locals: HashMap<&'a str, Vec<usize>>,
    /// The names of each open scope, and whether it is a `for`'s, which ends with the loop's block.
    open: Vec<(Vec<&'a str>, bool)>,
}

impl<'a> Scopes<'a> {
    fn declare(&mut self, name: &'a str, copies: usize) {
        if let Some((names, _)) = self.open.last_mut() {
            names.push(name);
            self.locals.entry(name).or_default().push(copies);
        }
    }

    fn get(&self, name: &str) -> Option<usize> {
        self.locals.get(name)?.last().copied()
    }

    fn close(&mut self) {
        for name in self.open.pop().unwrap_or_default().0 {
            self.locals.entry(name).or_default().pop();
        }
        if self.open.last().is_some_and(|&(_, is_for)| is_for) {
            self.close();
        }
    }
}

impl Body {
    /// Reads a declaration's tokens, of which the one at `own_name` is its name or its keyword.
    pub(super) fn new(tokens: &[Token], own_name: usize) -> Self {
        let mut body =
            Self { repeats: 1, loop_variable_types: loop_variable_types(tokens), ..Self::default() };
        let mut scopes = Scopes::default();
        let is_function = own_name.checked_sub(1).is_some_and(|keyword| tokens.text(keyword) == "fn");
        // A local comes into scope after its initialiser: its name, and whether it is a constant.
        let mut declaring: Option<(&str, bool)> = None;
        let mut copies = 0usize;
        let mut index = 0;
        while let Some(token) = tokens.get(index) {
            let mut next = index + 1;
            match token.text {
                _ if index == own_name => {}
                "." => next += 1,
                // These attributes take words of their own, where the others take expressions.
                "@" if matches!(tokens.text(next), "builtin" | "interpolate" | "diagnostic") => {
                    next = tokens.after_attribute(index);
                }
                "@" => next += 1,
                "var" if scopes.open.is_empty() => next = own_name.max(next),
                "let" | "var" | "const" if !scopes.open.is_empty() => {
                    let name = tokens.name_after(index);
                    declaring = tokens.get(name).map(|name| (name.text, token.text == "const"));
                    (copies, next) = (0, name + 1);
                    body.note_local(tokens.get(name));
                }
                ";" => {
                    if let Some((name, is_constant)) = declaring.take() {
                        let copies = if is_constant { copies.max(1) } else { 0 };
                        body.repeats = body.repeats.max(copies);
                        scopes.declare(name, copies);
                    }
                }
                "for" | "{" if is_function => {
                    let is_outermost = scopes.open.is_empty();
                    scopes.open.push((Vec::new(), token.text == "for"));
                    if is_outermost {
                        for name in parameters(&tokens[..index]) {
                            scopes.declare(name.text, 0);
                            body.note_local(Some(name));
                        }
                    }
                }
                "}" => scopes.close(),
                // A member or a parameter. In a function's block only `case name:` looks like one.
                _ if scopes.open.is_empty() && tokens.text(next) == ":" => {}
                _ if token.is_word() => {
                    next = tokens.after_path(index);
                    let path = &tokens[index..next];
                    if token.text == "array" && tokens.text(next) == "<" {
                        body.array_lengths.extend(array_length(&tokens[next..]));
                    }
                    match scopes.get(token.text) {
                        Some(local) if path.len() == 1 => {
                            copies = copies.saturating_add(local);
                            body.note_local(Some(token));
                        }
                        _ => body.references.push(Reference::new(path)),
                    }
                }
                _ => {}
            }
            index = next;
        }
        body
    }

    fn note_local(&mut self, name: Option<&Token>) {
        self.local_mins.extend(name.filter(|name| name.text == "min").map(Token::span));
    }
}

fn loop_variable_types(tokens: &[Token]) -> Vec<Span> {
    let mut types = Vec::new();
    let mut loop_end = 0;
    for (index, token) in tokens.iter().enumerate() {
        let find = |texts: &[&str]| (index..tokens.len()).find(|&at| texts.contains(&tokens.text(at)));
        match token.text {
            "loop" | "for" | "while" if index >= loop_end => {
                loop_end = find(&["{"]).map_or(0, |block| tokens.after_group(block));
            }
            "var" if index < loop_end => {
                let end = find(&["=", ";"]).filter(|&end| tokens.text(end) == ";");
                let ty = end.and_then(|end| tokens.get(tokens.name_after(index) + 2..end));
                types.extend(ty.filter(|ty| !ty.is_empty()).map(Tokens::span));
            }
            _ => {}
        }
    }
    types
}

impl Reference {
    fn new(tokens: &[Token]) -> Self {
        let segments = tokens.iter().step_by(2).map(|token| token.text.to_owned());
        Self { span: tokens.span(), path: if tokens.len() > 1 { segments.collect() } else { Vec::new() } }
    }
}

fn parameters<'t, 'a>(header: &'t [Token<'a>]) -> impl Iterator<Item = &'t Token<'a>> {
    header.windows(2).filter(|pair| pair[1].text == ":").map(|pair| &pair[0])
}

/// The second argument of the template list that `tokens` starts with.
fn array_length(tokens: &[Token]) -> Option<Span> {
    let (mut depth, mut index, mut first) = (0, 0, None);
    loop {
        let is_shift = tokens.text(index + 1) == "<";
        match tokens.get(index)?.text {
            "(" | "[" => index = tokens.after_group(index) - 1,
            "<" if is_shift => index += 1,
            "<" => depth += 1,
            "," if depth == 1 && first.is_none() => first = Some(index + 1),
            "," | ">" if depth == 1 => {
                return first.filter(|&at| at < index).map(|at| tokens[at..index].span());
            }
            ">" => depth -= 1,
            ";" | "{" | ")" | "]" => return None,
            _ => {}
        }
        index += 1;
    }
}

/// Where the statement that `text` breaks off in starts, and how many blocks are open there.
pub(crate) fn last_statement(text: &str) -> (usize, usize) {
    let (mut start, mut blocks, mut parentheses) = (0, 0usize, 0);
    for token in tokenize(text) {
        match token.text {
            "(" => parentheses += 1,
            ")" => parentheses -= 1,
            "{" => (start, blocks) = (token.end(), blocks + 1),
            "}" => (start, blocks) = (token.end(), blocks.saturating_sub(1)),
            ";" if parentheses == 0 => start = token.end(),
            _ => {}
        }
    }
    (start, blocks)
}

/// The length of the call that `text` starts with.
pub(crate) fn call_length(text: &str) -> Option<usize> {
    let tokens = tokenize(text);
    let open = tokens.iter().position(|token| token.text == "(")?;
    Some(tokens[..tokens.after_group(open)].span().end)
}
