//! Storage that only some passes need, and that is therefore known only once they are bound.

use bevy_ecs::prelude::*;

use super::{Prepared, Storage};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Needs {
    /// A pass can read the mips of its `previous`.
    pub previous_mips: bool,
}

/// Some texture's needs have changed in this frame, so storage has to be decided again.
#[derive(Resource, Debug, Default, PartialEq)]
pub(crate) struct NeedsChanged(pub bool);

/// A texture that is loading or broken keeps the needs that it had.
pub(crate) fn find_needs(mut textures: Query<(&Prepared, &mut Storage)>, mut changed: ResMut<NeedsChanged>) {
    changed.0 = false;
    for (prepared, mut storage) in &mut textures {
        let Some(resolved) = &prepared.resolved else { continue };
        let mut reads =
            resolved.material.iter().flat_map(|program| &program.traits).flat_map(|pass| &pass.previous);
        let needs = Needs { previous_mips: reads.any(|read| read.other_mips) };
        changed.0 |= std::mem::replace(&mut storage.needs, needs) != needs;
    }
}
