//! How far the timelines of an instance and its effects have come.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::tree::{Member, Tree};
use crate::settings::Time;

/// It hands out the cues in the order in which they play. Within a frame an effect's come before those of the
/// scene around it, which thus has the last word.
#[derive(Clone, Debug, Default)]
pub(super) struct Playhead {
    /// The frames and seconds since the instance's start. The frames are also the index of the next one.
    pub now: Time,
    /// When each effect that a reload has added began, by its name. Its own frames and seconds count from then.
    pub late_starts: BTreeMap<String, Time>,
    /// It is only for trying a scene out, and cannot tell what `time` will be in the first frame.
    is_trial: bool,
    /// The next cue of each branch that has one left.
    next: BTreeSet<Upcoming>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Upcoming {
    frame: u64,
    branch: Reverse<usize>,
    index: usize,
}

impl Playhead {
    /// One that has yet to hand out any cue, even those before `now`.
    pub fn new(tree: &Tree, now: Time, late_starts: BTreeMap<String, Time>) -> Self {
        let mut playhead = Self { now, late_starts, ..Self::default() };
        (0..tree.branches.len()).for_each(|branch| playhead.queue(tree, Member { branch, index: 0 }));
        playhead
    }

    pub fn for_trial() -> Self {
        Self { is_trial: true, ..Self::default() }
    }

    fn start_of(&self, tree: &Tree, branch: usize) -> Time {
        self.late_starts.get(&tree.branches[branch].name).copied().unwrap_or_default()
    }

    fn queue(&mut self, tree: &Tree, Member { branch, index }: Member) {
        if let Some(cue) = tree.template(branch).timeline.get(index) {
            let frame = cue.frame.saturating_add(self.start_of(tree, branch).frames);
            self.next.insert(Upcoming { frame, branch: Reverse(branch), index });
        }
    }

    /// What `time` stands for in a branch.
    pub fn seconds(&self, tree: &Tree, branch: usize) -> Option<f64> {
        (!self.is_trial).then(|| self.now.seconds - self.start_of(tree, branch).seconds)
    }

    /// The frame of the next cue.
    pub fn next_entry(&self) -> Option<u64> {
        self.next.first().map(|upcoming| upcoming.frame)
    }

    /// The next cue, if it is for a frame that has begun.
    pub fn take_due(&mut self, tree: &Tree) -> Option<Member> {
        self.next_entry().filter(|&frame| frame < self.now.frames)?;
        let Upcoming { branch: Reverse(branch), index, .. } = self.next.pop_first()?;
        self.queue(tree, Member { branch, index: index + 1 });
        Some(Member { branch, index })
    }
}
