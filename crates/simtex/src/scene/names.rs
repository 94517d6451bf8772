//! A scene's texture names, and the placeholder entities that stand for them until it is spawned.

use std::collections::HashMap;

use bevy_ecs::entity::{Entity, EntityMapper};
use simtex_shader::text;

use super::syntax::clip;

/// Comparing names is slow enough that a scene with more bytes of them gets no suggestions.
const MAX_SEARCHED_BYTES: usize = 1 << 17;

/// The names in the file's order. A texture's place in that order is its index everywhere.
#[derive(Debug)]
pub(super) struct Names {
    list: Vec<String>,
    indices: HashMap<String, usize>,
}

impl Names {
    pub(super) fn new(list: Vec<String>) -> Self {
        Self { indices: list.iter().cloned().zip(0..).collect(), list }
    }

    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        self.list.iter().map(String::as_str)
    }

    pub(super) fn name(&self, index: usize) -> &str {
        &self.list[index]
    }

    pub(super) fn index(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    /// The message about a name that is not among them.
    pub(super) fn unknown(&self, name: &str) -> String {
        let is_small = self.iter().map(str::len).sum::<usize>() <= MAX_SEARCHED_BYTES;
        let advice =
            if is_small { text::suggest(name, self.iter()) } else { "check the spelling".to_owned() };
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
