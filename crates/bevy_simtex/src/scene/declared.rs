//! What a game gives to the params and inputs that a scene declares. It is kept until the scene has loaded.

use std::collections::HashMap;

use bevy::prelude::*;
use simtex::{Error, Input, SceneInstance, Value};

use crate::InputImage;

/// What [fills](crate::SimSceneRoot::fill) a declared input. An `Entity`, an `Input` and a `Handle<Image>` turn into it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputSource {
    /// A texture, an image file that simtex decodes, or a colour.
    Input(Input),
    /// A Bevy image, such as a loaded file, a camera's target or a [`SimImage`](crate::SimImage)'s.
    Image(Handle<Image>),
}

impl From<Input> for InputSource {
    fn from(input: Input) -> Self {
        Self::Input(input)
    }
}

impl From<Entity> for InputSource {
    fn from(texture: Entity) -> Self {
        Self::Input(Input::Texture(texture))
    }
}

impl From<Handle<Image>> for InputSource {
    fn from(image: Handle<Image>) -> Self {
        Self::Image(image)
    }
}

/// `None` gives a param or an input back to the scene.
#[derive(Clone)]
pub(super) enum Change {
    Param(String, Option<Value>),
    Preset(String),
    Input(String, Option<InputSource>),
}

impl Change {
    fn supersedes(&self, earlier: &Self) -> bool {
        match (self, earlier) {
            (Self::Param(name, _), Self::Param(other, _))
            | (Self::Preset(name), Self::Preset(other))
            | (Self::Input(name, _), Self::Input(other, _)) => name == other,
            _ => false,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Declared {
    /// In order. The instance remembers them itself; these are for a clone of the root.
    all: Vec<Change>,
    /// Those that the instance has yet to get.
    new: Vec<Change>,
    /// The [`InputImage`] that stands for each input's image, as a child of the root.
    images: HashMap<String, Entity>,
}

impl Declared {
    pub fn push(&mut self, change: Change) {
        for changes in [&mut self.all, &mut self.new] {
            changes.retain(|earlier| !change.supersedes(earlier));
            changes.push(change.clone());
        }
    }

    pub fn has_news(&self) -> bool {
        !self.new.is_empty()
    }

    /// The same changes, for another instance.
    pub fn afresh(&self) -> Self {
        Self { all: self.all.clone(), new: self.all.clone(), images: HashMap::new() }
    }

    /// Gives the new changes to a root's instance, and returns why it refused any.
    pub fn hand_over(&mut self, world: &mut World, root: Entity) -> Vec<Error> {
        let changes = std::mem::take(&mut self.new);
        changes.into_iter().filter_map(|change| self.apply(change, world, root)?.err()).collect()
    }

    fn apply(&mut self, change: Change, world: &mut World, root: Entity) -> Option<Result<(), Error>> {
        let input = match &change {
            Change::Input(name, source) => self.input(name, source.clone(), world, root),
            _ => None,
        };
        let mut instance = world.get_mut::<SceneInstance>(root)?;
        // To a game, `Changed<SceneInstance>` means spawned or reloaded.
        let instance = instance.bypass_change_detection();
        Some(match (change, input) {
            (Change::Param(name, Some(value)), _) => instance.set(&name, value),
            (Change::Param(name, None), _) => instance.reset(&name),
            (Change::Preset(name), _) => instance.set_preset(&name),
            (Change::Input(name, _), Some(input)) => instance.set_input(&name, input),
            (Change::Input(name, _), None) => instance.reset_input(&name),
        })
    }

    /// What the instance is to read for a source. An image gets an entity, which its successors take over.
    fn input(
        &mut self,
        name: &str,
        source: Option<InputSource>,
        world: &mut World,
        root: Entity,
    ) -> Option<Input> {
        let former = self.images.remove(name).and_then(|entity| world.get_entity_mut(entity).ok());
        let input = match source {
            Some(InputSource::Image(image)) => {
                let entity = match former {
                    Some(mut entity) => entity.insert(InputImage(image)).id(),
                    None => world.spawn((Name::new(name.to_owned()), InputImage(image), ChildOf(root))).id(),
                };
                self.images.insert(name.to_owned(), entity);
                return Some(Input::Texture(entity));
            }
            Some(InputSource::Input(input)) => Some(input),
            None => None,
        };
        former.into_iter().for_each(EntityWorldMut::despawn);
        input
    }
}
