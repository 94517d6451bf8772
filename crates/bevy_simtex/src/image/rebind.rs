//! Makes materials bind an image or a buffer again after its GPU object has been replaced.
//!
//! Bevy prepares a material only when the material itself changes, and keeps no list of material types. So
//! this looks through the assets that are registered for reflection, and marks those that hold its handle.

use std::any::TypeId;
use std::collections::HashSet;

use bevy::asset::{ReflectAsset, UntypedAssetId};
use bevy::prelude::*;
use bevy::reflect::ReflectRef;
use bevy::render::storage::ShaderBuffer;

/// Deep enough for an optional handle in a struct in an extension of an extension of a material.
const MAX_DEPTH: u32 = 6;

/// The images and shader buffers whose GPU texture, sampler or buffer has been replaced, or will be in this frame.
#[derive(Resource, Default)]
pub(crate) struct Replaced(pub HashSet<UntypedAssetId>);

pub(crate) fn rebind_materials(world: &mut World) {
    let replaced = std::mem::take(&mut world.resource_mut::<Replaced>().0);
    if replaced.is_empty() {
        return;
    }
    // Sprites and UI nodes go by the image's own event.
    let mut images = world.resource_mut::<Assets<Image>>();
    for id in replaced.iter().filter_map(|id| id.try_typed::<Image>().ok()) {
        _ = images.get_mut(id).map(|image| image.into_inner());
    }

    let registry = world.resource::<AppTypeRegistry>().clone();
    for (registration, assets) in registry.read().iter_with_data::<ReflectAsset>() {
        let is_stored = (world.components().get_id(assets.assets_resource_type_id()))
            .is_some_and(|resource| world.contains_resource_by_id(resource));
        if !is_stored || registration.type_id() == TypeId::of::<Image>() {
            continue;
        }
        let is_stale = |&id: &_| {
            assets.get(world, id).is_some_and(|asset| holds(asset.as_partial_reflect(), &replaced, MAX_DEPTH))
        };
        for id in assets.ids(world).filter(is_stale).collect::<Vec<_>>() {
            assets.get_mut(world, id);
        }
    }
}

fn holds(value: &dyn PartialReflect, replaced: &HashSet<UntypedAssetId>, depth: u32) -> bool {
    if let Some(id) = id_of::<Image>(value).or_else(|| id_of::<ShaderBuffer>(value)) {
        return replaced.contains(&id);
    }
    let within = |field: &dyn PartialReflect| depth > 0 && holds(field, replaced, depth - 1);
    // Only lists of handles are searched: others can be as long as a mesh.
    let is_handle =
        |item: &&dyn PartialReflect| is_handle::<Image>(*item) || is_handle::<ShaderBuffer>(*item);
    match value.reflect_ref() {
        ReflectRef::Struct(fields) => fields.iter_fields().any(|(_, field)| within(field)),
        ReflectRef::TupleStruct(fields) => fields.iter_fields().any(within),
        ReflectRef::Tuple(fields) => fields.iter_fields().any(within),
        ReflectRef::Enum(fields) => fields.iter_fields().any(|field| within(field.value())),
        ReflectRef::List(items) => items.iter().take_while(is_handle).any(within),
        ReflectRef::Array(items) => items.iter().take_while(is_handle).any(within),
        _ => false,
    }
}

fn id_of<A: Asset>(value: &dyn PartialReflect) -> Option<UntypedAssetId> {
    value.try_downcast_ref::<Handle<A>>().map(UntypedAssetId::from)
}

fn is_handle<A: Asset>(value: &dyn PartialReflect) -> bool {
    value.represents::<Handle<A>>() || value.represents::<Option<Handle<A>>>()
}
