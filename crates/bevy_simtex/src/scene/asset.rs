//! Loading a scene file.

use std::sync::{Arc, Weak};

use bevy::asset::io::Reader;
use bevy::asset::{
    AssetLoadError, AssetLoadFailedEvent, AssetLoader, AsyncReadExt, LoadContext, ReflectHandle,
};
use bevy::prelude::*;
use simtex::{Error, Errors};

use super::dependencies;
use crate::files::Watcher;

/// One byte more than the parser accepts, so that a larger file is refused without being read to its end.
const MAX_READ_BYTES: u64 = (64 << 20) + 1;

/// A scene file as an asset. Spawn it with a [`SimSceneRoot`](crate::SimSceneRoot).
///
/// A load that names this type takes a file of any name. An untyped one needs the extension `.simtex.ron`.
/// Its shaders, their imports and its images are its dependencies.
#[derive(Asset, TypePath, Clone, Debug, Deref, DerefMut)]
pub struct SimScene(pub simtex::Scene);

#[derive(TypePath)]
struct SimSceneLoader {
    /// Weak, because the server holds its loaders.
    server: Weak<AssetServer>,
    watcher: Watcher,
}

#[derive(Resource)]
struct SharedServer(Arc<AssetServer>);

impl AssetLoader for SimSceneLoader {
    type Asset = SimScene;
    type Settings = ();
    type Error = BevyError;

    async fn load(&self, file: &mut dyn Reader, _: &(), context: &mut LoadContext<'_>) -> Result<SimScene> {
        let mut bytes = Vec::new();
        file.take(MAX_READ_BYTES).read_to_end(&mut bytes).await?;
        let scene = simtex::Scene::parse(bytes, &context.path().to_string())?;
        if let Some(server) = self.server.upgrade() {
            dependencies::declare(&scene, &server, &self.watcher, context).await;
        }
        Ok(SimScene(scene))
    }

    fn extensions(&self) -> &[&str] {
        &["simtex.ron"]
    }
}

pub(crate) fn register_asset(app: &mut App, watcher: Watcher) {
    let server = SharedServer(Arc::new(app.world().resource::<AssetServer>().clone()));
    let loader = SimSceneLoader { server: Arc::downgrade(&server.0), watcher };
    app.insert_resource(server)
        .init_asset::<SimScene>()
        .register_type::<Handle<SimScene>>()
        .register_type_data::<Handle<SimScene>, ReflectHandle>()
        .register_asset_loader(loader);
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
