//! Reads one declaration, evaluates its expressions on the way, and notes the text for each that is constant.
//!
//! naga has checked the grammar. So statements need no parser: whatever starts no expression is stepped over.

use std::collections::HashMap;
use std::rc::Rc;

use super::constructors::Meaning;
use super::value::{Member, Numeric, Shape, Struct, Type, Value};
use super::{builtins, literals, operators, packing};
use crate::error::Span;
use crate::link::{Item, Patches};
use crate::syntax::{Kind, Token, Tokens};

pub(super) struct Reader<'a> {
    item: Item<'a>,
    tokens: &'a [Token<'a>],
    /// The index of the next token.
    at: usize,
    /// What each item that has been read means.
    items: &'a [Option<Meaning>],
    /// The local constants, by where their names are declared.
    locals: HashMap<usize, Meaning>,
    /// Whether the expression at hand has to be constant.
    in_constant: bool,
    needs_result_types: bool,
    /// How many names so far have stood for a variable, a function of the author's, or nothing.
    unknowns: usize,
    replacements: Vec<(Span, String)>,
}

/// Where an expression starts.
#[derive(Clone, Copy)]
struct Start {
    token: usize,
    replacements: usize,
}

/// The meaning of a name, before its `<..>` and its arguments.
enum Name<'a> {
    /// One of WGSL's or of the prelude's.
    BuiltIn(&'a str),
    Declared(Option<Meaning>),
}

impl<'a> Reader<'a> {
    pub fn new(item: Item<'a>, tokens: &'a [Token<'a>], items: &'a [Option<Meaning>]) -> Self {
        let (locals, replacements) = (HashMap::new(), Vec::new());
        let in_constant = item.declaration.kind == Kind::Variable;
        Self {
            item,
            tokens,
            at: 0,
            items,
            locals,
            in_constant,
            needs_result_types: false,
            unknowns: 0,
            replacements,
        }
    }

    /// Adds the item's patches. Returns its value or its type, if it has one.
    pub fn read(mut self, patches: &mut Patches) -> Option<Meaning> {
        let meaning = self.declaration();
        if self.item.declaration.kind == Kind::Override {
            // Nothing ever sets an override. As a constant, its errors show now and not when a pipeline is built.
            patches.drop_attributes(self.item);
            patches.add(self.item, self.item.declaration.keyword.clone(), "const");
        }
        if self.needs_result_types {
            patches.appendix = builtins::result_types();
        }
        self.replacements.into_iter().for_each(|(span, text)| patches.add(self.item, span, text));
        meaning
    }

    fn declaration(&mut self) -> Option<Meaning> {
        self.attributes();
        match self.peek() {
            "const" | "override" => self.constant(),
            "struct" => self.structure(),
            "alias" => {
                self.at += 3;
                self.expression()
            }
            _ => {
                self.statements();
                None
            }
        }
    }

    fn statements(&mut self) {
        while let Some(token) = self.tokens.get(self.at) {
            match token.text {
                "@" => self.attributes(),
                "const" => {
                    let name = self.tokens.get(self.at + 1).map(|name| name.start);
                    let constant = name.zip(self.constant());
                    self.locals.extend(constant);
                }
                "fn" => self.at += 3,
                "for" => self.at += 2,
                "var" | "let" => self.at = self.tokens.name_after(self.at) + 1,
                "if" | "else" | "while" | "switch" | "case" | "return" => self.at += 1,
                "const_assert" => self.assertion(token.end()),
                "(" | "-" | "!" | "~" | "*" | "&" => _ = self.expression(),
                _ if token.is_word() || token.is_number() => _ = self.expression(),
                _ => self.at += 1,
            }
        }
    }

    fn attributes(&mut self) {
        while self.peek() == "@" {
            let end = self.tokens.after_attribute(self.at);
            self.at += 2;
            self.list("(", ")");
            self.at = end;
        }
    }

    /// naga takes a `(` after the keyword for brackets round the whole condition, so they are made that.
    fn assertion(&mut self, keyword_end: usize) {
        self.at += 1;
        self.expression();
        if let Some(semicolon) = self.tokens.get(self.at) {
            self.replacements.push((keyword_end..keyword_end, "(".to_owned()));
            self.replacements.push((semicolon.span(), ");".to_owned()));
        }
    }

    /// `const name: type = value`, or the same for an override.
    fn constant(&mut self) -> Option<Meaning> {
        let is_override = self.peek() == "override";
        self.at += 2;
        let declared = self.eat(":").then(|| self.expression());
        self.in_constant = true;
        let initializer = self.eat("=").then(|| self.expression()).flatten();
        self.in_constant = false;
        let value = initializer.as_ref()?.value()?;
        match declared {
            Some(ty) => value.convert(ty?.ty()?),
            // An override has a concrete type, which a constant has only if it is written out.
            None if is_override => {
                let scalar = value.numeric().filter(|own| own.shape == Shape::Scalar)?.scalar;
                let end = self.item.declaration.name_span.end;
                self.replacements.push((end..end, format!(": {}", literals::type_name(scalar))));
                value.convert(&Type::Numeric(scalar.concrete(), Shape::Scalar))
            }
            None => Some(value.clone()),
        }
        .map(Meaning::Value)
    }

    fn structure(&mut self) -> Option<Meaning> {
        self.at += 3;
        let mut members = Vec::new();
        while !matches!(self.peek(), "}" | "") {
            self.attributes();
            let name = self.peek().to_owned();
            self.at += 2;
            members.push(self.expression().and_then(|ty| Some(Member { name, ty: ty.ty()?.clone() })));
            self.eat(",");
        }
        let (name, members) = (self.item.linked_name.to_owned(), members.into_iter().collect::<Option<_>>()?);
        Some(Meaning::Type(Type::Struct(Rc::new(Struct { name, members }))))
    }

    /// Reads an expression or a type. It means nothing if it is not constant, or not valid.
    fn expression(&mut self) -> Option<Meaning> {
        self.operation(0, false)
    }

    /// Reads as far as the operators are of the level `least` or above. In `<..>`, a `>` is none.
    fn operation(&mut self, least: usize, in_template: bool) -> Option<Meaning> {
        let start = self.start();
        let mut left = self.unary();
        while let Some((level, operator)) = self.operator()
            && level >= least
            && !(in_template && operator.starts_with('>'))
        {
            self.at += operator.len();
            let unknowns = self.unknowns;
            let mut right = self.operation(level + 1, in_template);
            // The right side of `N != 0 && 8 / N > 1` is constant, though it may have no value.
            if right.is_none()
                && self.unknowns == unknowns
                && numeric(&left).is_some_and(|left| operators::decides(operator, left))
            {
                right = left.clone();
            }
            let result =
                numeric(&left).zip(numeric(&right)).and_then(|(a, b)| operators::binary(operator, a, b));
            left = self.fold(start, result.map(Value::Numeric));
        }
        left
    }

    /// The binary operator that comes next, with its level. Each of its characters is a token.
    fn operator(&self) -> Option<(usize, &'static str)> {
        let rest = &self.item.source.text()[self.tokens.get(self.at)?.start..];
        let levels = operators::BINARY.iter().enumerate();
        let all = levels.flat_map(|(level, operators)| operators.iter().map(move |&own| (level, own)));
        let (level, operator) =
            all.filter(|(_, own)| rest.starts_with(own)).max_by_key(|(_, own)| own.len())?;
        let is_statement =
            rest[operator.len()..].starts_with('=') || rest.starts_with("++") || rest.starts_with("--");
        (!is_statement).then_some((level, operator))
    }

    fn unary(&mut self) -> Option<Meaning> {
        let (start, operator) = (self.start(), self.peek());
        if !matches!(operator, "-" | "!" | "~" | "*" | "&") {
            return self.access();
        }
        self.at += 1;
        let result = operators::unary(operator, numeric(&self.unary())?).map(Value::Numeric);
        let is_literal = self.at == start.token + 2 && self.tokens[start.token + 1].is_number();
        if is_literal { result.map(Meaning::Value) } else { self.fold(start, result) }
    }

    /// A primary expression, with any members and indices after it.
    fn access(&mut self) -> Option<Meaning> {
        let start = self.start();
        let mut meaning = self.primary();
        loop {
            let whole = meaning.as_ref().and_then(Meaning::value);
            let part = if self.eat(".") {
                self.at += 1;
                whole.and_then(|whole| whole.member(self.tokens.text(self.at - 1)))
            } else if self.eat("[") {
                let index = self.expression().and_then(|index| index.value()?.count());
                self.eat("]");
                whole.zip(index).and_then(|(whole, index)| whole.index(index))
            } else {
                return meaning;
            };
            meaning = self.fold(start, part);
        }
    }

    fn primary(&mut self) -> Option<Meaning> {
        let token = *self.tokens.get(self.at)?;
        if self.eat("(") {
            let inner = self.expression();
            self.eat(")");
            inner.filter(|inner| inner.value().is_some())
        } else if token.is_number() {
            self.at += 1;
            literals::read(token.text).map(|own| Meaning::Value(Value::Numeric(own)))
        } else if token.is_word() {
            self.name_or_call(token)
        } else {
            None
        }
    }

    fn name_or_call(&mut self, token: Token<'a>) -> Option<Meaning> {
        let (start, name) = (self.start(), self.resolve(token));
        self.at = self.tokens.after_path(self.at);
        let (built_in, mut meaning) = match name {
            Name::BuiltIn(name) => (name, Meaning::of_built_in(name)),
            Name::Declared(meaning) => ("", meaning),
        };
        let takes_template = matches!(meaning, Some(Meaning::Shape(_) | Meaning::Array))
            || matches!(built_in, "bitcast" | "ptr" | "atomic" | "binding_array")
            || built_in.starts_with("texture_");
        let has_template = takes_template && self.peek() == "<";
        let template = if has_template { self.list("<", ">") } else { None };
        if has_template {
            meaning = meaning.zip(template.as_ref()).and_then(|(own, template)| own.instantiate(template));
        }
        let is_call = self.peek() == "(";
        self.unknowns += usize::from(meaning.is_none() && (built_in.is_empty() || !is_call));
        if !is_call {
            return meaning;
        }
        let arguments: Vec<Value> =
            self.list("(", ")")?.iter().map(|own| own.value().cloned()).collect::<Option<_>>()?;
        if let Some(constructor) = meaning {
            let value = constructor.construct(&arguments)?;
            return if lists_scalars(&value, &arguments) {
                Some(Meaning::Value(value))
            } else {
                self.fold(start, Some(value))
            };
        }
        let arguments: Vec<Numeric> =
            arguments.iter().map(|own| own.numeric().cloned()).collect::<Option<_>>()?;
        let value = match (built_in, template.as_deref(), &arguments[..]) {
            ("bitcast", Some(&[Meaning::Type(Type::Numeric(scalar, shape))]), [from])
                if from.shape == shape =>
            {
                Value::Numeric(packing::bitcast(from, scalar)?)
            }
            _ => builtins::call(built_in, &arguments)?,
        };
        // The result of `modf` or `frexp`. Where naga can leave the call to the GPU, it keeps its true type.
        if value.numeric().is_none() && self.in_constant {
            self.needs_result_types = true;
            self.replace(start, &value);
        }
        self.fold(start, Some(value))
    }

    fn resolve(&self, token: Token<'a>) -> Name<'a> {
        let body = &self.item.declaration.body;
        match body.references.binary_search_by_key(&token.start, |reference| reference.span.start) {
            Ok(index) => match self.item.targets[index] {
                Some(target) => Name::Declared(self.items[target].clone()),
                None => Name::BuiltIn(token.text),
            },
            Err(_) => {
                let declared_at = body.local_constants.get(&token.start);
                Name::Declared(declared_at.and_then(|at| self.locals.get(at)).cloned())
            }
        }
    }

    /// Reads a list in brackets, if one comes next. It means something if all its entries do.
    fn list(&mut self, open: &str, close: &str) -> Option<Vec<Meaning>> {
        if !self.eat(open) {
            return None;
        }
        let mut entries = Vec::new();
        while self.peek() != close {
            entries.push(self.operation(0, open == "<"));
            if !self.eat(",") {
                break;
            }
        }
        self.eat(close).then(|| entries.into_iter().collect())?
    }

    /// Makes `value` the meaning of all that has been read since `start`, and its text if it is numeric.
    fn fold(&mut self, start: Start, value: Option<Value>) -> Option<Meaning> {
        let value = value?;
        if value.numeric().is_some() {
            self.replace(start, &value);
        }
        Some(Meaning::Value(value))
    }

    fn replace(&mut self, start: Start, value: &Value) {
        if let Some((tokens, text)) = self.tokens.get(start.token..self.at).zip(literals::write(value)) {
            self.replacements.truncate(start.replacements);
            self.replacements.push((tokens.span(), format!("({text})")));
        }
    }

    fn start(&self) -> Start {
        Start { token: self.at, replacements: self.replacements.len() }
    }

    fn peek(&self) -> &'a str {
        self.tokens.get(self.at).map_or("", |token| token.text)
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek() == text;
        self.at += usize::from(found);
        found
    }
}

fn numeric(meaning: &Option<Meaning>) -> Option<&Numeric> {
    meaning.as_ref()?.value()?.numeric()
}

/// Whether a vector or a matrix is constructed in the form that naga reads right.
fn lists_scalars(value: &Value, arguments: &[Value]) -> bool {
    let is_scalar = |own: &Value| own.numeric().is_some_and(|own| own.shape == Shape::Scalar);
    !is_scalar(value) && !arguments.is_empty() && arguments.iter().all(is_scalar)
}
