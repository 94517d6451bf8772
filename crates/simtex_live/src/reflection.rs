//! The params that each texture's shaders declare.
//!
//! They are remembered, since a broken texture offers none, and a control must stay to fix what it broke.

use std::collections::HashMap;

use simtex::Value;
use simtex::bevy_ecs::prelude::*;
use simtex::inspect::{self, ParamInfo};

use super::{Role, Texture};

#[derive(Default)]
pub struct Reflection(HashMap<String, Declared>);

#[derive(Default)]
struct Declared {
    update: Vec<ParamInfo>,
    init: Vec<ParamInfo>,
    is_current: bool,
}

impl Reflection {
    pub fn params(&self, texture: &Texture, role: Role) -> &[ParamInfo] {
        self.0.get(&texture.name).map_or(&[], |declared| match role {
            Role::Update => &declared.update,
            Role::Init => &declared.init,
        })
    }

    pub(super) fn expire(&mut self) {
        self.0.values_mut().for_each(|declared| declared.is_current = false);
    }

    pub(super) fn refresh(&mut self, world: &World, texture: &Texture) {
        let declared = self.0.entry(texture.name.clone()).or_default();
        if declared.is_current || !texture.is_running {
            return;
        }
        declared.is_current = true;
        declared.update = inspect::params(world, texture.entity);
        declared.init = inspect::init_params(world, texture.entity);
    }
}

/// The value with the struct members that it leaves out, so that they have controls too.
pub fn filled(value: Value, zero: &Value) -> Value {
    match (value, zero) {
        (Value::Struct(given), Value::Struct(all)) => {
            let member = |(name, zero): &(String, Value)| {
                let given = given.iter().find(|(own, _)| own == name);
                (name.clone(), given.map_or_else(|| zero.clone(), |(_, value)| filled(value.clone(), zero)))
            };
            Value::Struct(all.iter().map(member).collect())
        }
        (Value::List(items), Value::List(zeros)) if !zeros.is_empty() => {
            items.into_iter().map(|item| filled(item, &zeros[0])).collect()
        }
        (value, _) => value,
    }
}
