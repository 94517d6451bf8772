//! Simulated buffers as Bevy's shader buffers: the main world's side.

use bevy::asset::{RenderAssetUsages, UntypedAssetId};
use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;
use bevy::render::storage::ShaderBuffer;
use simtex::SimBuffer;

use crate::image::Replaced;

/// Lets materials bind this entity's [`SimBuffer`], in the frame that updates it.
///
/// Take a handle from `Assets::<ShaderBuffer>::reserve_handle`, and give its clones to materials at once, as a
/// `#[storage(0, read_only)]`. They draw nothing until the buffer runs. The [`ShaderBuffer`] has no data and no size:
/// the elements stay on the GPU, and after the buffer is despawned they last until the last handle is dropped.
#[derive(Component, FromTemplate, Reflect, Clone, Debug, PartialEq, Eq, Deref)]
#[reflect(Component, Clone, PartialEq)]
pub struct SimShaderBuffer(pub Handle<ShaderBuffer>);

impl SimShaderBuffer {
    /// Nothing for the default handle, which all of Bevy shares.
    pub(crate) fn target(&self) -> Option<AssetId<ShaderBuffer>> {
        Some(self.0.id()).filter(|&id| id != AssetId::default())
    }
}

/// Gives each handle its asset, and foresees which get another GPU buffer in this frame.
pub(crate) fn describe_buffers(
    buffers: Query<(Entity, &SimBuffer, &SimShaderBuffer)>,
    mut assets: ResMut<Assets<ShaderBuffer>>,
    mut replaced: ResMut<Replaced>,
    mut described: Local<EntityHashMap<(UntypedAssetId, SimBuffer)>>,
) {
    described.retain(|&entity, _| buffers.contains(entity));
    for (entity, &buffer, handle) in &buffers {
        let Some(id) = handle.target() else {
            error_once!("a `SimShaderBuffer` has the default handle; take one from `Assets::reserve_handle`");
            continue;
        };
        let now = (id.untyped(), buffer);
        if described.insert(entity, now) == Some(now) {
            continue;
        }
        if assets.contains(id) {
            replaced.0.insert(id.untyped());
        }
        // This usage keeps Bevy from making a GPU buffer of its own. The component holds the handle, so it cannot fail.
        _ = assets.insert(id, ShaderBuffer::with_size(0, RenderAssetUsages::MAIN_WORLD));
    }
}
