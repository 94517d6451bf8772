//! Bevy's GPU images, as textures that simtex can read.

use std::collections::HashSet;

use bevy::ecs::system::StaticSystemParam;
use bevy::prelude::*;
use bevy::render::render_asset::{ExtractedAssets, RenderAsset, RenderAssets};
use bevy::render::texture::GpuImage;
use simtex::{HostTexture, Sampler};

/// On the mirror of an [`InputImage`](crate::InputImage).
#[derive(Component, PartialEq)]
#[require(HostTexture)]
pub(super) struct Source {
    pub image: AssetId<Image>,
    pub sampler: Sampler,
}

pub(super) fn bind_inputs(
    mut inputs: Query<(&Source, &mut HostTexture)>,
    mut arrivals: ResMut<ExtractedAssets<GpuImage>>,
    mut images: ResMut<RenderAssets<GpuImage>>,
    mut upload: StaticSystemParam<<GpuImage as RenderAsset>::Param>,
) {
    // Bevy uploads images side by side with preparing materials, and the simulation must lie between the two.
    // So the images that it reads are uploaded here, ahead of the others.
    if !arrivals.extracted.is_empty() {
        let read: HashSet<_> = inputs.iter().map(|(source, _)| source.image).collect();
        for (id, image) in arrivals.extracted.extract_if(.., |(id, _)| read.contains(id)) {
            match GpuImage::prepare_asset(image, id, &mut upload, images.get(id)) {
                Ok(uploaded) => _ = images.insert(id, uploaded),
                Err(error) => error!("cannot upload the input image {id}: {error}"),
            }
        }
    }
    for (source, mut host) in &mut inputs {
        let wanted = images.get(source.image).map(|image| wrap(image).with_sampler(source.sampler));
        host.set_if_neq(wanted.unwrap_or_default());
    }
}

fn wrap(image: &GpuImage) -> HostTexture {
    let host = HostTexture::new((*image.texture).clone());
    match image.texture_view_descriptor.as_ref().and_then(|view| view.dimension) {
        Some(dimension) => host.with_dimension(dimension),
        None => host,
    }
}
