//! The plan in words.

use bevy_ecs::prelude::*;
use glam::UVec3;
use simtex_shader::Reach;

use super::name;
use crate::geometry::PassTraits;
use crate::graph::Span;
use crate::plan::{
    Area, CopyMethod, CopyReason, Dispatch, Draw, Edit, Load, Mirror, Plan, RenderPass, Step, TileStep, Work,
};
use crate::prepare::{Prepared, Program};
use crate::report::Stats;
use crate::settings::{Mips, SimBuffer, SimTexture};

/// The latest frame's render passes, dispatches and copies in order, each with the reason that it is there.
pub fn plan(world: &World) -> String {
    super::check_world(world);
    let Some(plan) = world.get_resource::<Plan>() else { return String::new() };
    let mut text = String::new();
    for steps in plan.steps.chunk_by(|a, b| a.0 == b.0) {
        let narrator = Narrator { world, plan, texture: steps[0].0 };
        text += &format!("{:?}\n", name(world, narrator.texture));
        let lines: Vec<_> =
            (0..steps.len()).map(|index| narrator.line(&steps[index].1, &steps[index + 1..])).collect();
        for same in lines.chunk_by(|a, b| a == b) {
            let times = if same.len() > 1 { format!("{} x ", same.len()) } else { String::new() };
            text += &format!("  {times}{}\n", same[0]);
        }
    }
    let mut total = crate::report::Counts::default();
    super::order(world)
        .into_iter()
        .filter_map(|texture| world.get::<Stats>(texture))
        .for_each(|stats| total += stats.frame);
    let (passes, draws, copied) = (total.render_passes, total.draws, total.copied_texels);
    let dispatches = match total.dispatches {
        0 => String::new(),
        dispatches => format!("{}, ", count(dispatches, "dispatch")),
    };
    text + &format!(
        "in all: {}, {}, {dispatches}{} copied by swaps\n",
        count(passes, "render pass"),
        count(draws, "draw"),
        count(copied, "texel")
    )
}

struct Narrator<'a> {
    world: &'a World,
    plan: &'a Plan,
    texture: Entity,
}

impl Narrator<'_> {
    /// Describes one step. The `later` steps explain a copy.
    fn line(&self, step: &Step, later: &[(Entity, Step)]) -> String {
        match step {
            Step::Pass(pass) => self.render_pass(pass),
            Step::Dispatch(dispatch) => self.dispatch(dispatch),
            Step::Count { from, .. } => {
                format!("read a count from {:?}: the next pass takes it", name(self.world, from.entity))
            }
            Step::Mirror(mirror) => self.mirror(mirror, later),
            Step::Edit(edit) => self.edit(edit),
            Step::Copy { from, to, size, requested } => {
                let source = name(self.world, from.texture.entity);
                let why = match requested {
                    true => format!("a copy from {source:?} was asked for"),
                    false => format!("it initialises from {source:?}"),
                };
                format!("copy {}: {why}", self.area(*size, to.origin))
            }
            Step::Mips { requested, area } => {
                let part = if *area == Area::All { "" } else { " where they are stale" };
                let why = match requested {
                    true => "it was asked for",
                    false => "the base changed, with `mips: Auto`; `Manual` waits to be asked",
                };
                format!("regenerate the mips{part}: {why}")
            }
            Step::ImageMips(image) => format!("make the mips of {:?}: it has loaded", image.path),
            Step::Tiles(TileStep::MoveMaps) => "make room for the books on its tiles".to_owned(),
            Step::Tiles(TileStep::Clear(_)) => "start to keep books on its tiles".to_owned(),
            Step::Tiles(TileStep::List { .. }) => "find the tiles near a change".to_owned(),
            Step::Tiles(TileStep::Compare { front, .. }) => {
                format!("see which tiles of {:?} have changed", name(self.world, front.entity))
            }
            Step::Read { size, .. } => {
                format!("read back {}: it was asked for", self.amount(*size))
            }
            Step::Skip { work: Work::Initialization, .. } => {
                "skip initialising: nothing that it reads has changed".to_owned()
            }
            Step::Skip { count: updates, .. } => {
                format!("skip {}: the result cannot have changed", count((*updates).into(), "update"))
            }
        }
    }

    fn mirror(&self, mirror: &Mirror, later: &[(Entity, Step)]) -> String {
        let why = self.why_copy(mirror.reason, later);
        let mip = if mirror.mip > 0 { format!(" of mip {}", mirror.mip) } else { String::new() };
        match self.plan.boxes(mirror) {
            [] => format!("copy the tiles that have changed, in one draw: {why}"),
            [only] => format!("copy {}{mip}: {why}", self.area(only.size(), only.min)),
            boxes => {
                let texels: u64 = boxes.iter().map(|texels| texels.volume()).sum();
                let how = if mirror.method == CopyMethod::Transfer { "" } else { ", in one draw" };
                format!("copy {texels} texels{mip} in {} areas{how}: {why}", boxes.len())
            }
        }
    }

    fn render_pass(&self, pass: &RenderPass) -> String {
        let cleared = self.plan.attachments(pass).iter().find_map(|attached| match attached.load {
            Load::Clear(color) => Some(color.as_vec4()),
            Load::Keep | Load::Discard => None,
        });
        match (cleared, self.plan.draws(pass)) {
            (Some(color), []) => format!("clear to {color}: it initialises"),
            (Some(color), draws) => format!("clear to {color}, in the same {}", self.pass(draws, pass)),
            (None, draws) => self.pass(draws, pass),
        }
    }

    fn program(&self, work: Work) -> Option<&Program> {
        self.world.get::<Prepared>(self.texture)?.resolved.as_ref()?.program(work.role())
    }

    fn pass(&self, draws: &[Draw], &RenderPass { work, mip, tiles, .. }: &RenderPass) -> String {
        const SPELLED_OUT: usize = 4;
        let Some(program) = self.program(work) else { return "render pass".to_owned() };
        let mut drawn: Vec<String> = (draws.iter().take(SPELLED_OUT))
            .filter_map(|draw| {
                Some(format!(
                    "`{}` on {}{}",
                    program.passes.get(draw.call.pass)?.key.pass.name,
                    count(draw.quads.len() as u64, "area"),
                    if draw.call.params.is_empty() { "" } else { " with zone params" },
                ))
            })
            .collect();
        drawn.extend(
            (draws.len() > SPELLED_OUT).then(|| count((draws.len() - SPELLED_OUT) as u64, "more draw")),
        );
        let why = why(work, draws.iter().filter_map(|draw| program.traits.get(draw.call.pass)));
        let mip = if mip > 0 { format!(" on mip {mip}") } else { String::new() };
        let tiles = if tiles.is_some() { " in the tiles that are awake" } else { "" };
        format!("render pass{mip}{tiles}, {}: {why}", drawn.join(", "))
    }

    fn dispatch(&self, &Dispatch { work, mip, ref call, workgroups, .. }: &Dispatch) -> String {
        let Some(program) = self.program(work).filter(|program| call.pass < program.passes.len()) else {
            return "dispatch".to_owned();
        };
        let (name, why) =
            (&program.passes[call.pass].key.pass.name, why(work, [&program.traits[call.pass]].into_iter()));
        let mip = if mip > 0 { format!(" on mip {mip}") } else { String::new() };
        let amount = match call.is_counted {
            true => "as many workgroups as its count needs".to_owned(),
            false => format!("{} x {} x {} workgroups", workgroups.x, workgroups.y, workgroups.z),
        };
        format!("dispatch{mip}, `{name}` in {amount}: {why}")
    }

    fn amount(&self, size: UVec3) -> String {
        match self.world.get::<SimBuffer>(self.texture) {
            Some(_) => count(size.x.into(), "element"),
            None => format!("{} x {} x {} texels", size.x, size.y, size.z),
        }
    }

    fn area(&self, size: UVec3, origin: UVec3) -> String {
        let is_buffer = self.world.get::<SimBuffer>(self.texture).is_some();
        format!(
            "{} at {}",
            self.amount(size),
            if is_buffer { origin.x.to_string() } else { origin.to_string() }
        )
    }

    fn edit(&self, edit: &Edit) -> String {
        let is_buffer = self.world.get::<SimBuffer>(self.texture).is_some();
        match *edit {
            Edit::Shift { from, to, size } => {
                let how =
                    if from.texture == to.texture { "through a buffer" } else { "into its other buffer" };
                format!("move {} from {} to {}, {how}: it scrolls", self.amount(size), from.origin, to.origin)
            }
            Edit::Clear { size, .. } if is_buffer => format!("clear {}: it initialises", self.amount(size)),
            Edit::Clear { to, size, color } => {
                format!("clear {} to {}: they come into view", self.area(size, to.origin), color.as_vec4())
            }
            Edit::Write { to, ref texels } if is_buffer => {
                format!("write {}: the CPU gives them", self.area(UVec3::splat(texels.size()[1]), to.origin))
            }
            Edit::Write { to, ref texels } => {
                format!("write {}: it was asked for", self.area(texels.size().into(), to.origin))
            }
            Edit::Pack { .. } => {
                "copy its texels to a buffer: the next compute pass may not store all of them".to_owned()
            }
            Edit::Unpack { .. } => {
                "copy its texels from a buffer: this adapter cannot store to its format or shape".to_owned()
            }
            Edit::CarryOver { from, to } if from == to => {
                "copy its texels: a change of settings gave it new buffers".to_owned()
            }
            Edit::CarryOver { from, .. } => {
                format!("resample from {from:?}: the size changed, with `resize: Resample`")
            }
        }
    }

    fn why_copy(&self, reason: CopyReason, later: &[(Entity, Step)]) -> String {
        let has_mips =
            self.world.get::<SimTexture>(self.texture).is_some_and(|texture| texture.mips != Mips::Off);
        match reason {
            CopyReason::LiteralSwap => "reference mode copies everything at each swap".to_owned(),
            CopyReason::Read => self.why_read(later),
            CopyReason::DrawnOver => {
                "the next pass blends, masks, discards or is rotated, so it needs the texels under it"
                    .to_owned()
            }
            CopyReason::Undrawn => {
                "the buffers were exchanged and no zone draws these; zones that cover everything need no copy"
                    .to_owned()
            }
            CopyReason::Resolve if has_mips => {
                "the result must end in the buffer with the mips; an even number of steps ends there"
                    .to_owned()
            }
            CopyReason::Resolve => {
                "the host binds one handle; an even number of steps, or `Output::moving`, needs no copy"
                    .to_owned()
            }
            CopyReason::Snapshot(Span::Round) => "a member reads it as the round began; with two buffers, one step, one swap and no mips that needs no copy".to_owned(),
            CopyReason::Snapshot(Span::Frame) => "something reads its `Previous` after it has moved on".to_owned(),
        }
    }

    fn why_read(&self, later: &[(Entity, Step)]) -> String {
        if let Some((_, Step::Dispatch(_))) =
            later.iter().find(|(_, step)| self.plan.drawn_by(step).is_some())
        {
            return "the next compute pass reads `previous`, and may not write all of the result".to_owned();
        }
        let reader = later.iter().find_map(|(_, step)| {
            let Step::Pass(pass) = step else { return None };
            let passes = self
                .plan
                .draws(pass)
                .iter()
                .filter_map(|draw| self.program(pass.work)?.passes.get(draw.call.pass));
            passes.map(|bound| &bound.key.pass).max_by_key(|pass| match pass.effects.reach {
                Reach::Nothing => 0,
                Reach::Near { radius, .. } => 1 + radius.into_iter().map(u64::from).sum::<u64>(),
                Reach::Anywhere => u64::MAX,
            })
        });
        let name = reader.map_or("the next pass".to_owned(), |pass| format!("`{}`", pass.name));
        match reader.map(|pass| pass.effects.reach) {
            Some(Reach::Near { radius: [0, 0, 0], .. }) => {
                format!(
                    "{name} reads its own texel of `previous`, which has changed; a blend mode needs no copy"
                )
            }
            Some(Reach::Near { radius, .. }) => {
                let radius = radius.into_iter().max().unwrap_or(0);
                format!(
                    "{name} reads `previous` up to {} away, where it has changed",
                    count(radius.into(), "texel")
                )
            }
            _ => format!(
                "{name} may read `previous` anywhere; with constant offsets only what it reads is copied"
            ),
        }
    }
}

/// Why these passes run, and for an update why it was not skipped.
fn why<'a>(work: Work, passes: impl Iterator<Item = &'a PassTraits> + Clone) -> &'static str {
    let any = |is_so: fn(&PassTraits) -> bool| passes.clone().any(is_so);
    match work {
        Work::Initialization => "it initialises",
        Work::Stamps => "stamps are due",
        Work::Update if any(|pass| !pass.previous.is_empty()) => "an update is due, and it reads `previous`",
        Work::Update if any(|pass| pass.reads_clock) => "an update is due, and it reads the clock",
        Work::Update if any(|pass| pass.reads_targets) => "an update is due, and it reads what it writes",
        Work::Update if any(|pass| pass.blends) => "an update is due, and it blends",
        Work::Update => "an update is due, and its inputs, settings or texels changed",
    }
}

fn count(number: u64, noun: &str) -> String {
    let ending = if number == 1 {
        ""
    } else if noun.ends_with('s') || noun.ends_with("ch") {
        "es"
    } else {
        "s"
    };
    format!("{number} {noun}{ending}")
}
