//! How messages name a texture.

use bevy_ecs::prelude::*;
use bevy_ecs::system::SystemParam;

/// Where a texture was declared, such as `rain.ron:12`. Its errors start with this.
#[derive(Component, Clone, Debug, PartialEq, Eq)]
pub struct DeclaredAt(pub String);

/// Looks up the names of textures.
#[derive(SystemParam)]
pub(crate) struct Labels<'w, 's> {
    labels: Query<'w, 's, (Option<&'static Name>, Option<&'static DeclaredAt>)>,
}

impl Labels<'_, '_> {
    /// The texture's [`Name`], if it has one.
    pub(crate) fn name(&self, texture: Entity) -> Option<&str> {
        self.labels.get(texture).ok()?.0.map(Name::as_str)
    }

    /// Its name in quotes, or else its id.
    pub(crate) fn quoted(&self, texture: Entity) -> String {
        self.name(texture).map_or_else(|| texture.to_string(), |name| format!("\"{name}\""))
    }

    /// Marks an error as this texture's.
    pub(crate) fn blame(&self, texture: Entity, error: crate::Error) -> crate::Error {
        let error = error.of_texture(texture).within(format_args!("texture {}", self.quoted(texture)));
        match self.labels.get(texture) {
            Ok((_, Some(DeclaredAt(place)))) => error.within(place),
            _ => error,
        }
    }
}
