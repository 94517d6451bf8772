//! Which cell reads which, and an order in which each comes after all that it reads.

use bevy_platform::collections::HashMap;

use super::failures::Failure;
use super::state::{Origin, State};
use super::tree::{Member, Target};
use crate::scene::blueprint::Action;
use crate::scene::clip;
use crate::scene::formula::{Read, Slot};
use crate::scene::problem::Problem;
use crate::scene::schema::field::Aspect;
use crate::settings::Input;

/// The most cells of a cycle that its message names.
const MAX_NAMED: usize = 8;

/// One thing in an instance that can change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Cell {
    Time,
    Param(Member),
    /// What a declared input reads.
    Input(Member),
    /// The size, format or sampler of a node, where that has a formula. They stand apart, since others read them.
    Layout(usize, Aspect),
    /// All the settings of a node.
    Settings(usize),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Graph {
    /// Each cell's place in the order. One that closes a cycle has none, and is not worked out.
    ranks: HashMap<Cell, usize>,
    readers: HashMap<Cell, Vec<Cell>>,
    /// The cells that close cycles.
    pub cycles: Vec<(Cell, Failure)>,
}

/// A cell whose reads are being visited.
struct Visit {
    cell: Cell,
    unvisited: Vec<Cell>,
    closes_cycle: bool,
}

enum Mark {
    /// At this depth of the path.
    Open(usize),
    Done,
}

impl Graph {
    /// The search keeps its own stack, since a chain of sizes may be as long as a scene.
    pub fn of(state: &State) -> Self {
        let (mut graph, mut marks) = (Self::default(), HashMap::new());
        let mut path = vec![Visit { cell: Cell::Time, unvisited: all_cells(state), closes_cycle: false }];
        marks.insert(Cell::Time, Mark::Done);
        while let Some(visit) = path.last_mut() {
            let Some(next) = visit.unvisited.pop() else {
                if !visit.closes_cycle {
                    graph
                        .ranks
                        .insert(visit.cell, if visit.cell == Cell::Time { 0 } else { graph.ranks.len() + 1 });
                }
                marks.insert(visit.cell, Mark::Done);
                path.pop();
                continue;
            };
            match marks.get(&next) {
                Some(Mark::Done) => {}
                Some(&Mark::Open(depth)) => {
                    if !std::mem::replace(&mut visit.closes_cycle, true) {
                        let cell = visit.cell;
                        graph.cycles.push((cell, cycle(state, cell, &path[depth..])));
                    }
                }
                None => {
                    let unvisited = reads(state, next);
                    unvisited.iter().for_each(|&read| graph.readers.entry(read).or_default().push(next));
                    marks.insert(next, Mark::Open(path.len()));
                    path.push(Visit { cell: next, unvisited, closes_cycle: false });
                }
            }
        }
        graph
    }

    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.ranks.keys().copied()
    }

    pub fn rank(&self, cell: Cell) -> Option<usize> {
        self.ranks.get(&cell).copied()
    }

    pub fn readers(&self, cell: Cell) -> &[Cell] {
        self.readers.get(&cell).map_or(&[], Vec::as_slice)
    }
}

/// From the last to the first, but for the layouts, which their settings lead to.
fn all_cells(state: &State) -> Vec<Cell> {
    let mut cells = Vec::new();
    for (branch, file) in state.tree.branches.iter().map(|branch| &branch.template.file).enumerate() {
        cells.extend((0..file.params.len()).map(|index| Cell::Param(Member { branch, index })));
        cells.extend((0..file.inputs.len()).map(|index| Cell::Input(Member { branch, index })));
    }
    let nodes = state.tree.nodes.iter().enumerate();
    cells.extend(nodes.filter(|(_, node)| node.follows).map(|(node, _)| Cell::Settings(node)));
    cells.reverse();
    cells
}

/// The formulas of a texture's size, format or sampler.
pub(super) fn layout_slots(state: &State, node: usize, aspect: Aspect) -> &[Slot] {
    let [map, name] = state.tree.path_of(node);
    state.tree.template(state.tree.nodes[node].branch).slots_below(&[
        map,
        name,
        state.tree.field_of(node, aspect),
    ])
}

fn reads(state: &State, cell: Cell) -> Vec<Cell> {
    let (tree, mut reads) = (&state.tree, Reads { state, cells: Vec::new() });
    match cell {
        Cell::Time => {}
        Cell::Param(param) => {
            if let Origin::File(written) = state.param_origin(param) {
                reads.slots(written.branch, written.slots);
            }
        }
        Cell::Input(input) => {
            if let Some(Origin::File(written)) = state.input_origin(input) {
                reads.slots(written.branch, written.slots);
                reads.input(written.branch, &tree.template(written.branch).resolve_input(written.value));
            }
        }
        Cell::Layout(node, aspect) => reads.slots(tree.nodes[node].branch, layout_slots(state, node, aspect)),
        Cell::Settings(node) => {
            let branch = tree.nodes[node].branch;
            reads.slots(branch, tree.template(branch).slots_below(&tree.path_of(node)));
            Aspect::ALL.into_iter().for_each(|aspect| reads.layout(node, aspect));
            tree.blueprint(node)
                .into_iter()
                .flat_map(|it| it.inputs())
                .for_each(|input| reads.input(branch, input));
            for cue in state.commands_on(node).filter(|&cue| tree.cue_follows(cue)) {
                reads.slots(cue.branch, tree.template(cue.branch).slots_below(&tree.cue(cue).path()));
                if let Action::SetInput(_, input) = &tree.cue(cue).action {
                    reads.input(cue.branch, input);
                }
            }
        }
    }
    reads.cells.sort_unstable();
    reads.cells.dedup();
    reads.cells
}

struct Reads<'a> {
    state: &'a State,
    cells: Vec<Cell>,
}

impl Reads<'_> {
    fn slots(&mut self, branch: usize, slots: &[Slot]) {
        for read in slots.iter().flat_map(|slot| &slot.reads) {
            match *read {
                Read::Time => self.cells.push(Cell::Time),
                Read::Turn => {}
                Read::Param(index) => self.cells.push(Cell::Param(Member { branch, index })),
                Read::Layout { name, aspect } => {
                    let target = self.state.tree.target(branch, name);
                    if let Some(Target::Input(input)) = target {
                        self.cells.push(Cell::Input(input));
                    }
                    if let Some(node) = target.and_then(|target| self.state.node_behind(target)) {
                        self.layout(node, aspect);
                    }
                }
            }
        }
    }

    fn layout(&mut self, node: usize, aspect: Aspect) {
        if !layout_slots(self.state, node, aspect).is_empty() {
            self.cells.push(Cell::Layout(node, aspect));
        }
    }

    fn input(&mut self, branch: usize, input: &Input) {
        if let Some(Target::Input(input)) = self.state.target_of(branch, input) {
            self.cells.push(Cell::Input(input));
        }
    }
}

/// The failure of the cell at the end of this path, which reads the one at its start.
fn cycle(state: &State, last: Cell, path: &[Visit]) -> Failure {
    let describe = |cell| match cell {
        Cell::Layout(node, aspect) => {
            format!("the {} of \"{}\"", aspect.field(), clip(&state.tree.nodes[node].name))
        }
        Cell::Param(param) => format!("the param `{}`", clip(&state.param_name(param))),
        Cell::Input(input) => format!("the input `{}`", clip(&state.input_name(input))),
        Cell::Time | Cell::Settings(_) => "a setting".to_owned(),
    };
    let mut links: Vec<_> = path.iter().take(MAX_NAMED).map(|visit| describe(visit.cell)).collect();
    if path.len() > MAX_NAMED {
        links.extend(["others".to_owned(), describe(last)]);
    }
    let message = format!(
        "{} follows {}, which is a cycle; write one of them out",
        describe(last),
        links.join(", which follows ")
    );
    let (branch, path) = match last {
        Cell::Layout(node, aspect) => {
            let [map, name] = state.tree.path_of(node);
            (state.tree.nodes[node].branch, [map, name, aspect.field()].map(str::to_owned).to_vec())
        }
        Cell::Param(param) => state.param_origin(param).place().unwrap_or_default(),
        Cell::Input(input) => state.input_origin(input).and_then(Origin::place).unwrap_or_default(),
        Cell::Time | Cell::Settings(_) => Default::default(),
    };
    Failure { branch, problem: Problem::new(path, message) }
}
