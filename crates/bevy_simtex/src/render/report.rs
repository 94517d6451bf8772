//! From the render world to the main world: what the last frame found.

use bevy::ecs::entity::MapEntities;
use bevy::prelude::*;
use simtex::inspect::Awake;
use simtex::{Clock, Error, Output, Readback, ReadbackFailed, SimGroup, Stats, Status, Warning};

use super::mirrors::{Mirrors, put};
use super::pair::is_resource;
use crate::image::Replaced;
use crate::reads::Inbox;

pub(super) fn report(render: &mut World, main: &mut World, mirrors: &mut Mirrors) {
    report_reads(render, &mut main.resource_mut(), mirrors);
    report_textures(render, main, mirrors);
    mirrors.forget_despawned();
    // Only the render world's clock counts frames. The main world's says how the next one is to run.
    if let Some(mut clock) = main.get_resource_mut::<Clock>() {
        let next = (clock.delta, clock.paused);
        *clock = render.resource::<Clock>().clone();
        (clock.delta, clock.paused) = next;
    }
    main.resource_mut::<Replaced>().0.extend(render.resource_mut::<Replaced>().0.drain());
}

fn report_reads(render: &mut World, inbox: &mut Inbox, mirrors: &mut Mirrors) {
    for mut answer in render.resource_mut::<Messages<Readback>>().drain() {
        answer.texture = mirrors.askers.remove(&answer.id).unwrap_or(Entity::PLACEHOLDER);
        inbox.answers.push(answer);
    }
    for mut failure in render.resource_mut::<Messages<ReadbackFailed>>().drain() {
        if let Some(texture) = mirrors.askers.remove(&failure.id) {
            failure.texture = texture;
            inbox.failures.push(failure);
        }
    }
}

fn report_textures(render: &mut World, main: &mut World, mirrors: &Mirrors) {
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
    for (original, mirror) in mirrors.iter() {
        let found = render.get::<Status>(mirror).cloned().zip(render.get::<Stats>(mirror).copied());
        let has_role = is_resource(main, original) || main.get::<SimGroup>(original).is_some();
        if let Some((mut status, stats)) = found.filter(|_| has_role) {
            Component::map_entities(&mut status, &mut to_main);
            put(main, original, status);
            put(main, original, stats);
        }
        if let Some((found, mut awake)) = render.get::<Awake>(mirror).zip(main.get_mut::<Awake>(original)) {
            awake.set_if_neq(found.clone());
        }
        if let Some((found, mut output)) = render.get::<Output>(mirror).zip(main.get_mut::<Output>(original))
            && (found.view(), found.sampler(), found.buffer())
                != (output.view(), output.sampler(), output.buffer())
        {
            *output = found.clone();
        }
    }
}
