//! Save and load. Lichen grows on the left. S saves it to a file, as happens by itself after a second, and the
//! right shows what that file holds. L loads it into the left, which then grows just as it did before.

mod screenshot;

use std::path::PathBuf;

use bevy::prelude::*;
use bevy::tasks::futures::check_ready;
use bevy::tasks::{IoTaskPool, Task};
use bevy_simtex::prelude::*;
use simtex::{LoadState, SaveState, Saved, SavedState};

#[derive(Resource)]
struct Instances {
    live: Entity,
    /// Paused, so that it shows what it is given.
    preview: Entity,
}

/// A state on its way from the disk to this instance. Packing and unpacking would stall a frame.
#[derive(Component)]
struct Loading(Task<Result<SavedState>>);

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, SimtexPlugin, screenshot::plugin))
        .add_systems(Startup, setup)
        .add_systems(Update, (read_keys, finish_loading))
        .add_observer(write_file)
        .run()
}

fn setup(mut commands: Commands, assets: Res<AssetServer>, images: Res<Assets<Image>>) {
    let [live, preview] = [-300.0, 300.0].map(|x| {
        let image = images.reserve_handle();
        let scene = SimSceneRoot::new(assets.load("lichen/lichen.simtex.ron"))
            .with("lichen", SimImage(image.clone()));
        let place = Transform::from_xyz(x, 0.0, 0.0).with_scale(Vec3::splat(2.0));
        commands.spawn((scene, Sprite::from_image(image), place)).id()
    });
    commands.entity(preview).insert(SimPaused);
    commands.insert_resource(Instances { live, preview });
    commands.spawn(Camera2d);
}

fn read_keys(
    keys: Res<ButtonInput<KeyCode>>,
    time: Res<Time>,
    instances: Res<Instances>,
    mut has_autosaved: Local<bool>,
    mut commands: Commands,
) {
    let autosaves = time.elapsed_secs() > 1.0 && !std::mem::replace(&mut *has_autosaved, true);
    if autosaves || keys.just_pressed(KeyCode::KeyS) {
        commands.entity(instances.live).queue(SaveState);
    }
    if keys.just_pressed(KeyCode::KeyL) {
        commands.entity(instances.live).insert(Loading(IoTaskPool::get().spawn(async { read_file() })));
    }
}

fn file() -> PathBuf {
    std::env::temp_dir().join("lichen.state")
}

fn read_file() -> Result<SavedState> {
    Ok(SavedState::from_bytes(&std::fs::read(file())?)?)
}

fn write_file(saved: On<Saved>, instances: Res<Instances>, mut commands: Commands) {
    let state = saved.state.clone();
    commands.entity(instances.preview).insert(Loading(IoTaskPool::get().spawn(async move {
        std::fs::write(file(), state?.to_bytes())?;
        read_file()
    })));
}

fn finish_loading(mut instances: Query<(Entity, &mut Loading)>, mut commands: Commands) {
    for (instance, mut loading) in &mut instances {
        let Some(state) = check_ready(&mut loading.0) else { continue };
        commands.entity(instance).remove::<Loading>();
        match state {
            // The two instances share the clock, and this shader does not read it.
            Ok(state) => _ = commands.entity(instance).queue(LoadState::new(state).keep_clock()),
            Err(error) => warn!("{}: {error}", file().display()),
        }
    }
}
