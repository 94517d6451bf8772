//! A scene with its effects unfolded, which all its instances share.

use std::ops::Range;
use std::sync::Arc;

use super::load::Loaded;
use crate::scene::blueprint::{Action, Blueprint, Cue};
use crate::scene::names::{Named, advice, index_of, undeclared};
use crate::scene::schema::ParamDesc;
use crate::scene::schema::field::Aspect;
use crate::scene::{Template, clip};
use crate::settings::Input;

/// The index of the scene's own branch.
pub(super) const ROOT: usize = 0;

#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    /// Each before those within it.
    pub branches: Vec<Branch>,
    /// A branch's textures, its buffers, its groups, and then the nodes of each of its effects.
    pub nodes: Vec<Node>,
    /// The nodes that are textures.
    pub textures: Vec<usize>,
    pub buffers: Vec<usize>,
}

/// The scene itself, or one effect in it.
#[derive(Clone, Debug)]
pub(super) struct Branch {
    pub template: Arc<Template>,
    /// Such as `glow/blur`, and empty for the root.
    pub name: String,
    /// The effect that it is.
    pub parent: Option<Member>,
    /// The branches of its effects.
    pub effects: Vec<usize>,
    /// Its own, and those of all its effects.
    pub nodes: Range<usize>,
    /// What each of the template's names stands for. `None` where that is an error.
    targets: Vec<Option<Target>>,
}

/// A texture, a buffer or a group.
#[derive(Clone, Debug)]
pub(super) struct Node {
    /// Such as `glow/mask`.
    pub name: String,
    pub branch: usize,
    /// The index of its name in that branch's template.
    pub index: usize,
    /// Its settings have formulas or read a declared input, or a command may make it so.
    pub follows: bool,
}

/// One of the params, inputs, effects or cues of a branch, by its place among them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Member {
    pub branch: usize,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Node(usize),
    /// By its branch.
    Effect(usize),
    Input(Member),
}

/// What a command acts on.
pub(super) enum Route<'a> {
    Param(Member),
    Input(Member),
    Node(usize),
    /// Each texture among these nodes.
    Textures(Range<usize>),
    /// A node, and the pass of stamps that name none.
    Brush(usize, Option<&'a str>),
}

impl Branch {
    /// The whole scene's name for one of the branch's own.
    pub fn full_name(&self, name: &str) -> String {
        if self.name.is_empty() { name.to_owned() } else { format!("{}/{name}", self.name) }
    }
}

impl Tree {
    pub fn of(root: &Loaded) -> Self {
        let mut tree = Self::default();
        tree.unfold(root, String::new(), None);
        tree
    }

    fn unfold(&mut self, loaded: &Loaded, name: String, parent: Option<Member>) -> usize {
        let (branch, first, template) = (self.branches.len(), self.nodes.len(), &loaded.template);
        let (effects, targets) = (Vec::new(), Vec::new());
        self.branches.push(Branch {
            template: template.clone(),
            name,
            parent,
            effects,
            nodes: first..first,
            targets,
        });
        for (node, blueprint) in (first..).zip(&template.textures) {
            if blueprint.is_buffer { &mut self.buffers } else { &mut self.textures }.push(node);
        }
        for (index, (name, named)) in template.names.iter().enumerate() {
            let full_name = self.branches[branch].full_name(name);
            let follows = match named {
                Named::Texture(at) | Named::Buffer(at) => {
                    !template.slots_below(&[named.field(), name]).is_empty()
                        || template.textures[at].inputs().any(|input| is_declared(input, template))
                }
                Named::Group(_) => !template.slots_below(&["groups", name]).is_empty(),
                Named::Effect(index) => {
                    let inner =
                        self.unfold(&loaded.effects[index], full_name, Some(Member { branch, index }));
                    self.branches[branch].effects.push(inner);
                    continue;
                }
                Named::Input(_) | Named::Inner => continue,
            };
            self.nodes.push(Node { name: full_name, branch, index, follows });
        }
        self.branches[branch].nodes.end = self.nodes.len();
        self.branches[branch].targets =
            template.names.iter().map(|(name, _)| self.find(branch, name)).collect();
        for cue in (0..template.timeline.len()).map(|index| Member { branch, index }) {
            if self.cue_follows(cue)
                && let Ok(Route::Node(node)) = self.route(cue)
            {
                self.nodes[node].follows |= self.cue(cue).action.setting().is_some();
            }
        }
        branch
    }

    pub fn template(&self, branch: usize) -> &Template {
        &self.branches[branch].template
    }

    /// What a name such as `mask` or `glow/mask` stands for in a branch.
    pub fn find(&self, branch: usize, name: &str) -> Option<Target> {
        let Branch { template, effects, nodes, .. } = &self.branches[branch];
        match template.names.find(name) {
            Some(Named::Texture(at) | Named::Buffer(at)) => Some(Target::Node(nodes.start + at)),
            Some(Named::Group(at)) => Some(Target::Node(nodes.start + template.textures.len() + at)),
            Some(Named::Effect(at)) => Some(Target::Effect(effects[at])),
            Some(Named::Input(index)) => Some(Target::Input(Member { branch, index })),
            Some(Named::Inner) | None => {
                let (effect, rest) = template.names.within_effect(name)?;
                self.find(effects[effect], rest).filter(|target| !matches!(target, Target::Input(_)))
            }
        }
    }

    /// The same by the name's index.
    pub fn target(&self, branch: usize, name: usize) -> Option<Target> {
        *self.branches[branch].targets.get(name)?
    }

    /// The node that it stands for where a texture is wanted.
    pub fn node_of(&self, target: Target) -> Option<usize> {
        match target {
            Target::Node(node) => Some(node),
            Target::Effect(branch) => self.output(branch),
            Target::Input(_) => None,
        }
    }

    pub fn output(&self, branch: usize) -> Option<usize> {
        self.node_of(self.target(branch, self.template(branch).output)?)
    }

    /// The node that stamps on a branch go to, and their pass.
    pub fn brush(&self, branch: usize) -> Option<(usize, Option<&str>)> {
        let template = self.template(branch);
        let pass = template.file.brush.as_ref()?.pass.as_deref();
        match self.target(branch, template.brush?)? {
            Target::Effect(inner) => self.brush(inner).map(|(node, inner_pass)| (node, pass.or(inner_pass))),
            target => Some((self.node_of(target)?, pass)),
        }
    }

    /// A texture's settings as its file has them. `None` for a group.
    pub fn blueprint(&self, node: usize) -> Option<&Blueprint> {
        self.template(self.nodes[node].branch).textures.get(self.nodes[node].index)
    }

    /// The way to a node's entry in its file.
    pub fn path_of(&self, node: usize) -> [&str; 2] {
        let Node { branch, index, .. } = self.nodes[node];
        let names = &self.template(branch).names;
        [names.named(index).field(), names.name(index)]
    }

    pub fn is_buffer(&self, node: usize) -> bool {
        self.blueprint(node).is_some_and(|blueprint| blueprint.is_buffer)
    }

    /// The field of a node that holds an aspect. A buffer's size is its `count`.
    pub fn field_of(&self, node: usize, aspect: Aspect) -> &'static str {
        if aspect == Aspect::Size && self.is_buffer(node) { "count" } else { aspect.field() }
    }

    pub fn cue(&self, cue: Member) -> &Cue {
        &self.template(cue.branch).timeline[cue.index]
    }

    /// Its command has formulas, or reads a declared input.
    pub fn cue_follows(&self, member: Member) -> bool {
        let (template, cue) = (self.template(member.branch), self.cue(member));
        matches!(&cue.action, Action::SetInput(_, input) if is_declared(input, template))
            || !template.slots.is_empty() && !template.slots_below(&cue.path()).is_empty()
    }

    /// A declared param's own name, and its declaration.
    pub fn param(&self, param: Member) -> (&str, &ParamDesc) {
        let params = &self.template(param.branch).file.params;
        (params.get_index(param.index).map_or("", |(name, _)| name), &params[param.index])
    }

    pub fn input_name(&self, input: Member) -> &str {
        self.template(input.branch).file.inputs.get_index(input.index).map_or("", |(name, _)| name)
    }

    /// The param that a name such as `rain` or `glow/strength` stands for in a branch.
    pub fn find_param(&self, branch: usize, name: &str) -> Result<Member, String> {
        let (branch, name) = self.descend(branch, name);
        let params = &self.template(branch).file.params;
        let index = params
            .get_index_of(name)
            .ok_or_else(|| self.blame(branch, undeclared("param", name, params.keys())))?;
        Ok(Member { branch, index })
    }

    /// The same for an input.
    pub fn find_input(&self, branch: usize, name: &str) -> Result<Member, String> {
        let (branch, name) = self.descend(branch, name);
        let inputs = &self.template(branch).file.inputs;
        let index = inputs
            .get_index_of(name)
            .ok_or_else(|| self.blame(branch, undeclared("input", name, inputs.keys())))?;
        Ok(Member { branch, index })
    }

    /// Follows the effects that a name starts with. Returns the last one's branch, and what is left of the name.
    pub fn descend<'a>(&self, mut branch: usize, mut name: &'a str) -> (usize, &'a str) {
        while let Some((effect, rest)) = self.template(branch).names.within_effect(name) {
            (branch, name) = (self.branches[branch].effects[effect], rest);
        }
        (branch, name)
    }

    /// Makes a branch the subject of a message.
    pub fn blame(&self, branch: usize, predicate: impl std::fmt::Display) -> String {
        match branch {
            ROOT => format!("the scene {predicate}"),
            _ => format!("effect \"{}\" {predicate}", clip(&self.branches[branch].name)),
        }
    }

    /// The message about a name that stands for no texture in a branch.
    pub fn no_texture(&self, branch: usize, name: &str) -> String {
        match self.descend(branch, name) {
            (inner, name) if inner == branch => self.template(branch).names.no_texture(name),
            (inner, name) => {
                let known = self.template(inner).names.iter();
                let known = known.filter(|(_, named)| {
                    matches!(named, Named::Texture(_) | Named::Buffer(_) | Named::Effect(_))
                });
                let advice = advice(name, known.map(|(name, _)| name));
                self.blame(inner, format_args!("has no texture \"{}\"; {advice}", clip(name)))
            }
        }
    }

    /// What a cue acts on, or why it cannot.
    pub fn route(&self, member: Member) -> Result<Route<'_>, String> {
        let cue = self.cue(member);
        let target = match cue.target {
            Some(name) => self.target(member.branch, name),
            None => Some(Target::Effect(member.branch)),
        };
        let route = match (target, &cue.action) {
            (Some(Target::Effect(branch)), Action::SetParam(name, _)) => {
                Route::Param(self.find_param(branch, name)?)
            }
            (Some(Target::Effect(branch)), Action::SetInput(name, _)) => {
                Route::Input(self.find_input(branch, name)?)
            }
            (Some(Target::Effect(branch)), Action::Initialize) => {
                Route::Textures(self.branches[branch].nodes.clone())
            }
            (Some(Target::Effect(branch)), Action::Stamp(_)) => {
                let no_brush =
                    || self.blame(branch, "has no `brush`; give it one, or stamp one of its textures");
                self.brush(branch).map(|(node, pass)| Route::Brush(node, pass)).ok_or_else(no_brush)?
            }
            _ => Route::Node(target.and_then(|target| self.node_of(target)).ok_or_else(|| {
                let name = self.template(member.branch).names.name(cue.target.unwrap_or_default());
                self.no_texture(member.branch, name)
            })?),
        };
        Ok(route)
    }
}

/// Whether an input of this template stands for one that it declares.
fn is_declared(input: &Input, template: &Template) -> bool {
    input.entity().is_some_and(|entity| matches!(template.names.named(index_of(entity)), Named::Input(_)))
}
