//! Groups of textures.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::naming::Naming;
use super::scope::Scope;
use super::{Command, SceneFile, is_default};
use crate::report::{DeclaredAt, Error};
use crate::scene::instance::GroupBlueprint;
use crate::scene::syntax::clip;
use crate::settings::{SimGroup, Updates};

/// A [`SimGroup`] as a scene file writes it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct GroupDesc {
    /// The members' names.
    pub textures: Vec<String>,
    /// How often it runs a round.
    #[serde(default, skip_serializing_if = "is_default")]
    pub update: Updates,
}

impl GroupDesc {
    /// A group of the textures with these names, which runs one round a frame.
    pub fn new(textures: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { textures: textures.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    pub(super) fn resolve<'a>(&'a self, declared_at: DeclaredAt, scope: &Scope<'a, '_>) -> GroupBlueprint {
        let members =
            self.textures.iter().zip(0_u64..).map(|(name, at)| scope.at("textures").at(at).entity(name));
        GroupBlueprint { declared_at, group: SimGroup::new(members), updates: self.update }
    }

    pub(super) fn describe(blueprint: &GroupBlueprint, naming: &Naming) -> Result<Self, Error> {
        let textures = blueprint.group.textures.iter().map(|&member| naming.texture(member));
        Ok(Self { textures: textures.collect::<Result<_, _>>()?, update: blueprint.updates })
    }
}

/// Finds names that clash, textures that are in two groups, and members that the timeline asks for updates.
pub(super) fn check<'a>(file: &'a SceneFile, scope: &Scope<'a, '_>) {
    let mut groups = HashMap::new();
    for (name, group) in file.groups.iter() {
        let scope = scope.at("groups");
        let scope = scope.at(name.as_str());
        if name.is_empty() {
            scope.fail("expected a name, found `\"\"`");
        } else if file.textures.contains_key(name) {
            scope.fail(format_args!("\"{}\" is also a texture's name; rename one", clip(name)));
        }
        for (member, at) in group.textures.iter().zip(0_u64..) {
            if let Some(other) = groups.insert(member, name) {
                let (member, other) = (clip(member), clip(other));
                let message = format_args!("\"{member}\" is in group \"{other}\" already; list it only once");
                scope.at("textures").at(at).fail(message);
            }
        }
    }
    for (&frame, commands) in file.timeline.iter().filter(|_| !groups.is_empty()) {
        for (command, at) in commands.iter().zip(0_u64..) {
            if let Command::Update(name, count) = command
                && let Some(group) = groups.get(name)
            {
                let (name, group) = (clip(name), clip(group));
                scope.at("timeline").at(frame).at(at).fail(format_args!(
                    "\"{name}\" updates only with its group \"{group}\"; write `Update(\"{group}\", {count})`"
                ));
            }
        }
    }
}
