//! The strings by which a description refers to textures and files.

use bevy_ecs::entity::Entity;

use super::paths;
use crate::scene::names::{Named, Names, index_of};

/// The way back from a template's placeholders and paths, for a file in this folder.
pub(in crate::scene) struct Naming<'a> {
    names: &'a Names,
    folder: &'a str,
}

impl<'a> Naming<'a> {
    pub fn new(names: &'a Names, scene_path: &'a str) -> Self {
        Self { names, folder: paths::folder_of(scene_path) }
    }

    pub fn name(&self, placeholder: Entity) -> String {
        self.names.name(index_of(placeholder)).to_owned()
    }

    pub fn is_input(&self, placeholder: Entity) -> bool {
        matches!(self.names.named(index_of(placeholder)), Named::Input(_))
    }

    pub fn is_buffer(&self, placeholder: Entity) -> bool {
        matches!(self.names.named(index_of(placeholder)), Named::Buffer(_))
    }

    pub fn file(&self, path: &str) -> String {
        paths::relative(self.folder, path)
    }
}
