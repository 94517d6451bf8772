//! Moves an instance to another frame of its timeline.

use std::collections::BTreeMap;

use bevy_ecs::prelude::*;

use super::SceneInstance;
use super::instance::Blueprint;
use super::names::Spawned;
use super::timeline::Action;
use crate::settings::{Initialization, SimMaterial, Zones};

impl SceneInstance {
    /// Makes `frame` the next one. What the commands in between would set is as it was, or will be, by then.
    /// No other setting is touched.
    pub(crate) fn seek(world: &mut World, root: Entity, frame: u64) {
        let Some(mut instance) = world.get_mut::<Self>(root) else { return };
        let instance = instance.bypass_change_detection();
        let (timeline, entities) = (instance.timeline.clone(), instance.entities.clone());
        let played = timeline.partition_point(|cue| cue.frame < frame);
        let between = played.min(instance.played)..played.max(instance.played);
        (instance.frame, instance.played) = (frame, played);

        let mut wanted = instance.textures.clone();
        for cue in &timeline[..played] {
            wanted.get_mut(cue.texture).into_iter().for_each(|texture| texture.replay(&cue.action));
        }
        wanted.iter_mut().for_each(|texture| texture.map_entities(&mut Spawned(&entities)));
        for cue in &timeline[between] {
            if let (Some(wanted), Ok(texture)) =
                (wanted.get(cue.texture), world.get_entity_mut(entities[cue.texture]))
            {
                restore(texture, &cue.action, wanted);
            }
        }
    }
}

/// Gives what `action` sets the value that it has in `wanted`.
fn restore(mut texture: EntityWorldMut, action: &Action, wanted: &Blueprint) -> Option<()> {
    match action {
        Action::SetParam(name, _) => {
            copy_entry(
                name,
                &wanted.material.as_ref()?.params,
                &mut texture.get_mut::<SimMaterial>()?.params,
            );
        }
        Action::SetInput(name, _) => {
            copy_entry(
                name,
                &wanted.material.as_ref()?.inputs,
                &mut texture.get_mut::<SimMaterial>()?.inputs,
            );
        }
        Action::SetInitParam(name, _) => {
            let mut init = texture.get_mut::<Initialization>()?;
            copy_entry(
                name,
                &wanted.initialization.material.as_ref()?.params,
                &mut init.material.as_mut()?.params,
            );
        }
        Action::SetZones(_) => texture.get_mut::<Zones>()?.list.clone_from(&wanted.zones.list),
        _ => {}
    }
    Some(())
}

fn copy_entry<T: Clone>(name: &str, from: &BTreeMap<String, T>, to: &mut BTreeMap<String, T>) {
    match from.get(name) {
        Some(value) => to.insert(name.to_owned(), value.clone()),
        None => to.remove(name),
    };
}
