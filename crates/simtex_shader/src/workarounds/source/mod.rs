//! Parses a program, with patches for the bugs of naga's WGSL front end.
//!
//! Some patches depend on a type or a value. naga is asked for those by a *probe*: a module of just the
//! declarations that an expression needs, in which a `let` holds that expression.

mod abstract_calls;
mod builtins;
mod constants;
mod loop_variables;
mod zero_vectors;

use std::collections::HashSet;

use naga::front::Typifier;
use naga::front::wgsl::ParseError;
use naga::proc::ResolveContext;
use naga::{Expression, Function, Handle, Module, TypeInner};

pub(crate) use self::constants::advice_on_constant;
use crate::error::Span;
use crate::frontend::guarded;
use crate::link::{Contents, Item, Linked, Patches, Program};
use crate::syntax::{Kind, call_length, first_token, last_statement};
use crate::{ShaderError, ir};

/// The text that may be parsed again to fold constants. It bounds the time that a shader takes.
const PROBE_BYTES: usize = 64 << 20;
/// The name of a probe's `let`.
const PROBE: &str = "crt_probe";

/// The patches that a program has been found to need.
#[derive(Clone)]
pub(crate) struct Parser {
    pub patches: Patches,
    prelude: String,
    /// Whether a folded constant needs [`constants::result_types`].
    needs_result_types: bool,
    /// The items whose abstract calls have been patched.
    concrete: HashSet<usize>,
    /// The bytes that are left of [`PROBE_BYTES`].
    budget: usize,
}

/// An expression as naga sees it.
struct Probe<'a> {
    module: &'a Module,
    function: &'a Function,
    expression: Handle<Expression>,
    types: Typifier,
}

impl Probe<'_> {
    fn ty(&self, expression: Handle<Expression>) -> &TypeInner {
        self.types.get(expression, &self.module.types)
    }
}

impl Parser {
    pub fn new(program: &Program, prelude: String) -> Self {
        let mut parser = Self {
            patches: Patches::default(),
            prelude,
            needs_result_types: false,
            concrete: HashSet::new(),
            budget: PROBE_BYTES,
        };
        zero_vectors::spell_out(program, &mut parser.patches);
        for item in program.in_dependency_order().filter(|item| item.declaration.kind == Kind::Override) {
            parser.make_constant(program, item);
        }
        parser
    }

    /// Links and parses one module, and folds the constants that naga stops at.
    pub fn parse(
        &mut self,
        program: &Program,
        contents: Contents,
    ) -> Result<(Linked, Result<Module, ParseError>), ShaderError> {
        loop {
            let linked = self.link(program, self.patches.clone(), contents);
            let parsed = guarded(program.path(), || naga::front::wgsl::parse_str(&linked.text))?;
            if self.patch(program, &linked, &parsed).is_none() {
                return Ok((linked, parsed));
            }
        }
    }

    /// Nothing ever sets an override. As a constant, its errors show now and not when a pipeline is built.
    /// It needs its type written out, since a constant without one would be abstract.
    ///
    /// If that type cannot be found, the declaration has an error that parsing the program will report.
    fn make_constant(&mut self, program: &Program, item: Item) {
        let declaration = item.declaration;
        self.patches.drop_attributes(item);
        self.patches.add(item, declaration.keyword.clone(), "const");
        let after_name = &item.source.text()[declaration.name_span.end..declaration.span.end];
        if first_token(after_name) == Some(":") {
            return;
        }
        let tail = self.probe_function(item.linked_name);
        let contents =
            Contents { without: &program.unused_by([item.index]), tail: &tail, ..Contents::default() };
        let Ok((_, Ok(module))) = self.parse(program, contents) else { return };
        if let Some(ty) =
            find_probe(&module).and_then(|probe| constants::type_name(probe.ty(probe.expression)))
        {
            let end = declaration.name_span.end;
            self.patches.add(item, end..end, format!(": {ty}"));
        }
    }

    /// Adds a patch that takes the next attempt further, if there is one.
    fn patch(
        &mut self,
        program: &Program,
        linked: &Linked,
        parsed: &Result<Module, ParseError>,
    ) -> Option<()> {
        let (index, place) = linked.origin(abstract_calls::suspect(parsed)?)?;
        self.budget = self.budget.checked_sub(2 * linked.text.len())?;
        if self.concrete.insert(index) {
            abstract_calls::make_concrete(program.item(index), &mut self.patches);
            return Some(());
        }
        parsed.as_ref().err().filter(|error| constants::is_unimplemented(error))?;
        self.fold(program, program.item(index), place)
    }

    /// Replaces the call of the function `name` by its value.
    fn fold(&mut self, program: &Program, item: Item, name: Span) -> Option<()> {
        let span =
            name.start..name.start + call_length(&item.source.text()[name.start..item.declaration.span.end])?;
        let text = self.probe_text(program, item, span.clone());
        let module = guarded(program.path(), || naga::front::wgsl::parse_str(&text)).ok()?.ok()?;
        let probe = find_probe(&module)?;
        self.needs_result_types |= matches!(probe.ty(probe.expression), TypeInner::Struct { .. });
        self.patches.add(item, span, constants::evaluate(&probe)?);
        Some(())
    }

    /// A probe of an expression in `item`. A function is cut off there, so that its constants are in scope.
    fn probe_text(&self, program: &Program, item: Item, span: Span) -> String {
        let expression = Linked::excerpt(program, &self.patches, item, span.clone());
        let whole = item.declaration.span.clone();
        let (start, blocks) = last_statement(&item.source.text()[whole.start..span.start]);
        let mut patches = self.patches.clone();
        let tail = if blocks > 0 && item.declaration.kind != Kind::Type {
            let ending = format!("let {PROBE} = {expression}; {}", "}".repeat(blocks));
            patches.add(item, whole.start + start..whole.end, ending);
            self.prelude.clone()
        } else {
            patches.add(item, whole, "");
            self.probe_function(&expression)
        };
        let without = program.unused_by([item.index]);
        self.link(program, patches, Contents { without: &without, tail: &tail, ..Contents::default() }).text
    }

    fn probe_function(&self, expression: &str) -> String {
        format!("{}fn crt_probing() {{ let {PROBE} = {expression}; }}", self.prelude)
    }

    fn link(&self, program: &Program, mut patches: Patches, contents: Contents) -> Linked {
        loop_variables::initialize(program, &mut patches);
        let mut linked = Linked::new(program, &patches, contents);
        if self.needs_result_types {
            linked.text += &constants::result_types();
        }
        linked
    }
}

fn find_probe(module: &Module) -> Option<Probe<'_>> {
    ir::functions(module).find_map(|function| {
        let (&expression, _) = function.named_expressions.iter().find(|(_, name)| *name == PROBE)?;
        let context = ResolveContext::with_locals(module, &function.local_variables, &function.arguments);
        let mut types = Typifier::new();
        types.grow(expression, &function.expressions, &context).ok()?;
        Some(Probe { module, function, expression, types })
    })
}
