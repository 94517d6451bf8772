//! A scene that has been read with all its effects, and found sound.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;
use std::task::{Poll, ready};

use simtex_shader::{Value, text};

use super::cells::Cell;
use super::effect::{Effect, SceneBrush};
use super::evaluate::Results;
use super::expansion::Expansion;
use super::links;
use super::load::{Loaded, Loading};
use super::state::{Given, State};
use super::timeline::Playhead;
use super::tree::{Member, Node, ROOT, Target, Tree};
use crate::assets::{Files, Loader, is_built_in};
use crate::report::{Error, Errors};
use crate::scene::names::{placeholder, undeclared};
use crate::scene::schema::{DeclaredInput, Map, ParamDesc};
use crate::scene::{MAX_DIAGNOSTICS, SceneFile, Template, clip, error, read, read_file};

/// The textures and timeline of a scene file and its effects, ready to be spawned any number of times.
///
/// ```
/// use bevy_ecs::world::World;
/// use simtex::{Scene, SceneInstance};
///
/// let scene = Scene::parse(r#"(textures: {"water": (size: D2(512, 512))})"#, "pond.ron")?;
/// let mut world = World::new();
/// let root = scene.spawn(&mut world);
/// let instance = world.get::<SceneInstance>(root).unwrap();
/// assert_eq!(instance.get("water"), Some(instance.output()));
/// # Ok::<(), simtex::Errors>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scene {
    pub(super) tree: Arc<Tree>,
    /// What [`set`](Self::set) has given, by full name.
    pub(super) values: BTreeMap<String, Value>,
}

impl Scene {
    /// Reads a scene file and the files of its effects, or a built-in scene such as `simtex::blur`.
    ///
    /// # Errors
    /// The file cannot be read or is over 64 MiB, or as for [`parse`](Self::parse).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Errors> {
        let name = text::of_path(path.as_ref());
        if is_built_in(&name) {
            return from_disk(|files| Self::load(&name, files));
        }
        Self::parse(read_file(path.as_ref())?, &name)
    }

    /// Parses a scene file's contents, in UTF-8, UTF-16 or Windows-1252. Its effects are read from disk.
    ///
    /// `path` names the file in errors, and the paths of effects, shaders and images start from its folder.
    ///
    /// # Errors
    /// Each error of syntax, type or name, and each formula that does not work out, with its line. Values that are
    /// written out are checked when the textures first run.
    pub fn parse(bytes: impl AsRef<[u8]>, path: &str) -> Result<Self, Errors> {
        from_disk(|files| Self::parse_with(bytes, path, files))
    }

    /// As [`open`](Self::open), through a loader. While a file is pending so is this: call it again later.
    pub fn load(path: &str, loader: &mut impl Loader) -> Poll<Result<Self, Errors>> {
        let unreadable = |cause| error(format_args!("cannot read the scene: {cause}")).within(path);
        let bytes = ready!(Loading::new(loader).read(path)).map_err(unreadable)?;
        Self::parse_with(bytes, path, loader)
    }

    /// As [`parse`](Self::parse), with the effects from a loader. While one is pending so is this: call it again later.
    pub fn parse_with(
        bytes: impl AsRef<[u8]>,
        path: &str,
        loader: &mut impl Loader,
    ) -> Poll<Result<Self, Errors>> {
        let mut loading = Loading::new(loader);
        let template = ready!(loading.parse(bytes, path))?;
        loading.with_effects(template).map(|loaded| Self::checked(&loaded?))
    }

    pub(super) fn checked(loaded: &Loaded) -> Result<Self, Errors> {
        let tree = Arc::new(Tree::of(loaded));
        let mut failures = links::check(&tree);
        if failures.is_empty() {
            let entities = (0..tree.nodes.len()).map(placeholder).collect();
            let state = State::new(tree.clone(), entities, Given::default(), Playhead::for_trial());
            let mut trial = Expansion::new(state, Results::default(), None);
            trial.settle();
            // The scene's own inputs may yet be filled.
            let is_unfilled =
                |cell| matches!(cell, Cell::Input(input) if trial.state.input_origin(input).is_none());
            let found = trial.failures.standing().filter(|&(cell, _)| !is_unfilled(cell));
            failures.extend(found.take(MAX_DIAGNOSTICS).map(|(_, failure)| failure.clone()));
        }
        Errors::check(failures.iter().flat_map(|failure| failure.errors(&tree)).collect())?;
        Ok(Self { tree, values: BTreeMap::new() })
    }

    /// Parses a param's value as a scene file writes it, such as `0.5` or `(1, 0, 0)`.
    ///
    /// # Errors
    /// The first error in the text.
    pub fn parse_value(text: &str) -> Result<Value, Error> {
        read::lone_value(text, "value").map_err(|errors| errors[0].clone())
    }

    fn root(&self) -> Effect<'_> {
        Effect { tree: &self.tree, branch: ROOT }
    }

    /// The name of the texture that the scene shows.
    pub fn output(&self) -> &str {
        self.root().output()
    }

    /// How many frames the scene asks to be run for.
    pub fn frames(&self) -> u64 {
        self.tree.template(ROOT).frames
    }

    /// The textures' names, in the file's order. Those of its effects come last, as in `glow/mask`.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.root().textures()
    }

    /// The buffers' names, in the same way.
    pub fn buffers(&self) -> impl Iterator<Item = &str> {
        self.tree.buffers.iter().map(|&node| self.tree.nodes[node].name.as_str())
    }

    /// The texture or buffer that a name stands for. That is the name itself, or for an effect the name of its output.
    ///
    /// # Errors
    /// There is no such texture.
    pub fn texture(&self, name: &str) -> Result<&str, Error> {
        self.texture_node(name).map(|node| self.tree.nodes[node].name.as_str())
    }

    fn texture_node(&self, name: &str) -> Result<usize, Error> {
        let node = self.tree.find(ROOT, name).and_then(|target| self.tree.node_of(target));
        node.filter(|&node| self.tree.blueprint(node).is_some())
            .ok_or_else(|| error(self.tree.no_texture(ROOT, name)))
    }

    /// The params that it declares.
    pub fn params(&self) -> &Map<String, ParamDesc> {
        self.root().params()
    }

    /// The declaration of one of its params, or of an effect's such as `glow/strength`.
    ///
    /// # Errors
    /// There is no such param.
    pub fn param(&self, name: &str) -> Result<&ParamDesc, Error> {
        Ok(self.tree.param(self.tree.find_param(ROOT, name).map_err(error)?).1)
    }

    /// Its presets, each with its values.
    pub fn presets(&self) -> &Map<String, Map<String, Value>> {
        self.root().presets()
    }

    /// The inputs that it declares.
    pub fn inputs(&self) -> &Map<String, DeclaredInput> {
        self.root().inputs()
    }

    /// Where a stamp on the whole scene lands, if it says.
    pub fn brush(&self) -> Option<SceneBrush<'_>> {
        self.root().brush()
    }

    /// Its effects, each followed by those within it.
    pub fn effects(&self) -> impl ExactSizeIterator<Item = Effect<'_>> {
        (ROOT + 1..self.tree.branches.len()).map(|branch| Effect { tree: &self.tree, branch })
    }

    /// The effect with this name, such as `glow` or `glow/blur`.
    pub fn effect(&self, name: &str) -> Option<Effect<'_>> {
        let Target::Effect(branch) = self.tree.find(ROOT, name)? else { return None };
        Some(Effect { tree: &self.tree, branch })
    }

    /// Gives a declared param the value that instances start with, if they are spawned or reloaded from now on.
    ///
    /// # Errors
    /// There is no such param, or the value is of another kind.
    pub fn set(&mut self, param: &str, value: impl Into<Value>) -> Result<(), Error> {
        let (_, value) = self.fitted(param, &value.into())?;
        self.values.insert(param.to_owned(), value);
        Ok(())
    }

    /// [Sets](Self::set) the values of a preset, and takes back those that only its other presets give.
    ///
    /// # Errors
    /// There is no such preset.
    pub fn set_preset(&mut self, preset: &str) -> Result<(), Error> {
        for (param, value) in self.preset(preset)? {
            match value {
                Some(value) => self.set(&param, value)?,
                None => _ = self.values.remove(&param),
            }
        }
        Ok(())
    }

    /// The param with this name, and the value as it would hold it.
    pub(super) fn fitted(&self, name: &str, value: &Value) -> Result<(Member, Value), Error> {
        let param = self.tree.find_param(ROOT, name).map_err(error)?;
        let fitted = self.tree.param(param).1.fit(value);
        Ok((param, fitted.map_err(|cause| error(format_args!("the param `{}` {cause}", clip(name))))?))
    }

    /// The full name of each param that a preset or its fellows give, with the value in this one.
    pub(super) fn preset(&self, name: &str) -> Result<BTreeMap<String, Option<Value>>, Error> {
        let (branch, name) = self.tree.descend(ROOT, name);
        let presets = &self.tree.template(branch).file.presets;
        let unknown = || error(self.tree.blame(branch, undeclared("preset", name, presets.keys())));
        let values = presets.get(name).ok_or_else(unknown)?;
        let params = presets.values().flat_map(|values| values.keys());
        Ok(params
            .map(|param| (self.tree.branches[branch].full_name(param), values.get(param).cloned()))
            .collect())
    }

    /// Changes a param of a texture's material for the instances that are spawned or reloaded from now on.
    ///
    /// It is set in each of the texture's two materials, for updates and for initialising, that already
    /// gives it. If neither does, it goes to the first of them that the texture has. For an effect's name, it is
    /// the param that the effect declares.
    ///
    /// # Errors
    /// There is no such texture, or it has no material.
    pub fn set_param(&mut self, texture: &str, param: &str, value: Value) -> Result<(), Error> {
        if self.effect(texture).is_some() {
            return self.set(&format!("{texture}/{param}"), value);
        }
        let Node { branch, index, .. } = self.tree.nodes[self.texture_node(texture)?];
        let template = Arc::make_mut(&mut Arc::make_mut(&mut self.tree).branches[branch].template);
        if template.set_material_param(index, param, &value) {
            Ok(())
        } else {
            Err(error(format_args!("texture \"{texture}\" has no material to take `{param}`; add one")))
        }
    }

    /// Describes the scene for a file at `path`, from whose folder its paths then start.
    ///
    /// Effects stay effects. What was [set](Self::set) becomes a default, or one of an effect's `params`.
    ///
    /// # Errors
    /// It holds something that a file cannot: a value for a param of an effect within an effect.
    pub fn to_file(&self, path: &str) -> Result<SceneFile, Error> {
        let mut file = self.tree.template(ROOT).describe(path);
        for (name, value) in &self.values {
            match name.split('/').collect::<Vec<_>>()[..] {
                [param] => {
                    file.params[param].default = value.clone();
                    file.remove_formulas(&["params", param, "default"]);
                }
                [effect, param] => {
                    file.effects[effect].params.insert(param.to_owned(), value.clone());
                    file.remove_formulas(&["effects", effect, "params", param]);
                }
                _ => {
                    return Err(error(format_args!(
                        "no file can set `{}`, so deep within its effects",
                        clip(name)
                    )));
                }
            }
        }
        Ok(file)
    }
}

impl SceneFile {
    /// Resolves the names, for a scene that can be spawned. Paths start from the folder of `path`.
    ///
    /// # Errors
    /// Each unknown name, and whatever else [`Scene::parse`] would refuse.
    pub fn to_scene(&self, path: &str) -> Result<Scene, Errors> {
        from_disk(|files| self.to_scene_with(path, files))
    }

    /// As [`to_scene`](Self::to_scene), with the effects from a loader. While one is pending so is this.
    pub fn to_scene_with(&self, path: &str, loader: &mut impl Loader) -> Poll<Result<Scene, Errors>> {
        let (template, problems) = Template::of(self, path);
        Errors::check(read::locate(&template, &problems))?;
        Loading::new(loader).with_effects(template).map(|loaded| Scene::checked(&loaded?))
    }
}

fn from_disk(load: impl FnOnce(&mut Files) -> Poll<Result<Scene, Errors>>) -> Result<Scene, Errors> {
    match load(&mut Files::default().blocking()) {
        Poll::Ready(scene) => scene,
        Poll::Pending => Err(error("a file of the scene has not loaded").into()),
    }
}
