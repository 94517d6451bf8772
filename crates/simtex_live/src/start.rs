//! A scene as its files give it, before any frame and any tuning.

use simtex::bevy_ecs::prelude::*;
use simtex::{Scene, SceneInstance, Value};

use crate::{Knob, Setting};

/// An instance that never runs. It tells which values an edit has changed, whatever formulas they come from.
pub struct Start {
    world: World,
    root: Entity,
}

impl Start {
    pub fn of(scene: &Scene) -> Self {
        let mut world = World::new();
        Self { root: scene.spawn(&mut world), world }
    }

    /// Nothing for a param that follows the size of a file, which is not read here.
    pub fn value(&self, param: &str) -> Option<&Value> {
        self.world.get::<SceneInstance>(self.root)?.value(param)
    }

    /// A setting of the texture or group with this name.
    pub fn setting(&self, holder: &str, knob: &Knob) -> Option<Setting> {
        knob.get(&self.world, self.world.get::<SceneInstance>(self.root)?.get(holder)?)
    }
}
