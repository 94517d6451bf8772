//! From a world's textures back to a scene.

use std::collections::{HashMap, HashSet};

use bevy_ecs::entity::{EntityHashMap, EntityMapper, MapEntities};
use bevy_ecs::prelude::*;

use super::load::Loaded;
use super::{Scene, SceneInstance};
use crate::report::{DeclaredAt, Error};
use crate::scene::blueprint::{Blueprint, GroupBlueprint};
use crate::scene::names::{Named, placeholder};
use crate::scene::{Template, error};
use crate::settings::{SimBuffer, SimGroup, SimMaterial, texture_or_row};

impl Scene {
    /// A scene with the settings that the world's textures have now, and no timeline. It holds no texels.
    /// Effects and formulas are captured as the plain settings that they come to.
    ///
    /// Textures go by their [`Name`], with a number after one that is taken. Write the scene with
    /// [`to_file`](Self::to_file).
    ///
    /// # Errors
    /// There is no texture, or one reads a [`HostTexture`](crate::HostTexture) or something despawned.
    pub fn capture(world: &World) -> Result<Self, Error> {
        let mut all: Vec<_> = (world.iter_entities())
            .filter(|entity| {
                texture_or_row(world, entity.id()).is_some() || entity.contains::<SceneInstance>()
            })
            .map(|entity| entity.id())
            .collect();
        all.sort_by_key(|entity| entity.index_u32());
        Self::capture_only(world, all)
    }

    /// As [`capture`](Self::capture), for these textures or scene instances with all that they
    /// read, their groups and their writers.
    ///
    /// The output is that of the last instance, or else the last texture given.
    ///
    /// # Errors
    /// As for [`capture`](Self::capture), or an entity is neither a texture nor an instance.
    pub fn capture_only(world: &World, entities: impl IntoIterator<Item = Entity>) -> Result<Self, Error> {
        let (mut found, mut output) = (Found::default(), None);
        for entity in entities {
            let Some(instance) = world.get::<SceneInstance>(entity) else {
                found.get_mapped(entity);
                continue;
            };
            let is_alive = |&texture: &Entity| texture_or_row(world, texture).is_some();
            instance
                .iter()
                .chain(instance.buffers())
                .map(|(_, texture)| texture)
                .filter(is_alive)
                .for_each(|e| _ = found.get_mapped(e));
            output = found.indices.get(&instance.output()).copied();
        }
        let last = found.list.len().checked_sub(1).ok_or_else(|| error("there is no texture to capture"))?;

        let companions = companions(world);
        let (given, mut textures, mut groups) = (found.list.len(), Vec::new(), Vec::new());
        // Mapping what a texture names adds that to the list.
        while let Some(&entity) = found.list.get(textures.len()) {
            let mut blueprint = texture_of(world, entity).ok_or_else(|| {
                let fix =
                    if textures.len() < given { "leave it out" } else { "remove the setting that names it" };
                let name = world.get::<Name>(entity).map_or(entity.to_string(), |name| format!("\"{name}\""));
                error(format_args!("{name} is not a simulated texture, so a scene cannot hold it; {fix}"))
            })?;
            blueprint.map_entities(&mut found);
            textures.push(blueprint);
            for &companion in companions.get(&entity).into_iter().flatten() {
                match group_of(world, companion) {
                    Some(_) if groups.iter().any(|&(known, _)| known == companion) => {}
                    Some(mut group) => {
                        group.group.textures.map_entities(&mut found);
                        groups.push((companion, group));
                    }
                    None => _ = found.get_mapped(companion),
                }
            }
        }
        found.list.extend(groups.iter().map(|&(entity, _)| entity));
        let mut template = Template::default();

        for (index, name) in unique_names(world, &found.list).iter().enumerate() {
            let group = index.checked_sub(textures.len());
            let is_buffer = textures.get(index).is_some_and(|blueprint| blueprint.is_buffer);
            let own = if is_buffer { Named::Buffer(index) } else { Named::Texture(index) };
            template.names.push(name, group.map_or(own, Named::Group));
        }
        template.groups = groups.into_iter().map(|(_, group)| group).collect();
        (template.textures, template.output, template.frames) = (textures, output.unwrap_or(last), 1);
        Self::checked(&Loaded::lone(template)).map_err(|errors| errors[0].clone())
    }
}

/// The settings that a texture has now. They still name real entities.
fn texture_of(world: &World, entity: Entity) -> Option<Blueprint> {
    let entity = world.get_entity(entity).ok()?;
    Some(Blueprint {
        declared_at: declared_at(entity),
        materials_declared_at: entity.get().cloned(),
        texture: texture_or_row(world, entity.id())?,
        is_buffer: entity.contains::<SimBuffer>(),
        initialization: entity.get().cloned().unwrap_or_default(),
        updates: entity.get().copied().unwrap_or_default(),
        material: entity.get().cloned(),
        zones: entity.get().cloned().unwrap_or_default(),
        emitters: entity.get().cloned().unwrap_or_default(),
    })
}

fn group_of(world: &World, entity: Entity) -> Option<GroupBlueprint> {
    let entity = world.get_entity(entity).ok()?;
    let updates = entity.get().copied().unwrap_or_default();
    Some(GroupBlueprint { declared_at: declared_at(entity), group: entity.get().cloned()?, updates })
}

fn declared_at(entity: EntityRef) -> DeclaredAt {
    entity.get().cloned().unwrap_or_else(|| DeclaredAt("captured scene".to_owned()))
}

/// For each texture, what it cannot run without and does not name: its group, and the writer of an output.
fn companions(world: &World) -> EntityHashMap<Vec<Entity>> {
    let mut companions = EntityHashMap::<Vec<_>>::default();
    for entity in world.iter_entities() {
        let members = entity.get::<SimGroup>().into_iter().flat_map(|group| &group.textures);
        let outputs = entity.get::<SimMaterial>().into_iter().flat_map(|material| material.outputs.values());
        members.chain(outputs).for_each(|&texture| companions.entry(texture).or_default().push(entity.id()));
    }
    companions
}

/// Maps each entity that it meets to the [`placeholder`] of its place in the list.
#[derive(Default)]
struct Found {
    list: Vec<Entity>,
    indices: EntityHashMap<usize>,
}

impl EntityMapper for Found {
    fn get_mapped(&mut self, entity: Entity) -> Entity {
        placeholder(*self.indices.entry(entity).or_insert_with(|| {
            self.list.push(entity);
            self.list.len() - 1
        }))
    }

    // No component adds to the mapping.
    fn set_mapped(&mut self, _: Entity, _: Entity) {}
}

fn unique_names(world: &World, entities: &[Entity]) -> Vec<String> {
    let own = |&entity: &Entity| {
        world.get::<Name>(entity).map(Name::as_str).filter(|name| !name.is_empty()).unwrap_or("texture")
    };
    let taken: HashSet<&str> = entities.iter().map(own).collect();
    let mut counts = HashMap::new();
    let unique = |name| loop {
        let count: &mut u32 = counts.entry(name).or_default();
        *count += 1;
        let numbered = format!("{name} {count}");
        match *count {
            1 => return String::from(name),
            _ if !taken.contains(numbered.as_str()) => return numbered,
            _ => {}
        }
    };
    entities.iter().map(own).map(unique).collect()
}
