//! The plugin, and its part of the main world's frame.

use bevy::asset::AssetEventSystems;
use bevy::prelude::*;
use bevy::render::RenderApp;
use simtex::{
    Clock, Emitters, Error, Initialization, Options, Readback, Requests, SimMaterial, SimTexture,
    SimtexSystems, Stats, Status, Updates, Warning, Zones, play_timelines,
};

use crate::files::Watcher;
use crate::{InputImage, SimImage, SimSceneRoot, image, render, scene};

/// Runs every [`SimTexture`] once a frame, before any camera draws. Add it after `DefaultPlugins`.
///
/// Its main-world systems are in the set [`SimtexSystems`], in `PostUpdate`.
#[derive(Clone, Debug, Default)]
pub struct SimtexPlugin;

impl Plugin for SimtexPlugin {
    fn build(&self, app: &mut App) {
        if !app.world().contains_resource::<Assets<Image>>() {
            error!("`SimtexPlugin` needs Bevy's assets and images; add it after `DefaultPlugins`");
            return;
        }
        register_types(app);
        // An app that has spawned a texture already gets these after each texture's first frame.
        _ = app.try_register_required_components::<SimTexture, Status>();
        _ = app.try_register_required_components::<SimTexture, Stats>();
        scene::register_asset(app);
        let watcher = Watcher::register(app);

        let frame = (
            follow_virtual_time,
            scene::report_failures,
            scene::spawn_scenes,
            scene::forward_requests,
            play_timelines,
            image::describe_images,
            image::rebind_materials,
        );
        app.init_resource::<Clock>()
            .init_resource::<Options>()
            .init_resource::<image::Replaced>()
            .add_message::<Error>()
            .add_message::<Warning>()
            .add_message::<Readback>()
            .add_systems(PostUpdate, frame.chain().in_set(SimtexSystems).before(AssetEventSystems));
        match app.get_sub_app_mut(RenderApp) {
            Some(render_app) => render::build(render_app, watcher),
            None => _ = app.add_systems(Last, discard_requests),
        }
    }
}

fn register_types(app: &mut App) {
    app.register_type::<SimTexture>()
        .register_type::<Initialization>()
        .register_type::<Updates>()
        .register_type::<SimMaterial>()
        .register_type::<Zones>()
        .register_type::<Emitters>()
        .register_type::<Requests>()
        .register_type::<Status>()
        .register_type::<Stats>()
        .register_type::<SimImage>()
        .register_type::<InputImage>()
        .register_type::<SimSceneRoot>();
}

fn follow_virtual_time(time: Res<Time<Virtual>>, mut clock: ResMut<Clock>) {
    clock.delta = time.delta_secs_f64();
    // Unlike `is_paused`, this speaks of the same frame as the delta, and covers a speed of zero.
    clock.paused = time.effective_speed_f64() == 0.0;
}

/// Without a renderer, as on a game's server, requests would pile up for ever.
fn discard_requests(mut textures: Query<&mut Requests, Changed<Requests>>) {
    for mut requests in &mut textures {
        *requests.bypass_change_detection() = Requests::default();
    }
}
