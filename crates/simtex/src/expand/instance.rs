//! A scene in a world, as its host sees it.

use bevy_ecs::prelude::*;
use simtex_shader::Value;

use super::cells::Cell;
use super::expansion::Expansion;
use super::state::Origin;
use super::tree::ROOT;
use super::{Scene, measure};
use crate::assets::Library;
use crate::report::Error;
use crate::scene::{MAX_DIAGNOSTICS, error};
use crate::settings::{Input, SimTexture};

/// A spawned [`Scene`]: finds its textures by name, holds the values of its params, and keeps its place in the
/// timeline.
///
/// The textures are children of the entity that has this, so despawning it despawns them. What is set here reaches
/// them before the next frame's work, and outlasts reloads and restarts. A name such as `glow/strength` leads into
/// an effect.
#[derive(Component)]
pub struct SceneInstance {
    pub(super) scene: Scene,
    pub(super) expansion: Expansion,
    /// A host's texture that never comes, for textures to wait on while they lack a value.
    pub(super) absent: Option<Entity>,
    /// The library's revision when its files were last measured.
    pub(super) measured_at: Option<u64>,
}

impl SceneInstance {
    /// The scene that it is an instance of, which lists its params, presets, inputs and effects.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// The texture, buffer or group of this name. For an effect, it is its output.
    pub fn get(&self, name: &str) -> Option<Entity> {
        let tree = &self.scene.tree;
        Some(self.expansion.state.entities[tree.node_of(tree.find(ROOT, name)?)?])
    }

    /// The texture that the scene shows. In a scene without one, it is a buffer.
    pub fn output(&self) -> Entity {
        self.expansion.state.entities[self.scene.tree.output(ROOT).unwrap_or_default()]
    }

    /// Each texture's name and entity, in the order of [`Scene::names`].
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (&str, Entity)> + ExactSizeIterator {
        self.scene.tree.textures.iter().map(|&node| self.node(node))
    }

    /// The same for its buffers, in the order of [`Scene::buffers`].
    pub fn buffers(&self) -> impl DoubleEndedIterator<Item = (&str, Entity)> + ExactSizeIterator {
        self.scene.tree.buffers.iter().map(|&node| self.node(node))
    }

    /// The same for its textures, its buffers and its groups.
    pub(crate) fn all(&self) -> impl Iterator<Item = (&str, Entity)> {
        (0..self.scene.tree.nodes.len()).map(|node| self.node(node))
    }

    fn node(&self, node: usize) -> (&str, Entity) {
        (&self.scene.tree.nodes[node].name, self.expansion.state.entities[node])
    }

    /// The seconds that it has run for, which its formulas know as `time`.
    pub fn time(&self) -> f64 {
        self.expansion.state.playhead.now.seconds
    }

    /// The value of a declared param: the one that was [set](Self::set), or else that of the latest frame.
    pub fn value(&self, param: &str) -> Option<&Value> {
        let member = self.scene.tree.find_param(ROOT, param).ok()?;
        match self.expansion.state.param_origin(member) {
            Origin::Host(value) => Some(value),
            Origin::File(_) => self.expansion.results.param(member),
        }
    }

    /// Gives a declared param a value, until it is [reset](Self::reset) or the timeline sets another.
    ///
    /// # Errors
    /// There is no such param, or the value is of another kind. Nothing has then changed.
    pub fn set(&mut self, param: &str, value: impl Into<Value>) -> Result<(), Error> {
        let (member, value) = self.scene.fitted(param, &value.into())?;
        let had_formulas = self.expansion.state.has_formulas(member);
        let given = &mut self.expansion.state.given;
        given.overruled.remove(param);
        given.params.insert(param.to_owned(), value);
        self.expansion.invalidate(Cell::Param(member), had_formulas);
        Ok(())
    }

    /// Takes back what was [set](Self::set), so that the param has the value that the scene gives it.
    ///
    /// # Errors
    /// There is no such param.
    pub fn reset(&mut self, param: &str) -> Result<(), Error> {
        let given = &mut self.expansion.state.given;
        given.overruled.remove(param);
        given.params.remove(param);
        let member = self.scene.tree.find_param(ROOT, param).map_err(error)?;
        let has_formulas = self.expansion.state.has_formulas(member);
        self.expansion.invalidate(Cell::Param(member), has_formulas);
        Ok(())
    }

    /// [Sets](Self::set) the values of a preset, and resets the params that only its other presets give.
    ///
    /// # Errors
    /// There is no such preset.
    pub fn set_preset(&mut self, preset: &str) -> Result<(), Error> {
        self.scene.preset(preset)?.into_iter().try_for_each(|(param, value)| match value {
            Some(value) => self.set(&param, value),
            None => self.reset(&param),
        })
    }

    /// What a declared input reads: what it was [given](Self::set_input), or else what it read in the latest frame.
    pub fn input(&self, name: &str) -> Option<&Input> {
        let member = self.scene.tree.find_input(ROOT, name).ok()?;
        self.expansion.state.given.inputs.get(name).or_else(|| self.expansion.results.input(member))
    }

    /// Fills a declared input, until it is [reset](Self::reset_input).
    ///
    /// # Errors
    /// There is no such input.
    pub fn set_input(&mut self, name: &str, input: Input) -> Result<(), Error> {
        let member = self.scene.tree.find_input(ROOT, name).map_err(error)?;
        if self.expansion.state.given.inputs.insert(name.to_owned(), input.clone()) != Some(input) {
            self.expansion.invalidate(Cell::Input(member), true);
        }
        Ok(())
    }

    /// Takes back what a declared input was [given](Self::set_input), so that it reads what the scene says.
    ///
    /// # Errors
    /// There is no such input.
    pub fn reset_input(&mut self, name: &str) -> Result<(), Error> {
        let was_given = self.expansion.state.given.inputs.remove(name).is_some();
        let member = self.scene.tree.find_input(ROOT, name).map_err(error)?;
        self.expansion.invalidate(Cell::Input(member), was_given);
        Ok(())
    }

    /// The files and foreign textures whose size, format or sampler something in the scene follows.
    ///
    /// simtex looks these up itself if they are textures, [`HostTexture`](crate::HostTexture)s or files of this
    /// world's [`Library`]. Of any other, the host [says](Self::set_input_layout) what it is like.
    /// Until then the textures that follow it wait.
    pub fn followed_inputs(&self) -> impl Iterator<Item = &Input> {
        self.expansion.results.outside.keys()
    }

    /// Says what one of the [followed inputs](Self::followed_inputs) is like, or one that is about to be.
    pub fn set_input_layout(&mut self, input: &Input, layout: SimTexture) {
        self.expansion.measured(input, layout);
    }

    /// Looks up the files among the [followed inputs](Self::followed_inputs) in another world's [`Library`].
    ///
    /// A host that runs the textures in a world of their own calls this in each frame.
    pub fn measure_files_in(&mut self, world: &mut World) {
        let have_changed = self.note_revision(world.get_resource().map(Library::revision));
        for file in measure::pending(&self.expansion, have_changed) {
            if let Some(layout) = file.entity().is_none().then(|| measure::layout(world, &file)).flatten() {
                self.expansion.measured(&file, layout);
            }
        }
    }

    /// Whether the library's files may have changed since they were last measured.
    pub(super) fn note_revision(&mut self, revision: Option<u64>) -> bool {
        revision.is_some_and(|revision| self.measured_at.replace(revision) != Some(revision))
    }

    /// The errors that stand in its formulas and inputs. Each was also written once as a message.
    pub fn errors(&self) -> Vec<Error> {
        let standing = self.expansion.failures.standing().take(MAX_DIAGNOSTICS);
        standing.flat_map(|(_, failure)| failure.errors(&self.scene.tree)).collect()
    }

    pub(crate) fn next_frame(&self) -> u64 {
        self.expansion.state.playhead.now.frames
    }
}

impl std::fmt::Debug for SceneInstance {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let path = &self.scene.tree.template(ROOT).path;
        f.debug_struct("SceneInstance")
            .field("scene", path)
            .field("frame", &self.next_frame())
            .finish_non_exhaustive()
    }
}
