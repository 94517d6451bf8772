//! One scene file with its names resolved, which all instances of it share.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::Arc;

use simtex_shader::Value;

use super::blueprint::{Action, Blueprint, Cue, EffectBlueprint, GroupBlueprint};
use super::formula::{self, Slot};
use super::names::{Named, Names, placeholder};
use super::problem::Problem;
use super::schema::naming::Naming;
use super::schema::scope::{Findings, InnerUse, Scope};
use super::schema::{
    BufferDesc, Command, EffectDesc, GroupDesc, InputDesc, SceneFile, TextureDesc, check, packages, timeline,
};
use crate::report::DeclaredAt;
use crate::settings::Input;

/// What can be known of a file without opening those of its effects.
///
/// Where a formula stands, its blueprints and cues hold a value that means nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Template {
    /// As the loader knows it.
    pub path: String,
    /// The length of its text.
    pub bytes: usize,
    /// Kept if errors may yet be found in it.
    pub text: Option<Arc<str>>,
    /// Its description, if it declares anything or has effects or formulas. The blueprints say all of any other.
    pub file: SceneFile,
    pub names: Names,
    pub inner_uses: Vec<InnerUse>,
    packages: BTreeMap<String, String>,
    /// With the buffers after them.
    pub textures: Vec<Blueprint>,
    pub groups: Vec<GroupBlueprint>,
    pub effects: Vec<EffectBlueprint>,
    /// Empty if it had no text.
    pub params_declared_at: Vec<DeclaredAt>,
    /// The index of a name.
    pub output: usize,
    /// The index of the name that `file.brush` gives.
    pub brush: Option<usize>,
    pub frames: u64,
    /// Sorted by frame.
    pub timeline: Vec<Cue>,
    /// Sorted by path.
    pub slots: Vec<Slot>,
}

impl Template {
    /// It is only sound if there are no problems.
    pub fn of(file: &SceneFile, path: &str) -> (Self, Vec<Problem>) {
        // All names come first, because a texture may read one that is declared after it.
        let (mut names, findings) = (names_in(file), RefCell::default());
        let no_packages = BTreeMap::new();
        let packages = packages::resolve(
            &file.packages,
            &Scope::root(&names, &no_packages, path, &findings).at("packages"),
        );
        let scope = Scope::root(&names, &packages, path, &findings);
        check::file(file, &scope);

        let here = || DeclaredAt(path.to_owned());
        let textures: Vec<_> = (file.textures.iter())
            .map(|(name, texture)| texture.resolve(here(), &scope.at("textures").at(name.as_str())))
            .chain(
                file.buffers
                    .iter()
                    .map(|(name, it)| it.resolve(here(), &scope.at("buffers").at(name.as_str()))),
            )
            .collect();
        let groups = (file.groups.iter())
            .map(|(name, group)| group.resolve(here(), &scope.at("groups").at(name.as_str())))
            .collect();
        let effects = (file.effects.iter())
            .map(|(name, effect)| effect.resolve(here(), &scope.at("effects").at(name.as_str())))
            .collect();
        let shown = file
            .output
            .as_ref()
            .or(file.textures.keys().last())
            .or(file.effects.keys().last())
            .or(file.buffers.keys().last());
        let output = shown.and_then(|name| scope.at("output").index(name)).unwrap_or_default();
        let brush =
            file.brush.as_ref().and_then(|brush| scope.at("brush").at("texture").index(&brush.texture));
        let timeline = timeline::resolve(&file.timeline, &textures, &scope.at("timeline"));
        let slots = formula::compile(file, &scope);

        let Findings { problems, inner_names, inner_uses } = findings.take();
        inner_names.keys().for_each(|name| names.push(name, Named::Inner));
        let template = Self {
            path: path.to_owned(),
            file: if is_plain(file) { SceneFile::default() } else { file.clone() },
            frames: file.frames,
            names,
            inner_uses,
            packages,
            textures,
            groups,
            effects,
            output,
            brush,
            timeline,
            slots,
            ..Self::default()
        };
        (template, problems)
    }

    /// Its blueprints and cues say all that there is to say of it.
    pub fn is_plain(&self) -> bool {
        is_plain(&self.file)
    }

    /// The formulas at and below a path.
    pub fn slots_below(&self, path: &[impl AsRef<str>]) -> &[Slot] {
        let order = |slot: &Slot| {
            slot.path.iter().take(path.len()).map(String::as_str).cmp(path.iter().map(AsRef::as_ref))
        };
        let start = self.slots.partition_point(|slot| order(slot).is_lt());
        &self.slots[start..self.slots.partition_point(|slot| order(slot).is_le())]
    }

    /// The command that a cue was made from, unless the file [is plain](Self::is_plain).
    pub fn command(&self, cue: &Cue) -> Option<&Command> {
        self.file.timeline.get(&cue.frame)?.get(cue.position)
    }

    /// The description of one of its textures, or of a buffer as a row, unless the file [is plain](Self::is_plain).
    pub fn description(&self, index: usize) -> TextureDesc {
        match index.checked_sub(self.file.textures.len()) {
            Some(buffer) => self.file.buffers[buffer].as_row(),
            None => self.file.textures[index].clone(),
        }
    }

    /// Resolves one of those again, now that the results of its formulas are in the description.
    pub fn resolve_texture(&self, index: usize, texture: &TextureDesc) -> Blueprint {
        let Blueprint { declared_at, materials_declared_at, is_buffer, .. } = &self.textures[index];
        let resolved = self.in_scope(|scope| texture.resolve(declared_at.clone(), scope));
        Blueprint { materials_declared_at: materials_declared_at.clone(), is_buffer: *is_buffer, ..resolved }
    }

    /// The same for what one of its inputs reads.
    pub fn resolve_input(&self, input: &InputDesc) -> Input {
        self.in_scope(|scope| input.resolve(scope))
    }

    /// The same for one of its commands.
    pub fn resolve_command(&self, command: &Command) -> Action {
        self.in_scope(|scope| command.resolve(scope).1)
    }

    fn in_scope<'a, T>(&self, resolve: impl FnOnce(&Scope<'a, '_>) -> T) -> T {
        // Every name and path was found right when the template was made.
        resolve(&Scope::root(&self.names, &self.packages, &self.path, &RefCell::default()))
    }

    /// Sets a param in each of a texture's materials that gives it, or else in the first. False if it has none.
    pub fn set_material_param(&mut self, index: usize, param: &str, value: &Value) -> bool {
        let texture = &mut self.textures[index];
        let mut chosen: Vec<_> =
            texture.materials().map(|material| material.params.contains_key(param)).collect();
        let is_given = chosen.contains(&true);
        let Some(first) = chosen.first_mut() else { return false };
        *first |= !is_given;
        for (material, _) in texture.materials_mut().zip(&chosen).filter(|(_, is_chosen)| **is_chosen) {
            material.set_param(param, value.clone());
        }
        let (name, map) = (self.names.name(index), self.names.named(index).field());
        let of_buffer = self.file.buffers.get_mut(name).into_iter().flat_map(BufferDesc::materials_mut);
        for (material, _) in
            (self.file.textures.get_mut(name).into_iter().flat_map(TextureDesc::materials_mut))
                .chain(of_buffer)
                .zip(&chosen)
                .filter(|(_, is_chosen)| **is_chosen)
        {
            material.params.insert(param.to_owned(), value.clone());
        }
        for path in
            [&[map, name, "material", "params", param][..], &[map, name, "init", "material", "params", param]]
        {
            self.file.remove_formulas(path);
            self.slots.retain(|slot| !slot.path.iter().take(path.len()).eq(path));
        }
        true
    }

    /// Describes it for a file at `path`, from whose folder its paths then start.
    pub fn describe(&self, path: &str) -> SceneFile {
        let naming = Naming::new(&self.names, path);
        let name = |index| naming.name(placeholder(index));
        let moved = |input: &mut InputDesc| *input = InputDesc::describe(&self.resolve_input(input), &naming);
        let mut file = self.file.clone();
        file.frames = self.frames;
        let of_kind =
            |is_buffer| self.textures.iter().enumerate().filter(move |(_, it)| it.is_buffer == is_buffer);
        file.textures =
            of_kind(false).map(|(at, it)| (name(at), TextureDesc::describe(it, &naming))).collect();
        file.buffers = of_kind(true).map(|(at, it)| (name(at), BufferDesc::describe(it, &naming))).collect();
        file.packages = packages::take_shared(&mut file);
        file.groups = (self.groups.iter().zip(self.textures.len()..))
            .map(|(group, index)| (name(index), GroupDesc::describe(group, &naming)))
            .collect();
        for (EffectDesc { scene, inputs, .. }, effect) in file.effects.values_mut().zip(&self.effects) {
            *scene = naming.file(&effect.scene);
            inputs.values_mut().for_each(moved);
        }
        file.inputs.values_mut().filter_map(|input| input.default.as_mut()).for_each(moved);
        file.output = Some(name(self.output)).filter(|output| Some(output) != file.textures.keys().last());
        file.timeline = timeline::describe(&self.timeline, &self.textures, &naming);
        file
    }
}

fn is_plain(file: &SceneFile) -> bool {
    let SceneFile { params, presets, inputs, brush, effects, formulas, .. } = file;
    params.len() + presets.len() + inputs.len() + effects.len() + formulas.len() == 0 && brush.is_none()
}

fn names_in(file: &SceneFile) -> Names {
    let mut names = Names::default();
    file.textures.keys().enumerate().for_each(|(at, name)| names.push(name, Named::Texture(at)));
    file.buffers.keys().zip(file.textures.len()..).for_each(|(name, at)| names.push(name, Named::Buffer(at)));
    file.groups.keys().enumerate().for_each(|(at, name)| names.push(name, Named::Group(at)));
    file.effects.keys().enumerate().for_each(|(at, name)| names.push(name, Named::Effect(at)));
    file.inputs.keys().enumerate().for_each(|(at, name)| names.push(name, Named::Input(at)));
    names
}
