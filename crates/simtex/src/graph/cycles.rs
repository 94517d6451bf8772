//! Says why a cycle cannot run, and how to break it.

use super::claims::Claims;
use super::sort::{Node, Stage};

const SPELLED_OUT: usize = 32;

impl Claims<'_> {
    /// Stops the first texture of a cycle, in which each node reads the next.
    pub fn refuse_cycle(&mut self, cycle: &[Node]) {
        let message = self.describe_outsider(cycle).unwrap_or_else(|| self.describe_cycle(cycle));
        self.fail(cycle[0].vertex, message);
    }

    fn describe_outsider(&self, cycle: &[Node]) -> Option<String> {
        let at = cycle.iter().position(|node| !self.is_texture(node.vertex))?;
        let group = cycle[at].vertex;
        // Going backwards from the group leads to one of its members, and then to what reads that.
        let mut readers = cycle[..at].iter().rev().chain(cycle[at..].iter().rev()).map(|node| node.vertex);
        let member = readers.next()?;
        let outsider = readers.find(|&vertex| self.pacer(vertex) != group)?;
        let [group, member, outsider] = [group, member, outsider].map(|vertex| self.name(vertex));
        Some(format!(
            "{outsider} would have to run in the middle of the group {group}: it reads the member {member}, and the \
             group needs its result; make it a member, or have it read `Previous({member})`"
        ))
    }

    fn describe_cycle(&self, cycle: &[Node]) -> String {
        let mut textures: Vec<usize> = cycle.iter().map(|node| node.vertex).collect();
        textures.dedup();
        if textures.len() > 1 && textures.last() == textures.first() {
            textures.pop();
        }
        let mut path: Vec<String> =
            textures.iter().take(SPELLED_OUT).map(|&index| self.name(index)).collect();
        path.extend((textures.len() > SPELLED_OUT).then(|| format!("{} more", textures.len() - SPELLED_OUT)));
        path.push(self.name(textures[0]));
        let fix = if cycle.iter().all(|node| matches!(node.stage, Stage::Update | Stage::Turn)) {
            format!("read one of them as it was before this frame's updates, as in `Previous({})`", path[1])
        } else {
            "`Previous` breaks a cycle, but it still comes after that texture's `init`, which must not lead back to it"
                .to_owned()
        };
        format!("its inputs form a cycle, {}; {fix}", path.join(" -> "))
    }
}
