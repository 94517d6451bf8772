//! A tint over the parts of a texture that its updates draw. The rest sleeps.

use egui::{Mesh, Painter, Rect, vec2};
use simtex::SimMaterial;
use simtex::bevy_ecs::prelude::*;
use simtex::inspect::Awake;
use simtex_live::Texture;

use super::theme;
use crate::viewer::live::Live;

/// Watches this texture and no other, since watching can cost a readback in each frame.
pub fn watch(live: &mut Live, texture: Option<&Texture>) {
    let wanted = texture.map(|texture| drawer(live, texture));
    let world = live.simulation.world_mut();
    let watched: Vec<Entity> = world.query_filtered::<Entity, With<Awake>>().iter(world).collect();
    for entity in watched.into_iter().filter(|&entity| Some(entity) != wanted) {
        world.entity_mut(entity).remove::<Awake>();
    }
    if let Some(mut entity) = wanted.and_then(|entity| world.get_entity_mut(entity).ok()) {
        entity.insert_if_new(Awake::default());
    }
}

pub fn tint(painter: &Painter, picture: Rect, live: &Live, texture: &Texture) {
    let Some(awake) = live.world().get::<Awake>(drawer(live, texture)) else { return };
    let extent = texture.settings.size.extent().as_vec3();
    let point = |x: u32, y: u32| picture.lerp_inside(vec2(x as f32 / extent.x, y as f32 / extent.y));
    // A mesh has no feathered edges, which would show as seams between tiles.
    let mut mesh = Mesh::default();
    for &[left, top, right, bottom] in &awake.areas {
        mesh.add_colored_rect(Rect::from_min_max(point(left, top), point(right, bottom)), theme::AWAKE);
    }
    painter.add(mesh);
}

/// The texture whose passes draw this one: itself, unless it is an output.
pub fn drawer(live: &Live, texture: &Texture) -> Entity {
    let writes = |&writer: &Entity| {
        let material = live.world().get::<SimMaterial>(writer);
        material.is_some_and(|material| material.outputs.values().any(|&output| output == texture.entity))
    };
    live.textures.iter().map(|other| other.entity).find(writes).unwrap_or(texture.entity)
}
