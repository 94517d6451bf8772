//! An app that a test steps by hand. Its virtual time stands still except in [`Game::play`].

use std::time::Duration;

use bevy::app::{PluginGroupBuilder, PluginsState, TerminalCtrlCHandlerPlugin};
use bevy::asset::io::{AssetSourceBuilder, AssetSourceId};
use bevy::core_pipeline::CorePipelinePlugin;
use bevy::ecs::component::Mutable;
use bevy::log::LogPlugin;
use bevy::pbr::PbrPlugin;
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::error_handler::RenderErrorHandler;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::sprite_render::SpriteRenderPlugin;
use bevy::time::TimeUpdateStrategy;
use bevy::ui_render::UiRenderPlugin;
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;
use bevy_simtex::prelude::*;

use crate::files::Files;

pub const FRAME: Duration = Duration::from_millis(20);
/// Turns a wait that would never end into a failure.
const MAX_WAITED_FRAMES: u32 = 20_000;

/// Bevy's defaults, without a window.
pub fn drawing_plugins() -> PluginGroupBuilder {
    DefaultPlugins
        .set(WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() })
        .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
        .set(AssetPlugin { watch_for_changes_override: Some(false), ..default() })
        .disable::<WinitPlugin>()
        .disable::<LogPlugin>()
        .disable::<TerminalCtrlCHandlerPlugin>()
}

/// A renderer that cannot draw starts much sooner.
pub fn bare_plugins() -> PluginGroupBuilder {
    drawing_plugins()
        .disable::<PipelinedRenderingPlugin>()
        .disable::<CorePipelinePlugin>()
        .disable::<SpriteRenderPlugin>()
        .disable::<PbrPlugin>()
        .disable::<UiRenderPlugin>()
}

/// A texture of single floats.
pub fn floats(side: u32) -> SimTexture {
    SimTexture::new(TextureSize::D2(side, side)).with_format(TextureFormat::R32Float).double_buffered()
}

/// A texture that grows by `amount` in each update.
pub fn counter(amount: f32) -> (SimTexture, SimMaterial) {
    (floats(4), SimMaterial::new("add.wgsl").with_param("amount", amount))
}

/// A texture that shows the last texel of another.
pub fn viewer(source: Entity) -> (SimTexture, SimMaterial) {
    (floats(4), SimMaterial::new("show.wgsl").with_input("source", Input::Texture(source)))
}

pub struct Game {
    pub app: App,
    pub files: Files,
    /// Every message so far.
    pub errors: Vec<simtex::Error>,
    pub warnings: Vec<simtex::Warning>,
    pub answers: Vec<Readback>,
    pub failures: Vec<ReadbackFailed>,
}

impl Game {
    pub fn new() -> Self {
        Self::with(bare_plugins(), |_| {})
    }

    pub fn with(plugins: PluginGroupBuilder, configure: impl FnOnce(&mut App)) -> Self {
        Self::on(Files::new(), plugins, configure)
    }

    pub fn on(files: Files, plugins: PluginGroupBuilder, configure: impl FnOnce(&mut App)) -> Self {
        let mut app = App::new();
        let reader = files.clone();
        app.register_asset_source(
            AssetSourceId::Default,
            AssetSourceBuilder::new(move || Box::new(reader.clone())),
        );
        app.add_plugins((plugins, SimtexPlugin));
        configure(&mut app);
        Self::start(app, files)
    }

    pub fn start(mut app: App, files: Files) -> Self {
        app.insert_resource(TimeUpdateStrategy::ManualDuration(FRAME))
            .insert_resource(RenderErrorHandler(|error, _, _| panic!("{}", error.description)));
        app.world_mut().resource_mut::<Time<Virtual>>().pause();
        while app.plugins_state() == PluginsState::Adding {
            bevy::tasks::tick_global_task_pools_on_main_thread();
        }
        app.finish();
        app.cleanup();
        let mut game = Self {
            app,
            files,
            errors: Vec::new(),
            warnings: Vec::new(),
            answers: Vec::new(),
            failures: Vec::new(),
        };
        game.frame();
        game
    }

    pub fn world(&mut self) -> &mut World {
        self.app.world_mut()
    }

    pub fn server(&self) -> AssetServer {
        self.app.world().resource::<AssetServer>().clone()
    }

    pub fn spawn(&mut self, bundle: impl Bundle) -> Entity {
        self.world().spawn(bundle).id()
    }

    pub fn get<C: Component>(&self, entity: Entity) -> &C {
        self.app.world().get(entity).unwrap()
    }

    pub fn edit<C: Component<Mutability = Mutable>>(&mut self, entity: Entity) -> Mut<'_, C> {
        self.world().get_mut(entity).unwrap()
    }

    pub fn reserve_image(&mut self) -> Handle<Image> {
        self.world().resource::<Assets<Image>>().reserve_handle()
    }

    pub fn rewrite(&mut self, path: &'static str, contents: impl AsRef<[u8]>) {
        self.files.write(path, contents);
        self.server().reload(path);
    }

    pub fn frame(&mut self) {
        self.app.update();
        let world = self.app.world_mut();
        self.errors.extend(world.resource_mut::<Messages<simtex::Error>>().drain());
        self.warnings.extend(world.resource_mut::<Messages<simtex::Warning>>().drain());
        self.answers.extend(world.resource_mut::<Messages<Readback>>().drain());
        self.failures.extend(world.resource_mut::<Messages<ReadbackFailed>>().drain());
    }

    /// Lets time pass for so many frames.
    pub fn play(&mut self, frames: u32) {
        self.world().resource_mut::<Time<Virtual>>().unpause();
        (0..frames).for_each(|_| self.frame());
        self.world().resource_mut::<Time<Virtual>>().pause();
    }

    #[track_caller]
    pub fn until(&mut self, mut is_done: impl FnMut(&mut Self) -> bool) {
        for _ in 0..MAX_WAITED_FRAMES {
            self.frame();
            if is_done(self) {
                return;
            }
            std::thread::yield_now();
        }
        panic!("it never happened; the errors are {:#?}", self.errors);
    }

    #[track_caller]
    pub fn until_running(&mut self, textures: &[Entity]) {
        self.until(|game| textures.iter().all(|&texture| game.get::<Status>(texture).is_running()));
    }

    /// Asks for a texture's texels, as they will be after the next frame.
    pub fn ask(&mut self, texture: Entity) -> simtex::ReadbackId {
        self.edit::<Requests>(texture).read(Region::default())
    }

    /// The red channel of each texel.
    #[track_caller]
    pub fn answer(&mut self, id: simtex::ReadbackId) -> Vec<f64> {
        self.until(|game| game.answers.iter().any(|answer| answer.id == id));
        let answer = self.answers.iter().find(|answer| answer.id == id).unwrap();
        answer.texels.iter().map(|[red, ..]| red).collect()
    }

    #[track_caller]
    pub fn texels(&mut self, texture: Entity) -> Vec<f64> {
        let id = self.ask(texture);
        self.answer(id)
    }

    /// The value that all of a texture's texels have.
    #[track_caller]
    pub fn value(&mut self, texture: Entity) -> f64 {
        let texels = self.texels(texture);
        assert!(texels.iter().all(|&texel| texel == texels[0]), "{texels:?}");
        texels[0]
    }
}
