//! What `previous` is for each target. For a buffer that depends on how the pass declares the buffer itself.

use crate::link::{Item, Linked, Patches, Program};
use crate::syntax::Kind;
use crate::{PassOptions, ShaderError};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Previous {
    Texture,
    /// With its type as it is linked.
    Array(String),
    Absent,
}

impl Previous {
    /// That of the texture or buffer itself, and then those of its outputs.
    pub fn of_targets(
        program: &Program,
        entry: Item,
        options: &PassOptions,
    ) -> Result<Vec<Self>, ShaderError> {
        let used: Vec<Item> = program.used_by([entry.index]).collect();
        let array = |name: &str, is_it: &dyn Fn(&str) -> bool| {
            let is_read = used.iter().flat_map(|item| item.free_names()).any(|free| free == name);
            let binding = used.iter().find(|item| item.is_writable_buffer() && is_it(&item.declaration.name));
            binding
                .filter(|_| is_read)
                .map_or(Ok(Self::Absent), |&binding| Self::like(program, binding, name))
        };
        let is_own = |name: &str| options.outputs.iter().all(|output| output.name != name);
        let own = if options.is_for_buffer { array("previous", &is_own) } else { Ok(Self::Texture) };
        let outputs = options.outputs.iter().map(|output| match (output.is_buffer, options.is_for_buffer) {
            (true, _) => array(&format!("previous_{}", output.name), &|name| name == output.name),
            // The prelude's loads go by `crt.size`, which is then the buffer's.
            (false, true) => Ok(Self::Absent),
            (false, false) => Ok(Self::Texture),
        });
        [own].into_iter().chain(outputs).collect()
    }

    /// WGSL has no atomics in what is only read.
    fn like(program: &Program, binding: Item, name: &str) -> Result<Self, ShaderError> {
        let has_atomics = |item: &Item| item.free_names().any(|free| free == "atomic");
        let mut types = program.used_by([binding.index]).filter(|item| item.declaration.kind == Kind::Type);
        if let Some(ty) = types.find(has_atomics) {
            return Err(ty.error(format!(
                "`{name}` is only read, so it cannot be an array of a type with atomics; give them a buffer of their own"
            )));
        }
        let (start, end) = (binding.declaration.name_span.end, binding.declaration.span.end);
        let colon = binding.source.text()[start..end].find(':').map_or(start, |at| start + at + 1);
        let ty = Linked::excerpt(program, &Patches::default(), binding, colon..end - 1);
        let plain = ty.split_once("atomic").filter(|_| has_atomics(&binding)).and_then(|(before, rest)| {
            let (integer, after) = rest.split_once('<')?.1.split_once('>')?;
            Some(format!("{before}{integer}{after}"))
        });
        Ok(Self::Array(plain.unwrap_or(ty)))
    }
}
