//! Finds the textures that one scroll moves.

use bevy_ecs::entity::EntityHashSet;
use bevy_ecs::prelude::*;
use bevy_ecs::system::SystemParam;

use crate::graph::{Links, Order, Stage};
use crate::prepare::Storage;
use crate::settings::TextureSize;

#[derive(SystemParam)]
pub(crate) struct Scrolled<'w, 's> {
    entities: Query<'w, 's, (&'static Links, Option<&'static Storage>)>,
    order: Res<'w, Order>,
}

impl Scrolled<'_, '_> {
    /// A texture and its outputs, or a group's members and theirs, in the order in which they initialise.
    /// One that is `asked` for a scroll of its own in this frame goes by that.
    pub(super) fn by(&self, entity: Entity, asked: &EntityHashSet) -> Result<Vec<Entity>, String> {
        let (mut moved, mut next) = (Vec::new(), vec![entity]);
        while let Some(found) = next.pop() {
            let Ok((links, _)) = self.entities.get(found) else { continue };
            if !moved.contains(&found) {
                moved.push(found);
                let followers = links.members.iter().flatten().chain(&links.outputs);
                next.extend(followers.filter(|follower| !asked.contains(*follower)));
            }
        }
        if moved.len() > 1 {
            let inits = self.order.stages.iter().filter(|(_, stage)| *stage == Stage::Initialize);
            moved = inits.map(|&(entity, _)| entity).filter(|entity| moved.contains(entity)).collect();
        }
        moved.retain(|&entity| self.size(entity).is_some());

        let sizes = || moved.iter().filter_map(|&entity| self.size(entity));
        let mut planes = sizes().map(|size| size.extent().truncate());
        if sizes().any(|size| matches!(size, TextureSize::Cube(_))) {
            Err("cannot scroll a cube, whose faces lie in no plane; use `D2` or `Array`".to_owned())
        } else if planes.next().is_some_and(|first| planes.any(|other| other != first)) {
            Err("cannot scroll, since its members differ in size; scroll each by its own texels".to_owned())
        } else {
            Ok(moved)
        }
    }

    fn size(&self, entity: Entity) -> Option<TextureSize> {
        Some(self.entities.get(entity).ok()?.1?.allocation?.layout.size)
    }
}
