//! Runs naga on a program, and turns its entry points into passes.
//!
//! A pass is compiled twice. [`Compiled`] is the whole file as the author wrote it, which its passes share:
//! errors, reflection and analysis come from that. Then `pass` links the one pass behind its entry points.

mod bindings;
mod diagnostics;
mod divergence;
mod kernel;
mod pass;
mod sizes;
mod stages;

use std::collections::HashMap;
use std::sync::Arc;

pub(crate) use bindings::MAX_UNIFORMS;
use diagnostics::Reporter;
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{GlobalVariable, Handle, Module};
pub(crate) use pass::Request;

use crate::entry_points::STAND_IN_VERTEX;
use crate::frontend::guarded;
use crate::link::{Contents, Item, Linked, Patches, Program};
use crate::prelude::Prelude;
use crate::{Binding, ShaderError, workarounds};

/// A validated module, with the author's own entry points.
pub(crate) struct Compiled {
    prelude: Prelude,
    patches: Patches,
    linked: Linked,
    module: Arc<Module>,
    info: Arc<ModuleInfo>,
    declared: Vec<Binding>,
    /// No item of the program is left out.
    is_whole: bool,
    /// The index into `declared` of each of the author's resources.
    indices: HashMap<Handle<GlobalVariable>, usize>,
}

/// Why a program gives no module.
#[derive(Clone)]
pub(crate) enum Failure {
    Invalid(ShaderError),
    /// These items are valid WGSL that no pass can use. There is at least one.
    Refused(Vec<(usize, ShaderError)>),
}

impl Failure {
    fn refuse(items: Vec<(usize, ShaderError)>) -> Result<(), Self> {
        if items.is_empty() { Ok(()) } else { Err(Self::Refused(items)) }
    }
}

impl From<ShaderError> for Failure {
    fn from(error: ShaderError) -> Self {
        Self::Invalid(error)
    }
}

impl Compiled {
    /// Compiles all of `program` but the items `without`.
    pub fn new(program: &Program, prelude: &Prelude, without: &[usize]) -> Result<Self, Failure> {
        let items = program.items().filter(|item| without.binary_search(&item.index).is_err());
        Failure::refuse(items.filter(|item| item.declaration.lacks_default).map(refuse_override).collect())?;
        let (patches, tail) = (workarounds::patches(program), prelude.wgsl() + STAND_IN_VERTEX);
        let linked =
            Linked::new(program, &patches, Contents { without, tail: &tail, allows_divergence: false });
        let reporter = Reporter { program, linked: &linked, prelude };
        let module = parse(&reporter)?;
        // These come before validation because they explain more than naga would.
        sizes::check(&module, &reporter)?;
        let resources = bindings::resources(program, &module)?;
        let info = validate(&module, &reporter)?;

        let indices = resources.iter().enumerate().map(|(index, resource)| (resource.0, index)).collect();
        let declared = resources.into_iter().map(|resource| resource.1).collect();
        let (module, info) = (Arc::new(module), Arc::new(info));
        Ok(Self {
            prelude: prelude.clone(),
            patches,
            linked,
            module,
            info,
            declared,
            is_whole: without.is_empty(),
            indices,
        })
    }

    fn entry_index(&self, name: &str, item: Item) -> Result<usize, ShaderError> {
        let index = self.module.entry_points.iter().position(|entry| entry.name == name);
        index.ok_or_else(|| item.error("this function cannot be an entry point"))
    }
}

fn refuse_override(item: Item) -> (usize, ShaderError) {
    let error = item
        .error(format!("nothing sets the override `{}`, so it needs a default", item.declaration.name))
        .note("for a value that a scene can set, use a member of a `var<uniform>` struct");
    (item.index, error)
}

fn parse(reporter: &Reporter) -> Result<Module, ShaderError> {
    guarded(reporter.program.path(), || naga::front::wgsl::parse_str(&reporter.linked.text))?
        .map_err(|error| reporter.parse_error(&error))
}

fn validate(module: &Module, reporter: &Reporter) -> Result<ModuleInfo, ShaderError> {
    guarded(reporter.program.path(), || validator().validate(module).map_err(Box::new))?
        .map_err(|error| reporter.validation_error(module, &error))
}

/// Core WGSL only, which has `pack2x16float` and its kin.
fn validator() -> Validator {
    Validator::new(ValidationFlags::all(), Capabilities::SHADER_FLOAT16_IN_FLOAT32)
}

/// The module as text again. naga writes a `let` of a literal as that literal, which can make a constant of
/// something like a division by zero. Such text is invalid, and then there is none.
#[cfg(feature = "webgpu")]
fn write_wgsl(module: &Module) -> Option<String> {
    use naga::back::wgsl::{WriterFlags, write_string};
    let text = write_string(module, &validator().validate(module).ok()?, WriterFlags::empty()).ok()?;
    let text = format!("{}{text}", crate::link::ALLOW_DIVERGENCE);
    validator().validate(&naga::front::wgsl::parse_str(&text).ok()?).is_ok().then_some(text)
}
