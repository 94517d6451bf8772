//! An instance of a scene, whose textures can be addressed by name before they exist.

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use bevy::prelude::*;
use simtex::{Requests, SceneInstance};

use super::SimScene;

type Insert = Arc<dyn Fn(&mut EntityWorldMut) + Send + Sync>;

/// Spawns a scene's textures as children of this entity once it has loaded, and follows its hot reloads.
///
/// The entity then gets a [`SceneInstance`], which finds them by name. Despawn the entity to despawn them.
#[derive(Component, Reflect, Default)]
#[reflect(Component, Default)]
pub struct SimSceneRoot {
    /// Changing it is like a hot reload: a texture whose name stays keeps its entity and its contents.
    pub scene: Handle<SimScene>,
    #[reflect(ignore)]
    additions: Vec<(String, Insert)>,
    #[reflect(ignore)]
    requests: BTreeMap<String, Requests>,
    #[reflect(ignore)]
    applied: Option<AssetId<SimScene>>,
    /// The unknown names that have been logged since then.
    #[reflect(ignore)]
    unknown: HashSet<String>,
}

impl SimSceneRoot {
    /// An instance of this scene.
    pub fn new(scene: Handle<SimScene>) -> Self {
        Self { scene, ..Self::default() }
    }

    /// Inserts components on the texture of this name, before its first frame and again at each reload.
    ///
    /// This is the place for a [`SimImage`](crate::SimImage), a marker for queries, or a setting that
    /// overrides the file's.
    pub fn with(mut self, texture: impl Into<String>, bundle: impl Bundle + Clone) -> Self {
        self.additions.push((texture.into(), Arc::new(move |entity| _ = entity.insert(bundle.clone()))));
        self
    }

    /// Asks the texture of this name for work. What is asked before the scene has loaded is kept until then.
    pub fn requests(&mut self, texture: impl Into<String>) -> &mut Requests {
        self.requests.entry(texture.into()).or_default()
    }

    fn is_current(&self) -> bool {
        self.applied == Some(self.scene.id())
    }

    fn find(&mut self, name: &str, instance: &SceneInstance) -> Option<Entity> {
        let found = instance.get(name);
        if found.is_none() && self.unknown.insert(name.to_owned()) {
            let scene = self.scene.path().map_or_else(|| "the scene".to_owned(), ToString::to_string);
            let names: Vec<_> = instance.iter().map(|(name, _)| name).take(20).collect();
            error!("{scene} has no texture \"{name}\"; its textures include {names:?}");
        }
        found
    }
}

/// Each clone is an instance of its own, which has yet to be spawned.
impl Clone for SimSceneRoot {
    fn clone(&self) -> Self {
        Self { additions: self.additions.clone(), ..Self::new(self.scene.clone()) }
    }
}

impl std::fmt::Debug for SimSceneRoot {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("SimSceneRoot").field("scene", &self.scene).finish_non_exhaustive()
    }
}

pub(crate) fn spawn_scenes(
    roots: Query<(Entity, &SimSceneRoot)>,
    scenes: Res<Assets<SimScene>>,
    mut events: MessageReader<AssetEvent<SimScene>>,
    mut commands: Commands,
) {
    let events: Vec<_> = events.read().collect();
    for (entity, root) in &roots {
        let is_due = !root.is_current() || events.iter().any(|event| event.is_modified(&root.scene));
        if let Some(scene) = scenes.get(&root.scene).filter(|_| is_due).cloned() {
            commands.queue(move |world: &mut World| apply(world, entity, &scene));
        }
    }
}

fn apply(world: &mut World, entity: Entity, scene: &SimScene) {
    scene.apply(world, entity);
    let mut roots = world.query::<(&mut SimSceneRoot, &SceneInstance)>();
    let Ok((mut root, instance)) = roots.get_mut(world, entity) else { return };
    root.applied = Some(root.scene.id());
    root.unknown.clear();
    let additions: Vec<_> = (root.additions.clone().into_iter())
        .filter_map(|(name, insert)| Some((root.find(&name, instance)?, insert)))
        .collect();
    for (texture, insert) in additions {
        if let Ok(mut texture) = world.get_entity_mut(texture) {
            insert(&mut texture);
        }
    }
}

pub(crate) fn forward_requests(
    mut roots: Query<(&mut SimSceneRoot, &SceneInstance)>,
    mut textures: Query<&mut Requests>,
) {
    for (mut root, instance) in &mut roots {
        if root.requests.is_empty() || !root.is_current() {
            continue;
        }
        for (name, asked) in std::mem::take(&mut root.requests) {
            if let Some(Ok(mut requests)) =
                root.find(&name, instance).map(|texture| textures.get_mut(texture))
            {
                requests.append(asked);
            }
        }
    }
}
