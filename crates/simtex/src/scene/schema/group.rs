//! Groups of textures.

use serde::{Deserialize, Serialize};

use super::field::record;
use super::is_default;
use super::naming::Naming;
use super::scope::Scope;
use crate::report::DeclaredAt;
use crate::scene::blueprint::GroupBlueprint;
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

record!(GroupDesc { textures = &Shape::List("textures", &Shape::Plain), update });

impl GroupDesc {
    /// A group of the textures with these names, which runs one round a frame.
    pub fn new(textures: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { textures: textures.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    pub(in crate::scene) fn resolve<'a>(
        &'a self,
        declared_at: DeclaredAt,
        scope: &Scope<'a, '_>,
    ) -> GroupBlueprint {
        let members =
            self.textures.iter().zip(0_u64..).map(|(name, at)| scope.at("textures").at(at).entity(name));
        GroupBlueprint { declared_at, group: SimGroup::new(members), updates: self.update }
    }

    pub(in crate::scene) fn describe(blueprint: &GroupBlueprint, naming: &Naming) -> Self {
        let textures = blueprint.group.textures.iter().map(|&member| naming.name(member));
        Self { textures: textures.collect(), update: blueprint.updates }
    }
}
