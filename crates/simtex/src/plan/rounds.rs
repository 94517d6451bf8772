//! The rounds of a group.
//!
//! A member's batches and quads are worked out once, and serve every round. What changes from round to round is which
//! slot holds what, and so where a `Previous` of another member is found:
//!
//! - in its front slot, until it has drawn;
//! - then in its back slot, if one swap is all that its round has, since the swap left the old texels there;
//! - otherwise in a snapshot that is taken as the round begins. `prepare::needs` decides between the last two.

use bevy_ecs::entity::EntityHashSet;
use bevy_ecs::prelude::*;

use super::TextureSlot;
use super::planner::Frame;
use crate::graph::Links;
use crate::prepare::{Program, ResolvedSettings, Source};
use crate::schedule::Due;

/// A member that draws.
struct Member<'a> {
    entity: Entity,
    links: &'a Links,
    due: &'a Due,
    work: Option<(&'a ResolvedSettings, &'a Program)>,
}

impl Member<'_> {
    fn textures(&self) -> impl Iterator<Item = Entity> {
        [self.entity].into_iter().chain(self.links.outputs.iter().copied())
    }
}

impl<'a> Frame<'a, '_, '_> {
    pub fn run_group(&mut self, order: &[Entity], rounds: u32) {
        let members: Vec<_> = order.iter().filter_map(|&entity| self.member(entity)).collect();
        let all = || members.iter().flat_map(Member::textures);
        let is_read = |&texture: &Entity| {
            self.textures.get(texture).is_ok_and(|read| read.links.place.round_read.is_some())
        };
        let read_early: Vec<Entity> = all().filter(is_read).collect();
        let with_mips = read_with_mips(&members);

        let stamp_round = members.iter().any(|member| member.due.stamps.swaps > 0).then_some(None);
        for round in stamp_round.into_iter().chain((0..rounds).map(Some)) {
            for &texture in &read_early {
                self.with_planner(texture, &[], |planner| planner.take_snapshot(TextureSlot::Round));
            }
            for member in &members {
                self.draw_member(member, round, rounds);
                for texture in member.textures() {
                    if with_mips.contains(&texture) {
                        self.with_planner(texture, &[], |planner| planner.join_mips());
                    } else if self.reference || self.back_has_mips(texture) {
                        self.with_planner(texture, &[], |planner| planner.follow_with_mips());
                    }
                }
            }
        }
    }

    /// `round` is `None` for the round of stamps.
    fn draw_member(&mut self, member: &Member<'_>, round: Option<u32>, rounds: u32) {
        let Some((resolved, program)) = member.work else { return };
        let steps = member.due.updates / rounds.max(1);
        self.find_inputs(Some(program), member.links.place.group);
        self.with_planner(member.entity, &member.links.outputs, |planner| match round {
            None => planner.stamp(program),
            Some(round) => planner.update(program, &resolved.update, round * steps..(round + 1) * steps),
        });
    }

    fn member(&self, entity: Entity) -> Option<Member<'a>> {
        let texture = self.textures.get(entity).ok()?;
        let resolved = texture.prepared.resolved.as_ref();
        let work = resolved.and_then(|resolved| Some((resolved, resolved.material.as_ref()?)));
        Some(Member { entity, links: texture.links, due: texture.due, work })
    }
}

/// The textures whose mips a member can read.
fn read_with_mips(members: &[Member<'_>]) -> EntityHashSet {
    let mut seen = EntityHashSet::new();
    for (_, program) in members.iter().filter_map(|member| member.work) {
        for (pass, bound) in program.passes.iter().enumerate() {
            seen.extend(bound.sources().filter_map(|(binding, source)| match *source {
                Source::Texture(read) | Source::Previous(read) if program.reads_mips(pass, binding) => {
                    Some(read)
                }
                _ => None,
            }));
        }
    }
    seen
}
