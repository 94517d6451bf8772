//! The values that were changed by hand. Each outlasts reloads and restarts, until the file changes it.

use std::collections::BTreeMap;

use simtex::bevy_ecs::prelude::*;
use simtex::{Initialization, Mode, SceneInstance, SimMaterial, Updates, Value};

use super::Texture;
use crate::start::Start;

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

    fn put(&self, world: &mut World, texture: Entity, setting: Setting) -> Option<()> {
        match (self, setting) {
            (Self::Param(Role::Update, name), Setting::Value(value)) => {
                world.get_mut::<SimMaterial>(texture)?.set_param(name, value);
            }
            (Self::Param(Role::Init, name), Setting::Value(value)) => {
                world.get_mut::<Initialization>(texture)?.material.as_mut()?.set_param(name, value);
            }
            (Self::Mode(Role::Init), Setting::Mode(mode)) => {
                world.get_mut::<Initialization>(texture)?.mode = mode
            }
            (Self::Mode(Role::Update), Setting::Mode(mode)) => world.get_mut::<Updates>(texture)?.mode = mode,
            (Self::Period, Setting::Value(Value::Number(period))) => {
                world.get_mut::<Updates>(texture)?.period = period;
            }
            (Self::Steps | Self::Rounds, Setting::Value(Value::Number(steps))) => {
                world.get_mut::<Updates>(texture)?.steps = steps as u32;
            }
            _ => return None,
        }
        Some(())
    }
}

#[derive(Default)]
pub struct Tuning {
    /// By the name of the texture or group.
    knobs: BTreeMap<(String, Knob), Tuned>,
    /// The params that the scene declares, by their full names.
    pub(super) declared: BTreeMap<String, Value>,
}

struct Tuned {
    setting: Setting,
    /// What the scene gave.
    original: Option<Setting>,
}

impl Tuning {
    pub fn is_tuned(&self, texture: &Texture, knob: &Knob) -> bool {
        self.knobs.contains_key(&(knob.holder(texture).0.to_owned(), knob.clone()))
    }

    /// What the scene gives.
    pub fn original(&self, world: &World, texture: &Texture, knob: &Knob) -> Option<Setting> {
        match self.knobs.get(&(knob.holder(texture).0.to_owned(), knob.clone())) {
            Some(tuned) => tuned.original.clone(),
            None => knob.get(world, knob.holder(texture).1),
        }
    }

    /// Returns whether the knob is tuned no longer, and so needs the scene's value again.
    pub(super) fn set(
        &mut self,
        world: &mut World,
        texture: &Texture,
        knob: Knob,
        setting: Option<Setting>,
    ) -> bool {
        let original = self.original(world, texture, &knob);
        let (name, holder) = knob.holder(texture);
        let Some(setting) = setting.filter(|setting| Some(setting) != original.as_ref()) else {
            return self.knobs.remove(&(name.to_owned(), knob)).is_some();
        };
        knob.put(world, holder, setting.clone());
        self.knobs.insert((name.to_owned(), knob), Tuned { setting, original });
        false
    }

    /// Forgets the values that an edit of the scene has changed.
    pub(super) fn yield_to_edit(&mut self, old: &Start, new: &Start, instance: &mut SceneInstance) {
        self.knobs.retain(|(holder, knob), _| old.setting(holder, knob) == new.setting(holder, knob));
        for (param, _) in self.declared.extract_if(.., |param, _| old.value(param) != new.value(param)) {
            // It is the old scene's instance, which has the param.
            _ = instance.reset(&param);
        }
    }

    /// For an instance that has just been given the scene's values. What has no place in it is forgotten.
    pub(super) fn reapply(&mut self, world: &mut World, root: Entity) {
        self.knobs.retain(|(name, knob), tuned| {
            let holder = world.get::<SceneInstance>(root).and_then(|instance| instance.get(name));
            holder.is_some_and(|holder| {
                tuned.original = knob.get(world, holder);
                knob.put(world, holder, tuned.setting.clone()).is_some()
            })
        });
        if let Some(mut instance) = world.get_mut::<SceneInstance>(root) {
            self.declared.retain(|param, value| instance.set(param, value.clone()).is_ok());
        }
    }
}
