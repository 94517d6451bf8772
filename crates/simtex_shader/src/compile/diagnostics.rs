//! Rewrites naga's errors about the linked module in terms of the author's files and names.

use std::error::Error;

use naga::common::wgsl::TypeContext;
use naga::front::wgsl::ParseError;
use naga::valid::{
    CallError, Disalignment, EntryPointError, FunctionError, GlobalVariableError, ValidationError,
};
use naga::{Module, TypeInner, VectorSize, WithSpan};

use crate::ShaderError;
use crate::frontend::parse_notes;
use crate::link::{Linked, Program, unmangle};
use crate::prelude::Prelude;
use crate::syntax::{decimal_comma, words};
use crate::text::nearest;
use crate::workarounds::advice_on_constant;

pub(super) struct Reporter<'a> {
    pub program: &'a Program,
    pub linked: &'a Linked,
    pub prelude: &'a Prelude,
}

impl Reporter<'_> {
    /// An error at the first of `spans` that the author wrote, each with its label.
    pub fn error<'l>(
        &self,
        message: &str,
        spans: impl IntoIterator<Item = (naga::Span, &'l str)>,
    ) -> ShaderError {
        let message = unmangle(message);
        let mut places =
            spans.into_iter().filter_map(|(span, label)| Some((self.linked.origin(span)?, label)));
        let Some(((item, span), label)) = places.next() else {
            return self.error_without_span(&message);
        };
        let source = self.program.item(item).source;
        let mut error = source.labelled_error(span.clone(), &message, &unmangle(label));
        for ((item, span), label) in places.filter(|(_, label)| !label.is_empty()) {
            error =
                error.note(format!("{}: {}", unmangle(label), self.program.item(item).source.quote(span)));
        }
        let line = source.line_at(span.start);
        // Inside brackets a decimal comma parses, and makes one argument too many.
        if ["argument", "component"].iter().any(|word| message.contains(word)) {
            error = decimal_comma(line).into_iter().fold(error, ShaderError::note);
        }
        if words(line).any(|word| word.starts_with("previous")) {
            error = error.note(self.prelude.describe_previous());
        }
        error
    }

    /// naga keeps no place for a built-in type, so this points at the first use of a name that it quotes.
    fn error_without_span(&self, message: &str) -> ShaderError {
        let quoted: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
        let first_use = self.program.items().find_map(|item| {
            let mut spans = item.declaration.body.references.iter().map(|reference| reference.span.clone());
            Some(
                item.source
                    .error(spans.find(|span| quoted.contains(&&item.source.text()[span.clone()]))?, message),
            )
        });
        first_use.unwrap_or_else(|| ShaderError::new(format!("{}: {message}", self.program.path())))
    }

    pub fn parse_error(&self, error: &ParseError) -> ShaderError {
        let notes = parse_notes(error, &self.linked.text).into_iter().chain(self.advice_on_name(error));
        let notes = notes.chain(advice_on_constant(error));
        notes.fold(self.error(error.message(), error.labels()), |error, note| error.note(unmangle(&note)))
    }

    /// For an unknown name or member: the import that is missing, or the word that was meant.
    fn advice_on_name(&self, error: &ParseError) -> Option<String> {
        let is_member = error.message().starts_with("invalid field accessor");
        if !is_member && !error.message().starts_with("no definition in scope") {
            return None;
        }
        let (item, span) = self.linked.origin(error.labels().next()?.0)?;
        let text = self.program.item(item).source.text();
        let name = text.get(span)?;
        let declares = |source: &str| source.contains(&format!("\nfn {name}("));
        if !is_member
            && let Some((module, _)) = simtex_effects::MODULES.iter().find(|module| declares(module.1))
        {
            return Some(format!("the effect library has one: add `import simtex::{module}::{name};`"));
        }
        let prelude = self.prelude.wgsl();
        let meant = nearest(name, words(text).chain(words(&prelude)).filter(|&word| word != name))?;
        Some(format!("did you mean `{meant}`?"))
    }

    pub fn validation_error(&self, module: &Module, error: &WithSpan<ValidationError>) -> ShaderError {
        let causes: Vec<&(dyn Error + 'static)> =
            std::iter::successors(Some(error.as_inner() as &(dyn Error + 'static)), |&cause| cause.source())
                .collect();
        // The outer causes only say which function and expression, and the place shows that better.
        let message = causes.iter().find_map(|&cause| explain(module, cause));
        let mut message =
            message.or(causes.last().map(|cause| tidy(module, &cause.to_string()))).unwrap_or_default();
        if message.to_lowercase().contains("capabilit") {
            message += "; simtex shaders keep to core WGSL, which every adapter has";
        }
        let mut spans: Vec<_> = error.spans().map(|(span, _)| (*span, "")).collect();
        if let ValidationError::EntryPoint { name, .. } = error.as_inner()
            && spans.iter().all(|(span, _)| self.linked.origin(*span).is_none())
            && let Some(item) = self.program.linked(Some(name))
        {
            return item.error(unmangle(&message));
        }
        spans.reverse();
        self.error(&message, spans)
    }
}

/// Better words for the mistakes that are made most.
fn explain(module: &Module, cause: &(dyn Error + 'static)) -> Option<String> {
    let types = module.to_ctx();
    let in_function = match cause.downcast_ref() {
        Some(EntryPointError::Function(error)) => Some(error),
        _ => cause.downcast_ref::<FunctionError>(),
    };
    if let Some(error) = in_function {
        return match error {
            FunctionError::InvalidCall {
                function,
                error: CallError::ArgumentType { index, required, .. },
            } => {
                let (name, ty) =
                    (module.functions[*function].name.as_ref()?, types.type_to_string(*required));
                Some(format!("argument {} of `{name}` must be a `{ty}`", index + 1))
            }
            FunctionError::InvalidReturnType { expected_ty: Some(ty), .. } => {
                // naga does not see that a `loop` without a `break` never ends.
                let ty = types.type_to_string(*ty);
                Some(format!("this function must return a `{ty}` on every path, and after any `loop`"))
            }
            FunctionError::InvalidStoreTypes { .. } => {
                Some("the value's type is not the type of what it is assigned to".to_owned())
            }
            _ => None,
        };
    }
    match cause.downcast_ref::<GlobalVariableError>()? {
        GlobalVariableError::Alignment(_, _, Disalignment::ArrayStride { stride, .. }) => Some(format!(
            "the elements of a uniform array must be a multiple of 16 bytes apart, not {stride}; use \
             `array<vec4f, N>`, which a flat list of numbers fills, or `var<storage>`"
        )),
        _ => None,
    }
}

/// Replaces the insides of naga that its messages show: types in debug form, and arena indices.
fn tidy(module: &Module, message: &str) -> String {
    use naga::Scalar;
    let sizes = [VectorSize::Bi, VectorSize::Tri, VectorSize::Quad];
    let scalars = [Scalar::F32, Scalar::I32, Scalar::U32, Scalar::BOOL];
    let vectors = sizes.into_iter().flat_map(|size| scalars.map(|scalar| TypeInner::Vector { size, scalar }));
    let matrices = sizes
        .into_iter()
        .flat_map(|columns| sizes.map(|rows| TypeInner::Matrix { columns, rows, scalar: Scalar::F32 }));
    let mut message = message.to_owned();
    for ty in vectors.chain(matrices).chain(scalars.map(TypeInner::Scalar)) {
        let mut name = String::new();
        if module.to_ctx().write_type_inner(&ty, &mut name).is_ok() {
            message = message.replace(&format!("{ty:?}"), &format!("`{name}`"));
        }
    }
    let mut parts = message.split(" [");
    let mut tidied = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(']') {
            Some(rest) => tidied += rest,
            None => tidied.extend([" [", part]),
        }
    }
    tidied
}
