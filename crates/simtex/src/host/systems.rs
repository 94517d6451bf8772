//! The way of a frame.

use bevy_ecs::prelude::*;
use bevy_ecs::schedule::ScheduleConfigs;
use bevy_ecs::system::ScheduleSystem;

use super::adoption::{adopt, adopt_groups, wake};
use crate::assets::{Library, poll_library};
use crate::device::Capabilities;
use crate::execute::{self, Backend, Readback};
use crate::graph::{Order, order_textures};
use crate::host::Gpu;
use crate::inspect::watch_awake;
use crate::plan::{Plan, count_work, plan_frame};
use crate::prepare::{
    MemoryLeft, NeedsChanged, bind_stamps, check_groups, find_needs, prepare_storage, resolve_settings,
};
use crate::report::{Error, ReadbackFailed, Warning, report_errors, report_failed_reads, report_warnings};
use crate::scene::play_timelines;
use crate::schedule::{
    DueSaves, Transfers, find_due, find_due_loads, find_due_saves, find_due_transfers, find_rounds, hold_back,
};
use crate::settings::{Clock, Options};
use crate::state::{Saved, load_states, save_states};
use crate::warnings::find_warnings;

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
    world.init_resource::<DueSaves>();
    world.init_resource::<Capabilities>();
    world.init_resource::<MemoryLeft>();
    world.init_resource::<NeedsChanged>();
    world.init_resource::<Order>();
    world.init_resource::<Transfers>();
    world.init_resource::<Plan>();
}

/// The systems that run one frame of every texture, for a world that [`install`] has prepared.
///
/// They never block. By their end the work is submitted, or recorded into the
/// [`HostEncoder`](crate::HostEncoder), so whatever the host draws next sees this frame's results. They write
/// [`Error`], [`Warning`], [`Readback`], [`ReadbackFailed`] and [`Saved`] messages, and keep each for two frames.
pub fn systems() -> ScheduleConfigs<ScheduleSystem> {
    let has_gpu = resource_exists::<Backend>;
    let begin = (
        expire_messages,
        load_states,
        play_timelines,
        save_states,
        advance_clock,
        adopt,
        adopt_groups,
        wake,
        poll_library,
    );
    let receive = (
        execute::deliver_late_errors,
        execute::deliver_readbacks,
        execute::deliver_saves,
        execute::deliver_timings,
        execute::deliver_tile_counts,
        execute::view_host_textures,
    );
    let store_again = prepare_storage.run_if(resource_equals(NeedsChanged(true)));
    let prepare = (
        order_textures,
        prepare_storage,
        resolve_settings,
        check_groups,
        bind_stamps,
        find_needs,
        store_again,
    );
    let schedule = (hold_back, find_due_loads, find_due_saves, find_due_transfers, find_rounds, find_due);
    let record = (execute::execute, execute::publish_outputs);
    (
        begin.chain(),
        receive.chain().run_if(has_gpu),
        prepare.chain(),
        execute::allocate.run_if(has_gpu),
        find_warnings(),
        schedule.chain(),
        plan_frame,
        (count_work, watch_awake).chain(),
        record.chain().run_if(has_gpu),
        execute::read_saves::<false>,
        report_failed_reads,
        report_errors,
        report_warnings,
    )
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
