//! An instance of a scene, whose textures can be addressed by name before they exist.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use bevy::prelude::*;
use simtex::{Input, Requests, SceneInstance, Value};

use super::SimScene;
use super::declared::{Change, Declared, InputSource};
use super::overrides::{Override, Overrides};

type Insert = Arc<dyn Fn(&mut EntityWorldMut) + Send + Sync>;

/// Spawns a scene's textures as children of this entity once it has loaded, and follows its hot reloads.
///
/// The entity then gets a [`SceneInstance`], which finds them by name and has the values of its params, and a
/// [`SimSceneReady`] event. Despawn the entity to despawn them.
///
/// A name such as `glow/strength` leads into an effect. A name that the scene lacks is logged.
#[derive(Component, FromTemplate, Reflect, Default)]
#[reflect(Component, Default)]
pub struct SimSceneRoot {
    /// Changing it is like a hot reload: a texture whose name stays keeps its entity and its contents.
    pub scene: Handle<SimScene>,
    #[reflect(ignore)]
    pub(super) state: State,
}

#[derive(Clone, Default)]
pub(super) struct State {
    /// By the texture's name. Without one, for the scene's output.
    pub additions: Vec<(Option<String>, Insert)>,
    pub declared: Declared,
    pub overrides: Overrides,
    /// Those that have been set since they were last written to the textures.
    pub new_overrides: Overrides,
    pub requests: BTreeMap<String, Requests>,
    pub restarts: bool,
    pub applied: Option<AssetId<SimScene>>,
    /// The mistakes that have been logged since then.
    pub logged: HashSet<String>,
}

// `FromTemplate` needs this of a field, and Bevy takes it away from whatever holds a `Handle`.
impl Unpin for State {}

/// Triggered on a [`SimSceneRoot`]'s entity when its textures have been spawned, reloaded or restarted.
///
/// They have their settings and have not run yet, so an observer can still change them.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SimSceneReady {
    /// The root, which has a [`SceneInstance`].
    pub entity: Entity,
}

impl SimSceneRoot {
    /// An instance of this scene.
    pub fn new(scene: Handle<SimScene>) -> Self {
        Self { scene, ..Self::default() }
    }

    /// Inserts components on the texture or buffer of this name, before its first frame and again at each reload.
    ///
    /// This is the place for a [`SimImage`](crate::SimImage), [`SimInputs`](crate::SimInputs), a marker for
    /// queries, or a setting that overrides the file's.
    pub fn with(self, texture: impl Into<String>, bundle: impl Bundle + Clone) -> Self {
        self.adding(Some(texture.into()), bundle)
    }

    /// As [`with`](Self::with), for the texture that the scene shows.
    pub fn with_output(self, bundle: impl Bundle + Clone) -> Self {
        self.adding(None, bundle)
    }

    fn adding(mut self, texture: Option<String>, bundle: impl Bundle + Clone) -> Self {
        self.state.additions.push((texture, Arc::new(move |entity| _ = entity.insert(bundle.clone()))));
        self
    }

    /// Calls [`set`](Self::set).
    pub fn with_value(mut self, param: impl Into<String>, value: impl Into<Value>) -> Self {
        self.set(param, value);
        self
    }

    /// Calls [`set_preset`](Self::set_preset).
    pub fn with_preset(mut self, preset: impl Into<String>) -> Self {
        self.set_preset(preset);
        self
    }

    /// Calls [`fill`](Self::fill).
    pub fn with_filled(mut self, input: impl Into<String>, source: impl Into<InputSource>) -> Self {
        self.fill(input, source);
        self
    }

    /// Gives a value to a param that the scene declares, loaded or not. It outlasts reloads and restarts.
    ///
    /// [`SceneInstance::value`] reads it.
    pub fn set(&mut self, param: impl Into<String>, value: impl Into<Value>) {
        self.state.declared.push(Change::Param(param.into(), Some(value.into())));
    }

    /// Gives a declared param the scene's own value again.
    pub fn reset(&mut self, param: impl Into<String>) {
        self.state.declared.push(Change::Param(param.into(), None));
    }

    /// [Sets](Self::set) the values of a preset, and resets the params that only the scene's other presets give.
    pub fn set_preset(&mut self, preset: impl Into<String>) {
        self.state.declared.push(Change::Preset(preset.into()));
    }

    /// Fills an input that the scene declares with a texture's `Entity`, a `Handle<Image>` or an [`Input`].
    ///
    /// It outlasts reloads and restarts. Whatever reads an image, or follows its size, waits until it has loaded.
    pub fn fill(&mut self, input: impl Into<String>, source: impl Into<InputSource>) {
        self.state.declared.push(Change::Input(input.into(), Some(source.into())));
    }

    /// Gives a declared input the scene's own default again.
    pub fn reset_input(&mut self, input: impl Into<String>) {
        self.state.declared.push(Change::Input(input.into(), None));
    }

    /// Calls [`set_param`](Self::set_param).
    pub fn with_param(
        mut self,
        texture: impl Into<String>,
        name: impl Into<String>,
        value: impl Into<Value>,
    ) -> Self {
        self.set_param(texture, name, value);
        self
    }

    /// Calls [`set_input`](Self::set_input).
    pub fn with_input(mut self, texture: impl Into<String>, name: impl Into<String>, input: Input) -> Self {
        self.set_input(texture, name, input);
        self
    }

    /// Gives a param of one texture's material a value in this instance alone, loaded or not. It outlasts reloads and restarts.
    ///
    /// The material is chosen as by [`Scene::set_param`](simtex::Scene::set_param). For an effect's name, it is
    /// the param that the effect declares.
    pub fn set_param(
        &mut self,
        texture: impl Into<String>,
        name: impl Into<String>,
        value: impl Into<Value>,
    ) {
        self.state.new_overrides.insert((texture.into(), name.into()), Override::Param(value.into()));
    }

    /// As [`set_param`](Self::set_param), for an input.
    pub fn set_input(&mut self, texture: impl Into<String>, name: impl Into<String>, input: Input) {
        self.state.new_overrides.insert((texture.into(), name.into()), Override::Input(input));
    }

    /// Starts the instance again, as [`Scene::restart`](simtex::Scene::restart) does. Its images stay bound.
    pub fn restart(&mut self) {
        self.state.restarts = true;
    }

    /// Asks the texture or buffer of this name for work. What is asked before the scene has loaded is kept until then.
    pub fn requests(&mut self, texture: impl Into<String>) -> &mut Requests {
        self.state.requests.entry(texture.into()).or_default()
    }

    pub(super) fn is_current(&self) -> bool {
        self.state.applied == Some(self.scene.id())
    }

    pub(super) fn find(&mut self, name: &str, instance: &SceneInstance) -> Option<Entity> {
        let found = instance.get(name);
        if found.is_none() {
            let names: Vec<_> =
                instance.iter().chain(instance.buffers()).map(|(name, _)| name).take(20).collect();
            self.log(format!("has no texture \"{name}\"; its textures include {names:?}"));
        }
        found
    }

    pub(super) fn log(&mut self, mistake: String) {
        if !self.state.logged.contains(&mistake) {
            let scene = self.scene.path().map_or_else(|| "the scene".to_owned(), ToString::to_string);
            error!("{scene} {mistake}");
            self.state.logged.insert(mistake);
        }
    }
}

/// Each clone is an instance of its own, which has yet to be spawned.
impl Clone for SimSceneRoot {
    fn clone(&self) -> Self {
        let State { additions, overrides, new_overrides, .. } = self.state.clone();
        let declared = self.state.declared.afresh();
        let state = State { additions, declared, overrides, new_overrides, ..default() };
        Self { scene: self.scene.clone(), state }
    }
}

impl std::fmt::Debug for SimSceneRoot {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("SimSceneRoot").field("scene", &self.scene).finish_non_exhaustive()
    }
}
