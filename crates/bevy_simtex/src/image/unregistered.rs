//! Warns of the materials that [`rebind`](super::rebind) cannot reach.

use std::any::TypeId;
use std::collections::HashSet;

use bevy::asset::ReflectAsset;
use bevy::ecs::archetype::Archetypes;
use bevy::ecs::component::Components;
use bevy::prelude::*;
use simtex::Warning;

use super::{Replaced, SimImage};
use crate::SimShaderBuffer;

/// Each material's plugin registers one of these with the material as its parameter.
const HOLDERS: [&str; 3] = ["MeshMaterial3d", "MeshMaterial2d", "MaterialNode"];

/// There is no telling which images such a material binds, so each type that is in use is named once.
pub(crate) fn warn_of_unregistered_materials(
    replaced: Res<Replaced>,
    shown: Query<(NameOrEntity, AnyOf<(&SimImage, &SimShaderBuffer)>)>,
    registry: Res<AppTypeRegistry>,
    components: &Components,
    archetypes: &Archetypes,
    mut warned: Local<HashSet<TypeId>>,
    mut warnings: MessageWriter<Warning>,
) {
    if replaced.0.is_empty() {
        return;
    }
    let news = shown.iter().find_map(|(name, handles)| {
        let news = match handles {
            (Some(image), _) if replaced.0.contains(&image.id().untyped()) => {
                format!("texture \"{name}\" has a new size, format or sampler")
            }
            (_, Some(buffer)) if replaced.0.contains(&buffer.id().untyped()) => {
                format!("buffer \"{name}\" has a new count or element")
            }
            _ => return None,
        };
        Some((name.entity, news))
    });
    let Some((entity, news)) = news else { return };
    let registry = registry.read();
    for holder in registry.iter().map(|registration| registration.type_info()) {
        let is_holder = holder.ty().ident().is_some_and(|ident| HOLDERS.contains(&ident));
        let Some(material) = holder.generics().first().filter(|_| is_holder).map(|generic| generic.ty())
        else {
            continue;
        };
        let is_in_use = components.get_id(holder.type_id()).is_some_and(|id| {
            archetypes.iter().any(|archetype| !archetype.is_empty() && archetype.contains(id))
        });
        if is_in_use
            && registry.get_type_data::<ReflectAsset>(material.id()).is_none()
            && warned.insert(material.id())
        {
            let material = material.short_path();
            let message = format!(
                "{news}, and any `{material}` that shows it keeps the old picture; derive `Reflect` for it, and \
                 call `app.register_asset_reflect::<{material}>()`"
            );
            warn!("{message}");
            warnings.write(Warning::of_host(Some(entity), message));
        }
    }
}
