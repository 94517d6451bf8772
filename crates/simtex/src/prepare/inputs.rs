//! Finds what a material's inputs read, and checks each against its binding.

use glam::Vec3;
use simtex_shader::{Binding, BindingKind};

use super::resolver::{Resolver, Wanted};
use super::{Lookup, Program, Source};
use crate::assets::ImageShape;
use crate::device::{Layout, wgsl_texture};
use crate::report::Error;
use crate::settings::{Input, SimMaterial};

impl Resolver<'_, '_> {
    /// The names of the inputs that are buffers. Their bindings would otherwise be taken for params.
    pub fn buffer_inputs(&mut self, material: &SimMaterial) -> Vec<String> {
        let mut names = Vec::new();
        for (name, input) in &material.inputs {
            let is_buffer = match input.entity().map(|entity| self.look_up(entity)) {
                Some(Lookup::Simulated { layout, .. }) if layout.is_buffer => true,
                _ => matches!(input, Input::Buffer(_)),
            };
            names.extend(is_buffer.then(|| name.clone()));
        }
        names
    }
}

impl Program {
    /// Whether every input that the material gives was found.
    pub(super) fn find_inputs(
        &mut self,
        resolver: &mut Resolver<'_, '_>,
        material: &SimMaterial,
        declared: &[Binding],
    ) -> bool {
        let mut left_empty = 0;
        for binding in declared {
            match (&binding.kind, material.inputs.get(&binding.name)) {
                // It keeps the zeros of a param that is left out. So an effect's buffer input can have a default.
                (BindingKind::Storage(_), Some(Input::Color(color))) if color.0.truncate() == Vec3::ZERO => {
                    left_empty += 1;
                }
                (_, Some(input)) => {
                    let found = self.find_input(resolver, binding, input);
                    self.inputs.extend(found.map(|found| (binding.name.clone(), found)));
                }
                (_, None) => {}
            }
        }
        self.inputs.len() + left_empty == material.inputs.len()
    }

    fn find_input(
        &self,
        resolver: &mut Resolver<'_, '_>,
        binding: &Binding,
        input: &Input,
    ) -> Option<(Source, Layout)> {
        let Binding { name, kind, declaration, .. } = binding;
        let place = format!("input `{name}`");
        let (source, layout) = match *kind {
            BindingKind::Texture { shape, scalar } => {
                let reads =
                    input.entity().is_none().then(|| self.image_reads(name, resolver.world.capabilities));
                let wanted =
                    Wanted { scalar, shape: ImageShape::Binding(shape), reads: reads.unwrap_or_default() };
                resolver.input(&place, input, wanted)?
            }
            BindingKind::Buffer { .. } | BindingKind::Storage(_) | BindingKind::StorageTexture { .. } => {
                resolver.resource(&place, input)?
            }
            BindingKind::Uniform(_) | BindingKind::Sampler => return None,
        };
        let wanted = match *kind {
            BindingKind::Buffer { is_writable: false, .. } if layout.is_buffer => {
                return Some((source, layout));
            }
            _ if layout.is_buffer => {
                "is a buffer, so it must be declared as a `var<storage, read>` array".to_owned()
            }
            BindingKind::Texture { shape, scalar }
                if (layout.shape(), layout.scalar()) == (shape, scalar) =>
            {
                return Some((source, layout));
            }
            _ => format!(
                "is {:?} in {:?}, so it must be declared as `{}`",
                layout.size,
                layout.format,
                wgsl_texture(layout.shape(), layout.scalar())
            ),
        };
        resolver.fail(Error::setting(format!("{place} {wanted}\n  {declaration}")));
        None
    }
}
