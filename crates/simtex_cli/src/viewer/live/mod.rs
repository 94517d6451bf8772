//! The running scene: its frames, its reloads, and what has gone wrong in it. Nothing here draws the window.

mod costs;
mod pace;
mod redraw;
mod reflection;
mod reload;
mod source;
mod texture;
mod tuning;

use std::fmt::Display;
use std::time::Instant;

use anyhow::Result;
use simtex::bevy_ecs::entity::EntityHashSet;
use simtex::bevy_ecs::prelude::*;
use simtex::{
    Clock, ErrorKind, Gpu, Options, Output, Readback, Region, Requests, Scene, SceneInstance, Simulation,
    Status, Texels,
};

use self::costs::Costs;
use self::pace::Pace;
use self::reflection::Reflection;
use self::reload::Trial;
pub use self::source::Source;
pub use self::texture::Texture;
use self::tuning::Tuning;
pub use self::tuning::{Knob, Role, Setting};
use crate::console::say;

pub struct Live {
    pub pace: Pace,
    pub costs: Costs,
    pub tuning: Tuning,
    pub reflection: Reflection,
    /// In the order in which they run.
    pub textures: Vec<Texture>,
    /// Those that the latest `advance` brought.
    pub readbacks: Vec<Readback>,
    pub notice: Option<Notice>,
    source: Source,
    /// The last good one.
    scene: Scene,
    trial: Option<Trial>,
    scene_errors: Vec<String>,
    simulation: Simulation,
    root: Entity,
    restart_is_due: bool,
    /// The user changed something, and a paused picture should show it. It holds the textures that
    /// were asked for work, which must get that and no more.
    touched: Option<EntityHashSet>,
}

/// A passing message.
pub struct Notice {
    pub text: String,
    pub is_error: bool,
    pub since: Instant,
}

impl Live {
    pub fn new(gpu: &Gpu, source: Source, scene: Scene, paused: bool) -> Self {
        let mut simulation = source.args().configure(Simulation::new(gpu));
        simulation.world_mut().insert_resource(source.library());
        simulation.world_mut().resource_mut::<Options>().gpu_timing = true;
        Self {
            pace: Pace::new(source.args().fps, paused),
            costs: Costs::default(),
            tuning: Tuning::default(),
            reflection: Reflection::default(),
            textures: Vec::new(),
            readbacks: Vec::new(),
            notice: None,
            root: simulation.world_mut().spawn_empty().id(),
            source,
            scene,
            trial: None,
            scene_errors: Vec::new(),
            simulation,
            restart_is_due: true,
            touched: None,
        }
    }

    /// Runs the frames that are due, and takes in changed files. It fails only if the GPU is gone.
    pub fn advance(&mut self) -> Result<()> {
        self.readbacks.clear();
        let mut frames = self.pace.frames_due(Instant::now());
        if std::mem::take(&mut self.restart_is_due) {
            self.start_afresh();
            // Even paused there should be something to see.
            frames = 1;
        } else if let Some(asked) = self.touched.take().filter(|_| self.pace.is_paused() && frames == 0) {
            let others = self.textures.iter().filter(|texture| !asked.contains(&texture.entity));
            redraw::stateless(self.simulation.world_mut(), others);
        }
        for _ in 0..frames {
            self.step(false)?;
            self.costs.sample(self.simulation.world(), &self.textures, self.pace.is_paused());
        }
        if frames == 0 && self.pace.idle_step_is_due() {
            self.step(true)?;
        }
        // After the step, so that what the panels asked for still met the textures that they saw.
        self.reload()?;
        self.textures = Texture::all(self.simulation.world(), self.root);
        Ok(())
    }

    pub fn next_advance(&self) -> Instant {
        if self.restart_is_due || self.touched.is_some() { Instant::now() } else { self.pace.next_frame() }
    }

    /// Goes back to frame 0. Tuned values stay.
    pub fn restart(&mut self) {
        self.restart_is_due = true;
    }

    pub fn world(&self) -> &World {
        self.simulation.world()
    }

    pub fn find(&self, name: &str) -> Option<&Texture> {
        self.textures.iter().find(|texture| texture.name == name)
    }

    pub fn output(&self) -> Option<&Texture> {
        self.find(self.scene.output())
    }

    /// Asks for work that changes the texture.
    pub fn request(&mut self, texture: &Texture, ask: impl FnOnce(&mut Requests)) {
        if let Some(mut requests) = self.requests(texture) {
            ask(&mut requests);
        }
        self.touched.get_or_insert_default().insert(texture.entity);
    }

    /// Nothing for a texture that is not running: it would hoard the requests, and run them all once mended.
    pub fn requests(&mut self, texture: &Texture) -> Option<Mut<'_, Requests>> {
        self.simulation.world_mut().get_mut(texture.entity).filter(|_| texture.is_running)
    }

    pub fn read_now(&mut self, texture: &Texture, region: Region) -> Result<Texels> {
        Ok(self.simulation.read_region(texture.entity, region)?)
    }

    /// Gives a knob a value, or with `None` the scene's own again.
    pub fn tune(&mut self, texture: &Texture, knob: Knob, setting: Option<Setting>) {
        if knob.role() == Some(Role::Init) {
            redraw::baked(self.simulation.world_mut(), std::slice::from_ref(texture));
        }
        self.tuning.set(self.simulation.world_mut(), texture, knob, setting);
        self.touched.get_or_insert_default();
    }

    /// Brings `reflection` up to date for this texture.
    pub fn reflect(&mut self, texture: &Texture) {
        self.reflection.refresh(self.simulation.world(), texture);
    }

    /// The faults that stand.
    pub fn errors(&self) -> impl Iterator<Item = String> {
        let statuses = self.textures.iter().filter_map(|texture| self.world().get::<Status>(texture.entity));
        self.scene_errors.iter().cloned().chain(statuses.flat_map(Status::errors).map(ToString::to_string))
    }

    /// Tells the user, in the window and the terminal.
    pub fn notify(&mut self, outcome: Result<impl Display>) {
        let is_error = outcome.is_err();
        let text = outcome.map_or_else(|error| format!("error: {error}"), |text| text.to_string());
        // Dragging a brush that does not work fails in every frame.
        if !(is_error && self.notice.as_ref().is_some_and(|notice| notice.text == text)) {
            say(&text);
        }
        self.notice = Some(Notice { text, is_error, since: Instant::now() });
    }

    fn step(&mut self, paused: bool) -> Result<()> {
        self.simulation.world_mut().resource_mut::<Clock>().paused = paused;
        for error in self.simulation.step().err().into_iter().flatten() {
            match error.kind() {
                ErrorKind::Gpu if error.texture().is_none() => return Err(error.into()),
                ErrorKind::Request => self.notify(Err::<&str, _>(error.into())),
                _ => say(format_args!("error: {error}")),
            }
        }
        for warning in self.simulation.take_warnings() {
            let text = format!("warning: {warning}");
            say(&text);
            self.notice = Some(Notice { text, is_error: true, since: Instant::now() });
        }
        self.readbacks.extend(self.simulation.world_mut().resource_mut::<Messages<Readback>>().drain());
        Ok(())
    }

    fn start_afresh(&mut self) {
        let world = self.simulation.world_mut();
        world.despawn(self.root);
        let delta = std::mem::take(&mut *world.resource_mut::<Clock>()).delta;
        world.resource_mut::<Clock>().delta = delta;
        self.root = world.spawn_empty().id();
        self.costs = Costs::default();
        self.apply_scene();
    }

    fn apply_scene(&mut self) {
        let world = self.simulation.world_mut();
        self.scene.apply(world, self.root);
        let instance = world.get::<SceneInstance>(self.root).into_iter().flat_map(SceneInstance::iter);
        for entity in instance.map(|(_, entity)| entity).collect::<Vec<_>>() {
            world.entity_mut(entity).insert_if_new(Output::moving());
        }
        self.textures = Texture::all(world, self.root);
        self.tuning.reapply(world, &self.textures);
    }
}
