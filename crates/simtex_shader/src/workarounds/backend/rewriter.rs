//! Replaces expressions in a module.
//!
//! In naga an expression must come after its operands, so a function's arena is written anew, and its
//! statements are renumbered.

use std::collections::HashMap;
use std::mem::take;
use std::ops::Range;

use naga::common::wgsl::TypeContext;
use naga::front::Typifier;
use naga::proc::{ResolveContext, TypeResolution};
use naga::{
    Arena, Block, Expression, Function, Handle, Literal, Module, ScalarKind, Span, Statement, Type, TypeInner,
};

use super::constants::lanes;
use crate::ir;

pub(super) type Value = Handle<Expression>;

pub(super) struct Rewriter<'a> {
    pub module: &'a mut Module,
    /// Each parsed formula, by its text.
    formulas: HashMap<String, Module>,
}

/// The place in a function where a rule may write.
pub(super) struct Site<'a> {
    pub module: &'a mut Module,
    /// It has the expressions so far.
    pub function: &'a mut Function,
    formulas: &'a mut HashMap<String, Module>,
    types: Typifier,
    span: Span,
}

impl<'a> Rewriter<'a> {
    pub fn new(module: &'a mut Module) -> Self {
        Self { module, formulas: HashMap::new() }
    }

    /// Shows `rule` every expression of every function, and puts what it gives in its place.
    pub fn apply(&mut self, mut rule: impl FnMut(&mut Site, &Expression) -> Option<Value>) {
        let handles: Vec<_> = self.module.functions.iter().map(|(handle, _)| handle).collect();
        for handle in handles {
            let mut function = take(&mut self.module.functions[handle]);
            self.rewrite(&mut function, &mut rule);
            self.module.functions[handle] = function;
        }
        let mut entries = take(&mut self.module.entry_points);
        entries.iter_mut().for_each(|entry| self.rewrite(&mut entry.function, &mut rule));
        self.module.entry_points = entries;
    }

    fn rewrite(
        &mut self,
        function: &mut Function,
        rule: &mut dyn FnMut(&mut Site, &Expression) -> Option<Value>,
    ) {
        let mut old = take(&mut function.expressions);
        let (types, span) = (Typifier::new(), Span::UNDEFINED);
        let mut site = Site { module: self.module, function, formulas: &mut self.formulas, types, span };
        let mut renumbering = Renumbering::default();
        // naga has no `Emit` for a variable or a literal, but what replaces one may need it.
        let mut prologue = Block::new();
        for (_, mut expression, span) in old.drain() {
            ir::operands(&mut expression).into_iter().for_each(|operand| renumbering.apply(operand));
            let (start, was_emitted) = (site.function.expressions.len() as u32, !expression.needs_pre_emit());
            site.span = span;
            let value = rule(&mut site, &expression).unwrap_or_else(|| site.append(expression));
            let written = start..site.function.expressions.len() as u32;
            if !was_emitted {
                emit(&mut prologue, written.clone(), &site.function.expressions, span);
            }
            renumbering.0.push((value, written));
        }

        prologue.append(&mut renumbering.block(take(&mut function.body), &function.expressions));
        function.body = prologue;
        for (_, variable) in function.local_variables.iter_mut() {
            variable.init.iter_mut().for_each(|init| renumbering.apply(init));
        }
        // Backends give a named expression a variable, which keeps their recursion shallow.
        let named = take(&mut function.named_expressions).into_iter();
        function.named_expressions = named.map(|(old, name)| (renumbering.0[old.index()].0, name)).collect();
    }
}

/// For each old expression, its new handle and all that was written for it.
#[derive(Default)]
struct Renumbering(Vec<(Value, Range<u32>)>);

impl Renumbering {
    fn apply(&self, handle: &mut Value) {
        *handle = self.0[handle.index()].0;
    }

    fn block(&self, old: Block, expressions: &Arena<Expression>) -> Block {
        let mut block = Block::with_capacity(old.len());
        for (mut statement, span) in old.span_into_iter() {
            if let Statement::Emit(range) = statement {
                if let Some((first, last)) = range.first_and_last() {
                    emit(
                        &mut block,
                        self.0[first.index()].1.start..self.0[last.index()].1.end,
                        expressions,
                        span,
                    );
                }
                continue;
            }
            ir::statement_operands(&mut statement).into_iter().for_each(|operand| self.apply(operand));
            for inner in ir::blocks(&mut statement) {
                *inner = self.block(take(inner), expressions);
            }
            block.push(statement, span);
        }
        block
    }
}

/// Reads a pointer at the end of `block`.
pub(super) fn load(
    block: &mut Block,
    pointer: Value,
    expressions: &mut Arena<Expression>,
    span: Span,
) -> Value {
    let start = expressions.len() as u32;
    let value = expressions.append(Expression::Load { pointer }, span);
    emit(block, start..start + 1, expressions, span);
    value
}

/// Emits those of these expressions that need it.
fn emit(block: &mut Block, indices: Range<u32>, expressions: &Arena<Expression>, span: Span) {
    let handles: Vec<Value> = naga::Range::from_index_range(indices, expressions).collect();
    for run in handles.split(|&handle| expressions[handle].needs_pre_emit()) {
        if let (Some(&first), Some(&last)) = (run.first(), run.last()) {
            block.push(Statement::Emit(naga::Range::new_from_bounds(first, last)), span);
        }
    }
}

impl Site<'_> {
    pub fn append(&mut self, expression: Expression) -> Value {
        let function = &mut *self.function;
        let value = function.expressions.append(expression, self.span);
        let context =
            ResolveContext::with_locals(self.module, &function.local_variables, &function.arguments);
        self.types.grow(value, &function.expressions, &context).expect("a rule keeps types valid");
        value
    }

    pub fn ty(&self, value: Value) -> &TypeInner {
        self.types.get(value, &self.module.types)
    }

    /// A value of the same type as `like`, made of these parts.
    pub fn compose(&mut self, like: Value, components: Vec<Value>) -> Value {
        let ty = match self.types[like].clone() {
            TypeResolution::Handle(ty) => ty,
            TypeResolution::Value(inner) => {
                self.module.types.insert(Type { name: None, inner }, Span::UNDEFINED)
            }
        };
        self.append(Expression::Compose { ty, components })
    }

    pub fn kind(&self, value: Value) -> Option<ScalarKind> {
        self.ty(value).scalar_kind()
    }

    /// Whether `value` is a constant whose lanes all pass `test`.
    pub fn is_constant(&self, value: Value, test: impl Fn(f64) -> bool) -> bool {
        let passes = |lane| match lane {
            Literal::F32(lane) => test(lane.into()),
            Literal::I32(lane) => test(lane.into()),
            Literal::U32(lane) => test(lane.into()),
            _ => false,
        };
        lanes(self.module, &self.function.expressions, value)
            .is_some_and(|lanes| lanes.into_iter().all(passes))
    }

    /// Writes a formula: WGSL `let`s, then an expression.
    ///
    /// The operands are called `a` to `d`. `T` is the type of `a`, and `I`, `U` and `F` are as many `i32`s,
    /// `u32`s and `f32`s. It may not use `&&` or `||`, which naga turns into statements.
    pub fn formula(&mut self, formula: &str, operands: &[Value]) -> Value {
        let text = self.function_text(formula, operands);
        let parse = || naga::front::wgsl::parse_str(&text).expect("a formula is valid WGSL");
        let source = self.formulas.remove(&text).unwrap_or_else(parse);
        let (_, function) = source.functions.iter().next().expect("it is one function");
        let mut values: Vec<Value> = Vec::with_capacity(function.expressions.len());
        for (_, expression) in function.expressions.iter() {
            let mut expression = expression.clone();
            ir::operands(&mut expression).into_iter().for_each(|operand| *operand = values[operand.index()]);
            if let Expression::Compose { ty, .. } | Expression::ZeroValue(ty) = &mut expression {
                *ty = self.module.types.insert(source.types[*ty].clone(), Span::UNDEFINED);
            }
            values.push(match expression {
                Expression::FunctionArgument(index) => operands[index as usize],
                other => self.append(other),
            });
        }
        let Some(&Statement::Return { value: Some(result) }) = function.body.last() else {
            unreachable!("it ends in a `return`")
        };
        self.formulas.insert(text, source);
        values[result.index()]
    }

    fn function_text(&self, formula: &str, operands: &[Value]) -> String {
        let type_name = |value: Value| self.module.to_ctx().type_resolution_to_string(&self.types[value]);
        let as_wide = |scalar: &str| match *self.ty(operands[0]) {
            TypeInner::Vector { size, .. } => format!("vec{}<{scalar}>", size as u8),
            _ => scalar.to_owned(),
        };
        let parameters: String =
            ('a'..).zip(operands).map(|(name, &value)| format!("{name}: {}, ", type_name(value))).collect();
        let (lets, result) = formula.rsplit_once(';').unwrap_or(("", formula));
        let (t, [i, u, f]) = (type_name(operands[0]), ["i32", "u32", "f32"].map(as_wide));
        format!(
            "alias T = {t}; alias I = {i}; alias U = {u}; alias F = {f};
            fn formula({parameters}) {{ {lets}; return {result}; }}"
        )
    }

    /// Writes the formula that `choose` has for a call of a built-in function, with the call's arguments.
    pub fn replace_call(
        &mut self,
        expression: &Expression,
        choose: impl FnOnce(naga::MathFunction, ScalarKind) -> Option<String>,
    ) -> Option<Value> {
        let Expression::Math { fun, arg, .. } = *expression else { return None };
        let formula = choose(fun, self.kind(arg)?)?;
        let operands: Vec<Value> =
            ir::operands(&mut expression.clone()).into_iter().map(|operand| *operand).collect();
        Some(self.formula(&formula, &operands))
    }
}
