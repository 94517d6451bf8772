//! A running scene that can be tuned, stamped, reloaded and restarted.

use simtex::bevy_ecs::entity::{EntityHashMap, EntityHashSet};
use simtex::bevy_ecs::prelude::*;
use simtex::glam::Vec2;
use simtex::{
    Clock, Error, Initialization, Output, Readback, Requests, Scene, SceneInstance, SimGroup, Simulation,
    Status,
};

use crate::pointer::Pointer;
use crate::start::Start;
use crate::{Knob, Reflection, Role, Setting, Texture, Tuning, redraw};

pub struct Session {
    pub simulation: Simulation,
    pub tuning: Tuning,
    pub reflection: Reflection,
    /// With the buffers, in the order in which they run, as of the last [`list_textures`](Self::list_textures).
    pub textures: Vec<Texture>,
    /// Those that have arrived, until somebody takes them.
    pub readbacks: Vec<Readback>,
    scene: Scene,
    pub(crate) start: Start,
    root: Entity,
    pointer: Pointer,
    /// How each texture was initialised before a declared param changed, until a frame has worked out what follows.
    former_inits: Option<EntityHashMap<Initialization>>,
    /// The user changed something, and a paused picture should show it. It holds the textures that
    /// were asked for work, which must get that and no more.
    touched: Option<EntityHashSet>,
}

impl Session {
    /// Spawns the scene, and runs no frame.
    pub fn new(mut simulation: Simulation, scene: Scene) -> Self {
        let mut session = Self {
            root: simulation.world_mut().spawn_empty().id(),
            simulation,
            tuning: Tuning::default(),
            reflection: Reflection::default(),
            textures: Vec::new(),
            readbacks: Vec::new(),
            start: Start::of(&scene),
            scene,
            pointer: Pointer::default(),
            former_inits: None,
            touched: None,
        };
        session.apply_scene();
        session
    }

    /// Runs a frame, and returns its new errors. In a paused one no time passes, but requests are served.
    pub fn step(&mut self, paused: bool) -> Vec<Error> {
        if !paused {
            self.touched = None;
        }
        self.simulation.world_mut().resource_mut::<Clock>().paused = paused;
        if let Some(mut instance) = self.simulation.world_mut().get_mut::<SceneInstance>(self.root) {
            self.pointer.fill(&mut instance, paused);
        }
        let errors = self.simulation.step().err().into_iter().flatten().collect();
        self.redraw_new_inits();
        self.readbacks.extend(self.simulation.world_mut().resource_mut::<Messages<Readback>>().drain());
        errors
    }

    /// Brings [`textures`](Self::textures) up to date with the latest frame.
    pub fn list_textures(&mut self) {
        self.textures = Texture::all(self.simulation.world(), self.root);
    }

    /// Goes back to before frame 0. Tuned values stay.
    pub fn rewind(&mut self) {
        let world = self.simulation.world_mut();
        world.despawn(self.root);
        let delta = std::mem::take(&mut *world.resource_mut::<Clock>()).delta;
        world.resource_mut::<Clock>().delta = delta;
        self.root = world.spawn_empty().id();
        self.apply_scene();
    }

    /// Changes to a new version of the scene. Textures keep their contents where they can.
    pub fn replace_scene(&mut self, scene: Scene) {
        let start = Start::of(&scene);
        if let Some(mut instance) = self.simulation.world_mut().get_mut::<SceneInstance>(self.root) {
            self.tuning.yield_to_edit(&self.start, &start, &mut instance);
        }
        (self.scene, self.start) = (scene, start);
        self.apply_scene();
    }

    /// Takes in a changed scene, shader or image with a paused frame, and returns that frame's errors.
    pub fn reload(&mut self) -> Vec<Error> {
        redraw::baked(self.simulation.world_mut(), &self.textures);
        let errors = self.step(true);
        self.reflection.expire();
        self.touched.get_or_insert_default();
        errors
    }

    /// Whether the user has changed something that no frame has shown yet.
    pub fn is_touched(&self) -> bool {
        self.touched.is_some()
    }

    /// Asks for the work that shows the user's changes in the next paused frame.
    pub fn redraw_touched(&mut self) {
        if let Some(asked) = self.touched.take() {
            let others = self.textures.iter().filter(|texture| !asked.contains(&texture.entity));
            redraw::stateless(self.simulation.world_mut(), others);
        }
    }

    pub fn world(&self) -> &World {
        self.simulation.world()
    }

    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// An effect's name stands for its output.
    pub fn find(&self, name: &str) -> Option<&Texture> {
        let name = self.scene.effect(name).map_or(name, |effect| effect.output());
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

    /// Asks for one update: of its group if it has one, and of its writer if it is an output.
    pub fn update(&mut self, texture: &Texture) {
        let group = texture.group.as_ref().map(|&(_, group)| group);
        let entity = group.or(texture.writer).unwrap_or(texture.entity);
        self.request(&Texture { entity, ..texture.clone() }, |requests| requests.update(1));
    }

    /// Nothing for a texture that has stopped: it would hoard the requests, and run them all once fixed.
    /// Before the first frame none has started.
    pub fn requests(&mut self, texture: &Texture) -> Option<Mut<'_, Requests>> {
        let has_stopped = !texture.is_running && self.world().resource::<Clock>().time() > 0.0;
        self.simulation.world_mut().get_mut(texture.entity).filter(|_| !has_stopped)
    }

    /// Gives a knob a value, or with `None` the scene's own again.
    pub fn tune(&mut self, texture: &Texture, knob: Knob, setting: Option<Setting>) {
        if knob.role() == Some(Role::Init) {
            redraw::baked(self.simulation.world_mut(), [texture]);
        }
        if self.tuning.set(self.simulation.world_mut(), texture, knob, setting) {
            // The scene's value may be a formula, which has moved on.
            self.apply_scene();
        }
        self.touched.get_or_insert_default();
    }

    /// Tells the scene's `Pointer` params where the pointer is, from 0 to 1 across the picture.
    ///
    /// Returns whether that changes any.
    pub fn point(&mut self, place: Vec2, is_down: bool) -> bool {
        let is_news = self.has_pointer() && self.pointer.follow(place, is_down);
        if is_news {
            self.touched.get_or_insert_default();
        }
        is_news
    }

    pub fn has_pointer(&self) -> bool {
        Pointer::params(&self.scene).next().is_some()
    }

    /// Brings [`reflection`](Self::reflection) up to date for this texture.
    pub fn reflect(&mut self, texture: &Texture) {
        self.reflection.refresh(self.simulation.world(), texture);
    }

    /// The status of each texture, and then of each group.
    pub fn statuses(&self) -> impl Iterator<Item = &Status> {
        let children = self.world().get::<Children>(self.root).into_iter().flatten().copied();
        let groups = children.filter(|&child| self.world().get::<SimGroup>(child).is_some());
        self.textures
            .iter()
            .map(|texture| texture.entity)
            .chain(groups)
            .filter_map(|entity| self.world().get(entity))
    }

    /// The errors that stand in the scene's formulas and inputs.
    pub fn formula_errors(&self) -> Vec<Error> {
        self.instance().map(SceneInstance::errors).unwrap_or_default()
    }

    /// Those, and then the errors that stand in its textures and groups.
    pub fn errors(&self) -> impl Iterator<Item = Error> {
        self.formula_errors().into_iter().chain(self.statuses().flat_map(Status::errors).cloned())
    }

    pub(crate) fn instance(&self) -> Option<&SceneInstance> {
        self.world().get(self.root)
    }

    pub(crate) fn instance_mut(&mut self) -> Option<Mut<'_, SceneInstance>> {
        self.simulation.world_mut().get_mut(self.root)
    }

    /// For a change to a declared param, which reaches the textures in the next frame.
    pub(crate) fn expect_new_settings(&mut self) {
        let world = self.simulation.world();
        let init =
            |texture: &Texture| Some((texture.entity, world.get::<Initialization>(texture.entity)?.clone()));
        let running = self.textures.iter().filter(|texture| texture.is_running);
        self.former_inits.get_or_insert_with(|| running.filter_map(init).collect());
        self.touched.get_or_insert_default();
    }

    fn redraw_new_inits(&mut self) {
        let Some(former) = self.former_inits.take() else { return };
        let world = self.simulation.world_mut();
        let is_new = |texture: &&Texture| {
            former.get(&texture.entity).is_some_and(|init| Some(init) != world.get(texture.entity))
        };
        let changed: Vec<_> = self.textures.iter().filter(is_new).collect();
        if !changed.is_empty() {
            redraw::baked(world, changed);
            self.touched.get_or_insert_default();
        }
    }

    fn apply_scene(&mut self) {
        let world = self.simulation.world_mut();
        self.scene.apply(world, self.root);
        let instance = world.get::<SceneInstance>(self.root).into_iter().flat_map(SceneInstance::iter);
        for entity in instance.map(|(_, entity)| entity).collect::<Vec<_>>() {
            world.entity_mut(entity).insert_if_new(Output::moving());
        }
        self.textures = Texture::all(world, self.root);
        self.tuning.reapply(world, self.root);
    }
}
