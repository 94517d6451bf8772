//! Finds a scene's errors by running it without a GPU.

use std::collections::HashSet;
use std::time::Duration;

use bevy_ecs::prelude::*;
use bevy_platform::time::Instant;
use glam::Vec4;

use crate::assets::{Files, Library};
use crate::expand::{Scene, SceneInstance};
use crate::host::Simulation;
use crate::report::{Error, Health, Repeats};
use crate::settings::{
    Clock, Initialization, Input, PassSettings, ScatterMesh, SimMaterial, SimModel, SimTexture,
};
use crate::warnings::warn_of_undrawn_mips;

const PATIENCE: Duration = Duration::from_secs(60);

/// What [`Scene::check`] found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checked {
    /// Errors that would stop a texture or drop a request.
    pub errors: Vec<Error>,
    /// Things that work, but may not be meant: each [`Warning`](crate::Warning).
    pub warnings: Vec<String>,
}

impl Scene {
    /// Opens the scene's shaders and images, and tries its first frame and each entry of its timeline.
    ///
    /// It needs no GPU, and so assumes a capable one. It also assumes that the host gives the scene each input that
    /// has no default, and each model that has no file.
    pub fn check(&self) -> Checked {
        self.check_with(Library::new(Files::default().blocking()))
    }

    /// As [`check`](Self::check), with the files of this library. It waits for those that are pending, but in a
    /// browser it cannot, and says nothing of them.
    pub fn check_with(&self, library: Library) -> Checked {
        let (mut simulation, root) = self.rehearsal(library);
        let mut errors = run_timeline(&mut simulation, root, SceneInstance::skip_to_next_entries);
        if errors.iter().any(|&(frame, _)| frame > 0) {
            // Entries that have played together may have hidden or caused each other's errors.
            let library = simulation.world_mut().remove_resource().unwrap_or_default();
            let root;
            (simulation, root) = self.rehearsal(library);
            errors = run_timeline(&mut simulation, root, SceneInstance::skip_to_next_entry);
        }
        let mut errors: Vec<_> = errors.into_iter().map(|(_, error)| error).collect();
        let mut seen = HashSet::new();
        errors.retain(|error| seen.insert(error.to_string()));
        // They cannot fail: the simulation has all that they ask for.
        _ = simulation.world_mut().run_system_cached(warn_of_undrawn_mips);
        _ = simulation.report_warnings();
        let warnings = simulation.take_warnings().iter().map(ToString::to_string).collect();
        Checked { errors, warnings }
    }

    /// A simulation of the scene and the scene's root, with stand-ins for what a host would give it.
    fn rehearsal(&self, library: Library) -> (Simulation, Entity) {
        let mut simulation = Simulation::without_gpu();
        let world = simulation.world_mut();
        world.insert_resource(library);
        let root = self.spawn(world);
        let unfilled: Vec<_> = self.inputs().iter().filter(|(_, input)| input.default.is_none()).collect();
        if let Some(mut instance) = world.get_mut::<SceneInstance>(root).filter(|_| !unfilled.is_empty()) {
            // Black suits any binding. Its alpha is unlike those that a scene gives itself.
            let stand_in = Input::color(Vec4::new(0.0, 0.0, 0.0, 4.0));
            instance.set_input_layout(&stand_in, SimTexture::default());
            unfilled.into_iter().for_each(|(name, _)| _ = instance.set_input(name, stand_in.clone()));
            self.apply(world, root);
        }
        give_models(world);
        (simulation, root)
    }
}

/// Gives a triangle to each texture that draws a model and names no file for it.
fn give_models(world: &mut World) {
    let lacks_file = |pass: &PassSettings| {
        pass.scatter
            .as_ref()
            .is_some_and(|scatter| scatter.mesh == ScatterMesh::Model && scatter.model.is_none())
    };
    let mut textures = world.query::<(Entity, &Initialization, Option<&SimMaterial>)>();
    let wanting = textures.iter(world).filter(|(_, init, material)| {
        material.iter().copied().chain(&init.material).flat_map(|it| it.passes.values()).any(lacks_file)
    });
    let wanting: Vec<_> = wanting.map(|(entity, ..)| entity).collect();
    let uvs = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];
    let triangle = SimModel::new(&uvs.map(|[u, v]| [u, v, 0.0]), &[], &uvs, &[0, 1, 2]).unwrap_or_default();
    world.insert_batch(wanting.into_iter().map(|entity| (entity, triangle.clone())));
}

/// Runs the first frame, and then each that `skip` leads to. An error comes with how many ran before its own.
fn run_timeline(
    simulation: &mut Simulation,
    root: Entity,
    skip: fn(&mut SceneInstance) -> bool,
) -> Vec<(usize, Error)> {
    let mut all = Vec::new();
    for frame in 0.. {
        let mut errors = Vec::new();
        let has_loaded = step_until_loaded(simulation, &mut errors);
        errors.extend(
            (!has_loaded).then(|| {
                Error::setting("a file has not loaded within a minute; see why its loader is pending")
            }),
        );
        all.extend(errors.into_iter().map(|error| (frame, error)));
        let instance = simulation.world_mut().get_mut::<SceneInstance>(root);
        if !has_loaded || !instance.is_some_and(|mut instance| skip(&mut instance)) {
            break;
        }
    }
    all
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
