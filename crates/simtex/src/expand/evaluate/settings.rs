//! Works out the settings of a texture or a group, and what a command asks for.

use bevy_platform::collections::HashMap;
use glam::Vec2;

use super::Evaluator;
use super::formulas::Context;
use crate::expand::tree::{Member, Node};
use crate::geometry::check_zone;
use crate::prepare::{check_emitter, check_updates};
use crate::scene::blueprint::{Action, Blueprint};
use crate::scene::formula::{Read, Slot};
use crate::scene::schema::field::Aspect;
use crate::scene::schema::{Command, ZoneDesc};
use crate::settings::{MAX_ZONES, Updates, Zone};

/// How many zones each zone that reads `turn` has become. A few words can ask for a million, so there is a limit on
/// their sum.
#[derive(Clone, Debug, Default)]
pub(super) struct Turns {
    /// By the zone's first slot.
    counts: HashMap<Member, usize>,
    total: usize,
}

impl Turns {
    /// Gives a zone so many, unless that passes the limit.
    fn claim(&mut self, zone: Member, turns: usize) -> Result<(), String> {
        let total = self.total - self.counts.get(&zone).unwrap_or(&0);
        if turns > MAX_ZONES - total {
            return Err(format!(
                "its {turns} turns take the scene's zones that read `turn` past the limit of {MAX_ZONES}; use fewer"
            ));
        }
        self.total = total + turns;
        self.counts.insert(zone, turns);
        Ok(())
    }
}

impl Evaluator<'_> {
    pub fn group(&mut self, node: usize) -> Option<Updates> {
        let (tree, Node { branch, index, .. }) = (&self.state.tree, &self.state.tree.nodes[node]);
        let (template, [map, name]) = (tree.template(*branch), tree.path_of(node));
        let mut updates = template.groups[index - template.textures.len()].updates;
        let slots = template.slots_below(&[map, name]);
        self.fill(*branch, slots, 3, &mut updates)?;
        let checked = if slots.is_empty() { Ok(()) } else { check_updates(&updates) };
        self.check(*branch, &[map, name, "update"], checked.map(|()| updates))
    }

    /// A texture's settings, with real entities, and with the commands that are in force on it.
    pub fn texture(&mut self, node: usize) -> Option<Blueprint> {
        let (state, tree) = (self.state, &self.state.tree);
        let Node { branch, index, .. } = tree.nodes[node];
        let slots = tree.template(branch).slots_below(&tree.path_of(node));
        let mut blueprint = if slots.is_empty() {
            tree.template(branch).textures[index].clone()
        } else {
            self.with_formulas(node, slots)?
        };
        blueprint.inputs_mut().try_for_each(|input| self.bind(branch, input))?;
        for output in blueprint.materials_mut().flat_map(|material| material.outputs.values_mut()) {
            *output = state.entity(branch, *output);
        }
        for cue in state.commands_on(node) {
            self.actions(cue)?.iter().for_each(|action| blueprint.replay(action));
        }
        Some(blueprint)
    }

    fn with_formulas(&mut self, node: usize, slots: &[Slot]) -> Option<Blueprint> {
        let tree = &self.state.tree;
        let (Node { branch, index, .. }, [map, name]) = (&tree.nodes[node], tree.path_of(node));
        let (branch, template) = (*branch, tree.template(*branch));
        let follows = |field: &str| !template.slots_below(&[map, name, field]).is_empty();
        let is_apart = |field: &str| {
            field == "zones" || Aspect::ALL.iter().any(|aspect| tree.field_of(node, *aspect) == field)
        };

        let mut desc = template.description(*index);
        let filled = self.fill(branch, slots.iter().filter(|slot| !is_apart(&slot.path[2])), 2, &mut desc);
        let zones = follows("zones")
            .then(|| self.zones(branch, &[map, name, "zones"], &std::mem::take(&mut desc.zones)));
        let mut blueprint = filled.map(|()| template.resolve_texture(*index, &desc))?;
        Aspect::ALL
            .into_iter()
            .try_for_each(|aspect| self.update_layout(node, aspect, &mut blueprint.texture))?;

        // Numbers that fit their types may still be refused later. That would stop the texture, so the last good
        // component is kept here.
        if follows("update")
            && self.check(branch, &[map, name, "update"], check_updates(&blueprint.updates)).is_none()
        {
            blueprint.updates = self.results.texture(node)?.updates;
        }
        let check_zone = |zone: &Zone| check_zone(zone, blueprint.texture.size, blueprint.texture.mips);
        if let Some(zones) = zones {
            let checked = |zones: Vec<Zone>| zones.iter().try_for_each(check_zone).map(|()| zones);
            let zones = zones.and_then(|zones| self.check(branch, &[map, name, "zones"], checked(zones)));
            blueprint.zones.list = zones.or_else(|| Some(self.results.texture(node)?.zones.list.clone()))?;
        }
        if follows("emitters") {
            let checked =
                blueprint.emitters.0.iter().try_for_each(|it| check_emitter(it).and(check_zone(&it.zone)));
            if self.check(branch, &[map, name, "emitters"], checked).is_none() {
                blueprint.emitters = self.results.texture(node)?.emitters.clone();
            }
        }
        Some(blueprint)
    }

    /// The list of zones at this path.
    fn zones(&mut self, branch: usize, path: &[&str], written: &[ZoneDesc]) -> Option<Vec<Zone>> {
        let mut zones = Vec::new();
        for (index, zone) in written.iter().enumerate() {
            self.add_turns(branch, &[path, &[&index.to_string()]].concat(), zone, &mut zones)?;
        }
        if zones.is_empty() && !written.is_empty() {
            // An empty list would draw everything.
            zones.push(Zone::default().with_size(Vec2::ZERO));
        }
        Some(zones)
    }

    /// Adds a zone. If it reads `turn` it is added once for each turn, and if its `repeat` comes to 0, not at all.
    fn add_turns(
        &mut self,
        branch: usize,
        path: &[&str],
        written: &ZoneDesc,
        zones: &mut Vec<Zone>,
    ) -> Option<()> {
        let slots = self.state.tree.template(branch).slots_below(path);
        let (each_turn, once): (Vec<_>, Vec<_>) =
            slots.iter().partition(|slot| slot.reads.contains(&Read::Turn));
        let mut zone = written.clone();
        self.fill(branch, once, path.len(), &mut zone)?;
        let turns = zone.repeat.unwrap_or(1);
        if each_turn.is_empty() {
            zones.extend((turns > 0 || slots.is_empty()).then(|| zone.into()));
            return Some(());
        }
        let claimed = self.results.turns.claim(Member { branch, index: slots[0].id }, turns as usize);
        self.check(branch, path, claimed)?;
        zone.repeat = None;
        for turn in 0..turns {
            let mut zone = ZoneDesc {
                swap: zone.swap || turn > 0,
                first_turn: zone.first_turn.wrapping_add(turn),
                ..zone.clone()
            };
            self.fill_in_turn(Context { branch, turn }, each_turn.iter().copied(), path.len(), &mut zone)?;
            zones.push(zone.into());
        }
        Some(())
    }

    /// What a cue asks for, with real entities. Only a stamp that reads `turn` is more than one action.
    pub fn actions(&mut self, member: Member) -> Option<Vec<Action>> {
        let (state, branch) = (self.state, member.branch);
        let (template, cue) = (state.tree.template(branch), state.tree.cue(member));
        let mut action = match template.command(cue).filter(|_| state.tree.cue_follows(member)) {
            None => cue.action.clone(),
            Some(command) => {
                let path = cue.path();
                let zones_path: Vec<_> = path.iter().map(String::as_str).chain(["1"]).collect();
                match command {
                    Command::Stamp(_, zone) => {
                        let mut stamps = Vec::new();
                        let added = self.add_turns(branch, &zones_path, zone, &mut stamps);
                        // Stamps are drawn once, and so keep no turns.
                        for slot in template.slots_below(&zones_path).iter().take(1) {
                            _ = self.results.turns.claim(Member { branch, index: slot.id }, 0);
                        }
                        return added.map(|()| stamps.into_iter().map(Action::Stamp).collect());
                    }
                    Command::SetZones(_, zones) => {
                        Action::SetZones(self.zones(branch, &zones_path, zones)?)
                    }
                    _ => {
                        let mut command = command.clone();
                        self.fill(branch, template.slots_below(&path), path.len(), &mut command)?;
                        template.resolve_command(&command)
                    }
                }
            }
        };
        match &mut action {
            Action::SetInput(_, input) => self.bind(branch, input)?,
            Action::CopyAll(source) => *source = state.entity(branch, *source),
            Action::Copy(copy) => copy.source = state.entity(branch, copy.source),
            _ => {}
        }
        Some(vec![action])
    }
}
