//! The textures and groups that make up the state of one entity.

use bevy_ecs::prelude::*;

use super::Shape;
use crate::expand::SceneInstance;
use crate::settings::{SimBuffer, SimGroup, SimMaterial, texture_or_row};

/// Each with the name that it has in a state: its name in a scene, and otherwise the way to it from `entity`.
pub(super) fn parts_of(world: &World, entity: Entity) -> Option<Vec<(String, Entity)>> {
    let mut parts = Vec::new();
    if let Some(instance) = world.get::<SceneInstance>(entity) {
        parts.extend(instance.all().map(|(name, part)| (name.to_owned(), part)));
    } else if let Some(group) = world.get::<SimGroup>(entity) {
        parts.push((String::new(), entity));
        for (index, &member) in group.textures.iter().enumerate() {
            add_texture(world, index.to_string(), member, &mut parts);
        }
    } else {
        texture_or_row(world, entity)?;
        add_texture(world, String::new(), entity, &mut parts);
    }
    Some(parts)
}

/// A texture's passes read its outputs, so they go with it.
fn add_texture(world: &World, name: String, texture: Entity, parts: &mut Vec<(String, Entity)>) {
    let outputs = world.get::<SimMaterial>(texture).into_iter().flat_map(|material| &material.outputs);
    parts.push((name.clone(), texture));
    parts.extend(outputs.map(|(output, &entity)| (format!("{name}.{output}"), entity)));
}

pub(super) fn shape_of(world: &World, part: Entity) -> Option<Shape> {
    texture_or_row(world, part).map(|texture| Shape::new(&texture, world.get::<SimBuffer>(part).is_some()))
}
