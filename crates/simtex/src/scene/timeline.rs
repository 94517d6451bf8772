//! What a script would ask for, frame by frame, and the system that asks for it.

use bevy_ecs::entity::{EntityMapper, MapEntities};
use bevy_ecs::entity_disabling::Disabled;
use bevy_ecs::prelude::*;
use glam::IVec2;
use simtex_shader::Value;

use super::SceneInstance;
use super::names::Spawned;
use crate::settings::{
    Clock, Initialization, Input, Pauses, Requests, SimMaterial, TextureCopy, Zone, Zones,
};

/// One command of a timeline.
#[derive(Debug, PartialEq)]
pub(super) struct Cue {
    /// The instance's frame that it comes before.
    pub(super) frame: u64,
    /// The index of the texture or group that it is for.
    pub(super) texture: usize,
    pub(super) action: Action,
}

#[derive(Debug, PartialEq)]
pub(super) enum Action {
    Initialize,
    Update(u32),
    SetParam(String, Value),
    SetInitParam(String, Value),
    SetInput(String, Input),
    SetZones(Vec<Zone>),
    Stamp(Zone),
    GenerateMips,
    Copy(TextureCopy),
    CopyAll(Entity),
    Scroll(IVec2),
}

type Settings<'a> = (&'a mut Requests, &'a mut Zones, &'a mut Initialization, Option<&'a mut SimMaterial>);

/// Applies what each [`SceneInstance`]'s timeline holds for its next frame, and counts that frame.
///
/// It runs before each frame, and rests while the [`Clock`] or the instance is paused. A command for
/// a texture that has been despawned is passed over.
pub fn play_timelines(
    clock: Res<Clock>,
    mut instances: Query<(Entity, &mut SceneInstance)>,
    pauses: Pauses,
    mut textures: Query<Settings, Allow<Disabled>>,
    mut groups: Query<&mut Requests, (Without<Zones>, Allow<Disabled>)>,
) {
    if !clock.is_running() {
        return;
    }
    for (_, mut instance) in instances.iter_mut().filter(|(root, _)| !pauses.contains(*root)) {
        // Counting is no change: to a host, `Changed<SceneInstance>` means spawned or reloaded.
        let (cues, entities) = instance.bypass_change_detection().advance();
        for cue in cues {
            match (groups.get_mut(entities[cue.texture]), &cue.action) {
                (Ok(mut group), Action::Initialize) => group.initialize(),
                (Ok(mut group), Action::Update(rounds)) => group.update(*rounds),
                (Ok(mut group), Action::Scroll(by)) => group.scroll(*by),
                _ => {}
            }
            let Ok((mut requests, mut zones, mut init, material)) = textures.get_mut(entities[cue.texture])
            else {
                continue;
            };
            match &cue.action {
                Action::Initialize => requests.initialize(),
                Action::Update(count) => requests.update(*count),
                Action::SetParam(name, value) => {
                    if let Some(mut material) = material {
                        material.set_param(name, value.clone());
                    }
                }
                Action::SetInitParam(name, value) => {
                    if let Some(material) = &mut init.material {
                        material.set_param(name, value.clone());
                    }
                }
                Action::SetInput(name, input) => {
                    if let Some(mut material) = material {
                        let mut input = input.clone();
                        input.map_entities(&mut Spawned(entities));
                        material.set_input(name, input);
                    }
                }
                Action::SetZones(list) => zones.list.clone_from(list),
                Action::Stamp(zone) => requests.stamp(zone.clone()),
                Action::GenerateMips => requests.generate_mips(),
                Action::CopyAll(source) => requests.copy_all(Spawned(entities).get_mapped(*source)),
                Action::Scroll(by) => requests.scroll(*by),
                Action::Copy(copy) => {
                    requests.copy(TextureCopy { source: Spawned(entities).get_mapped(copy.source), ..*copy });
                }
            }
        }
    }
}
