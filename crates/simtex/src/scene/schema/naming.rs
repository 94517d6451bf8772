//! The strings by which a description refers to textures and files.

use bevy_ecs::entity::{Entity, EntityHashMap};

use super::paths;
use crate::report::Error;
use crate::scene::error;

pub(super) struct Naming<'a> {
    names: EntityHashMap<&'a str>,
    folder: &'a str,
}

impl<'a> Naming<'a> {
    pub(super) fn new(names: impl Iterator<Item = (Entity, &'a str)>, scene_path: &'a str) -> Self {
        Self { names: names.collect(), folder: paths::folder_of(scene_path) }
    }

    pub(super) fn texture(&self, entity: Entity) -> Result<String, Error> {
        self.names
            .get(&entity)
            .map(|&name| name.to_owned())
            .ok_or_else(|| error(format_args!("it reads {entity}, which is not one of the scene's textures")))
    }

    pub(super) fn file(&self, path: &str) -> String {
        paths::relative(self.folder, path)
    }
}
