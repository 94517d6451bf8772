//! How far a frame's plan has come. Each part of the frame adds its steps to those of the earlier ones.

use std::ops::Range;

use super::Plan;
use super::costs::Adapter;
use crate::device::Capabilities;
use crate::graph::Task;
use crate::settings::Options;

#[derive(Debug, Default)]
pub(crate) struct Part {
    /// The steps that the latest part has added.
    pub steps: Range<usize>,
    pub is_first: bool,
    /// The open part takes the tasks up to this one's.
    up_to: u32,
    next_task: usize,
    /// The part of that task. `None` once the frame has no more.
    next: Option<u32>,
}

impl Part {
    pub fn is_last(&self) -> bool {
        self.next.is_none()
    }

    pub(super) fn take_tasks<'a>(&mut self, all: &'a [Task]) -> &'a [Task] {
        let left = all.get(self.next_task..).unwrap_or_default();
        let (taken, rest) = left.split_at(left.partition_point(|task| task.part <= self.up_to));
        (self.next_task, self.next) = (self.next_task + taken.len(), rest.first().map(|task| task.part));
        taken
    }
}

impl Plan {
    /// Empties the lists, which keep their memory. The options hold for all parts of the frame.
    pub(super) fn begin(&mut self, options: &Options, capabilities: &Capabilities) {
        self.clear();
        self.part = Part { next: Some(0), ..Part::default() };
        (self.frame, self.is_reference) = (self.frame + 1, options.reference);
        self.adapter = Adapter::new(options, capabilities);
    }

    /// Returns whether the frame has work left in this part or an earlier one.
    pub fn open_part(&mut self, part: u32) -> bool {
        (self.part.is_first, self.part.up_to) = (self.part.next == Some(0), part);
        self.part.next.is_some_and(|next| next <= part)
    }

    pub(super) fn close_part(&mut self) {
        let first = self.part.steps.end;
        self.steps.splice(first..first, self.tiles.close_part());
        self.part.steps = first..self.steps.len();
    }
}
