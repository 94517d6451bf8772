//! How a texture is initialised.

use glam::DVec4;
use simtex_shader::{Scalar, Shape};

use super::range::{check_color, check_image};
use super::resample::{self, Resample};
use super::resolver::{Resolver, Wanted};
use super::{Lookup, Program, Source};
use crate::assets::{ImageReads, ImageShape};
use crate::device::Layout;
use crate::geometry::{Canvas, DrawList};
use crate::settings::{Initialization, Input, Zone, Zones};

pub(crate) enum Fill {
    Color(DVec4),
    /// For a buffer: zeros, under the [values](super::Storage::values) that it has.
    Values,
    /// From a simulated texture of the same size and format.
    Copy(Source),
    Pass(Box<Program>, DrawList),
}

impl Fill {
    pub(super) fn new(
        resolver: &mut Resolver<'_, '_>,
        init: &Initialization,
        target: Layout,
    ) -> Option<Self> {
        if let Some(color) = init.color.filter(|color| !color.is_finite()) {
            return resolver.check_at("init", Err(format!("`color` is {color}; it must be finite")));
        }
        // A scene has what lacks a value wait for a texture that never comes.
        if let Some(input) =
            init.texture.as_ref().filter(|input| target.is_buffer && input.entity().is_some())
        {
            resolver.resource("init", input)?;
        }
        let misfit =
            match target.is_buffer {
                true if init.color.is_some() || init.texture.is_some() => {
                    Some("a buffer takes no `color` or `texture`; give it `values` or a `material`")
                }
                true if init.material.is_none() => return Some(Self::Values),
                true => (!init.values.is_empty())
                    .then_some("`material` takes the place of `values`; leave them out"),
                false => (!init.values.is_empty())
                    .then_some("only a buffer takes `values`; give a texture a `color`"),
            };
        resolver.check_at("init", misfit.map_or(Ok(()), Err))?;
        match (&init.material, &init.texture) {
            (Some(material), None) if init.color.is_none() => {
                let shader = resolver.shader(material)?;
                let no_previous = Some("an init pass has nothing before it; read it in an update pass");
                let program = Program::new(resolver, shader, material, target, no_previous)?;
                Self::draw_all(resolver, program)
            }
            (Some(_), _) => resolver
                .check_at("init", Err("`material` takes the place of `color` and `texture`; leave them out")),
            (None, Some(input)) => {
                Self::from_input(resolver, input, init.exact_color().unwrap_or(DVec4::ONE), target)
            }
            (None, None) => {
                let color = init.exact_color().unwrap_or(DVec4::ZERO);
                check_color(resolver, color, &target).map(|()| Self::Color(color))
            }
        }
    }

    pub fn program(&self) -> Option<&Program> {
        if let Self::Pass(program, _) = self { Some(program) } else { None }
    }

    fn draw_all(resolver: &mut Resolver<'_, '_>, mut program: Program) -> Option<Self> {
        let bound = program.bind(&Zone::default(), resolver.world.capabilities);
        resolver.check(bound.map_err(|error| error.within("init")))?;
        let mut list = DrawList::default();
        let canvas = Canvas::new(program.target.size, &Zones::default());
        resolver.check_at("init", program.push(&mut list, &canvas, &Zone::default(), false))?;
        Some(Self::Pass(Box::new(program), list))
    }

    /// Reading a texture is a material too, with a shader written for the two kinds of texture at hand.
    fn from_input(
        resolver: &mut Resolver<'_, '_>,
        input: &Input,
        color: DVec4,
        target: Layout,
    ) -> Option<Self> {
        let wanted = Wanted {
            scalar: target.scalar(),
            shape: ImageShape::Initial(target.size),
            reads: ImageReads::initialising(&target),
        };
        let (source, layout) = resolver.input("init", input, wanted)?;
        if layout.is_buffer {
            return resolver.check_at("init", Err("`texture` names a buffer; read it in a `material`"));
        }
        if input.entity().is_some_and(|entity| matches!(resolver.look_up(entity), Lookup::Simulated { .. }))
            && (color, layout.size, layout.format) == (DVec4::ONE, target.size, target.format)
        {
            return Some(Self::Copy(source));
        }
        if layout.shape() == Shape::Cube && layout.scalar() != Scalar::Float {
            let message =
                "a cube of integers cannot be resampled; give both textures the same size and format";
            return resolver.check_at("init", Err(message));
        }

        if let Source::Image(image) = &source {
            check_image(resolver, image, color, &target)?;
        }

        let resample = Resample::new(layout, target, resolver.world.capabilities);
        let shader = resolver.world.library.generated_shader(resample::PATH, resample.wgsl());
        let shader = resolver.check(shader)?;
        let mut program = Program::new(resolver, shader, &resample.material(color), target, None)?;
        program.inputs.insert("source".to_owned(), (source, layout));
        Self::draw_all(resolver, program)
    }
}
