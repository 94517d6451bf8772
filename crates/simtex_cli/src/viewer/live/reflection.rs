//! The params that each texture's shaders declare.
//!
//! They are remembered, since a broken texture offers none, and a control must stay to mend what it broke.

use std::collections::HashMap;

use simtex::bevy_ecs::prelude::*;
use simtex::inspect::{self, ParamInfo};
use simtex::{Emitters, Initialization, Scene, Simulation, Zones};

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

    pub(super) fn refresh(&mut self, world: &World, scene: &Scene, texture: &Texture) {
        let declared = self.0.entry(texture.name.clone()).or_default();
        if declared.is_current || !texture.is_running {
            return;
        }
        declared.is_current = true;
        declared.update = inspect::params(world, texture.entity);
        if world.get::<Initialization>(texture.entity).is_none_or(|init| init.material.is_none()) {
            declared.init.clear();
        } else if let Some(params) = init_params(scene, &texture.name) {
            declared.init = params;
        }
    }
}

/// `inspect` reflects a texture's update material, so the init material takes its place in a dry run.
fn init_params(scene: &Scene, name: &str) -> Option<Vec<ParamInfo>> {
    let mut dry_run = Simulation::without_gpu();
    dry_run.spawn(scene);
    let texture = dry_run.find(name)?;
    let material = dry_run.world_mut().get_mut::<Initialization>(texture)?.material.take()?;
    dry_run.world_mut().entity_mut(texture).insert((material, Zones::default(), Emitters::default()));
    // The real run reports the faults.
    _ = dry_run.step();
    let world = dry_run.world();
    (!inspect::passes(world, texture).is_empty()).then(|| inspect::params(world, texture))
}
