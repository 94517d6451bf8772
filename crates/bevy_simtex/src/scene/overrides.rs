//! The params and inputs that one instance has in place of its file's.

use std::collections::BTreeMap;

use bevy::prelude::*;
use simtex::{Initialization, Input, SimMaterial, Value};

use super::declared::Change;

#[derive(Clone, Debug)]
pub(super) enum Override {
    Param(Value),
    Input(Input),
}

/// By the names of the texture and of the param or input.
pub(super) type Overrides = BTreeMap<(String, String), Override>;

impl Override {
    /// The same for what an effect declares, by its full name.
    pub fn into_change(self, name: String) -> Change {
        match self {
            Self::Param(value) => Change::Param(name, Some(value)),
            Self::Input(input) => Change::Input(name, Some(input.into())),
        }
    }

    /// As [`simtex::Scene::set_param`] does, it goes to each of the texture's materials that gives this name,
    /// or else to the first that there is. False if there is none.
    pub fn write(&self, name: &str, texture: &mut EntityWorldMut) -> bool {
        let gives = |material: &SimMaterial| match self {
            Self::Param(_) => material.params.contains_key(name),
            Self::Input(_) => material.inputs.contains_key(name),
        };
        let update = texture.get::<SimMaterial>().map(gives);
        let init = texture.get::<Initialization>().and_then(|init| init.material.as_ref()).map(gives);
        let to_init = init == Some(true) || init.is_some() && update.is_none();
        if (update == Some(true) || !to_init)
            && let Some(mut material) = texture.get_mut::<SimMaterial>()
        {
            self.set(name, &mut material);
        }
        if to_init && let Some(mut init) = texture.get_mut::<Initialization>() {
            init.material.iter_mut().for_each(|material| self.set(name, material));
        }
        update.or(init).is_some()
    }

    fn set(&self, name: &str, material: &mut SimMaterial) {
        match self {
            Self::Param(value) => material.set_param(name, value.clone()),
            Self::Input(input) => _ = material.inputs.insert(name.to_owned(), input.clone()),
        }
    }
}
