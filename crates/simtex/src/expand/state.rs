//! What is in force in an instance, and from that where the value of each param and input is written.

use std::collections::BTreeMap;
use std::sync::Arc;

use bevy_ecs::entity::{Entity, EntityHashMap};
use bevy_platform::collections::HashMap;
use simtex_shader::Value;

use super::timeline::Playhead;
use super::tree::{Member, Route, Target, Tree};
use crate::scene::blueprint::{Action, Setting};
use crate::scene::formula::Slot;
use crate::scene::names::index_of;
use crate::scene::schema::{Command, InputDesc};
use crate::settings::Input;

/// What the host has chosen. It goes by full names, so that it outlasts a reload.
#[derive(Clone, Debug, Default)]
pub(super) struct Given {
    /// Values for the scene, which its timeline's commands stand in for.
    pub starting: BTreeMap<String, Value>,
    /// Values for this instance, which stand in for all else.
    pub params: BTreeMap<String, Value>,
    /// Those that a later command has taken over. They are back after a restart.
    pub overruled: BTreeMap<String, Value>,
    pub inputs: BTreeMap<String, Input>,
}

/// The latest command that has set each thing.
#[derive(Clone, Debug, Default)]
pub(super) struct Commands {
    params: HashMap<Member, Member>,
    inputs: HashMap<Member, Member>,
    /// By node.
    pub settings: BTreeMap<usize, BTreeMap<Setting, Member>>,
}

#[derive(Clone, Debug)]
pub(super) struct State {
    pub tree: Arc<Tree>,
    /// One for each node.
    pub entities: Vec<Entity>,
    nodes: EntityHashMap<usize>,
    pub given: Given,
    pub playhead: Playhead,
    pub commands: Commands,
}

/// A value in a file.
pub(super) struct Written<'a, T> {
    pub branch: usize,
    pub path: Vec<String>,
    pub value: &'a T,
    /// The formulas that stand in it.
    pub slots: &'a [Slot],
}

/// Where the value of a param or an input comes from.
pub(super) enum Origin<'a, H, T> {
    Host(&'a H),
    File(Written<'a, T>),
}

impl<H, T> Origin<'_, H, T> {
    /// The branch in whose file it is written, and the way to it there.
    pub fn place(self) -> Option<(usize, Vec<String>)> {
        if let Self::File(written) = self { Some((written.branch, written.path)) } else { None }
    }
}

impl State {
    /// With the lasting effects of all commands before the playhead's frame.
    pub fn new(tree: Arc<Tree>, entities: Vec<Entity>, given: Given, playhead: Playhead) -> Self {
        // Only an input can lead from an entity back to a node.
        let has_inputs = tree.branches.iter().any(|branch| !branch.template.file.inputs.is_empty());
        let nodes = entities.iter().copied().zip(0..).filter(|_| has_inputs).collect();
        let mut state =
            Self { tree: tree.clone(), entities, nodes, given, playhead, commands: Commands::default() };
        while let Some(cue) = state.playhead.take_due(&tree) {
            tree.route(cue).into_iter().for_each(|route| _ = state.put_in_force(cue, &route));
        }
        state
    }

    /// Notes what a command sets for good. Returns the command whose place it takes.
    pub fn put_in_force(&mut self, cue: Member, route: &Route) -> Option<Member> {
        match *route {
            Route::Param(param) => self.commands.params.insert(param, cue),
            Route::Input(input) => self.commands.inputs.insert(input, cue),
            Route::Node(node) => {
                let setting = self.tree.cue(cue).action.setting()?;
                self.commands.settings.entry(node).or_default().insert(setting, cue)
            }
            Route::Textures(_) | Route::Brush(..) => None,
        }
    }

    /// The commands in force on a texture.
    pub fn commands_on(&self, node: usize) -> impl Iterator<Item = Member> {
        self.commands.settings.get(&node).into_iter().flat_map(|commands| commands.values().copied())
    }

    pub fn param_name(&self, param: Member) -> String {
        self.tree.branches[param.branch].full_name(self.tree.param(param).0)
    }

    pub fn input_name(&self, input: Member) -> String {
        self.tree.branches[input.branch].full_name(self.tree.input_name(input))
    }

    /// From the strongest: the instance's value, a command, the scene's value, an effect's `params`, its preset,
    /// and the default.
    pub fn param_origin(&self, param: Member) -> Origin<'_, Value, Value> {
        let ((name, declared), full_name) = (self.tree.param(param), self.param_name(param));
        if let Some(value) = self.given.params.get(&full_name) {
            return Origin::Host(value);
        }
        if let Some(&cue) = self.commands.params.get(&param)
            && let Action::SetParam(_, value) = &self.tree.cue(cue).action
        {
            let argument = if self.tree.cue(cue).target.is_some() { "2" } else { "1" };
            return self.in_command(cue, argument, value);
        }
        if let Some(value) = self.given.starting.get(&full_name) {
            return Origin::Host(value);
        }
        if let Some(parent) = self.tree.branches[param.branch].parent
            && let Some((effect, desc)) =
                self.tree.template(parent.branch).file.effects.get_index(parent.index)
        {
            if let Some(value) = desc.params.get(name) {
                return self.written(parent.branch, &["effects", effect, "params", name], value);
            }
            let presets = &self.tree.template(param.branch).file.presets;
            if let Some(preset) = &desc.preset
                && let Some(value) = presets.get(preset).and_then(|values| values.get(name))
            {
                return self.written(param.branch, &["presets", preset, name], value);
            }
        }
        self.written(param.branch, &["params", name, "default"], &declared.default)
    }

    pub fn has_formulas(&self, param: Member) -> bool {
        matches!(self.param_origin(param), Origin::File(written) if !written.slots.is_empty())
    }

    /// From the strongest: the host's, a command, an effect's `inputs`, and the default.
    pub fn input_origin(&self, input: Member) -> Option<Origin<'_, Input, InputDesc>> {
        let name = self.tree.input_name(input);
        if let Some(given) = self.given.inputs.get(&self.input_name(input)) {
            return Some(Origin::Host(given));
        }
        if let Some(&cue) = self.commands.inputs.get(&input)
            && let Some(Command::SetInput(.., value)) =
                self.tree.template(cue.branch).command(self.tree.cue(cue))
        {
            return Some(self.in_command(cue, "2", value));
        }
        if let Some(parent) = self.tree.branches[input.branch].parent
            && let Some((effect, desc)) =
                self.tree.template(parent.branch).file.effects.get_index(parent.index)
            && let Some(value) = desc.inputs.get(name)
        {
            return Some(self.written(parent.branch, &["effects", effect, "inputs", name], value));
        }
        let default = self.tree.template(input.branch).file.inputs[input.index].default.as_ref()?;
        Some(self.written(input.branch, &["inputs", name, "default"], default))
    }

    fn in_command<'a, H, T>(&'a self, cue: Member, argument: &str, value: &'a T) -> Origin<'a, H, T> {
        let mut path = self.tree.cue(cue).path();
        path.push(argument.to_owned());
        self.written(cue.branch, &path, value)
    }

    fn written<'a, H, T>(
        &'a self,
        branch: usize,
        path: &[impl AsRef<str>],
        value: &'a T,
    ) -> Origin<'a, H, T> {
        let slots = self.tree.template(branch).slots_below(path);
        Origin::File(Written {
            branch,
            path: path.iter().map(|step| step.as_ref().to_owned()).collect(),
            value,
            slots,
        })
    }

    /// What the placeholder in an input of a branch's template stands for.
    pub fn target_of(&self, branch: usize, input: &Input) -> Option<Target> {
        self.tree.target(branch, index_of(input.entity()?))
    }

    /// The entity of the texture or group that a placeholder of a branch's template stands for.
    pub fn entity(&self, branch: usize, placeholder: Entity) -> Entity {
        let node =
            self.tree.target(branch, index_of(placeholder)).and_then(|target| self.tree.node_of(target));
        node.map_or(Entity::PLACEHOLDER, |node| self.entities[node])
    }

    /// The node that an input reads, if that is one of this instance's own.
    pub fn node_read_by(&self, input: &Input) -> Option<usize> {
        self.nodes.get(&input.entity()?).copied().filter(|&node| self.tree.blueprint(node).is_some())
    }

    /// The node that a target stands for, through any declared inputs.
    pub fn node_behind(&self, target: Target) -> Option<usize> {
        let Target::Input(input) = target else { return self.tree.node_of(target) };
        match self.input_origin(input)? {
            Origin::Host(given) => self.node_read_by(given),
            // Only a scene further out can give an `Input(..)`, so this ends.
            Origin::File(Written { branch, value, .. }) => {
                self.node_behind(self.target_of(branch, &self.tree.template(branch).resolve_input(value))?)
            }
        }
    }
}
