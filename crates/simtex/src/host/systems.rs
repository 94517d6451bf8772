//! The way of a frame.

use bevy_ecs::prelude::*;
use bevy_ecs::schedule::{ScheduleConfigs, ScheduleLabel, SingleThreadedExecutor};
use bevy_ecs::system::ScheduleSystem;

use super::adoption::adopt;
use crate::assets::{Library, poll_library};
use crate::device::Capabilities;
use crate::execute::{self, Backend, Readback};
use crate::expand::play_timelines;
use crate::graph::{Graph, derive_graph};
use crate::host::Gpu;
use crate::inspect::watch_awake;
use crate::plan::{Plan, begin_plan, count_work, plan_part};
use crate::prepare::{
    MemoryLeft, bind_stamps, check_paces, choose_copies, choose_layouts, find_elements, resolve_settings,
};
use crate::report::{Error, ReadbackFailed, Warning, report_errors, report_failed_reads, report_warnings};
use crate::schedule::{
    Due, answer_saves, find_due_loads, find_due_reads, find_due_transfers, find_due_work, hold_back,
};
use crate::settings::{Clock, FramePart, Options};
use crate::state::{Saved, load_states, save_states};
use crate::warnings::find_warnings;

/// Plans and records one part of a frame.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct RunPart;

/// The set that holds all of [`systems`]. Order it before whatever samples the textures.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SimtexSystems;

/// Adds the resources that [`systems`] need. A [`Clock`], [`Options`] or [`Library`] that is there is kept.
///
/// Call it once for a world.
pub fn install(world: &mut World, gpu: &Gpu) {
    install_without_gpu(world);
    world.insert_resource(gpu.capabilities().clone());
    world.insert_resource(Backend::new(gpu));
    world.insert_resource(gpu.clone());
}

pub(super) fn install_without_gpu(world: &mut World) {
    world.init_resource::<Clock>();
    world.init_resource::<Options>();
    world.init_resource::<Library>();
    world.init_resource::<Messages<Error>>();
    world.init_resource::<Messages<Warning>>();
    world.init_resource::<Messages<Readback>>();
    world.init_resource::<Messages<ReadbackFailed>>();
    world.init_resource::<Messages<Saved>>();
    world.init_resource::<Capabilities>();
    world.init_resource::<MemoryLeft>();
    world.init_resource::<Graph>();
    world.init_resource::<Due>();
    world.init_resource::<Plan>();

    let mut part = Schedule::new(RunPart);
    let record = (execute::view_host_textures, execute::execute, execute::publish_outputs);
    let systems = (plan_part, watch_awake, record.chain().run_if(resource_exists::<Backend>));
    part.set_executor(SingleThreadedExecutor::new()).add_systems(systems.chain());
    world.add_schedule(part);
}

/// The systems that run one frame of every texture, for a world that [`install`] has prepared.
///
/// They never block. By their end the work is submitted, or recorded into the
/// [`HostEncoder`](crate::HostEncoder), so whatever the host draws next sees this frame's results. They write
/// [`Error`], [`Warning`], [`Readback`], [`ReadbackFailed`] and [`Saved`] messages, and keep each for two frames.
pub fn systems() -> ScheduleConfigs<ScheduleSystem> {
    (begin_frame(), end_frame()).chain()
}

/// The first half of [`systems`], for a host that runs a frame in [parts](FramePart). It decides all of the frame's
/// work, and runs part 0. [`end_frame`] must follow before the next frame begins.
pub fn begin_frame() -> ScheduleConfigs<ScheduleSystem> {
    let has_gpu = resource_exists::<Backend>;
    let begin =
        (expire_messages, load_states, play_timelines, save_states, advance_clock, adopt(), poll_library);
    let receive = (
        execute::deliver_late_errors,
        execute::deliver_readbacks,
        execute::deliver_timings,
        execute::deliver_tile_counts,
        execute::view_host_textures,
    );
    (
        begin.chain(),
        receive.chain().run_if(has_gpu),
        derive_graph,
        (check_paces, choose_layouts, resolve_settings, bind_stamps, find_elements, choose_copies).chain(),
        execute::allocate.run_if(has_gpu),
        find_warnings(),
        (hold_back, find_due_loads, find_due_transfers, find_due_work, find_due_reads).chain(),
        begin_plan,
        |world: &mut World| run_frame_part(world, FramePart(0)),
    )
        .chain()
        .in_set(SimtexSystems)
}

/// Runs this part of the frame that has begun, and any earlier ones that have not run.
///
/// It reads each [`HostTexture`](crate::HostTexture) and the [`HostEncoder`](crate::HostEncoder) as they are now.
/// Settings and requests count as they were when the frame began.
pub fn run_frame_part(world: &mut World, part: FramePart) {
    if world.get_resource_mut::<Plan>().is_some_and(|mut plan| plan.open_part(part.0)) {
        // `install` adds the schedule together with the plan.
        _ = world.try_run_schedule(RunPart);
    }
}

/// The second half of [`systems`]. It runs the parts that are left, and then reports on the frame.
pub fn end_frame() -> ScheduleConfigs<ScheduleSystem> {
    let rest = |world: &mut World| run_frame_part(world, FramePart(u32::MAX));
    (rest, count_work, answer_saves, report_failed_reads, report_errors, report_warnings)
        .chain()
        .in_set(SimtexSystems)
}

fn expire_messages(
    mut errors: ResMut<Messages<Error>>,
    mut warnings: ResMut<Messages<Warning>>,
    mut readbacks: ResMut<Messages<Readback>>,
    mut failed_reads: ResMut<Messages<ReadbackFailed>>,
    mut saves: ResMut<Messages<Saved>>,
) {
    errors.update();
    warnings.update();
    readbacks.update();
    failed_reads.update();
    saves.update();
}

fn advance_clock(mut clock: ResMut<Clock>, mut errors: MessageWriter<Error>, mut was_invalid: Local<bool>) {
    let is_invalid = !clock.has_valid_delta();
    if !std::mem::replace(&mut *was_invalid, is_invalid) && is_invalid {
        let delta = clock.delta;
        errors.write(Error::setting(format_args!(
            "the clock's `delta` is {delta}; time stands still until it is a finite number of seconds, 0 or more"
        )));
    }
    clock.advance();
}
