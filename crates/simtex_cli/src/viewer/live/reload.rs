//! Takes in changed files. The runtime keeps the last good shader; this keeps the last good scene.

use anyhow::Result;
use simtex::{Clock, Files, Library, Scene, Simulation, Status};

use super::Live;
use crate::console::{self, say};
use crate::scene_args::SceneArgs;

/// A new scene on a dry run. It stays there until it has no error, which a change to a shader may fix too.
pub struct Trial {
    scene: Scene,
    simulation: Simulation,
}

impl Trial {
    fn new(scene: Scene, args: &SceneArgs) -> Self {
        let mut simulation = args.configure(Simulation::without_gpu());
        simulation.world_mut().insert_resource(Library::new(Files::default().blocking().watching()));
        simulation.world_mut().resource_mut::<Clock>().paused = true;
        simulation.spawn(&scene);
        Self { scene, simulation }
    }

    fn errors(&mut self) -> Vec<String> {
        // A step returns only the new ones.
        _ = self.simulation.step();
        let world = self.simulation.world_mut();
        world.query::<&Status>().iter(world).flat_map(Status::errors).map(ToString::to_string).collect()
    }
}

impl Live {
    pub(super) fn reload(&mut self) -> Result<()> {
        let mut changed = self.source.changed_assets();
        if let Some(scene) = self.accepted_scene() {
            self.replace_scene(scene);
            changed.push(self.source.path().display().to_string());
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

    fn accepted_scene(&mut self) -> Option<Scene> {
        match self.source.changed_scene() {
            Some(Ok(scene)) => self.trial = Some(Trial::new(scene, self.source.args())),
            Some(Err(error)) => {
                self.trial = None;
                self.set_scene_errors(console::messages(&error));
            }
            None => {}
        }
        let trial = self.trial.as_mut()?;
        // A scene that is itself broken is not worth keeping, and its errors may be fixed one at a time.
        let is_sound = self.session.textures.iter().all(|texture| texture.is_running);
        let errors = if is_sound { trial.errors() } else { Vec::new() };
        self.set_scene_errors(errors);
        self.trial.take_if(|_| self.scene_errors.is_empty()).map(|trial| trial.scene)
    }

    fn set_scene_errors(&mut self, errors: Vec<String>) {
        if errors != self.scene_errors {
            errors.iter().for_each(|error| say(format_args!("error: {error}")));
            (self.scene_errors, self.notice) = (errors, None);
        }
    }
}
