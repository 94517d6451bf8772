//! With `SIMTEX_SCREENSHOT=path.png` set, an example simulates three seconds, saves its window and exits.

use std::path::PathBuf;
use std::time::Duration;

use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::render::{MainWorld, RenderApp, render_resource::PipelineCache};
use bevy::time::TimeUpdateStrategy;
use bevy_simtex::prelude::*;

const STEP: Duration = Duration::from_millis(50);
const LENGTH: Duration = Duration::from_secs(3);
/// Pipelines are asked for over several frames, so one frame without any that compile proves little.
const QUIET_FRAMES: u32 = 3;

#[derive(Resource)]
struct Shot {
    path: PathBuf,
    quiet_frames: u32,
    is_taken: bool,
}

pub fn plugin(app: &mut App) {
    let Some(path) = std::env::var_os("SIMTEX_SCREENSHOT") else { return };
    // Time stands until all has loaded and then takes even steps, however fast the machine is.
    app.world_mut().resource_mut::<Time<Virtual>>().pause();
    app.insert_resource(Shot { path: path.into(), quiet_frames: 0, is_taken: false })
        .insert_resource(TimeUpdateStrategy::ManualDuration(STEP))
        .add_systems(Update, (take, exit_on_failure))
        .sub_app_mut(RenderApp)
        .add_systems(ExtractSchedule, count_quiet_frames);
}

fn count_quiet_frames(pipelines: Res<PipelineCache>, mut main: ResMut<MainWorld>) {
    let mut textures = main.query::<&Status>();
    let all_run = textures.iter(&main).map(Status::is_running).min() == Some(true);
    let is_quiet = all_run && pipelines.waiting_pipelines().next().is_none();
    let mut shot = main.resource_mut::<Shot>();
    shot.quiet_frames = if is_quiet { shot.quiet_frames + 1 } else { 0 };
}

fn take(
    mut shot: ResMut<Shot>,
    mut time: ResMut<Time<Virtual>>,
    mut cameras: Query<&mut Camera>,
    mut commands: Commands,
) {
    // Textures run without a camera, and a software renderer is slow: only the end is drawn.
    let is_over = time.elapsed() >= LENGTH;
    cameras.iter_mut().for_each(|mut camera| camera.is_active = is_over);
    let is_quiet = shot.quiet_frames >= QUIET_FRAMES;
    if is_over && !time.is_paused() {
        time.pause();
        shot.quiet_frames = 0;
    } else if is_quiet && !is_over {
        time.unpause();
    } else if is_quiet && !std::mem::replace(&mut shot.is_taken, true) {
        commands.spawn(Screenshot::primary_window()).observe(save);
    }
}

fn save(captured: On<ScreenshotCaptured>, shot: Res<Shot>, mut exit: MessageWriter<AppExit>) {
    let write = || -> Result { Ok(captured.image.clone().try_into_dynamic()?.to_rgb8().save(&shot.path)?) };
    let written = write().inspect_err(|error| error!("cannot save {}: {error}", shot.path.display()));
    exit.write(if written.is_ok() { AppExit::Success } else { AppExit::error() });
}

fn exit_on_failure(
    errors: MessageReader<simtex::Error>,
    loads: MessageReader<bevy::asset::UntypedAssetLoadFailedEvent>,
    mut exit: MessageWriter<AppExit>,
) {
    if !errors.is_empty() || !loads.is_empty() {
        exit.write(AppExit::error());
    }
}
