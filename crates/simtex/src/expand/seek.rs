//! Takes an instance's part of a saved state, and moves an instance to one.

use std::collections::BTreeMap;

use bevy_ecs::prelude::*;
use serde::{Deserialize, Serialize};
use simtex_shader::Value;

use super::evaluate::Results;
use super::expansion::Expansion;
use super::state::{Given, State};
use super::timeline::Playhead;
use super::tree::{ROOT, Target};
use super::{SceneInstance, measure, write};
use crate::scene::blueprint::Blueprint;
use crate::settings::Time;

/// What a state holds of a scene that has params, formulas or effects, beyond its frame.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct SavedScene {
    /// The instance's `time`.
    seconds: f64,
    /// The values that the host has given the instance.
    params: BTreeMap<String, Value>,
    /// Those that it has given the scene.
    starting_params: BTreeMap<String, Value>,
    /// When each effect that a reload has added began.
    late_starts: BTreeMap<String, Time>,
}

impl SavedScene {
    /// `None` for a plain scene, whose frame says all.
    pub fn of(instance: &SceneInstance) -> Option<Self> {
        let State { tree, given, playhead, .. } = &instance.expansion.state;
        (!tree.template(ROOT).is_plain()).then(|| Self {
            seconds: playhead.now.seconds,
            params: given.params.clone(),
            starting_params: given.starting.clone(),
            late_starts: playhead.late_starts.clone(),
        })
    }

    pub fn is_valid(&self) -> bool {
        let mut times = self.late_starts.values().map(|start| start.seconds).chain([self.seconds]);
        times.all(|seconds| (0.0..f64::INFINITY).contains(&seconds))
    }
}

/// An instance as it would be in a saved state. Nothing has changed until it is [made so](Self::finish).
pub(crate) struct Seek {
    root: Entity,
    expansion: Expansion,
}

impl Seek {
    /// `time` has the instance's next frame, and its seconds in case `saved` does not.
    pub fn begin(world: &mut World, root: Entity, time: Time, saved: Option<&SavedScene>) -> Option<Self> {
        let SceneInstance { scene, expansion: old, .. } = world.get(root)?;
        let SavedScene { seconds, params, starting_params: mut starting, late_starts } =
            saved.cloned().unwrap_or_else(|| SavedScene { seconds: time.seconds, ..SavedScene::default() });
        starting.extend(scene.values.clone());
        let mut given =
            Given { starting, params, overruled: BTreeMap::new(), inputs: old.state.given.inputs.clone() };
        scene.drop_misfits(&mut given);
        let playhead = Playhead::new(&scene.tree, Time { seconds, ..time }, late_starts);
        let state = State::new(scene.tree.clone(), old.state.entities.clone(), given, playhead);
        let mut results = Results::default();
        results.outside.clone_from(&old.results.outside);
        let mut expansion = Expansion::new(state, results, old.capabilities().cloned());
        measure::settle(world, &mut expansion, |_| true);
        Some(Self { root, expansion })
    }

    /// The texture of this name as it would be, if its size or format could differ from what it has now.
    pub fn texture(&self, name: &str) -> Option<&Blueprint> {
        let Target::Node(node) = self.expansion.state.tree.find(ROOT, name)? else { return None };
        self.expansion.results.texture(node)
    }

    /// What the commands in between would set, and what follows from params and time, becomes as it was or will be
    /// by then. No other setting is touched.
    pub fn finish(self, world: &mut World) {
        let Self { root, mut expansion } = self;
        let Some(instance) = world.get::<SceneInstance>(root) else { return };
        let (before, after) =
            (&instance.expansion.state.commands.settings, &expansion.state.commands.settings);
        let mut differing = BTreeMap::<_, Vec<_>>::new();
        for (these, others) in [(before, after), (after, before)] {
            for (node, commands) in these {
                let differs =
                    |(setting, cue): &(_, _)| others.get(node).and_then(|it| it.get(*setting)) != Some(*cue);
                differing
                    .entry(*node)
                    .or_default()
                    .extend(commands.iter().filter(differs).map(|(it, _)| it.clone()));
            }
        }
        expansion.take_edits().into_iter().for_each(|(entity, edit)| write::edit(world, entity, edit));
        for (node, settings) in differing {
            if let (Some(wanted), Ok(mut entity)) =
                (expansion.blueprint(node), world.get_entity_mut(expansion.state.entities[node]))
            {
                settings.iter().for_each(|setting| _ = write::restore(&mut entity, setting, &wanted));
            }
        }
        if let Some(mut instance) = world.get_mut::<SceneInstance>(root) {
            instance.bypass_change_detection().expansion = expansion;
        }
    }
}

impl SceneInstance {
    /// Some of its textures wait for the layout of an input.
    pub(crate) fn is_measuring(&self) -> bool {
        self.expansion.results.outside.values().any(Option::is_none)
    }
}
