//! What a user interface needs to know of each texture and buffer.

use simtex::bevy_ecs::entity::EntityHashMap;
use simtex::bevy_ecs::prelude::*;
use simtex::{
    Initialization, Input, SceneInstance, SimBuffer, SimGroup, SimMaterial, SimTexture, Status, TextureSize,
    inspect,
};

/// A texture or a buffer as of the latest frame. Only its name outlasts a restart.
#[derive(Clone)]
pub struct Texture {
    pub name: String,
    pub entity: Entity,
    /// A buffer counts as one row, with a texel for each element, as it does in a [`Region`](simtex::Region).
    pub settings: SimTexture,
    pub is_buffer: bool,
    pub is_running: bool,
    /// The name and entity of its group, or of its writer's.
    pub group: Option<(String, Entity)>,
    /// The texture whose output it is.
    pub writer: Option<Entity>,
}

impl Texture {
    /// A scene's textures and buffers in the order in which they run, and then any that cannot, such as those in a cycle.
    pub(super) fn all(world: &World, root: Entity) -> Vec<Self> {
        let ranks: EntityHashMap<usize> = inspect::order(world).into_iter().zip(0..).collect();
        let (mut groups, mut writers) = (EntityHashMap::default(), EntityHashMap::default());
        for child in world
            .get::<Children>(root)
            .into_iter()
            .flatten()
            .filter_map(|&child| world.get_entity(child).ok())
        {
            let members = child.get::<SimGroup>().into_iter().flat_map(|group| &group.textures);
            let name = child.get::<Name>().map_or("", Name::as_str);
            groups.extend(members.map(|&member| (member, (name.to_owned(), child.id()))));
            let outputs =
                child.get::<SimMaterial>().into_iter().flat_map(|material| material.outputs.values());
            writers.extend(outputs.map(|&output| (output, child.id())));
        }
        let describe = |(name, entity): (&str, Entity)| {
            let is_running = world.get::<Status>(entity).is_some_and(Status::is_running);
            let writer = writers.get(&entity).copied();
            let group = groups.get(&writer.unwrap_or(entity)).cloned();
            let buffer = world.get::<SimBuffer>(entity);
            Some(Self {
                name: name.to_owned(),
                entity,
                settings: buffer.map(row).or_else(|| world.get(entity).copied())?,
                is_buffer: buffer.is_some(),
                is_running,
                group,
                writer,
            })
        };
        let all = world.get::<SceneInstance>(root).into_iter().flat_map(|it| it.iter().chain(it.buffers()));
        let mut textures: Vec<Self> = all.filter_map(describe).collect();
        textures.sort_by_key(|texture| ranks.get(&texture.entity).copied().unwrap_or(usize::MAX));
        textures
    }

    /// How many elements it has, if it is a buffer.
    pub fn count(&self) -> Option<u32> {
        self.is_buffer.then(|| self.settings.size.extent().x)
    }

    /// All that it reads.
    pub fn inputs<'w>(&self, world: &'w World) -> impl Iterator<Item = &'w Input> + use<'w> {
        let material = world
            .get::<SimMaterial>(self.entity)
            .into_iter()
            .flat_map(|own| own.inputs.values().chain(own.counts.values()));
        material.chain(world.get::<Initialization>(self.entity).into_iter().flat_map(Initialization::inputs))
    }
}

fn row(buffer: &SimBuffer) -> SimTexture {
    let mut row = SimTexture::new(TextureSize::D2(buffer.count, 1));
    row.double_buffered = buffer.double_buffered;
    row
}
