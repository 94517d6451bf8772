//! The textures that a material draws to besides its own.

use bevy_ecs::prelude::*;
use simtex_shader::{Colour, Pass};

use super::resolver::Resolver;
use super::{Lookup, Program};
use crate::device::{Capabilities, FormatUse, Layout, wgsl_scalar};
use crate::settings::{Blend, SimMaterial};

#[derive(Clone, Debug)]
pub(super) struct OutputTarget {
    pub name: String,
    pub entity: Entity,
    pub layout: Layout,
    pub double_buffered: bool,
}

impl Resolver<'_, '_> {
    pub fn outputs(&mut self, material: &SimMaterial, own: Layout) -> Option<Vec<OutputTarget>> {
        let found: Vec<_> =
            material.outputs.iter().map(|(name, &entity)| self.output(name, entity, own)).collect();
        found.into_iter().collect()
    }

    fn output(&mut self, name: &str, entity: Entity, own: Layout) -> Option<OutputTarget> {
        let Lookup::Simulated { layout, double_buffered } = self.look_up(entity) else {
            // If it is no texture, the graph says so.
            self.findings.pending = true;
            return None;
        };
        if layout.size != own.size && !layout.is_buffer && !own.is_buffer {
            let (output, size) = (self.world.labels.quoted(entity), layout.size);
            let message =
                format!("{output} is {size:?}, but an output has its writer's size; make it {:?}", own.size);
            return self.check_at(format_args!("output `{name}`"), Err(message));
        }
        Some(OutputTarget { name: name.to_owned(), entity, layout, double_buffered })
    }
}

impl Program {
    /// The layout of the texture itself at 0, and then those of its outputs.
    pub fn layout_of(&self, target: usize) -> &Layout {
        target.checked_sub(1).map_or(&self.target, |output| &self.outputs[output].layout)
    }

    /// Checks that the textures which a pass returns colours for can take them, all at once.
    pub(super) fn check_colours(
        &self,
        pass: &Pass,
        blend: Blend,
        capabilities: &Capabilities,
    ) -> Result<(), String> {
        let (mut bytes, limits) = (0_u32, &capabilities.limits);
        for colour in &pass.colours {
            let layout = self.layout_of(colour.texture);
            check_colour(colour, blend, layout, capabilities).map_err(|cause| {
                match colour.texture.checked_sub(1) {
                    Some(output) => format!("output `{}`: {cause}", self.outputs[output].name),
                    None => cause,
                }
            })?;
            bytes = bytes.next_multiple_of(layout.format.target_component_alignment().unwrap_or(1))
                + layout.format.target_pixel_byte_cost().unwrap_or(0);
        }
        let (count, most) = (pass.colours.len(), limits.max_color_attachments);
        if count > most as usize {
            Err(format!(
                "it fills {count} textures at once, and the adapter takes {most}; split it into two passes"
            ))
        } else if bytes > limits.max_color_attachment_bytes_per_sample {
            Err(format!(
                "its outputs take {bytes} bytes a texel, and the adapter takes {}; use smaller formats, or two passes",
                limits.max_color_attachment_bytes_per_sample
            ))
        } else {
            Ok(())
        }
    }

    /// Checks that each output has the level that a zone draws.
    pub(super) fn check_mip(&self, pass: usize, mip: u32) -> Result<(), String> {
        let drawn = self.traits[pass]
            .outputs
            .iter()
            .filter_map(|output| self.outputs.get(output.target.checked_sub(1)?));
        drawn.into_iter().find(|output| mip >= output.layout.mip_count && !output.layout.is_buffer).map_or(
            Ok(()),
            |output| {
                Err(format!(
                    "`mip` is {mip}, but the output `{}` has no mips; give it `mips: Manual`",
                    output.name
                ))
            },
        )
    }
}

fn check_colour(
    colour: &Colour,
    blend: Blend,
    target: &Layout,
    capabilities: &Capabilities,
) -> Result<(), String> {
    let Colour { scalar, components, .. } = *colour;
    if target.is_buffer {
        return Err("only a `@compute` pass can write a buffer; name one in `pass`".to_owned());
    }
    let uses_alpha = matches!(blend, Blend::Alpha | Blend::Premultiplied);
    if scalar != target.scalar()
        || components < target.format.components().into()
        || (uses_alpha && components < 4)
    {
        return Err(format!(
            "it returns {components} x {}, which does not fill {:?} with `blend: {blend:?}`; return `vec4<{}>`",
            wgsl_scalar(scalar),
            target.format,
            wgsl_scalar(target.scalar()),
        ));
    }
    if blend != Blend::Replace {
        let checked = capabilities.check_format(target.format, FormatUse::Blend);
        checked.map_err(|cause| format!("it has `blend: {blend:?}`, but {cause}"))?;
    }
    Ok(())
}
