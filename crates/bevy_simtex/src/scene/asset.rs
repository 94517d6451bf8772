//! Loading a scene file.

use std::sync::{Arc, Weak};

use bevy::asset::io::Reader;
use bevy::asset::{
    AssetLoadError, AssetLoadFailedEvent, AssetLoader, AsyncReadExt, LoadContext, ReflectHandle,
};
use bevy::prelude::*;
use simtex::{Error, Errors};

use super::built_in;
use super::dependencies::Dependencies;
use crate::files::Watcher;

/// One byte more than the parser accepts, so that a larger file is refused without being read to its end.
const MAX_READ_BYTES: u64 = (64 << 20) + 1;

/// A scene file as an asset. Spawn it with a [`SimSceneRoot`](crate::SimSceneRoot).
///
/// A load that names this type takes a file of any name. An untyped one needs the extension `.simtex.ron`.
/// Its effects, its shaders, their imports and its images are its dependencies. It lists its
/// [`params`](simtex::Scene::params), [`presets`](simtex::Scene::presets) and [`inputs`](simtex::Scene::inputs).
#[derive(Asset, TypePath, Clone, Debug, Deref, DerefMut)]
pub struct SimScene(pub simtex::Scene);

#[derive(TypePath)]
struct SimSceneLoader {
    /// Weak, because the server holds its loaders.
    dependencies: Weak<Dependencies>,
}

#[derive(Resource)]
pub(crate) struct SharedDependencies(Arc<Dependencies>);

impl AssetLoader for SimSceneLoader {
    type Asset = SimScene;
    type Settings = ();
    type Error = BevyError;

    async fn load(&self, file: &mut dyn Reader, _: &(), context: &mut LoadContext<'_>) -> Result<SimScene> {
        let mut bytes = Vec::new();
        file.take(MAX_READ_BYTES).read_to_end(&mut bytes).await?;
        let dependencies = self.dependencies.upgrade().ok_or("the app has ended")?;
        let scene = dependencies.parse(&bytes, context).await?;
        dependencies.declare(&scene, context).await;
        Ok(SimScene(scene))
    }

    fn extensions(&self) -> &[&str] {
        &["simtex.ron"]
    }
}

pub(crate) fn register_asset(app: &mut App, watcher: Watcher) {
    let dependencies = Arc::new(Dependencies::new(app.world().resource::<AssetServer>().clone(), watcher));
    let loader = SimSceneLoader { dependencies: Arc::downgrade(&dependencies) };
    app.insert_resource(SharedDependencies(dependencies))
        .init_asset::<SimScene>()
        .register_type::<Handle<SimScene>>()
        .register_type_data::<Handle<SimScene>, ReflectHandle>()
        .register_asset_loader(loader);
    built_in::insert_all(&mut app.world_mut().resource_mut());
}

pub(crate) fn reload_scenes(dependencies: Res<SharedDependencies>) {
    dependencies.0.reload_outer_scenes();
}

/// Writes the errors in a scene's text as messages. The asset server has logged them.
pub(crate) fn report_failures(
    mut failures: MessageReader<AssetLoadFailedEvent<SimScene>>,
    mut messages: MessageWriter<Error>,
) {
    for failure in failures.read() {
        if let AssetLoadError::AssetLoaderError(cause) = &failure.error
            && let Some(errors) = cause.error().downcast_ref::<Errors>()
        {
            messages.write_batch(errors.iter().cloned());
        }
    }
}
