//! Sorts work so that each piece comes after what it reads.

use std::collections::BTreeSet;

/// The pieces of work that each vertex has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    Initialize,
    /// For the owner of a loop, the loop. For any other, the moment from which its result can be read.
    Update,
    /// The same two within a round. They wait only for each other, so one sort orders the frame and every round.
    BeginRound,
    Turn,
}

const STAGES: [Stage; 4] = [Stage::Initialize, Stage::Update, Stage::BeginRound, Stage::Turn];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Node {
    pub vertex: usize,
    pub stage: Stage,
}

impl Stage {
    pub fn of(self, vertex: usize) -> Node {
        Node { vertex, stage: self }
    }
}

impl Node {
    pub fn id(self) -> usize {
        STAGES.len() * self.vertex + self.stage as usize
    }

    fn from_id(id: usize) -> Self {
        STAGES[id % STAGES.len()].of(id / STAGES.len())
    }
}

#[derive(Debug, Default)]
pub(super) struct Sorted {
    pub nodes: Vec<Node>,
    /// By [`Node::id`].
    pub positions: Vec<usize>,
    /// In each, a node reads the next, and the last reads the first. The first one's vertex cannot run.
    pub cycles: Vec<Vec<Node>>,
}

#[derive(Clone, Default)]
struct Entry {
    reads: Vec<usize>,
    read_by: Vec<usize>,
    best_before: Vec<usize>,
    part: u32,
    /// How many of the nodes that must come first have not, and how many of those that had better.
    unread: usize,
    awaited: usize,
    done: bool,
}

/// Kahn's algorithm. Of the nodes that are ready it takes one of the earliest part, and then one that awaits nothing.
pub(super) struct Sorter {
    entries: Vec<Entry>,
    ready: BTreeSet<(u32, bool, usize)>,
}

impl Sorter {
    pub fn new(vertices: usize) -> Self {
        Self { entries: vec![Entry::default(); STAGES.len() * vertices], ready: BTreeSet::new() }
    }

    pub fn require(&mut self, first: Node, then: Node) {
        self.entries[then.id()].reads.push(first.id());
        self.entries[then.id()].unread += 1;
        self.entries[first.id()].read_by.push(then.id());
    }

    pub fn prefer(&mut self, first: Node, then: Node) {
        self.entries[first.id()].best_before.push(then.id());
        self.entries[then.id()].awaited += 1;
    }

    /// Keeps a node out of the parts of the frame before this one.
    pub fn defer(&mut self, node: Node, part: u32) {
        self.entries[node.id()].part = self.entries[node.id()].part.max(part);
    }

    pub fn part(&self, node: Node) -> u32 {
        self.entries[node.id()].part
    }

    /// A cycle is blamed on its vertex with the highest `age`: the one whose inputs changed last.
    pub fn sort(&mut self, age: impl Fn(usize) -> u64) -> Sorted {
        let count = self.entries.len();
        self.ready = (0..count).filter(|&id| self.entries[id].unread == 0).map(|id| self.rank(id)).collect();
        let mut sorted = Sorted { positions: vec![0; count], ..Sorted::default() };
        let mut walk = Walk { path: Vec::new(), position: vec![None; count], next_start: 0 };
        while sorted.nodes.len() < count {
            if let Some((.., next)) = self.ready.pop_first() {
                self.finish(next, &mut sorted);
                continue;
            }
            let mut cycle: Vec<Node> = walk.find_cycle(self).into_iter().map(Node::from_id).collect();
            let blamed = (0..cycle.len()).rev().max_by_key(|&at| age(cycle[at].vertex)).unwrap_or(0);
            cycle.rotate_left(blamed);
            // A texture that cannot run reads nothing, so it waits for nothing.
            STAGES.into_iter().for_each(|stage| self.finish(stage.of(cycle[0].vertex).id(), &mut sorted));
            sorted.cycles.push(cycle);
        }
        sorted
    }

    fn rank(&self, id: usize) -> (u32, bool, usize) {
        (self.entries[id].part, self.entries[id].awaited > 0, id)
    }

    fn finish(&mut self, id: usize, sorted: &mut Sorted) {
        if std::mem::replace(&mut self.entries[id].done, true) {
            return;
        }
        sorted.positions[id] = sorted.nodes.len();
        sorted.nodes.push(Node::from_id(id));
        for later in std::mem::take(&mut self.entries[id].best_before) {
            let was_ready = self.ready.remove(&self.rank(later));
            self.entries[later].awaited -= 1;
            self.ready.extend(was_ready.then_some(self.rank(later)));
        }
        for reader in std::mem::take(&mut self.entries[id].read_by) {
            self.entries[reader].unread -= 1;
            self.ready.extend((self.entries[reader].unread == 0).then_some(self.rank(reader)));
        }
    }
}

/// A walk along unfinished reads. It is kept from one cycle to the next, so that many cycles take linear time.
struct Walk {
    path: Vec<usize>,
    position: Vec<Option<usize>>,
    next_start: usize,
}

impl Walk {
    /// When nothing is ready, every unfinished node reads another, so the walk must come round.
    fn find_cycle(&mut self, sorter: &Sorter) -> Vec<usize> {
        let is_open = |id: &usize| !sorter.entries[*id].done;
        loop {
            let next = match self.path.last() {
                Some(last) if is_open(last) => sorter.entries[*last].reads.iter().copied().find(is_open),
                Some(_) => None,
                None => {
                    self.next_start += (self.next_start..).take_while(|id| !is_open(id)).count();
                    Some(self.next_start)
                }
            };
            match next.map(|next| (next, self.position[next])) {
                None => self.truncate(self.path.len() - 1),
                Some((next, None)) => {
                    self.position[next] = Some(self.path.len());
                    self.path.push(next);
                }
                Some((_, Some(start))) => match self.path[start..].iter().position(|id| !is_open(id)) {
                    Some(finished) => self.truncate(start + finished),
                    None => return self.path[start..].to_vec(),
                },
            }
        }
    }

    fn truncate(&mut self, length: usize) {
        self.path.drain(length..).for_each(|id| self.position[id] = None);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Stage::Update;
    use super::*;
    use crate::geometry::testing::seeded;

    fn updates(sorter: &mut Sorter) -> Vec<usize> {
        sorter.sort(|_| 0).nodes.iter().filter(|node| node.stage == Update).map(|node| node.vertex).collect()
    }

    #[test]
    fn a_preference_holds_unless_the_parts_of_the_frame_forbid_it() {
        for (part, expected) in [(0, [1, 0]), (1, [0, 1])] {
            let mut sorter = Sorter::new(2);
            sorter.prefer(Update.of(1), Update.of(0));
            sorter.defer(Update.of(1), part);
            assert_eq!(updates(&mut sorter), expected);
        }
    }

    #[test]
    fn a_cycle_is_blamed_on_the_latest_change() {
        let mut sorter = Sorter::new(3);
        (0..3).for_each(|vertex| sorter.require(Update.of((vertex + 1) % 3), Update.of(vertex)));
        assert_eq!(sorter.sort(|vertex| u64::from(vertex == 1)).cycles, [[1, 2, 0].map(|at| Update.of(at))]);
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn all_that_runs_comes_after_what_it_reads(pairs in prop::collection::vec((0..24usize, 0..24usize), 0..26)) {
            let mut sorter = Sorter::new(6);
            pairs.iter().for_each(|&(reader, read)| sorter.require(Node::from_id(read), Node::from_id(reader)));
            let Sorted { positions, cycles, .. } = sorter.sort(|_| 0);
            prop_assert_eq!(positions.iter().collect::<BTreeSet<_>>().len(), 24);
            for &(reader, read) in &pairs {
                let is_blamed = cycles.iter().any(|cycle| cycle[0].vertex == Node::from_id(reader).vertex);
                prop_assert!(is_blamed || positions[read] < positions[reader]);
            }
            for cycle in cycles {
                for (reader, read) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                    prop_assert!(pairs.contains(&(reader.id(), read.id())));
                }
            }
        }
    }
}
