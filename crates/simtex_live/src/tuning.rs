//! The values that were changed by hand. Each outlasts reloads and restarts, until the file changes it.

use std::collections::BTreeMap;

use simtex::bevy_ecs::prelude::*;
use simtex::{Initialization, Mode, SimMaterial, Updates, Value};

use super::Texture;

/// Which of a texture's two kinds of work.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    Update,
    Init,
}

impl Role {
    pub fn material(self, world: &World, texture: Entity) -> Option<&SimMaterial> {
        match self {
            Self::Update => world.get(texture),
            Self::Init => world.get::<Initialization>(texture)?.material.as_ref(),
        }
    }
}

/// Something of a texture that the user can change.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Knob {
    Param(Role, String),
    Mode(Role),
    Period,
    Steps,
    /// The steps of its group.
    Rounds,
}

#[derive(Clone, PartialEq)]
pub enum Setting {
    Value(Value),
    Mode(Mode),
}

impl Knob {
    /// The material that it is a param of.
    pub fn role(&self) -> Option<Role> {
        if let Self::Param(role, _) = self { Some(*role) } else { None }
    }

    /// The name and entity of what has this setting. A member's mode and period are its group's.
    pub fn holder<'a>(&self, texture: &'a Texture) -> (&'a str, Entity) {
        match (self, &texture.group) {
            (Self::Mode(Role::Update) | Self::Period | Self::Rounds, Some((name, group))) => (name, *group),
            _ => (&texture.name, texture.entity),
        }
    }

    /// Nothing for a param that is not set.
    pub fn get(&self, world: &World, texture: Entity) -> Option<Setting> {
        let updates = world.get::<Updates>(texture)?;
        Some(match self {
            Self::Param(role, name) => {
                Setting::Value(role.material(world, texture)?.params.get(name)?.clone())
            }
            Self::Mode(Role::Init) => Setting::Mode(world.get::<Initialization>(texture)?.mode),
            Self::Mode(Role::Update) => Setting::Mode(updates.mode),
            Self::Period => Setting::Value(updates.period.into()),
            Self::Steps | Self::Rounds => Setting::Value(updates.steps.into()),
        })
    }

    fn put(&self, world: &mut World, texture: Entity, setting: Option<Setting>) -> Option<()> {
        match (self, setting) {
            (Self::Param(Role::Update, name), setting) => {
                put_param(&mut *world.get_mut::<SimMaterial>(texture)?, name, setting);
            }
            (Self::Param(Role::Init, name), setting) => {
                put_param(world.get_mut::<Initialization>(texture)?.material.as_mut()?, name, setting);
            }
            (Self::Mode(Role::Init), Some(Setting::Mode(mode))) => {
                world.get_mut::<Initialization>(texture)?.mode = mode;
            }
            (Self::Mode(Role::Update), Some(Setting::Mode(mode))) => {
                world.get_mut::<Updates>(texture)?.mode = mode
            }
            (Self::Period, Some(Setting::Value(Value::Number(period)))) => {
                world.get_mut::<Updates>(texture)?.period = period;
            }
            (Self::Steps | Self::Rounds, Some(Setting::Value(Value::Number(steps)))) => {
                world.get_mut::<Updates>(texture)?.steps = steps as u32;
            }
            _ => return None,
        }
        Some(())
    }
}

fn put_param(material: &mut SimMaterial, name: &str, setting: Option<Setting>) {
    match setting {
        Some(Setting::Value(value)) => material.set_param(name, value),
        _ => _ = material.params.remove(name),
    }
}

#[derive(Default)]
pub struct Tuning(BTreeMap<(String, Knob), Tuned>);

struct Tuned {
    setting: Setting,
    /// What the scene gave.
    original: Option<Setting>,
}

impl Tuning {
    pub fn is_tuned(&self, texture: &Texture, knob: &Knob) -> bool {
        self.0.contains_key(&(knob.holder(texture).0.to_owned(), knob.clone()))
    }

    /// What the scene gives.
    pub fn original(&self, world: &World, texture: &Texture, knob: &Knob) -> Option<Setting> {
        match self.0.get(&(knob.holder(texture).0.to_owned(), knob.clone())) {
            Some(tuned) => tuned.original.clone(),
            None => knob.get(world, knob.holder(texture).1),
        }
    }

    pub(super) fn set(&mut self, world: &mut World, texture: &Texture, knob: Knob, setting: Option<Setting>) {
        let original = self.original(world, texture, &knob);
        let (name, holder) = knob.holder(texture);
        knob.put(world, holder, setting.clone().or_else(|| original.clone()));
        let key = (name.to_owned(), knob);
        match setting.filter(|setting| Some(setting) != original.as_ref()) {
            Some(setting) => _ = self.0.insert(key, Tuned { setting, original }),
            None => _ = self.0.remove(&key),
        }
    }

    /// For textures that have just been given the scene's values.
    pub(super) fn reapply(&mut self, world: &mut World, textures: &[Texture]) {
        self.0.retain(|(name, knob), tuned| {
            textures.iter().map(|texture| knob.holder(texture)).find(|(own, _)| own == name).is_some_and(
                |(_, holder)| {
                    knob.get(world, holder) == tuned.original
                        && knob.put(world, holder, Some(tuned.setting.clone())).is_some()
                },
            )
        });
    }
}
