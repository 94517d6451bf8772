//! From the render world to the main world: what the last frame found.

use bevy::ecs::entity::MapEntities;
use bevy::prelude::*;
use simtex::{Clock, Error, Readback, SimTexture, Stats, Status, Warning};

use super::mirrors::{Mirrors, put};
use crate::image::Replaced;

pub(super) fn report(render: &mut World, main: &mut World, mirrors: &Mirrors) {
    let mut to_main = mirrors.main_mapper();
    for mut error in render.resource_mut::<Messages<Error>>().drain() {
        error!("{error}");
        error.map_entities(&mut to_main);
        main.write_message(error);
    }
    for mut warning in render.resource_mut::<Messages<Warning>>().drain() {
        warn!("{warning}");
        warning.map_entities(&mut to_main);
        main.write_message(warning);
    }
    for mut readback in render.resource_mut::<Messages<Readback>>().drain() {
        readback.map_entities(&mut to_main);
        if main.get_entity(readback.texture).is_ok() {
            main.write_message(readback);
        }
    }
    for (original, mirror) in mirrors.iter() {
        let found = render.get::<Status>(mirror).cloned().zip(render.get::<Stats>(mirror).copied());
        if let Some((mut status, stats)) = found.filter(|_| main.get::<SimTexture>(original).is_some()) {
            Component::map_entities(&mut status, &mut to_main);
            put(main, original, status);
            put(main, original, stats);
        }
    }
    // Only the render world's clock counts frames. The main world's says how the next one is to run.
    if let Some(mut clock) = main.get_resource_mut::<Clock>() {
        let next = (clock.delta, clock.paused);
        *clock = render.resource::<Clock>().clone();
        (clock.delta, clock.paused) = next;
    }
    main.resource_mut::<Replaced>().0.extend(render.resource_mut::<Replaced>().0.drain());
}
