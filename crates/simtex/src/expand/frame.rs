//! The system that brings every instance up to date before a frame.

use bevy_ecs::prelude::*;
use bevy_ecs::system::SystemState;

use super::expansion::Expansion;
use super::{SceneInstance, measure, write};
use crate::assets::Library;
use crate::report::{Error, Warning};
use crate::settings::{Clock, Pauses};

/// Instances may follow each other's textures, in any order. So many links of such a chain settle in one frame.
const MAX_PASSES: usize = 32;

type Instances<'w, 's> =
    (Res<'w, Clock>, Query<'w, 's, (Entity, &'static mut SceneInstance)>, Pauses<'w, 's>);

/// Plays each [`SceneInstance`]'s timeline for its next frame, and writes what follows from its params, its inputs
/// and its time into the settings of its textures.
///
/// It runs before each frame. The timeline and the time rest while the [`Clock`] or the instance is paused. A
/// texture that has been despawned is passed over.
pub fn play_timelines(world: &mut World, state: &mut SystemState<Instances>) {
    let _span = tracing::info_span!("simtex expand").entered();
    let Ok((clock, mut instances, pauses)) = state.get_mut(world) else { return };
    let mut busy = Vec::new();
    for (root, mut instance) in &mut instances {
        // Counting is no change: to a host, `Changed<SceneInstance>` means spawned or reloaded.
        let expansion = &mut instance.bypass_change_detection().expansion;
        if clock.is_running() && !pauses.contains(root) {
            expansion.advance(clock.delta);
        }
        busy.extend(expansion.has_work().then_some(root));
    }
    for _ in 0..MAX_PASSES {
        if busy.iter().filter(|&&root| update(world, root) == Some(true)).count() == 0 {
            break;
        }
    }
    busy.into_iter().for_each(|root| _ = report(world, root));
}

/// Acts on a root's instance, without marking it as changed.
fn with<T>(world: &mut World, root: Entity, act: impl FnOnce(&mut SceneInstance) -> T) -> Option<T> {
    Some(act(world.get_mut::<SceneInstance>(root)?.bypass_change_detection()))
}

/// Whether anything had to be worked out.
fn update(world: &mut World, root: Entity) -> Option<bool> {
    let revision = world.get_resource::<Library>().map(Library::revision);
    let mut files_have_changed = with(world, root, |it| it.note_revision(revision))?;
    let mut has_settled = with(world, root, |it| it.expansion.settle())?;
    // What is measured may lead to further inputs.
    loop {
        for input in
            with(world, root, |it| measure::pending(&it.expansion, std::mem::take(&mut files_have_changed)))?
        {
            if let Some(layout) = measure::layout(world, &input) {
                with(world, root, |it| it.expansion.measured(&input, layout))?;
            }
        }
        if !with(world, root, |it| it.expansion.settle())? {
            break;
        }
        has_settled = true;
    }
    loop {
        let edits = with(world, root, |it| it.expansion.take_edits())?;
        if edits.is_empty() {
            return Some(has_settled);
        }
        edits.into_iter().for_each(|(entity, edit)| write::edit(world, entity, edit));
    }
}

fn report(world: &mut World, root: Entity) -> Option<()> {
    let (errors, warnings) = with(world, root, |it| {
        let Expansion { state, failures, warnings, .. } = &mut it.expansion;
        let errors: Vec<_> =
            failures.take_news().iter().flat_map(|failure| failure.errors(&state.tree)).collect();
        (errors, std::mem::take(warnings))
    })?;
    if !errors.is_empty() {
        world.get_resource_mut::<Messages<Error>>()?.write_batch(errors);
    }
    if !warnings.is_empty() {
        world.get_resource_mut::<Messages<Warning>>()?.write_batch(warnings);
    }
    Some(())
}
