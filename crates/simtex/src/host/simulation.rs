//! A ready-made host, for tools and tests.

use std::collections::VecDeque;

use bevy_ecs::message::MessageCursor;
use bevy_ecs::prelude::*;
use bevy_ecs::schedule::SingleThreadedExecutor;
use simtex_image::Texels;

use super::systems::install_without_gpu;
use crate::assets::{Files, Library};
use crate::execute::{Backend, deliver_tile_counts, read_blocking, save_blocking};
use crate::expand::Scene;
use crate::host::{Gpu, install, systems};
use crate::report::{Error, Errors, Health, Warning, report_warnings};
use crate::schedule::answer_saves;
use crate::settings::{Region, SimBuffer, SimGroup, SimTexture};
use crate::state::{LoadState, PendingSave, SavedState, load_now};
use crate::warnings::{FixedDelta, warn_of_non_finite};

/// The CPU may be so many frames ahead of the GPU.
const FRAMES_IN_FLIGHT: usize = 2;

/// A world with simtex's systems, for those who have no game loop of their own.
///
/// Unlike a game's frame, its [`step`](Self::step) waits for files and keeps pace with the GPU. Insert another
/// [`Library`] to load in another way.
///
/// ```
/// use simtex::{Scene, Simulation};
///
/// let scene = Scene::parse(r#"(textures: {"sky": (size: D2(4, 4), init: (color: (0, 0.5, 1)))})"#, "sky.ron")?;
/// let mut simulation = Simulation::headless()?;
/// simulation.spawn(&scene);
/// simulation.step()?;
/// let sky = simulation.read(simulation.find("sky").unwrap())?;
/// assert_eq!(sky.get(0, 0, 0), Some([0.0, 0.5, 1.0, 1.0]));
/// # Ok::<(), simtex::Errors>(())
/// ```
pub struct Simulation {
    world: World,
    schedule: Schedule,
    errors: MessageCursor<Error>,
    warning_cursor: MessageCursor<Warning>,
    /// Those that have not been taken. A message would expire.
    warnings: Vec<Warning>,
    /// The end of each recent frame that submitted anything.
    in_flight: VecDeque<Option<simtex_copy::Fence>>,
}

impl Simulation {
    /// A simulation on this device.
    pub fn new(gpu: &Gpu) -> Self {
        let mut simulation = Self::without_gpu();
        install(&mut simulation.world, gpu);
        simulation
    }

    /// A simulation on a device of its own.
    ///
    /// # Errors
    /// Those of [`Gpu::headless`].
    pub fn headless() -> Result<Self, Error> {
        Gpu::headless().map(|gpu| Self::new(&gpu))
    }

    /// A simulation that checks, schedules and plans as for a capable adapter, and draws nothing.
    pub fn without_gpu() -> Self {
        let mut world = World::new();
        world.insert_resource(Library::new(Files::default().blocking()));
        world.insert_resource(FixedDelta);
        install_without_gpu(&mut world);
        let mut schedule = Schedule::default();
        schedule.set_executor(SingleThreadedExecutor::new()).add_systems(systems());
        Self {
            world,
            schedule,
            errors: MessageCursor::default(),
            warning_cursor: MessageCursor::default(),
            warnings: Vec::new(),
            in_flight: VecDeque::new(),
        }
    }

    /// The world, with the textures' components and the [`Clock`](crate::Clock).
    pub fn world(&self) -> &World {
        &self.world
    }

    /// The world, to spawn textures in and change their settings.
    pub fn world_mut(&mut self) -> &mut World {
        &mut self.world
    }

    /// Spawns a scene, and returns the entity that has its [`SceneInstance`](crate::SceneInstance).
    pub fn spawn(&mut self, scene: &Scene) -> Entity {
        scene.spawn(&mut self.world)
    }

    /// A texture, buffer or group with this [`Name`]. Where a scene is spawned twice, ask each instance.
    pub fn find(&self, name: &str) -> Option<Entity> {
        let mut named = self.world.try_query::<(EntityRef, &Name)>()?;
        let is_ours = |entity: &EntityRef| {
            entity.contains::<SimTexture>() || entity.contains::<SimBuffer>() || entity.contains::<SimGroup>()
        };
        named
            .iter(&self.world)
            .find(|(entity, own)| own.as_str() == name && is_ours(entity))
            .map(|(entity, _)| entity.id())
    }

    /// Runs one frame.
    ///
    /// # Errors
    /// The errors that are new in this frame. Textures without one have run, and the simulation can go on.
    pub fn step(&mut self) -> Result<(), Errors> {
        // First, so that after a step the caller can tell what it changed.
        self.world.clear_trackers();
        self.schedule.run(&mut self.world);
        self.keep_pace();
        self.gather_warnings();
        let messages = self.world.get_resource::<Messages<Error>>();
        Errors::check(messages.map(|all| self.errors.read(all).cloned().collect()).unwrap_or_default())
    }

    fn keep_pace(&mut self) {
        let fence = self.world.get_resource_mut::<Backend>().and_then(|mut backend| backend.take_fence());
        self.in_flight.push_back(fence);
        if self.in_flight.len() > FRAMES_IN_FLIGHT
            && let Some(Some(fence)) = self.in_flight.pop_front()
        {
            // A wait fails only on a lost device, which the next frame reports.
            _ = fence.wait();
        }
    }

    /// The warnings of all steps and reads since the last call.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }

    fn gather_warnings(&mut self) {
        if let Some(messages) = self.world.get_resource::<Messages<Warning>>() {
            self.warnings.extend(self.warning_cursor.read(messages).cloned());
        }
    }

    /// Runs so many frames.
    ///
    /// # Errors
    /// Those of the first [`step`](Self::step) that has any. No frame runs after it.
    pub fn run(&mut self, frames: u64) -> Result<(), Errors> {
        (0..frames).try_for_each(|_| self.step())
    }

    /// Waits for a texture's texels, without its mips. A game uses [`Requests::read`](crate::Requests::read).
    ///
    /// # Errors
    /// The texture has not been through a frame, there is no GPU, or the device was lost.
    pub fn read(&mut self, texture: Entity) -> Result<Texels, Error> {
        self.read_region(texture, Region::default())
    }

    /// Waits for the texels of one region or mip.
    ///
    /// # Errors
    /// As for [`read`](Self::read), or the region does not fit.
    pub fn read_region(&mut self, texture: Entity, region: Region) -> Result<Texels, Error> {
        let read = self
            .world
            .run_system_cached_with::<_, Result<Texels, Error>, _, _>(read_blocking, (texture, region));
        let texels = read.map_err(Error::gpu).flatten()?;
        let has_news = self.world.get_mut::<Health>(texture).is_some_and(|mut health| {
            warn_of_non_finite(&mut health.warnings, &texels, region.corner());
            health.warnings.is_changed()
        });
        // The GPU has finished, so the totals can be made whole.
        self.world.run_system_cached(deliver_tile_counts).map_err(Error::gpu)?;
        // Reporting visits every texture, which would make reading them all take quadratic time.
        if has_news {
            self.report_warnings()?;
        }
        Ok(texels)
    }

    /// Takes in the warnings that were found since the last frame.
    pub(super) fn report_warnings(&mut self) -> Result<(), Error> {
        self.world.run_system_cached(report_warnings).map_err(Error::gpu)?;
        self.gather_warnings();
        Ok(())
    }

    /// Waits for the state that the latest frame left a texture, a group or a scene instance in. Requests that have
    /// yet to run are not part of it. A game uses [`SaveState`](crate::SaveState).
    ///
    /// # Errors
    /// One of the textures did not run in that frame, there is no GPU, or the device was lost.
    pub fn save(&mut self, entity: Entity) -> Result<SavedState, Error> {
        let save = PendingSave::begin(&mut self.world, entity)?;
        self.world.run_system_cached(save_blocking).map_err(Error::gpu)?;
        self.world.run_system_cached(answer_saves).map_err(Error::gpu)?;
        save.gather()
    }

    /// As [`LoadState`], for the next frame.
    ///
    /// # Errors
    /// The state does not fit the entity. Nothing has then changed.
    pub fn load(&mut self, entity: Entity, state: &SavedState) -> Result<(), Error> {
        load_now(&mut self.world, entity, &LoadState::new(state.clone()))
    }
}

impl std::fmt::Debug for Simulation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Simulation").finish_non_exhaustive()
    }
}
