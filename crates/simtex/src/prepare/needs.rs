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
        let mut passes =
            resolved.material.iter().flat_map(|program| program.passes.iter().zip(&program.traits));
        let previous_mips = passes
            .any(|(bound, traits)| traits.previous.iter().any(|read| read.other_mips || bound.draws_mips));
        let needs = Needs { previous_mips };
        changed.0 |= std::mem::replace(&mut storage.needs, needs) != needs;
    }
}
