//! Running some textures later in the host's frame.

use bevy_ecs::prelude::*;
use bevy_ecs::system::SystemParam;

/// Keeps a texture, a group or a scene instance, and all below that entity, for a later part of the frame.
///
/// Part 0 runs in [`begin_frame`](crate::begin_frame), and the others when the host calls
/// [`run_frame_part`](crate::run_frame_part), or at the end. What reads such a texture with
/// [`Input::Texture`](crate::Input::Texture) waits with it. Parts change when work runs, and not its texels.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct FramePart(pub u32);

#[derive(SystemParam)]
pub(crate) struct FrameParts<'w, 's> {
    parts: Query<'w, 's, &'static FramePart>,
    parents: Query<'w, 's, &'static ChildOf>,
}

impl FrameParts<'_, '_> {
    /// The entity's own part, or else that of its nearest ancestor with one.
    pub fn of(&self, entity: Entity) -> u32 {
        let line = [entity].into_iter().chain(self.parents.iter_ancestors(entity));
        line.take_while(|_| !self.parts.is_empty())
            .find_map(|it| self.parts.get(it).ok())
            .map_or(0, |part| part.0)
    }
}
