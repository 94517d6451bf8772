//! How messages name a texture.

use bevy_ecs::prelude::*;
use bevy_ecs::system::SystemParam;
use simtex_shader::text::printable_name;

use super::error::Error;
use crate::settings::{SimBuffer, SimGroup};

/// Where a texture was declared, such as `rain.ron:12`. Its errors start with this.
#[derive(Component, Clone, Debug, PartialEq, Eq)]
pub struct DeclaredAt(pub String);

/// Where a texture's materials were declared, if that is on other lines. Errors in its shaders end with this.
#[derive(Component, Clone, Debug, PartialEq, Eq)]
pub(crate) struct MaterialsDeclaredAt(pub Vec<String>);

/// Looks up the names of textures.
#[derive(SystemParam)]
pub(crate) struct Labels<'w, 's> {
    materials: Query<'w, 's, &'static MaterialsDeclaredAt>,
    labels: Query<'w, 's, (Option<&'static Name>, Option<&'static DeclaredAt>)>,
    kinds: Query<'w, 's, (Has<SimGroup>, Has<SimBuffer>)>,
}

impl Labels<'_, '_> {
    /// The texture's [`Name`], if it has one.
    pub(crate) fn name(&self, texture: Entity) -> Option<&str> {
        self.labels.get(texture).ok()?.0.map(Name::as_str)
    }

    /// Its name in quotes, or else its id.
    pub(crate) fn quoted(&self, texture: Entity) -> String {
        self.name(texture).map_or_else(|| texture.to_string(), |name| format!("\"{}\"", printable_name(name)))
    }

    pub(crate) fn noun(&self, entity: Entity) -> &'static str {
        match self.kinds.get(entity) {
            Ok((true, _)) => "group",
            Ok((_, true)) => "buffer",
            _ => "texture",
        }
    }

    /// What a message about it starts with, such as `rain.ron:12: texture "height"`.
    pub(crate) fn place(&self, texture: Entity) -> String {
        let kind = self.noun(texture);
        match self.labels.get(texture) {
            Ok((_, Some(DeclaredAt(place)))) => {
                format!("{}: {kind} {}", printable_name(place), self.quoted(texture))
            }
            _ => format!("{kind} {}", self.quoted(texture)),
        }
    }

    /// Marks an error as this texture's.
    pub(crate) fn blame(&self, texture: Entity, error: Error) -> Error {
        let materials = self.materials.get(texture).ok().filter(|_| error.kind() == super::ErrorKind::Shader);
        let error = error.of_texture(texture).within(self.place(texture));
        match materials {
            Some(MaterialsDeclaredAt(places)) => {
                error.noting(format_args!("see the material at {}", places.join(" or ")))
            }
            None => error,
        }
    }
}
