//! One instance's cells, kept up to date. It touches no world: what has to change there comes out as [`Edit`]s.

use std::collections::{BTreeSet, VecDeque};

use bevy_ecs::entity::Entity;
use bevy_platform::collections::HashSet;

use super::cells::{Cell, Graph};
use super::evaluate::{Evaluator, Known, Results};
use super::failures::Failures;
use super::state::State;
use super::tree::{Member, Node, Route};
use crate::device::Capabilities;
use crate::report::{Warning, WarningKind};
use crate::scene::blueprint::{Action, Blueprint, GroupBlueprint};
use crate::scene::{MAX_DIAGNOSTICS, clip};
use crate::settings::{Input, SimTexture, Updates};

/// The commands that are handed out at once, so that a frame with a million of them holds few in memory.
const COMMANDS_AT_ONCE: usize = 4096;

/// A change to one entity.
pub(super) enum Edit {
    /// What its formulas come to now.
    Texture(Box<Blueprint>),
    Group(Updates),
    Command(Action),
}

#[derive(Clone, Debug)]
pub(super) struct Expansion {
    pub state: State,
    pub results: Results,
    pub failures: Failures,
    pub warnings: Vec<Warning>,
    capabilities: Option<Capabilities>,
    /// `None` after a change to what reads what.
    graph: Option<Graph>,
    /// The cells that close cycles.
    cyclic: Vec<Cell>,
    /// Cells that have to be worked out again.
    stale: Vec<Cell>,
    /// Nodes whose settings have changed since the last edits.
    changed: BTreeSet<usize>,
    /// Commands that have yet to be handed out.
    due: VecDeque<Member>,
    /// Commands that wait for a value. They are due again in the next frame.
    waiting: Vec<Member>,
    out_of_range: HashSet<Member>,
}

impl Expansion {
    /// Nothing is worked out until it [settles](Self::settle).
    pub fn new(state: State, results: Results, capabilities: Option<Capabilities>) -> Self {
        let graph = Graph::of(&state);
        let mut expansion = Self {
            stale: graph.cells().collect(),
            state,
            results,
            failures: Failures::default(),
            warnings: Vec::new(),
            capabilities,
            graph: None,
            cyclic: Vec::new(),
            changed: BTreeSet::new(),
            due: VecDeque::new(),
            waiting: Vec::new(),
            out_of_range: HashSet::new(),
        };
        expansion.graph = Some(expansion.adopt(graph));
        expansion
    }

    pub fn capabilities(&self) -> Option<&Capabilities> {
        self.capabilities.as_ref()
    }

    /// There is something to work out, hand out, measure or report.
    pub fn has_work(&self) -> bool {
        self.stale.len()
            + self.changed.len()
            + self.due.len()
            + self.warnings.len()
            + self.results.outside.len()
            > 0
            || self.failures.has_news()
    }

    /// Notes that a cell's value now comes from somewhere else, which may read other cells than before.
    pub fn invalidate(&mut self, cell: Cell, reads_differ: bool) {
        self.stale.push(cell);
        self.graph.take_if(|_| reads_differ);
    }

    /// Begins a frame in which so many seconds pass.
    pub fn advance(&mut self, delta: f64) {
        let now = &mut self.state.playhead.now;
        (now.frames, now.seconds) = (now.frames.saturating_add(1), now.seconds + delta);
        if self.graph.as_ref().is_none_or(|graph| !graph.readers(Cell::Time).is_empty()) {
            self.stale.push(Cell::Time);
        }
        self.due.extend(self.waiting.drain(..));
        while let Some(cue) = self.state.playhead.take_due(&self.state.tree) {
            self.play(cue);
        }
    }

    fn play(&mut self, cue: Member) {
        let tree = self.state.tree.clone();
        let Ok(route) = tree.route(cue) else { return };
        let had_formulas = matches!(route, Route::Param(param) if self.state.has_formulas(param));
        let replaced = self.state.put_in_force(cue, &route);

        match route {
            Route::Param(param) => {
                let (name, given) = (self.state.param_name(param), &mut self.state.given);
                given.overruled.extend(given.params.remove_entry(&name));
                self.invalidate(Cell::Param(param), had_formulas || tree.cue_follows(cue));
            }
            Route::Input(input) => self.invalidate(Cell::Input(input), true),
            Route::Node(node) if tree.nodes[node].follows && tree.cue(cue).action.setting().is_some() => {
                let reads_differ = replaced.into_iter().chain([cue]).any(|cue| tree.cue_follows(cue));
                self.invalidate(Cell::Settings(node), reads_differ);
                self.due.push_back(cue);
            }
            Route::Node(_) | Route::Textures(_) | Route::Brush(..) => self.due.push_back(cue),
        }
    }

    /// Takes the layout of a file or a foreign texture.
    pub fn measured(&mut self, input: &Input, layout: SimTexture) {
        if self.results.outside.insert(input.clone(), Some(layout)) == Some(Some(layout)) {
            return;
        }
        let graph = self.take_graph();
        for (&cell, known) in &self.results.cells {
            if matches!(known, Known::Input(read) if read == input) {
                self.stale.extend(graph.readers(cell));
            }
        }
        self.graph = Some(graph);
    }

    /// Works out each stale cell, and then each that reads one whose value has changed. False if there was none.
    pub fn settle(&mut self) -> bool {
        if self.stale.is_empty() {
            return false;
        }
        let graph = self.take_graph();
        let ranked = |cell: &Cell| Some((graph.rank(*cell)?, *cell));
        let mut queue: BTreeSet<_> = self.stale.iter().filter_map(ranked).collect();
        let mut has_new_input = false;
        self.stale.clear();
        while let Some((_, cell)) = queue.pop_first() {
            if cell == Cell::Time || self.work_out(cell) {
                queue.extend(graph.readers(cell).iter().filter_map(ranked));
                has_new_input |= matches!(cell, Cell::Input(_));
            }
        }
        self.graph = Some(graph);
        if has_new_input && !self.results.outside.is_empty() {
            let Results { cells, outside, .. } = &mut self.results;
            let read: HashSet<_> = cells
                .values()
                .filter_map(|it| if let Known::Input(input) = it { Some(input) } else { None })
                .collect();
            outside.retain(|input, _| read.contains(input));
        }
        true
    }

    fn take_graph(&mut self) -> Graph {
        self.graph.take().unwrap_or_else(|| self.adopt(Graph::of(&self.state)))
    }

    /// Fails the cells that close a cycle in this graph, and gives those of the last one another try.
    fn adopt(&mut self, graph: Graph) -> Graph {
        self.stale.append(&mut self.cyclic);
        for (cell, failure) in &graph.cycles {
            self.failures.replace(*cell, vec![failure.clone()]);
            self.cyclic.push(*cell);
        }
        graph
    }

    fn evaluator(&mut self) -> Evaluator<'_> {
        let Self { state, results, capabilities, .. } = self;
        Evaluator { state, results, capabilities: capabilities.as_ref(), failures: Vec::new() }
    }

    /// Whether its value has changed.
    fn work_out(&mut self, cell: Cell) -> bool {
        let mut evaluator = self.evaluator();
        let (known, failures) = (evaluator.cell(cell), evaluator.failures);
        self.failures.replace(cell, failures);
        let Some(known) = known.filter(|known| self.results.cells.get(&cell) != Some(known)) else {
            return false;
        };
        self.results.cells.insert(cell, known);
        match cell {
            Cell::Param(param) => self.check_range(param),
            Cell::Settings(node) => _ = self.changed.insert(node),
            _ => {}
        }
        true
    }

    /// Warns of a param once, however often it leaves its range.
    fn check_range(&mut self, param: Member) {
        let (tree, (name, declared)) = (&self.state.tree, self.state.tree.param(param));
        let Some(value) = self.results.param(param) else { return };
        let Some(bounds) = declared.bounds_broken_by(value) else { return };
        if self.out_of_range.insert(param) && self.warnings.len() < MAX_DIAGNOSTICS {
            let (branch, template) = (&tree.branches[param.branch], tree.template(param.branch));
            let place = match branch.parent {
                Some(parent) => {
                    let declared_at = &tree.template(parent.branch).effects[parent.index].declared_at.0;
                    format!("{declared_at}: effect \"{}\"", clip(&branch.name))
                }
                None => {
                    template.params_declared_at.get(param.index).map_or(&template.path, |at| &at.0).clone()
                }
            };
            let message =
                format!("{place}: the param `{}` is {value}, {bounds}; it is used as it is", clip(name));
            self.warnings.push(Warning::new(WarningKind::OutOfRange, message));
        }
    }

    /// All of a texture's settings. `None` if it lacks a value.
    pub fn blueprint(&mut self, node: usize) -> Option<Blueprint> {
        if self.state.tree.nodes[node].follows {
            self.results.texture(node).cloned()
        } else {
            self.evaluator().texture(node)
        }
    }

    /// All of a group's settings. `None` for a texture.
    pub fn group(&self, node: usize) -> Option<GroupBlueprint> {
        let Node { branch, index, .. } = self.state.tree.nodes[node];
        let template = self.state.tree.template(branch);
        let mut group = template.groups[index.checked_sub(template.textures.len())?].clone();
        group.group.textures.iter_mut().for_each(|member| *member = self.state.entity(branch, *member));
        if let Some(&Known::Group(updates)) = self.results.cells.get(&Cell::Settings(node)) {
            group.updates = updates;
        }
        Some(group)
    }

    /// Forgets which settings have changed, for a caller that writes them all.
    pub fn forget_changes(&mut self) {
        self.changed.clear();
    }

    /// The next edits that bring the world up to date, in order. Ask again until there are none.
    pub fn take_edits(&mut self) -> Vec<(Entity, Edit)> {
        let mut edits = Vec::new();
        for node in std::mem::take(&mut self.changed) {
            edits.extend(match self.results.cells.get(&Cell::Settings(node)) {
                Some(Known::Texture(blueprint)) => {
                    Some((self.state.entities[node], Edit::Texture(blueprint.clone())))
                }
                Some(&Known::Group(updates)) => Some((self.state.entities[node], Edit::Group(updates))),
                _ => None,
            });
        }
        while edits.len() < COMMANDS_AT_ONCE
            && let Some(cue) = self.due.pop_front()
        {
            self.add_command(cue, &mut edits);
        }
        edits
    }

    fn add_command(&mut self, cue: Member, edits: &mut Vec<(Entity, Edit)>) {
        let mut evaluator = self.evaluator();
        let (actions, failures) = (evaluator.actions(cue), evaluator.failures);
        let State { tree, entities, .. } = &self.state;
        // A command that lasts is part of its texture's cell, which waits and fails for it.
        if (actions.is_none() || !failures.is_empty()) && tree.cue(cue).action.setting().is_none() {
            self.waiting.extend(failures.is_empty().then_some(cue));
            self.failures.add_passing(failures);
        }
        for action in actions.into_iter().flatten() {
            match (tree.route(cue), action) {
                (Ok(Route::Node(node)), action) => edits.push((entities[node], Edit::Command(action))),
                (Ok(Route::Brush(node, pass)), Action::Stamp(mut zone)) => {
                    zone.pass = zone.pass.or(pass.map(str::to_owned));
                    edits.push((entities[node], Edit::Command(Action::Stamp(zone))));
                }
                (Ok(Route::Textures(nodes)), action) => {
                    let textures = nodes.filter(|&node| tree.blueprint(node).is_some());
                    edits.extend(textures.map(|node| (entities[node], Edit::Command(action.clone()))));
                }
                _ => {}
            }
        }
    }
}
