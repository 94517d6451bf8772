//! Sorts the textures' work so that each comes after what it reads. Textures are indices here.

use std::collections::BTreeSet;

/// The two halves of a texture's frame. `Previous` reads it between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    Initialize,
    Update,
}

pub(super) type Node = (usize, Stage);

/// `reader` reads what `read` leaves behind.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub reader: Node,
    pub read: Node,
}

#[derive(Debug, Default)]
pub(super) struct Sorted {
    pub nodes: Vec<Node>,
    /// In each, a node reads the next, and the last reads the first. The first one's texture cannot run.
    pub cycles: Vec<Vec<Node>>,
}

/// `units` has, for each texture, the one whose update stage draws it: most often itself. `age` chooses whom a cycle
/// is blamed on: the texture whose inputs changed last.
pub(super) fn sort(units: &[usize], edges: &[Edge], age: impl Fn(usize) -> u64) -> Sorted {
    let (textures, mut sorter) = (units.len(), Sorter::new(units, edges));
    let mut sorted = Sorted::default();
    let mut walk = Walk { path: Vec::new(), position: vec![None; 2 * textures], next_start: 0 };
    while sorted.nodes.len() < 2 * textures {
        if let Some((_, next)) = sorter.ready.pop_first() {
            sorter.finish(next, &mut sorted.nodes);
        } else {
            let mut cycle = walk.find_cycle(&sorter);
            let blamed = (0..cycle.len()).rev().max_by_key(|&at| age(cycle[at] / 2)).unwrap_or(0);
            cycle.rotate_left(blamed);
            // A texture that cannot run reads nothing, so it waits for nothing.
            let texture = cycle[0] / 2;
            sorter.finish(2 * texture, &mut sorted.nodes);
            sorter.finish(2 * texture + 1, &mut sorted.nodes);
            sorted.cycles.push(cycle.into_iter().map(node).collect());
        }
    }
    sorted
}

fn id((texture, stage): Node) -> usize {
    2 * texture + stage as usize
}

fn node(id: usize) -> Node {
    (id / 2, if id.is_multiple_of(2) { Stage::Initialize } else { Stage::Update })
}

#[derive(Clone, Default)]
struct Vertex {
    reads: Vec<usize>,
    read_by: Vec<usize>,
    /// Updates that are best left until this is done: it reads their `Previous`, which then needs no snapshot.
    best_before: Vec<usize>,
    unread: usize,
    early_readers: usize,
    done: bool,
}

/// Kahn's algorithm, preferring nodes that no `Previous` reader is still waiting on.
struct Sorter {
    vertices: Vec<Vertex>,
    ready: BTreeSet<(bool, usize)>,
}

impl Sorter {
    fn new(units: &[usize], edges: &[Edge]) -> Self {
        let mut vertices = vec![Vertex::default(); 2 * units.len()];
        let mut link = |reader: Node, read: Node| {
            vertices[id(reader)].reads.push(id(read));
            vertices[id(reader)].unread += 1;
            vertices[id(read)].read_by.push(id(reader));
        };
        for (texture, &unit) in units.iter().enumerate() {
            link((unit, Stage::Update), (texture, Stage::Initialize));
            if unit != texture {
                link((texture, Stage::Update), (unit, Stage::Update));
            }
        }
        edges.iter().for_each(|edge| link(edge.reader, edge.read));
        for &Edge { reader, read: (read, after) } in edges {
            if after == Stage::Initialize && units[reader.0] != units[read] {
                let update = id((units[read], Stage::Update));
                vertices[id(reader)].best_before.push(update);
                vertices[update].early_readers += 1;
            }
        }
        let ready =
            (0..vertices.len()).filter(|&id| vertices[id].unread == 0).map(|id| (false, id)).collect();
        Self { vertices, ready }
    }

    fn finish(&mut self, id: usize, order: &mut Vec<Node>) {
        if std::mem::replace(&mut self.vertices[id].done, true) {
            return;
        }
        order.push(node(id));
        for update in std::mem::take(&mut self.vertices[id].best_before) {
            self.vertices[update].early_readers -= 1;
            if self.vertices[update].early_readers == 0 && self.ready.remove(&(true, update)) {
                self.ready.insert((false, update));
            }
        }
        for reader in std::mem::take(&mut self.vertices[id].read_by) {
            let vertex = &mut self.vertices[reader];
            vertex.unread -= 1;
            if vertex.unread == 0 {
                self.ready.insert((vertex.early_readers > 0, reader));
            }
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
        let is_open = |id: &usize| !sorter.vertices[*id].done;
        loop {
            let next = match self.path.last() {
                Some(last) if is_open(last) => sorter.vertices[*last].reads.iter().copied().find(is_open),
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

    use super::Stage::{Initialize, Update};
    use super::*;
    use crate::geometry::testing::seeded;

    #[test]
    fn a_previous_reader_goes_before_the_update_where_it_can() {
        let sorted = sort(&[0, 1], &[Edge { reader: (1, Update), read: (0, Initialize) }], |_| 0);
        assert_eq!(sorted.nodes, [(0, Initialize), (1, Initialize), (1, Update), (0, Update)]);
    }

    #[test]
    fn a_unit_draws_after_all_of_it_has_initialised_and_before_any_of_it_is_read() {
        let sorted = sort(&[0, 2, 2], &[Edge { reader: (0, Update), read: (1, Update) }], |_| 0);
        assert_eq!(
            sorted.nodes[1..],
            [(1, Initialize), (2, Initialize), (2, Update), (1, Update), (0, Update)]
        );
    }

    #[test]
    fn a_cycle_is_blamed_on_the_latest_change() {
        let edges =
            [0, 1, 2].map(|texture| Edge { reader: (texture, Update), read: ((texture + 1) % 3, Update) });
        let sorted = sort(&[0, 1, 2], &edges, |texture| u64::from(texture == 1));
        assert_eq!(sorted.cycles, [[(1, Update), (2, Update), (0, Update)]]);
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn every_texture_that_runs_comes_after_what_it_reads(
            pairs in prop::collection::vec((0..16usize, 0..16usize), 0..14),
        ) {
            let edges: Vec<_> = pairs.iter().map(|&(a, b)| Edge { reader: node(a), read: node(b) }).collect();
            let Sorted { nodes, cycles } = sort(&[0, 1, 2, 3, 4, 5, 6, 7], &edges, |_| 0);
            prop_assert_eq!(nodes.iter().collect::<BTreeSet<_>>().len(), 16);
            let at = |wanted: Node| nodes.iter().position(|&node| node == wanted);
            prop_assert!((0..8).all(|texture| at((texture, Initialize)) < at((texture, Update))));
            for edge in edges.iter().filter(|edge| cycles.iter().all(|cycle| cycle[0].0 != edge.reader.0)) {
                prop_assert!(at(edge.read) < at(edge.reader));
            }
            for cycle in cycles {
                for (&reader, &read) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                    let is_own = (reader.1, read) == (Update, (reader.0, Initialize));
                    prop_assert!(is_own || pairs.contains(&(id(reader), id(read))));
                }
            }
        }
    }
}
