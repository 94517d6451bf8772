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
    /// The names of its textures.
    #[serde(default, skip_serializing_if = "is_default")]
    pub textures: Vec<String>,
    /// The names of its buffers.
    #[serde(default, skip_serializing_if = "is_default")]
    pub buffers: Vec<String>,
    /// How often it runs a round.
    #[serde(default, skip_serializing_if = "is_default")]
    pub update: Updates,
}

record!(GroupDesc { textures = &Shape::List("textures", &Shape::Plain), buffers = &Shape::List("buffers", &Shape::Plain), update });

impl GroupDesc {
    /// A group of the textures with these names, which runs one round a frame.
    pub fn new(textures: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { textures: textures.into_iter().map(Into::into).collect(), ..Self::default() }
    }

    /// Each member's field, its place there, and its name.
    pub(in crate::scene) fn members(&self) -> impl Iterator<Item = (&'static str, u64, &String)> {
        let lists = [("textures", &self.textures), ("buffers", &self.buffers)];
        lists
            .into_iter()
            .flat_map(|(field, names)| names.iter().zip(0..).map(move |(name, at)| (field, at, name)))
    }

    pub(in crate::scene) fn resolve<'a>(
        &'a self,
        declared_at: DeclaredAt,
        scope: &Scope<'a, '_>,
    ) -> GroupBlueprint {
        let members = self.members().map(|(field, at, name)| scope.at(field).at(at).entity(name));
        GroupBlueprint { declared_at, group: SimGroup::new(members), updates: self.update }
    }

    pub(in crate::scene) fn describe(blueprint: &GroupBlueprint, naming: &Naming) -> Self {
        let (buffers, textures): (Vec<_>, _) =
            blueprint.group.textures.iter().partition(|&&it| naming.is_buffer(it));
        let [textures, buffers] =
            [textures, buffers].map(|members| members.into_iter().map(|it| naming.name(it)).collect());
        Self { textures, buffers, update: blueprint.updates }
    }
}
