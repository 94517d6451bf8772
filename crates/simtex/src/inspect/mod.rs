//! Looks into a running world, for tools: what ran in the latest frame and why, and what a shader offers.
//!
//! The texts are for people. Their wording may change from release to release.
//!
//! Give these the world that runs simtex's systems. In Bevy that is the render world: in any other they find
//! nothing, and log a warning.

mod graph;
mod params;
mod sleep;
mod steps;

use bevy_ecs::prelude::*;

pub use graph::{dot, graph, order};
pub use params::{ParamInfo, init_params, params, passes, suits_lines};
pub(crate) use sleep::watch_awake;
pub use sleep::{Awake, sleep};
pub use steps::plan;

use crate::execute::Backend;

/// How many textures, views, buffers, bind groups and pipelines simtex has created for this world.
///
/// The number stands still while frames repeat the same work.
pub fn objects_created(world: &World) -> u64 {
    check_world(world);
    world.get_resource::<Backend>().map_or(0, Backend::objects_created)
}

fn check_world(world: &World) {
    if !world.contains_resource::<crate::plan::Plan>() {
        tracing::warn!(
            "`simtex::inspect` finds nothing in a world that runs no simulation; in Bevy, give it the render world"
        );
    }
}

fn name(world: &World, texture: Entity) -> String {
    world.get::<Name>(texture).map_or_else(|| texture.to_string(), |name| name.as_str().to_owned())
}
