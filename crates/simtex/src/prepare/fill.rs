//! How a texture is initialised.

use bevy_ecs::prelude::*;
use glam::{DVec4, Vec4};
use simtex_shader::{Scalar, Shape};

use super::Program;
use super::resolver::{Resolver, Wanted};
use crate::assets::ImageShape;
use crate::geometry::{Canvas, DrawList};
use crate::layout::{Layout, wgsl_scalar, wgsl_texture};
use crate::{Filter, Initialization, Input, Sampler, SimMaterial, Zone, Zones};

pub(crate) enum Fill {
    Color(DVec4),
    /// From a simulated texture of the same size and format.
    Copy {
        source: Entity,
        previous: bool,
    },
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
        match (&init.material, &init.texture) {
            (Some(material), None) if init.color.is_none() => {
                let shader = resolver.shader(material)?;
                let no_previous = Some("an init pass has nothing before it; read it in an update pass");
                let program = Program::new(resolver, shader, material, target, no_previous)?;
                Self::draw_all(resolver, program)
            }
            (Some(_), _) => resolver
                .check_at("init", Err("`material` takes the place of `color` and `texture`; leave them out")),
            (None, Some(input)) => Self::from_input(resolver, input, init.color.unwrap_or(Vec4::ONE), target),
            (None, None) => Some(Self::Color(init.exact_color().unwrap_or(DVec4::ZERO))),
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
        color: Vec4,
        target: Layout,
    ) -> Option<Self> {
        let wanted = Wanted { scalar: target.scalar(), shape: ImageShape::Initial(target.size), mips: false };
        let (source, layout) = resolver.input("init", input, wanted)?;
        if let Some(source) = input.entity().filter(|&entity| resolver.world.sources.is_simulated(entity))
            && (color, layout.size, layout.format) == (Vec4::ONE, target.size, target.format)
        {
            return Some(Self::Copy { source, previous: matches!(input, Input::Previous(_)) });
        }
        if layout.shape() == Shape::Cube && layout.scalar() != Scalar::Float {
            let message =
                "a cube of integers cannot be resampled; give both textures the same size and format";
            return resolver.check_at("init", Err(message));
        }

        let (from, to) = (layout.size.extent(), target.size.extent());
        let is_same_size =
            from.truncate() == to.truncate() && (from.z == to.z || layout.shape() != Shape::D3);
        let is_exact = is_same_size || layout.scalar() != Scalar::Float;
        let wgsl = resample_shader(&layout, target.scalar(), is_exact);
        let shader = resolver.world.library.generated_shader("init.wgsl", wgsl);
        let material = SimMaterial::new("init.wgsl")
            .with_param("color", color)
            .with_param("source_size", from.as_vec3())
            .with_param("layers", to.z)
            .with_sampler(
                "source_sampler",
                if is_exact { Sampler::new(layout.sampler.wrap, Filter::Point) } else { layout.sampler },
            );
        let shader = resolver.check(shader)?;
        let mut program = Program::new(resolver, shader, &material, target, None)?;
        program.inputs.insert("source".to_owned(), (source, layout));
        Self::draw_all(resolver, program)
    }
}

fn resample_shader(source: &Layout, target: Scalar, is_exact: bool) -> String {
    let read = match (source.shape(), is_exact) {
        (Shape::D2, true) => "textureLoad(source, texel.xy, 0)",
        (Shape::Array, true) => "textureLoad(source, texel.xy, texel.z, 0)",
        (Shape::D3, true) => "textureLoad(source, texel, 0)",
        (Shape::D2, false) => "textureSampleLevel(source, source_sampler, uvw.xy, 0.0)",
        (Shape::Array, false) => "textureSampleLevel(source, source_sampler, uvw.xy, texel.z, 0.0)",
        (Shape::D3, false) => "textureSampleLevel(source, source_sampler, uvw, 0.0)",
        (Shape::Cube, _) => "textureSampleLevel(source, source_sampler, direction(uvw.xy, texel.z), 0.0)",
    };
    include_str!("resample.wgsl.in")
        .replace("$SOURCE", &wgsl_texture(source.shape(), source.scalar()))
        .replace("$READ", read)
        .replace("$SCALAR", wgsl_scalar(target))
}
