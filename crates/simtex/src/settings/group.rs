//! Textures that step together.

use bevy_ecs::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Requests, Updates};

/// Steps its textures together, so that each sees the others move many times a frame.
///
/// It goes on an entity of its own, whose [`Updates`] and [`Requests::update`] count *rounds*. In a round each member
/// runs its own [`steps`](Updates::steps), in the order that its inputs give. Between members,
/// [`Input::Texture`](crate::Input::Texture) is a texture after this round, and
/// [`Input::Previous`](crate::Input::Previous) is it as the round began.
///
/// [`Requests::initialize`] initialises all the members. While one of them is broken or loading, all of them pause.
#[derive(Component, Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Component))]
#[require(Updates, Requests)]
#[non_exhaustive]
pub struct SimGroup {
    /// The members, which may be buffers too. A texture is in one group at most, and sets nothing but `steps` in its own [`Updates`].
    #[entities]
    pub textures: Vec<Entity>,
}

impl SimGroup {
    /// A group of these textures.
    pub fn new(textures: impl IntoIterator<Item = Entity>) -> Self {
        Self { textures: textures.into_iter().collect() }
    }
}
