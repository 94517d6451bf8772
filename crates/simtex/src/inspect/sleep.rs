//! Which parts of a texture sleep, and what keeps the others awake.

use std::sync::Arc;

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;

use super::name;
use crate::geometry::TexelBox;
use crate::plan::{Memo, Obstacle, Plan, Step, Verdict, Work};
use crate::prepare::{Prepared, Source, Storage};
use crate::settings::Clock;

/// Put this on a texture to see which parts its updates draw. Where the GPU decides that, it is some frames old.
#[derive(Component, Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Awake {
    /// The left, top, right and bottom of each, in texels. The last two are exclusive.
    pub areas: Vec<[u32; 4]>,
}

/// Fills each [`Awake`] from the plan, or else has the list of the texture's last update read back.
pub(crate) fn watch_awake(
    mut watched: Query<(Entity, &Storage, &mut Awake)>,
    mut plan: ResMut<Plan>,
    clock: Res<Clock>,
) {
    if watched.is_empty() {
        return;
    }
    let updates = plan.steps.iter().enumerate().filter_map(|(index, (owner, step))| {
        matches!(plan.drawn_by(step), Some((Work::Update, ..))).then_some((*owner, index))
    });
    let last_passes: EntityHashMap<usize> = updates.collect();
    for (entity, storage, mut awake) in &mut watched {
        let whole = storage.allocation.map(|held| TexelBox::whole(held.layout.size.extent()));
        let areas = match last_passes.get(&entity).map(|&index| &plan.steps[index].1) {
            Some(Step::Pass(pass)) => match pass.tiles {
                Some(list) => {
                    plan.tiles.uses[list as usize].is_watched = true;
                    continue;
                }
                None => plan
                    .draws(pass)
                    .iter()
                    .filter_map(|draw| draw.clip.or(whole))
                    .map(|at| at.rect())
                    .collect(),
            },
            Some(_) => whole.iter().map(TexelBox::rect).collect(),
            // A paused picture keeps showing its last update.
            _ if clock.paused || !plan.part.is_last() => continue,
            _ => Vec::new(),
        };
        awake.set_if_neq(Awake { areas });
    }
}

/// Whether the calm parts of a texture sleep, and if not, why. `None` until it has updated.
pub fn sleep(world: &World, texture: Entity) -> Option<String> {
    let verdict = match world.get::<Memo>(texture)?.verdict()? {
        Verdict::Sleeps => "can sleep: only tiles near a change are drawn".to_owned(),
        Verdict::Busy => "can sleep, but most of it moves; it will look again".to_owned(),
        Verdict::FollowsBoxes(obstacle) => {
            format!(
                "can sleep while its inputs change only by stamps, zones and copies, since {}",
                explain(obstacle)
            )
        }
        Verdict::Dense(obstacle) => return Some(format!("cannot sleep: {}", explain(obstacle))),
    };
    Some(far_inputs(world, texture).into_iter().fold(verdict, |text, far| format!("{text}; {far}")))
}

fn far_inputs(world: &World, texture: Entity) -> Vec<String> {
    let Some(resolved) = world.get::<Prepared>(texture).and_then(|prepared| prepared.resolved.as_ref())
    else {
        return Vec::new();
    };
    let mut found = Vec::new();
    if let Some(program) = &resolved.material {
        let passes = program.passes.iter().enumerate();
        for (pass, bound) in
            passes.filter(|(pass, _)| resolved.update.quads.iter().any(|quad| quad.pass == *pass))
        {
            for (binding, source) in bound.sources() {
                if let (Source::Latest(read) | Source::Previous(read), Err(cause)) =
                    (source, program.input_reads(pass, binding))
                {
                    found.push(format!(
                        "any change of {:?} wakes all of it, since {cause}",
                        name(world, *read)
                    ));
                }
            }
        }
    }
    found.dedup();
    found
}

fn explain(obstacle: &Obstacle) -> String {
    let at = |read: &Option<Arc<str>>| read.as_ref().map_or(String::new(), |read| format!(" at {read}"));
    match obstacle {
        Obstacle::Layers => "only 2D textures do".to_owned(),
        Obstacle::Kernel => {
            "a compute pass may write anywhere; it is skipped only while nothing that it reads has changed"
                .to_owned()
        }
        Obstacle::Clock(None) => "it depends on the clock, as `rounding: Dither` does too".to_owned(),
        Obstacle::Clock(read) => format!("it reads the clock{}", at(read)),
        Obstacle::FarRead(read) => format!("it may read `previous` anywhere{}", at(read)),
        Obstacle::Mips => "it draws mips, or reads those of `previous`".to_owned(),
        Obstacle::Swaps => "a zone reads what an earlier one draws; textures in a group can sleep".to_owned(),
        Obstacle::BlendsInPlace => {
            "it blends onto its own result, and needs `double_buffered: true` to see it change".to_owned()
        }
        Obstacle::Format => {
            "its zones do not replace every texel, and a shader cannot copy this format exactly".to_owned()
        }
        Obstacle::Zones => "its zones are many, turned or scattered".to_owned(),
        Obstacle::Small(side) => {
            format!("below {side} x {side} texels, looking for change costs more than it saves")
        }
        Obstacle::Adapter => "this adapter has no compute shaders or indirect draws".to_owned(),
    }
}
