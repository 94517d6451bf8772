//! What a pass can read.

use std::sync::Arc;

use bevy_ecs::prelude::*;
use bevy_ecs::system::SystemParam;
use simtex_copy::TextureInfo;
use simtex_shader::Element;

use super::Storage;
use crate::assets::Image;
use crate::device::Layout;
use crate::host::HostTexture;

/// An [`Input`](crate::Input) that is known to exist.
#[derive(Clone, Debug)]
pub(crate) enum Source {
    Latest(Entity),
    Previous(Entity),
    Image(Arc<Image>),
}

impl Source {
    pub fn entity(&self) -> Option<Entity> {
        if let Self::Latest(entity) | Self::Previous(entity) = *self { Some(entity) } else { None }
    }
}

/// What is behind an entity that is read.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Lookup {
    Simulated {
        layout: Layout,
        double_buffered: bool,
    },
    Hosted(Layout),
    /// It has no texels yet.
    NotYet,
    /// A host's texture that no shader can read, and why.
    Unreadable(String),
    Gone,
}

/// Whether the host has destroyed the texture of its [`HostTexture`].
#[derive(Component, Debug, Default, PartialEq)]
pub(crate) struct Destroyed(pub bool);

/// Looks up simulated textures and the host's alike.
#[derive(SystemParam)]
pub(crate) struct Sources<'w, 's> {
    simulated: Query<'w, 's, &'static Storage>,
    hosted: Query<'w, 's, (&'static HostTexture, &'static Destroyed)>,
}

impl Sources<'_, '_> {
    pub fn lookup(&self, entity: Entity) -> Lookup {
        match (self.simulated.get(entity), self.hosted.get(entity)) {
            (Ok(storage), _) => storage.allocation.map_or(Lookup::NotYet, |held| Lookup::Simulated {
                layout: held.layout,
                double_buffered: held.double_buffered,
            }),
            (_, Ok((_, Destroyed(true)))) => Lookup::Unreadable("the host has destroyed it".to_owned()),
            (_, Ok((host, _))) => match host.readable_layout() {
                Some(Ok(layout)) => Lookup::Hosted(layout),
                Some(Err(cause)) => Lookup::Unreadable(cause),
                None => Lookup::NotYet,
            },
            _ => Lookup::Gone,
        }
    }

    /// That of a buffer, once it is known.
    pub fn element(&self, entity: Entity) -> Option<&Element> {
        self.simulated.get(entity).ok()?.element.as_deref()
    }

    /// What the copy core needs to know of it, once it has texels.
    pub fn info(&self, entity: Entity) -> Option<(TextureInfo, Layout)> {
        match self.simulated.get(entity) {
            Ok(storage) => storage.allocation.map(|held| ((&held.layout.descriptor()).into(), held.layout)),
            Err(_) => {
                let (host, _) = self.hosted.get(entity).ok().filter(|(_, destroyed)| !destroyed.0)?;
                Some((host.texture()?.into(), host.layout()?))
            }
        }
    }
}
