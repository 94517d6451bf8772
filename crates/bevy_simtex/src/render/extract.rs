//! From the main world to the render world: finds the entities that need a mirror, and retires the others'.

use std::collections::HashMap;

use bevy::ecs::entity::{EntityHashMap, EntityHashSet};
use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use simtex::{Clock, Initialization, Input, Options, Requests, SimBuffer, SimGroup, SimMaterial, SimTexture};

use super::inputs::Source;
use super::mirrors::{Mirrors, put};
use super::outputs::Target;
use super::pair::{Extraction, Pair};
use crate::clock::Pause;
use crate::reads::LastRequests;
use crate::{InputImage, SimImage, SimShaderBuffer};

/// Each texture and buffer, and the asset that shows it.
type Resources = Vec<(Entity, Option<Target>)>;
/// Each input, and its image.
type Inputs = Vec<(Entity, AssetId<Image>)>;
/// The texture or buffer that each asset shows.
pub(super) type Owners = HashMap<Target, Entity>;

/// The runtime refuses an entity that is both.
type IsBuffer = (With<SimBuffer>, Without<SimTexture>);

pub(super) fn extract(main: &mut World, render: &mut World, mirrors: &mut Mirrors) {
    copy_resources(main, render);
    let (mut resources, groups, inputs) = main.run_system_cached(list).unwrap_or_default();
    let owners = settle_targets(&mut resources);
    // Reading the texture itself puts the reader after it, and makes a cycle an error rather than a GPU fault.
    let aliases: EntityHashMap<_> = inputs
        .iter()
        .filter_map(|(input, image)| Some((*input, *owners.get(&Target::Image(*image))?)))
        .collect();
    let now = main.increment_change_tick();
    let mut extraction = Extraction {
        since: std::mem::replace(&mut mirrors.extracted, now),
        now,
        remaps: aliases != mirrors.aliases,
        were_enabled: std::mem::replace(
            &mut mirrors.enabled,
            resources.iter().map(|&(entity, _)| entity).chain(groups.iter().copied()).collect(),
        ),
        former_images: std::mem::take(&mut mirrors.images),
        owners,
    };
    mirrors.aliases = aliases;

    for (original, target) in resources {
        Pair::new(original, main, render, mirrors, &mut extraction).resource(target);
    }
    for original in groups {
        Pair::new(original, main, render, mirrors, &mut extraction).group();
    }
    for (original, image) in inputs {
        let mirror = mirrors.get_or_spawn(original, render);
        let source = Source::new(image, main, render);
        put(render, mirror, source);
    }
    take_last_requests(main, render, mirrors);
    despawn_orphans(main, render, mirrors);
    for (original, _) in mirrors.iter().collect::<Vec<_>>() {
        Pair::new(original, main, render, mirrors, &mut extraction).settle_role();
    }
    if mirrors.lingering.is_empty() {
        extraction.former_images.into_values().for_each(|entity| _ = render.try_despawn(entity));
    } else {
        mirrors.images.extend(extraction.former_images);
    }
}

/// Whatever was despawned along with a texture that is still to be read stays too, since it may be an input.
fn take_last_requests(main: &mut World, render: &mut World, mirrors: &mut Mirrors) {
    let (last, lingered) =
        (std::mem::take(&mut main.resource_mut::<LastRequests>().0), std::mem::take(&mut mirrors.lingering));
    if last.is_empty() {
        return;
    }
    last.into_iter().for_each(|(original, asked)| mirrors.ask(original, asked, render));
    let has_role =
        |mirror| render.get::<Requests>(mirror).is_some() || render.get::<Source>(mirror).is_some();
    mirrors.lingering = (mirrors.iter())
        .filter(|&(original, mirror)| main.get_entity(original).is_err() && has_role(mirror))
        .map(|(original, _)| original)
        .filter(|original| !lingered.contains(original))
        .collect();
}

/// The mirror of a despawned entity stays, empty, while a setting names it. Thus the error about it keeps its
/// words, and is reported once.
fn despawn_orphans(main: &mut World, render: &mut World, mirrors: &mut Mirrors) {
    if mirrors.iter().any(|(original, _)| main.get_entity(original).is_err()) {
        let mut kept = main.run_system_cached(list_named).unwrap_or_default();
        kept.extend(&mirrors.lingering);
        mirrors.retain(render, |original| main.get_entity(original).is_ok() || kept.contains(&original));
    }
}

fn list_named(
    materials: Query<&SimMaterial, Allow<Disabled>>,
    inits: Query<&Initialization, Allow<Disabled>>,
    groups: Query<&SimGroup, Allow<Disabled>>,
) -> EntityHashSet {
    let of_materials =
        materials.iter().flat_map(|material| material.inputs.values().chain(material.counts.values()));
    let inputs = of_materials.chain(inits.iter().flat_map(Initialization::inputs)).filter_map(Input::entity);
    let outputs = materials.iter().flat_map(|material| material.outputs.values());
    inputs.chain(outputs.chain(groups.iter().flat_map(|group| &group.textures)).copied()).collect()
}

fn list(
    textures: Query<(Entity, Option<&SimImage>), With<SimTexture>>,
    buffers: Query<(Entity, Option<&SimShaderBuffer>), IsBuffer>,
    groups: Query<Entity, With<SimGroup>>,
    inputs: Query<(Entity, &InputImage), Without<SimTexture>>,
) -> (Resources, Vec<Entity>, Inputs) {
    let textures =
        textures.iter().map(|(entity, image)| (entity, image.and_then(SimImage::target).map(Target::Image)));
    let buffers = buffers
        .iter()
        .map(|(entity, handle)| (entity, handle.and_then(SimShaderBuffer::target).map(Target::Buffer)));
    (
        textures.chain(buffers).collect(),
        groups.iter().collect(),
        inputs.iter().map(|(entity, image)| (entity, image.id())).collect(),
    )
}

fn copy_resources(main: &World, render: &mut World) {
    if let Some(options) = main.get_resource::<Options>() {
        render.resource_mut::<Options>().set_if_neq(options.clone());
    }
    if let Some(wanted) = main.get_resource::<Clock>() {
        let mut clock = render.resource_mut::<Clock>();
        (clock.delta, clock.paused) = (wanted.delta, wanted.paused || main.resource::<Pause>().is_in_force);
    }
}

/// Leaves each asset to one texture or buffer.
fn settle_targets(resources: &mut Resources) -> Owners {
    let mut owners = Owners::new();
    for (entity, target) in resources {
        match target.take_if(|target| *owners.entry(*target).or_insert(*entity) != *entity) {
            Some(Target::Image(_)) => {
                error_once!(
                    "two textures have the same `SimImage`, and only one shows; give each its own handle"
                );
            }
            Some(Target::Buffer(_)) => {
                error_once!(
                    "two buffers have the same `SimShaderBuffer`, and only one shows; give each its own handle"
                );
            }
            None => {}
        }
    }
    owners
}
