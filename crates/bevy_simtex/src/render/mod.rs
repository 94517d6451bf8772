//! The render world's side: the runtime, on Bevy's device.
//!
//! At extraction `report` hands back the results of the last frame and `extract` copies this frame's settings.
//! Then `inputs`, simtex's own systems and `outputs` run, before Bevy prepares the materials that bind them.

mod extract;
mod inputs;
mod mirrors;
mod outputs;
mod pair;
mod report;

use bevy::ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};
use bevy::prelude::*;
use bevy::render::renderer::{RenderAdapter, RenderDevice, RenderQueue};
use bevy::render::{MainWorld, Render, RenderStartup, RenderSystems};
use simtex::{Gpu, Library, ReadbackFailed};

use self::mirrors::Mirrors;
use crate::files::{AssetFiles, Watcher};
use crate::image::Replaced;
use crate::scene::measure_files;

#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct Simulate;

pub(crate) fn build(render_app: &mut SubApp, watcher: Watcher) {
    let mut schedule = Schedule::new(Simulate);
    // The systems form one chain, which threads would only slow down.
    schedule.set_executor(SingleThreadedExecutor::new()).add_systems(
        (inputs::bind_inputs, simtex::systems(), outputs::publish_images, outputs::publish_buffers).chain(),
    );
    // It has the world to itself, since wgpu refuses a submission while a window's surface is being configured.
    let simulate = |world: &mut World| world.run_schedule(Simulate);
    render_app
        .add_schedule(schedule)
        .init_resource::<Mirrors>()
        .init_resource::<Replaced>()
        .add_systems(RenderStartup, move |world: &mut World| start(world, watcher.clone()))
        .add_systems(ExtractSchedule, exchange)
        .add_systems(
            Render,
            simulate.after(RenderSystems::ExtractCommands).before(RenderSystems::PrepareAssets),
        );
}

/// Runs for the first device, and again for each that replaces a lost one: then every texture is new.
fn start(world: &mut World, watcher: Watcher) {
    let lost = world.resource_scope(|world, mut mirrors: Mut<Mirrors>| {
        mirrors.retain(world, |_| false);
        mirrors.images.drain().for_each(|(_, image)| _ = world.try_despawn(image));
        mirrors.askers.clone()
    });
    let gpu = Gpu::new(
        world.resource::<RenderAdapter>(),
        world.resource::<RenderDevice>().wgpu_device(),
        world.resource::<RenderQueue>(),
    );
    world.insert_resource(Library::new(AssetFiles::new(world.resource::<AssetServer>().clone(), watcher)));
    simtex::install(world, &gpu);
    let fail = |(id, texture)| ReadbackFailed::new(texture, id, "the GPU device was lost");
    world.write_message_batch(lost.into_iter().map(fail));
}

fn exchange(render: &mut World) {
    if !render.contains_resource::<Gpu>() {
        return;
    }
    render.resource_scope(|render, mut main: Mut<MainWorld>| {
        render.resource_scope(|render, mut mirrors: Mut<Mirrors>| {
            report::report(render, &mut main, &mut mirrors);
            measure_files(&mut main, render);
            extract::extract(&mut main, render, &mut mirrors);
        });
    });
}
