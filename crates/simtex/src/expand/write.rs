//! Makes an expansion's edits to the components of a world. A component that stays the same is not marked as changed.

use std::collections::BTreeMap;
use std::mem::take;

use bevy_ecs::component::Mutable;
use bevy_ecs::prelude::*;

use super::expansion::Edit;
use crate::report::MaterialsDeclaredAt;
use crate::scene::blueprint::{Action, Blueprint, Setting};
use crate::settings::{Initialization, Requests, SimBuffer, SimMaterial, SimTexture, Zones};

/// The settings that were last written to a texture that follows something.
///
/// They tell what has changed since. They also tell which of its materials' params and inputs the host has set
/// itself, and those stay the host's.
#[derive(Component)]
pub(super) struct LastWritten(pub Blueprint);

/// An entity that has been despawned is passed over.
pub(super) fn edit(world: &mut World, entity: Entity, edit: Edit) {
    let Ok(mut entity) = world.get_entity_mut(entity) else { return };
    match edit {
        Edit::Texture(blueprint) => follow(&mut entity, *blueprint),
        Edit::Group(updates) => put(&mut entity, updates),
        Edit::Command(action) => _ = command(&mut entity, action),
    }
}

/// Writes every component of a texture.
pub(super) fn texture(entity: &mut EntityWorldMut, blueprint: Blueprint, follows: bool) {
    if follows {
        entity.insert(LastWritten(blueprint.clone()));
    } else {
        entity.remove::<LastWritten>();
    }
    put(entity, blueprint.declared_at);
    match blueprint.materials_declared_at {
        Some(places) => put(entity, places),
        None => _ = entity.remove::<MaterialsDeclaredAt>(),
    }
    put(entity, blueprint.initialization);
    put(entity, blueprint.updates);
    put(entity, blueprint.zones);
    put(entity, blueprint.emitters);
    match blueprint.material {
        Some(material) => put(entity, material),
        None => _ = entity.remove::<SimMaterial>(),
    }
    // Last, so that whoever observes a new texture finds its settings.
    put_memory(entity, blueprint.texture, blueprint.is_buffer);
}

fn put_memory(entity: &mut EntityWorldMut, texture: SimTexture, is_buffer: bool) {
    if is_buffer {
        put(entity.remove::<SimTexture>(), SimBuffer::from_row(&texture));
    } else {
        put(entity.remove::<SimBuffer>(), texture);
    }
}

/// Inserts or changes a component.
pub(super) fn put<C: Component<Mutability = Mutable> + PartialEq>(entity: &mut EntityWorldMut, component: C) {
    match entity.get_mut::<C>() {
        Some(mut old) => _ = old.set_if_neq(component),
        None => _ = entity.insert(component),
    }
}

/// Writes what differs from the last settings.
fn follow(entity: &mut EntityWorldMut, new: Blueprint) {
    let Some(mut last) = entity.get_mut::<LastWritten>() else { return texture(entity, new, true) };
    let old = std::mem::replace(&mut last.0, new.clone());
    let mut written = [old.material, old.initialization.material.clone()];
    let Blueprint { texture, is_buffer, mut initialization, updates, material, zones, emitters, .. } = new;

    if let Some(mut current) = entity.get_mut::<SimMaterial>()
        && merge_material(current.bypass_change_detection(), &mut written[0], material)
    {
        current.set_changed();
    }
    if let Some(mut current) = entity.get_mut::<Initialization>() {
        let material = initialization.material.take();
        let is_new = initialization != Initialization { material: None, ..old.initialization };
        let mut merged = current.bypass_change_detection().material.take();
        let mut is_changed = match (&mut merged, &written[1], &material) {
            (Some(merged), Some(_), Some(_)) => merge_material(merged, &mut written[1], material),
            (_, None, None) => false,
            // The host has put another start in place of the material.
            (None, Some(_), Some(_)) if !is_new => false,
            _ => {
                (merged, written[1]) = (material.clone(), material);
                true
            }
        };
        if is_new {
            (*current, is_changed) = (initialization, true);
        }
        current.bypass_change_detection().material = merged;
        if is_changed {
            current.set_changed();
        }
    }
    if let Some(mut last) = entity.get_mut::<LastWritten>() {
        let LastWritten(last) = &mut *last;
        [last.material, last.initialization.material] = written;
    }
    put_if_new(entity, &old.updates, updates);
    put_if_new(entity, &old.zones, zones);
    put_if_new(entity, &old.emitters, emitters);
    if texture != old.texture {
        put_memory(entity, texture, is_buffer);
    }
}

fn put_if_new<C: Component<Mutability = Mutable> + PartialEq>(entity: &mut EntityWorldMut, old: &C, new: C) {
    if new != *old {
        put(entity, new);
    }
}

/// Brings a material and the record of what was written to it up to date. Whether the material has changed.
fn merge_material(
    current: &mut SimMaterial,
    written: &mut Option<SimMaterial>,
    new: Option<SimMaterial>,
) -> bool {
    let (Some(written), Some(mut new)) = (written, new) else { return false };
    let [mut params, mut written_params] = [&mut *current, written].map(|it| take(&mut it.params));
    let [mut inputs, mut written_inputs] = [&mut *current, written].map(|it| take(&mut it.inputs));
    let mut is_changed = merge(&mut params, &mut written_params, take(&mut new.params));
    is_changed |= merge(&mut inputs, &mut written_inputs, take(&mut new.inputs));
    if new != *written {
        (*current, *written, is_changed) = (new.clone(), new, true);
    }
    (current.params, current.inputs, written.params, written.inputs) =
        (params, inputs, written_params, written_inputs);
    is_changed
}

/// Takes on each new entry, unless the host has put another in place of the one that was last written.
fn merge<T: Clone + PartialEq>(
    current: &mut BTreeMap<String, T>,
    written: &mut BTreeMap<String, T>,
    new: BTreeMap<String, T>,
) -> bool {
    let mut is_changed = false;
    for (name, value) in new {
        if written.get(&name) != Some(&value) && current.get(&name) == written.get(&name) {
            current.insert(name.clone(), value.clone());
            written.insert(name, value);
            is_changed = true;
        }
    }
    is_changed
}

/// Does what a script would.
fn command(entity: &mut EntityWorldMut, action: Action) -> Option<()> {
    if let Some(mut last) = entity.get_mut::<LastWritten>() {
        last.0.replay(&action);
    }
    match action {
        Action::SetParam(name, value) => entity.get_mut::<SimMaterial>()?.set_param(name, value),
        Action::SetInput(name, input) => entity.get_mut::<SimMaterial>()?.set_input(name, input),
        Action::SetInitParam(name, value) => {
            entity.get_mut::<Initialization>()?.material.as_mut()?.set_param(name, value);
        }
        Action::SetZones(list) => entity.get_mut::<Zones>()?.list = list,
        Action::Initialize => entity.get_mut::<Requests>()?.initialize(),
        Action::Update(count) => entity.get_mut::<Requests>()?.update(count),
        Action::Stamp(zone) => entity.get_mut::<Requests>()?.stamp(zone),
        Action::GenerateMips => entity.get_mut::<Requests>()?.generate_mips(),
        Action::Copy(copy) => entity.get_mut::<Requests>()?.copy(copy),
        Action::CopyAll(source) => entity.get_mut::<Requests>()?.copy_all(source),
        Action::Scroll(by) => entity.get_mut::<Requests>()?.scroll(by),
    }
    Some(())
}

/// Gives one setting the value that it has in `wanted`, which may be none.
pub(super) fn restore(entity: &mut EntityWorldMut, setting: &Setting, wanted: &Blueprint) -> Option<()> {
    let (material, init_material) = (wanted.material.as_ref(), wanted.initialization.material.as_ref());
    let action = match setting {
        Setting::Zones => Some(Action::SetZones(wanted.zones.list.clone())),
        Setting::Param(name) => {
            material?.params.get(name).map(|it| Action::SetParam(name.clone(), it.clone()))
        }
        Setting::Input(name) => {
            material?.inputs.get(name).map(|it| Action::SetInput(name.clone(), it.clone()))
        }
        Setting::InitParam(name) => {
            init_material?.params.get(name).map(|it| Action::SetInitParam(name.clone(), it.clone()))
        }
    };
    if let Some(action) = action {
        return command(entity, action);
    }
    let remove = |material: Option<&mut SimMaterial>, init: Option<&mut Initialization>| match setting {
        Setting::Param(name) => material?.params.remove(name).map(drop),
        Setting::Input(name) => material?.inputs.remove(name).map(drop),
        Setting::InitParam(name) => init?.material.as_mut()?.params.remove(name).map(drop),
        Setting::Zones => None,
    };
    if let Some(LastWritten(last)) = entity.get_mut::<LastWritten>().as_deref_mut() {
        remove(last.material.as_mut(), Some(&mut last.initialization));
    }
    match setting {
        Setting::InitParam(_) => remove(None, entity.get_mut().as_deref_mut()),
        _ => remove(entity.get_mut().as_deref_mut(), None),
    }
}
