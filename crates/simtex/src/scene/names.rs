//! A scene's texture names, and the placeholder entities that stand for them until it is spawned.

use std::collections::HashMap;

use bevy_ecs::entity::{Entity, EntityMapper};
use simtex_shader::text;

use super::syntax::clip;

/// Comparing names is slow enough that a scene with more bytes of them gets no suggestions.
const MAX_SEARCHED_BYTES: usize = 1 << 17;

/// The textures' names in the file's order, and then the groups'. A place in that order is an index everywhere.
#[derive(Debug)]
pub(super) struct Names {
    list: Vec<String>,
    indices: HashMap<String, usize>,
    texture_count: usize,
}

impl Names {
    pub(super) fn new(list: Vec<String>, texture_count: usize) -> Self {
        // Reversed, so that a texture wins a clash with a group.
        let indices = list.iter().cloned().enumerate().rev().map(|(index, name)| (name, index)).collect();
        Self { indices, list, texture_count }
    }

    /// The textures' names.
    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        self.all().take(self.texture_count)
    }

    pub(super) fn all(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        self.list.iter().map(String::as_str)
    }

    pub(super) fn name(&self, index: usize) -> &str {
        &self.list[index]
    }

    /// The index of a texture.
    pub(super) fn index(&self, name: &str) -> Option<usize> {
        self.any_index(name).filter(|&index| index < self.texture_count)
    }

    /// The index of a texture or a group.
    pub(super) fn any_index(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// The message about a name that is not among them.
    pub(super) fn unknown(&self, name: &str) -> String {
        if self.any_index(name).is_some() {
            return format!("\"{}\" is a group, and only a texture can stand here; name one", clip(name));
        }
        let is_small = self.all().map(str::len).sum::<usize>() <= MAX_SEARCHED_BYTES;
        let advice = if is_small { text::suggest(name, self.all()) } else { "check the spelling".to_owned() };
        format!("there is no texture \"{}\"; {advice}", clip(name))
    }
}

/// Stands for the texture with this index.
pub(super) fn placeholder(index: usize) -> Entity {
    u32::try_from(index).ok().and_then(Entity::from_raw_u32).unwrap_or(Entity::PLACEHOLDER)
}

/// Maps each [`placeholder`] to an instance's entity.
pub(super) struct Spawned<'a>(pub(super) &'a [Entity]);

impl EntityMapper for Spawned<'_> {
    fn get_mapped(&mut self, placeholder: Entity) -> Entity {
        self.0.get(placeholder.index_u32() as usize).copied().unwrap_or(Entity::PLACEHOLDER)
    }

    // The mapping is fixed, and no component adds to it.
    fn set_mapped(&mut self, _: Entity, _: Entity) {}
}
