//! What is inside one declaration: which of its names mean something outside it, by WGSL's scopes.

use std::collections::HashMap;

use super::lexer::{Token, Tokens};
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
    /// Each mention of a parameter or a local whose name [`is_needed_by_linker`].
    pub hiding_locals: Vec<Span>,
    /// For the start of each use of a local constant, the start of the name in its declaration.
    pub local_constants: HashMap<usize, usize>,
    /// The type of each `var` in a loop that has no initialiser.
    pub loop_variable_types: Vec<Span>,
    /// The `n` of each `array<T, n>`.
    pub array_lengths: Vec<Span>,
    /// How many times over local constants may repeat its text, by being made of each other.
    pub repeats: usize,
}

/// A parameter, or a local `let`, `var` or `const`.
#[derive(Clone, Copy)]
struct Local {
    /// The start of the name in its declaration.
    start: usize,
    /// How many copies of other text it stands for. Only a constant has any.
    copies: usize,
}

/// The local names in scope.
#[derive(Default)]
struct Scopes<'a> {
    locals: HashMap<&'a str, Vec<Local>>,
    /// The names of each open scope, and whether it is a `for`'s, which ends with the loop's block.
    open: Vec<(Vec<&'a str>, bool)>,
}

impl<'a> Scopes<'a> {
    fn declare(&mut self, name: &Token<'a>, copies: usize) {
        if let Some((names, _)) = self.open.last_mut() {
            names.push(name.text);
            self.locals.entry(name.text).or_default().push(Local { start: name.start, copies });
        }
    }

    fn get(&self, name: &str) -> Option<Local> {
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
        let mut declaring: Option<(&Token, bool)> = None;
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
                    declaring = tokens.get(name).map(|name| (name, token.text == "const"));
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
                            scopes.declare(name, 0);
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
                            copies = copies.saturating_add(local.copies);
                            body.local_constants
                                .extend((local.copies > 0).then_some((token.start, local.start)));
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
        self.hiding_locals.extend(name.filter(|name| is_needed_by_linker(name.text)).map(Token::span));
    }
}

/// Whether the linker writes this built-in name into the author's code, so that nothing there may hide it.
pub(crate) fn is_needed_by_linker(name: &str) -> bool {
    matches!(
        name.as_bytes(),
        b"min" | [b'v', b'e', b'c', b'2'..=b'4'] | [b'm', b'a', b't', b'2'..=b'4', b'x', b'2'..=b'4']
    )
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
