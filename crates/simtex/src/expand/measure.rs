//! Finds the layouts of the files and foreign textures that an instance's sizes and formats follow.

use std::task::Poll;

use bevy_ecs::prelude::*;
use simtex_shader::{Scalar, Shape};

use super::expansion::Expansion;
use crate::assets::{ImageKey, ImageReads, ImageShape, Library};
use crate::device::{Capabilities, FormatUse, Layout};
use crate::host::HostTexture;
use crate::settings::{ImageFile, Input, Mips, Options, SimTexture, texture_or_row};

/// Settles an expansion that is not in the world, with the layouts of those of its inputs that are `wanted`.
pub(super) fn settle(world: &mut World, expansion: &mut Expansion, wanted: impl Fn(&Input) -> bool) {
    // What is measured may lead to further inputs.
    while expansion.settle() {
        for input in pending(expansion, false).iter().filter(|input| wanted(input)) {
            layout(world, input).into_iter().for_each(|layout| expansion.measured(input, layout));
        }
    }
}

/// A texture may change in any frame. A file is decoded to be measured, so only when it may have changed.
pub(super) fn pending(expansion: &Expansion, files_have_changed: bool) -> Vec<Input> {
    let outside = expansion.results.outside.iter();
    let due =
        outside.filter(|(input, layout)| files_have_changed || layout.is_none() || input.entity().is_some());
    due.map(|(input, _)| input.clone()).collect()
}

/// `None` while it cannot be told. What cannot be read at all gets a default, so that its reader comes to say why.
pub(super) fn layout(world: &mut World, input: &Input) -> Option<SimTexture> {
    match input {
        Input::Texture(entity) | Input::Previous(entity) | Input::Buffer(entity) => {
            let Ok(entity) = world.get_entity(*entity) else { return Some(SimTexture::default()) };
            let hosted = || Some(drawable(entity.get::<HostTexture>()?.layout()?, world.get_resource()));
            texture_or_row(world, entity.id()).or_else(hosted)
        }
        Input::Image(path) => image(world, ImageFile::new(path)),
        Input::Raw(path) => image(world, ImageFile::new(path).with_raw(true)),
        Input::File(file) => image(world, file.clone()),
        Input::Color(_) => None,
    }
}

/// A flat picture, or else one of several layers.
fn image(world: &mut World, file: ImageFile) -> Option<SimTexture> {
    let capabilities = world.get_resource::<Capabilities>()?.clone();
    let memory_limit = world.get_resource::<Options>()?.memory_limit;
    let mut library = world.get_resource_mut::<Library>()?;
    for shape in [Shape::D2, Shape::Array].map(ImageShape::Binding) {
        let ImageFile { path, raw, layer, layout } = file.clone();
        let key =
            ImageKey { path, raw, layer, layout, scalar: Scalar::Float, shape, reads: ImageReads::default() };
        match library.image(&key, &capabilities, memory_limit) {
            Poll::Ready(Ok(image)) => return Some(drawable(image.layout, Some(&capabilities))),
            Poll::Ready(Err(_)) => {}
            Poll::Pending => return None,
        }
    }
    Some(SimTexture::default())
}

/// A texture like this one. A format that no pass can draw to gives way to the default.
fn drawable(layout: Layout, capabilities: Option<&Capabilities>) -> SimTexture {
    let mips = if layout.mip_count > 1 { Mips::Auto } else { Mips::Off };
    let texture = SimTexture::new(layout.size).with_mips(mips).with_sampler(layout.sampler);
    let can_draw = capabilities.is_none_or(|it| it.supports(layout.format, FormatUse::Render));
    if can_draw { texture.with_format(layout.format) } else { texture }
}
