//! The plugin, and its part of the main world's frame.

use bevy::asset::AssetEventSystems;
use bevy::ecs::message::MessageUpdateSystems;
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::storage::ShaderBuffer;
use simtex::{
    Clock, Emitters, Error, Initialization, Options, Readback, ReadbackFailed, Requests, Saved, SimBuffer,
    SimGroup, SimMaterial, SimPaused, SimTexture, SimtexSystems, Stats, Status, Updates, Warning, Zones,
    load_states, play_timelines, save_states,
};

use crate::files::Watcher;
use crate::{
    InputImage, SimImage, SimInputs, SimMesh, SimSceneRoot, SimShaderBuffer, SimSources, buffer, clock,
    image, log, mesh, reads, render, scene,
};

/// Runs every [`SimTexture`] and [`SimBuffer`] once a frame, before any camera draws. Add it after `DefaultPlugins`.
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
        _ = app.try_register_required_components::<SimBuffer, Status>();
        _ = app.try_register_required_components::<SimBuffer, Stats>();
        _ = app.try_register_required_components::<SimGroup, Status>();
        _ = app.try_register_required_components::<SimGroup, Stats>();
        let watcher = Watcher::register(app);
        scene::register_asset(app, watcher.clone());
        let default_sampler = scene::DefaultSampler::of(app);

        let frame = (
            scene::reload_scenes,
            scene::report_failures,
            scene::spawn_scenes,
            scene::forward_requests,
            scene::measure_images,
            clock::follow_virtual_time,
            (log::skip_earlier_messages, load_states, play_timelines, save_states, log::log_new_messages)
                .chain(),
            clock::give_clock_back,
            image::describe_images,
            buffer::describe_buffers.run_if(resource_exists::<Assets<ShaderBuffer>>),
            image::warn_of_unregistered_materials,
            image::rebind_materials,
        );
        app.init_resource::<Clock>()
            .init_resource::<Options>()
            .init_resource::<image::Replaced>()
            .init_resource::<clock::Pause>()
            .init_resource::<log::Logged>()
            .init_resource::<reads::Inbox>()
            .init_resource::<reads::LastRequests>()
            .insert_resource(default_sampler)
            .insert_resource(SimSources(watcher.clone()))
            .add_message::<Error>()
            .add_message::<Warning>()
            .add_message::<Readback>()
            .add_message::<Saved>()
            .add_message::<ReadbackFailed>()
            .add_observer(mesh::forget_mesh)
            .add_observer(reads::keep_last_requests)
            .add_observer(scene::forward_last_requests)
            .add_systems(First, reads::deliver.after(MessageUpdateSystems))
            .add_systems(PostUpdate, frame.chain().in_set(SimtexSystems).before(AssetEventSystems));
        if app.world().contains_resource::<Assets<Mesh>>() {
            app.add_systems(PostUpdate, mesh::convert_meshes.after(AssetEventSystems));
        }
        match app.get_sub_app_mut(RenderApp) {
            Some(render_app) => render::build(render_app, watcher),
            None => _ = app.add_systems(Last, reads::discard_requests),
        }
    }
}

fn register_types(app: &mut App) {
    app.register_type::<SimTexture>()
        .register_type::<SimBuffer>()
        .register_type::<Initialization>()
        .register_type::<Updates>()
        .register_type::<SimMaterial>()
        .register_type::<Zones>()
        .register_type::<Emitters>()
        .register_type::<Requests>()
        .register_type::<Status>()
        .register_type::<Stats>()
        .register_type::<SimGroup>()
        .register_type::<SimPaused>()
        .register_type::<SimInputs>()
        .register_type::<SimMesh>()
        .register_type::<SimImage>()
        .register_type::<SimShaderBuffer>()
        .register_type::<InputImage>()
        .register_type::<SimSceneRoot>();
    // A saved scene's root finds its textures again by these, which Bevy registers only with `reflect_auto_register`.
    app.register_type::<(Name, ChildOf, Children)>();
    // A `BTreeMap` does not register its keys and values, and a saved world cannot be read without them.
    app.register_type::<(simtex::Value, simtex::Input, simtex::Sampler, simtex::PassSettings, image::Slot)>();
}
