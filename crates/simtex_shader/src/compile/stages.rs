//! Checks that a pass's entry points fit each other and the texture, as wgpu would on building a pipeline.

use naga::{Binding, BuiltIn, Function, Handle, Type, TypeInner};

use super::Compiled;
use crate::entry_points::{self, FRONT_FACING, INPUT, Interface};
use crate::link::Item;
use crate::text::suggest;
use crate::{Colour, PassOptions, Scalar, ShaderError};

/// One value that enters or leaves a stage.
struct Varying<'a> {
    name: &'a str,
    ty: &'a TypeInner,
    binding: &'a Binding,
}

impl Compiled {
    /// Checks a fragment entry point, and works out how to call it.
    pub(super) fn check_fragment(&self, item: Item, options: &PassOptions) -> Result<Interface, ShaderError> {
        if options.is_for_buffer {
            return Err(item.error("a buffer has no texels for this pass to draw; name a `@compute` pass"));
        }
        let function = self.function(item.linked_name, item)?;
        let given = self.outputs(self.function(entry_points::VERTEX, item)?);
        let arguments = function.arguments.iter().map(|argument| {
            let inputs = self.varyings(argument.name.as_deref(), argument.ty, &argument.binding);
            let inputs = inputs.iter().map(|input| fill(input, &given, item));
            let inputs = inputs.collect::<Result<Vec<_>, _>>()?.join(", ");
            Ok(match &self.module.types[argument.ty].name {
                Some(name) if name == "Fragment" => INPUT.to_owned(),
                Some(name) if argument.binding.is_none() => format!("{name}({inputs})"),
                _ => inputs,
            })
        });
        let arguments = arguments.collect::<Result<_, ShaderError>>()?;

        let mut results = self.outputs(function);
        if results.is_empty() {
            return Err(self.not_a_colour(item));
        }
        results.sort_by_key(|result| location(result.binding));
        let colours =
            results.iter().map(|result| self.colour(result, item, options)).collect::<Result<_, _>>()?;
        let accessor = |result: &Varying| {
            if result.name.is_empty() { String::new() } else { format!(".{}", result.name) }
        };
        Ok(Interface { arguments, colours, accessors: results.iter().map(accessor).collect(), kernel: None })
    }

    fn colour(&self, result: &Varying, item: Item, options: &PassOptions) -> Result<Colour, ShaderError> {
        let names = || options.outputs.iter().map(|output| output.name.as_str());
        let name = result.name;
        let texture = match (location(result.binding), names().position(|output| output == name)) {
            (Some(0), _) => 0,
            (Some(_), Some(output)) if options.outputs[output].is_buffer => {
                return Err(item.error(format!(
                    "the output `{name}` is a buffer, which only a `@compute` pass can fill"
                )));
            }
            (Some(_), Some(output)) => 1 + output,
            (Some(_), None) if !name.is_empty() => {
                let hint = suggest(name, names());
                return Err(item
                    .error(format!(
                        "this pass returns `{name}`, which is not among the material's outputs; {hint}"
                    ))
                    .note(format!(
                        "to have it fill a texture, add `outputs: {{\"{name}\": \"that texture\"}}`"
                    ))
                    .note("the colour at `@location(0)` is the texture's own"));
            }
            _ => return Err(self.not_a_colour(item)),
        };
        let (size, scalar) = result.ty.vector_size_and_scalar().ok_or_else(|| self.not_a_colour(item))?;
        let scalar = Scalar::from_naga(scalar.kind).ok_or_else(|| self.not_a_colour(item))?;
        let (returned, held) = (scalar.wgsl(), self.prelude.textures[texture].scalar.wgsl());
        if returned != held {
            let (owner, fix) = match texture {
                0 => ("the texture's format".to_owned(), format!("-> @location(0) vec4<{held}>")),
                _ => (format!("the format of the output `{name}`"), format!("{name}: vec4<{held}>")),
            };
            return Err(item.error(format!(
                "this pass returns `{returned}` values, but {owner} holds `{held}`; write `{fix}` or change the format"
            )));
        }
        Ok(Colour { texture, scalar, components: size.map_or(1, u32::from) })
    }

    fn not_a_colour(&self, item: Item) -> ShaderError {
        let scalar = self.prelude.textures[0].scalar.wgsl();
        item.error(format!(
            "a pass returns one colour for each texture and nothing else; write `-> @location(0) vec4<{scalar}>`"
        ))
    }

    /// Checks the two stages of a scatter pass.
    pub(super) fn check_scatter(&self, fragment: Item, vertex: Item) -> Result<(), ShaderError> {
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
        arguments.iter().any(|argument| is(argument.ty, "Fragment")).then_some(()).ok_or_else(|| {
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

/// The expression that gives a fragment stage's input, out of the members of `Fragment`.
fn fill(input: &Varying, given: &[Varying], item: Item) -> Result<String, ShaderError> {
    let fits = |member: &&Varying| (member.binding, member.ty) == (input.binding, input.ty);
    match (input.binding, given.iter().find(fits)) {
        (Binding::BuiltIn(BuiltIn::Position { .. }), _) => Ok(format!("{INPUT}.position")),
        (Binding::BuiltIn(BuiltIn::FrontFacing), _) => Ok(FRONT_FACING.to_owned()),
        (_, Some(member)) => Ok(format!("{INPUT}.{}", member.name)),
        (_, None) => Err(item
            .error(format!("the vertex stage gives nothing that fits this pass's input `{}`", input.name))
            .note("take `in: Fragment`, which has all that it gives")),
    }
}

fn location(binding: &Binding) -> Option<u32> {
    if let Binding::Location { location, blend_src: None, .. } = *binding { Some(location) } else { None }
}
