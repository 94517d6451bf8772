//! From the main world to the render world: settings are copied when they change, and requests are moved.

use std::collections::HashMap;

use bevy::ecs::change_detection::Tick;
use bevy::ecs::component::Mutable;
use bevy::ecs::entity::{EntityHashMap, EntityHashSet};
use bevy::image::ImageSampler;
use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::DefaultImageSamplerDescriptor;
use bevy::render::texture::GpuImage;
use simtex::{
    Clock, DeclaredAt, Emitters, HostTexture, Initialization, Input, Options, Output, Requests, SimMaterial,
    SimTexture, Stats, Status, Updates, Zones,
};

use super::inputs::Source;
use super::mirrors::{Mirrors, put};
use super::outputs::Target;
use crate::image::sampler;
use crate::{InputImage, SimImage};

/// Each texture, and the image that shows it.
type Textures = Vec<(Entity, Option<AssetId<Image>>)>;
/// Each input, and its image.
type Inputs = Vec<(Entity, AssetId<Image>)>;

pub(super) fn extract(main: &mut World, render: &mut World, mirrors: &mut Mirrors) {
    copy_resources(main, render);
    let (mut textures, inputs) = main.run_system_cached(list).unwrap_or_default();
    let aliases = settle_images(&mut textures, &inputs);
    let remaps = aliases != mirrors.aliases;
    mirrors.aliases = aliases;
    let now = main.increment_change_tick();
    let since = std::mem::replace(&mut mirrors.extracted, now);

    for (original, image) in textures {
        let mirror = mirrors.get_or_spawn(original, render);
        Pair { main, render, mirrors, original, mirror, since, now, remaps }.texture(image);
    }
    for (original, image) in inputs {
        let mirror = mirrors.get_or_spawn(original, render);
        Pair { main, render, mirrors, original, mirror, since, now, remaps }.input(image);
    }
    despawn_orphans(main, render, mirrors);
    for (original, mirror) in mirrors.iter().collect::<Vec<_>>() {
        let mut pair = Pair { main, render, mirrors, original, mirror, since, now, remaps };
        pair.copy_name();
        pair.drop_former_roles();
    }
}

/// The mirror of a despawned entity stays, empty, while a setting names it. Thus the error about it keeps its
/// words, and is reported once.
fn despawn_orphans(main: &mut World, render: &mut World, mirrors: &mut Mirrors) {
    if mirrors.iter().any(|(original, _)| main.get_entity(original).is_err()) {
        let read = main.run_system_cached(list_read).unwrap_or_default();
        mirrors.retain(render, |original| main.get_entity(original).is_ok() || read.contains(&original));
    }
}

fn list_read(materials: Query<&SimMaterial>, inits: Query<&Initialization>) -> EntityHashSet {
    let of_materials = materials.iter().flat_map(|material| material.inputs.values());
    of_materials.chain(inits.iter().flat_map(Initialization::inputs)).filter_map(Input::entity).collect()
}

fn list(
    textures: Query<(Entity, Option<&SimImage>), With<SimTexture>>,
    inputs: Query<(Entity, &InputImage), Without<SimTexture>>,
) -> (Textures, Inputs) {
    (
        textures.iter().map(|(entity, image)| (entity, image.and_then(SimImage::target))).collect(),
        inputs.iter().map(|(entity, image)| (entity, image.id())).collect(),
    )
}

fn copy_resources(main: &World, render: &mut World) {
    if let Some(options) = main.get_resource::<Options>() {
        render.resource_mut::<Options>().set_if_neq(options.clone());
    }
    if let Some(wanted) = main.get_resource::<Clock>() {
        let mut clock = render.resource_mut::<Clock>();
        (clock.delta, clock.paused) = (wanted.delta, wanted.paused);
    }
}

/// Leaves each image to one texture, and returns the inputs that read such an image, each with that texture.
///
/// Reading the texture itself puts the reader after it, and makes a cycle an error rather than a GPU fault.
fn settle_images(textures: &mut Textures, inputs: &Inputs) -> EntityHashMap<Entity> {
    let mut owners = HashMap::new();
    for (texture, image) in textures {
        if image.take_if(|image| *owners.entry(*image).or_insert(*texture) != *texture).is_some() {
            error_once!(
                "two textures have the same `SimImage`, and only one shows; give each its own handle"
            );
        }
    }
    inputs.iter().filter_map(|(input, image)| Some((*input, *owners.get(image)?))).collect()
}

/// An entity of the main world, and its mirror.
struct Pair<'a> {
    main: &'a mut World,
    render: &'a mut World,
    mirrors: &'a mut Mirrors,
    original: Entity,
    mirror: Entity,
    since: Tick,
    now: Tick,
    /// Entities map differently now, so settings that have not changed must be copied too.
    remaps: bool,
}

impl Pair<'_> {
    fn texture(&mut self, image: Option<AssetId<Image>>) {
        self.copy::<DeclaredAt>(|| None);
        self.copy::<Initialization>(|| Some(default()));
        self.copy::<Updates>(|| Some(default()));
        self.copy::<SimMaterial>(|| None);
        self.copy::<Zones>(|| Some(default()));
        self.copy::<Emitters>(|| Some(default()));
        // Last, or the defaults of the components that it requires would pass for copies.
        self.copy::<SimTexture>(|| None);
        self.move_requests();
        self.show_as(image);
    }

    fn input(&mut self, image: AssetId<Image>) {
        let asset = self.main.resource::<Assets<Image>>().get(image);
        let sampler = match asset.map(|asset| &asset.sampler) {
            Some(ImageSampler::Descriptor(own)) => Some(own),
            _ => self.render.get_resource::<DefaultImageSamplerDescriptor>().map(|default| &default.0),
        };
        let sampler = sampler.map(sampler::from_bevy).unwrap_or_default();
        put(self.render, self.mirror, Source { image, sampler });
    }

    fn drop_former_roles(&mut self) {
        let Ok(mut mirror) = self.render.get_entity_mut(self.mirror) else { return };
        let is_texture = self.main.get::<SimTexture>(self.original).is_some();
        if mirror.contains::<Source>() && (is_texture || self.main.get::<InputImage>(self.original).is_none())
        {
            mirror.remove::<(Source, HostTexture)>();
        }
        if mirror.contains::<SimTexture>() && !is_texture {
            mirror.remove_with_requires::<(SimTexture, SimMaterial, Target)>();
            if let Ok(mut original) = self.main.get_entity_mut(self.original) {
                original.remove::<(Status, Stats)>();
            }
        }
    }

    /// `absent` is what the mirror gets if the original has no such component.
    fn copy<C>(&mut self, absent: impl FnOnce() -> Option<C>)
    where
        C: Component<Mutability = Mutable> + Clone + PartialEq,
    {
        let Ok(original) = self.main.get_entity(self.original) else { return };
        let is_there = self.render.get::<C>(self.mirror).is_some();
        let is_changed =
            original.get_change_ticks::<C>().is_none_or(|at| at.is_changed(self.since, self.now));
        if is_there && !is_changed && !self.remaps {
            return;
        }
        match original.get::<C>().cloned().or_else(absent) {
            Some(mut component) => {
                Component::map_entities(&mut component, &mut self.mirrors.render_mapper(self.render));
                put(self.render, self.mirror, component);
            }
            None if is_there => _ = self.render.entity_mut(self.mirror).remove::<C>(),
            None => {}
        }
    }

    /// Errors call an entity without a name by its id, which must be the one that the game knows.
    fn copy_name(&mut self) {
        if self.main.get::<Name>(self.original).is_some() {
            self.copy::<Name>(|| None);
        } else if self.render.get::<Name>(self.mirror).is_none() {
            put(self.render, self.mirror, Name::new(self.original.to_string()));
        }
    }

    fn move_requests(&mut self) {
        let asked = self.main.get_mut::<Requests>(self.original).filter(|asked| !asked.is_empty());
        let Some(mut asked) = asked.map(|mut asked| std::mem::take(asked.bypass_change_detection())) else {
            return;
        };
        Component::map_entities(&mut asked, &mut self.mirrors.render_mapper(self.render));
        if let Some(mut waiting) = self.render.get_mut::<Requests>(self.mirror) {
            waiting.append(asked);
        }
    }

    fn show_as(&mut self, image: Option<AssetId<Image>>) {
        let former = self.render.get::<Target>(self.mirror).map(|target| target.0);
        if former == image {
            return;
        }
        // The texture goes on drawing to that buffer, so the image that it leaves cannot keep it.
        if let Some(former) = former {
            self.render.resource_mut::<RenderAssets<GpuImage>>().remove(former);
        }
        match image {
            Some(image) => put(self.render, self.mirror, Target(image)),
            None => _ = self.render.entity_mut(self.mirror).remove::<(Target, Output)>(),
        }
    }
}
