//! Checks that a pass's entry points fit each other and the texture, as wgpu would on building a pipeline.

use naga::{Binding, BuiltIn, Function, Handle, Type, TypeInner};

use super::Compiled;
use crate::link::Item;
use crate::{Scalar, ShaderError, Target, prelude};

/// One value that enters or leaves a stage.
struct Varying<'a> {
    name: &'a str,
    ty: &'a TypeInner,
    binding: &'a Binding,
}

impl Compiled {
    /// Checks a fragment entry point, and gives the type and the number of components of its colour.
    pub fn check_fragment(&self, item: Item, target: Target) -> Result<(Scalar, u32), ShaderError> {
        let function = self.function(item.linked_name, item)?;
        let given = self.outputs(self.function(prelude::VERTEX_ENTRY, item)?);
        for argument in &function.arguments {
            for input in self.varyings(argument.name.as_deref(), argument.ty, &argument.binding) {
                let is_given =
                    matches!(
                        input.binding,
                        Binding::BuiltIn(BuiltIn::Position { .. } | BuiltIn::FrontFacing)
                    ) || given.iter().any(|output| (output.binding, output.ty) == (input.binding, input.ty));
                if !is_given {
                    return Err(item
                        .error(format!(
                            "the vertex stage gives nothing that fits this pass's input `{}`",
                            input.name
                        ))
                        .note("take `in: Fragment`, which has all that it gives"));
                }
            }
        }

        let expected = format!("`-> @location(0) vec4<{}>`", target.scalar.wgsl());
        let output = match self.outputs(function)[..] {
            [Varying { ty, binding: Binding::Location { location: 0, blend_src: None, .. }, .. }] => {
                ty.vector_size_and_scalar().and_then(|(size, scalar)| {
                    Some((Scalar::from_naga(scalar.kind)?, size.map_or(1, u32::from)))
                })
            }
            _ => None,
        };
        match output {
            Some(output) if output.0 == target.scalar => Ok(output),
            Some((scalar, _)) => Err(item.error(format!(
                "this pass returns `{}` values, but the texture's format holds `{}`; write {expected} or change \
                 the format",
                scalar.wgsl(),
                target.scalar.wgsl(),
            ))),
            None => Err(item.error(format!("a pass returns one colour and nothing else; write {expected}"))),
        }
    }

    /// Checks the two stages of a scatter pass, and gives the index of the fragment's `Fragment` parameter.
    pub fn check_scatter(&self, fragment: Item, vertex: Item) -> Result<usize, ShaderError> {
        let is = |ty: Handle<Type>, name| self.module.types[ty].name.as_deref() == Some(name);
        let function = self.function(vertex.linked_name, vertex)?;
        let takes_vertex = matches!(&function.arguments[..], [only] if is(only.ty, "CrtVertex"));
        if !takes_vertex || !function.result.as_ref().is_some_and(|result| is(result.ty, "Fragment")) {
            let name = &vertex.declaration.name;
            return Err(vertex
                .error(format!(
                    "a scatter pass's vertex stage must be `fn {name}(in: CrtVertex) -> Fragment`"
                ))
                .note("`crt_place(in, position)` makes the `Fragment`, from a position in the zone's 0..1"));
        }
        let arguments = &self.function(fragment.linked_name, fragment)?.arguments;
        arguments.iter().position(|argument| is(argument.ty, "Fragment")).ok_or_else(|| {
            fragment.error("a scatter pass must take `in: Fragment`, by which it is clipped to its zone")
        })
    }

    fn function(&self, name: &str, item: Item) -> Result<&Function, ShaderError> {
        Ok(&self.module.entry_points[self.entry_index(name, item)?].function)
    }

    fn outputs<'a>(&'a self, function: &'a Function) -> Vec<Varying<'a>> {
        function.result.iter().flat_map(|result| self.varyings(None, result.ty, &result.binding)).collect()
    }

    /// A value with a binding, or else the members of a struct.
    fn varyings<'a>(
        &'a self,
        name: Option<&'a str>,
        ty: Handle<Type>,
        binding: &'a Option<Binding>,
    ) -> Vec<Varying<'a>> {
        match (binding, &self.module.types[ty].inner) {
            (Some(binding), ty) => vec![Varying { name: name.unwrap_or_default(), ty, binding }],
            (None, TypeInner::Struct { members, .. }) => members
                .iter()
                .flat_map(|member| self.varyings(member.name.as_deref(), member.ty, &member.binding))
                .collect(),
            (None, _) => Vec::new(),
        }
    }
}
