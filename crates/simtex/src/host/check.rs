//! Finds a scene's errors by running it without a GPU.

use std::collections::HashSet;
use std::time::Duration;

use bevy_ecs::prelude::*;
use bevy_platform::time::Instant;

use crate::assets::{Files, Library};
use crate::host::Simulation;
use crate::prepare::{Prepared, Role};
use crate::report::{Error, Health, Labels, Repeats};
use crate::scene::{Scene, SceneInstance};
use crate::settings::{Clock, Initialization, SimMaterial};

const PATIENCE: Duration = Duration::from_secs(60);

/// What [`Scene::check`] found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// Errors that would stop a texture or drop a request.
    pub errors: Vec<Error>,
    /// Things that work, but may not be meant: each [`Warning`](crate::Warning), and params that are left at zero.
    pub warnings: Vec<String>,
}

impl Scene {
    /// Opens the scene's shaders and images, and tries its first frame and each entry of its timeline.
    ///
    /// It needs no GPU, and so assumes a capable one.
    pub fn check(&self) -> Checked {
        self.check_with(Library::new(Files::default().blocking()))
    }

    /// As [`check`](Self::check), with the files of this library. It waits for those that are pending, but in a
    /// browser it cannot, and says nothing of them.
    pub fn check_with(&self, library: Library) -> Checked {
        let mut simulation = Simulation::without_gpu();
        simulation.world_mut().insert_resource(library);
        let root = simulation.spawn(self);
        let mut errors = Vec::new();
        loop {
            if !step_until_loaded(&mut simulation, &mut errors) {
                errors.push(Error::setting(
                    "a file has not loaded within a minute; see why its loader is pending",
                ));
                break;
            }
            let instance = simulation.world_mut().get_mut::<SceneInstance>(root);
            if !instance.is_some_and(|mut instance| instance.skip_to_next_entry()) {
                break;
            }
        }
        let mut seen = HashSet::new();
        errors.retain(|error| seen.insert(error.to_string()));
        let mut warnings: Vec<_> = simulation.take_warnings().iter().map(ToString::to_string).collect();
        warnings.extend(simulation.world_mut().run_system_cached(unset_params).unwrap_or_default());
        Checked { errors, warnings }
    }
}

/// Runs a frame, and then paused ones for as long as files are on their way. False if they never come.
fn step_until_loaded(simulation: &mut Simulation, errors: &mut Vec<Error>) -> bool {
    let start = Instant::now();
    loop {
        errors.extend(simulation.step().err().into_iter().flatten());
        let world = simulation.world_mut();
        // Each entry of the timeline is a mistake of its own, however like the last.
        world
            .query::<&mut Health>()
            .iter_mut(world)
            .for_each(|mut health| health.repeats = Repeats::default());
        let is_loading = !cfg!(target_family = "wasm") && world.resource::<Library>().is_busy();
        world.resource_mut::<Clock>().paused = is_loading;
        if !is_loading || start.elapsed() > PATIENCE {
            return !is_loading;
        }
        std::thread::yield_now();
    }
}

fn unset_params(
    textures: Query<(Entity, &Prepared, &Initialization, Option<&SimMaterial>)>,
    labels: Labels,
) -> Vec<String> {
    let mut textures: Vec<_> = textures.iter().collect();
    textures.sort_by_key(|(entity, ..)| entity.index_u32());
    let mut warnings = Vec::new();
    for (entity, prepared, init, material) in textures {
        for (role, place, material) in [
            (Role::Initialization, "init material", init.material.as_ref()),
            (Role::Update, "material", material),
        ] {
            let program = prepared.resolved.as_ref().and_then(|resolved| resolved.program(role));
            let Some((program, material)) = program.zip(material) else { continue };
            let is_set = |name| material.params.contains_key(name) || program.zone_params.contains(name);
            let unset = program.params().filter(|param| !is_set(&param.name));
            warnings.extend(unset.map(|param| {
                let message = format!(
                    "{place}: the param `{}` is not set, so it is zero\n  {}",
                    param.name, param.declaration
                );
                labels.blame(entity, Error::setting(message)).to_string()
            }));
        }
    }
    warnings
}
