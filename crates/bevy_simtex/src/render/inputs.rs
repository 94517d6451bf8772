//! Bevy's GPU images, as textures that simtex can read.

use std::collections::HashSet;

use bevy::ecs::system::StaticSystemParam;
use bevy::image::ImageSampler;
use bevy::prelude::*;
use bevy::render::render_asset::{ExtractedAssets, RenderAsset, RenderAssets};
use bevy::render::render_resource::{DefaultImageSamplerDescriptor, TextureUsages};
use bevy::render::texture::GpuImage;
use simtex::{HostTexture, Sampler};

use crate::image::sampler;

/// On the mirror of an [`InputImage`](crate::InputImage), and for each image of a [`SimInputs`](crate::SimInputs).
#[derive(Component, PartialEq)]
#[require(HostTexture)]
pub(super) struct Source {
    image: AssetId<Image>,
    sampler: Sampler,
}

impl Source {
    pub fn new(image: AssetId<Image>, main: &World, render: &World) -> Self {
        let sampler = match main.resource::<Assets<Image>>().get(image).map(|asset| &asset.sampler) {
            Some(ImageSampler::Descriptor(own)) => Some(own),
            _ => render.get_resource::<DefaultImageSamplerDescriptor>().map(|default| &default.0),
        };
        Self { image, sampler: sampler.map(sampler::from_bevy).unwrap_or_default() }
    }
}

pub(super) fn bind_inputs(
    mut inputs: Query<(&Source, &mut HostTexture)>,
    mut arrivals: ResMut<ExtractedAssets<GpuImage>>,
    mut images: ResMut<RenderAssets<GpuImage>>,
    mut upload: StaticSystemParam<<GpuImage as RenderAsset>::Param>,
) {
    // Bevy uploads images side by side with preparing materials, and the simulation must lie between the two.
    // So the images that it reads are uploaded here, ahead of the others.
    let mut uploaded_now = HashSet::new();
    if !arrivals.extracted.is_empty() {
        let read: HashSet<_> = inputs.iter().map(|(source, _)| source.image).collect();
        for (id, image) in arrivals.extracted.extract_if(.., |(id, _)| read.contains(id)) {
            uploaded_now.insert(id);
            match GpuImage::prepare_asset(image, id, &mut upload, images.get(id)) {
                Ok(uploaded) => _ = images.insert(id, uploaded),
                Err(error) => error!("cannot upload the input image {id}: {error}"),
            }
        }
    }
    for (source, mut host) in &mut inputs {
        let wanted = images.get(source.image).map(|image| wrap(image).with_sampler(source.sampler));
        host.set_if_neq(wanted.unwrap_or_default());
        // Bevy writes new data into the same texture.
        if uploaded_now.contains(&source.image) {
            host.set_changed();
        }
    }
}

fn wrap(image: &GpuImage) -> HostTexture {
    let host = HostTexture::new((*image.texture).clone());
    // An image that came with data, and that no pass can write, changes only with its asset.
    let is_drawn =
        image.texture.usage().intersects(TextureUsages::RENDER_ATTACHMENT | TextureUsages::STORAGE_BINDING);
    let host = if image.had_data && !is_drawn { host.still() } else { host };
    match image.texture_view_descriptor.as_ref().and_then(|view| view.dimension) {
        Some(dimension) => host.with_dimension(dimension),
        None => host,
    }
}
