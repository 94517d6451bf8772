//! Takes in changed files. The runtime keeps the last good shader; this keeps the last good scene.

use anyhow::Result;
use simtex::{Clock, Files, Library, Scene, SceneInstance, Simulation, Status};

use super::Live;
use crate::console::{self, say};
use crate::scene_args::SceneArgs;

/// A new scene on a dry run. It stays there until it has no error, which a change to a shader may fix too.
pub struct Trial {
    scene: Scene,
    /// The files whose change led to it.
    changed: Vec<String>,
    simulation: Simulation,
}

impl Trial {
    fn new(scene: Scene, changed: Vec<String>, args: &SceneArgs) -> Self {
        let mut simulation = args.configure(Simulation::without_gpu());
        simulation.world_mut().insert_resource(Library::new(Files::default().blocking().watching()));
        simulation.world_mut().resource_mut::<Clock>().paused = true;
        simulation.spawn(&scene);
        Self { scene, changed, simulation }
    }

    fn errors(&mut self) -> Vec<String> {
        // A step returns only the new ones.
        _ = self.simulation.step();
        let world = self.simulation.world_mut();
        let mut errors: Vec<_> =
            world.query::<&SceneInstance>().iter(world).flat_map(SceneInstance::errors).collect();
        errors.extend(world.query::<&Status>().iter(world).flat_map(Status::errors).cloned());
        errors.iter().map(ToString::to_string).collect()
    }
}

impl Live {
    pub(super) fn reload(&mut self) -> Result<()> {
        let mut changed = self.source.changed_assets();
        if let Some(trial) = self.passed_trial() {
            self.replace_scene(trial.scene);
            changed.extend(trial.changed);
        }
        if changed.is_empty() {
            return Ok(());
        }
        let errors = self.session.reload();
        self.report(errors)?;
        self.notice = None;
        if self.errors().next().is_none() {
            self.notify(Ok(format_args!("reloaded {}", changed.join(", "))));
        }
        Ok(())
    }

    fn passed_trial(&mut self) -> Option<Trial> {
        match self.source.changed_scene() {
            Some((Ok(scene), changed)) => self.trial = Some(Trial::new(scene, changed, self.source.args())),
            Some((Err(error), _)) => {
                self.trial = None;
                self.set_scene_errors(console::messages(&error));
            }
            None => {}
        }
        let trial = self.trial.as_mut()?;
        // A scene that is itself broken is not worth keeping, and its errors may be fixed one at a time.
        let is_sound = self.session.textures.iter().all(|texture| texture.is_running)
            && self.session.formula_errors().is_empty();
        let errors = if is_sound { trial.errors() } else { Vec::new() };
        self.set_scene_errors(errors);
        self.trial.take_if(|_| self.scene_errors.is_empty())
    }

    fn set_scene_errors(&mut self, errors: Vec<String>) {
        if errors != self.scene_errors {
            errors.iter().for_each(|error| say(format_args!("error: {error}")));
            (self.scene_errors, self.notice) = (errors, None);
        }
    }
}
