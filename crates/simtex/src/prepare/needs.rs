//! Storage that only some passes need, and that is therefore known only once they are bound.

use bevy_ecs::prelude::*;

use super::{Prepared, Program, Source, Storage};
use crate::graph::{Links, RoundRead};
use crate::settings::{Emitters, Options, Requests, SimTexture, Updates};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Needs {
    /// A pass can read the mips of its `previous`.
    pub previous_mips: bool,
    /// Its group reads it as the round began, and neither of its own slots has that by then.
    pub round_snapshot: bool,
    /// A stamp has done so. That stands from then on, so that slots do not come and go with the stamps.
    stamps_read_it: bool,
}

/// Some texture's needs have changed in this frame, so storage has to be decided again.
#[derive(Resource, Debug, Default, PartialEq)]
pub(crate) struct NeedsChanged(pub bool);

type Drawers<'w, 's> = Query<
    'w,
    's,
    (&'static Prepared, &'static Links, &'static Updates, &'static Requests, &'static Emitters),
>;

/// A texture that is loading or broken keeps the needs that it had.
pub(crate) fn find_needs(
    mut textures: Query<(Entity, &SimTexture, &Links, &mut Storage)>,
    (drawers, groups): (Drawers, Query<&Links>),
    options: Res<Options>,
    mut changed: ResMut<NeedsChanged>,
) {
    changed.0 = false;
    for (entity, texture, Links { place, .. }, mut storage) in &mut textures {
        let Ok((prepared, links, updates, ..)) = drawers.get(place.writer.unwrap_or(entity)) else {
            continue;
        };
        let Some(resolved) = &prepared.resolved else { continue };
        let target = links.outputs.iter().position(|&output| output == entity).map_or(0, |index| 1 + index);
        let previous_mips =
            resolved.material.as_ref().is_some_and(|program| reads_previous_mips(program, target));

        let is_late = place.round_read == Some(RoundRead::After);
        let members = || {
            place.group.and_then(|group| groups.get(group).ok()).map_or(&[][..], |group| &group.place.round)
        };
        let stamps_read_it =
            is_late && (storage.needs.stamps_read_it || stamps_read(entity, members(), &drawers));
        let back_serves = texture.double_buffered
            && texture.mip_count() == 1
            && updates.steps <= 1
            && resolved.update.swaps <= 1;
        let round_snapshot = match place.round_read {
            None => false,
            Some(RoundRead::Before) => options.reference,
            Some(RoundRead::After) => options.reference || stamps_read_it || !back_serves,
            Some(RoundRead::During) => true,
        };
        let needs = Needs { previous_mips, round_snapshot, stamps_read_it };
        changed.0 |= std::mem::replace(&mut storage.needs, needs) != needs;
    }
}

fn reads_previous_mips(program: &Program, target: usize) -> bool {
    program.passes.iter().zip(&program.traits).any(|(bound, traits)| {
        traits.previous.iter().any(|read| read.target == target && (read.other_mips || bound.draws_mips))
    })
}

/// Whether a stamp of one of these members may read the texture's `Previous` in this frame.
fn stamps_read(texture: Entity, members: &[Entity], drawers: &Drawers<'_, '_>) -> bool {
    drawers.iter_many(members).any(|(prepared, .., requests, emitters)| {
        let Some(program) = prepared.resolved.as_ref().and_then(|resolved| resolved.material.as_ref()) else {
            return false;
        };
        let stamps = requests.stamps.iter().chain(emitters.0.iter().map(|emitter| &emitter.zone));
        let mut sources =
            stamps.filter_map(|stamp| program.find(stamp)).flat_map(|pass| program.passes[pass].sources());
        sources.any(|(_, source)| matches!(*source, Source::Previous(read) if read == texture))
    })
}
