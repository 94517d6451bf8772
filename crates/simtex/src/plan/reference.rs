//! Reference mode: the author's order, and a whole copy at each swap. It is the specification of the rest.

use std::ops::Range;

use super::texture::TexturePlanner;
use super::{CopyReason, Work};
use crate::geometry::DrawList;
use crate::prepare::Program;

impl TexturePlanner<'_> {
    pub fn run_literally(&mut self, work: Work, list: &DrawList, program: &Program, updates: Range<u32>) {
        if updates.is_empty() || list.swaps == 0 {
            return;
        }
        let loaded = self.load(work, (&list.quads, &list.params), program);
        self.reset_slots();
        for update in updates {
            let mut start = 0;
            for swap in 1..=list.swaps {
                self.swap_literally();
                let end = list.quads.partition_point(|quad| quad.swaps <= swap);
                self.builder.draw(&loaded, start..end, &self.scratch.slots, self.time_of(work, update));
                start = end;
            }
        }
        // The mode may be switched off before the next frame.
        for target in self.targets.iter_mut() {
            target.contents.overwritten(0, target.whole(0));
            target.contents.mips_overwritten(false);
        }
    }

    fn swap_literally(&mut self) {
        for target in self.targets.iter().filter(|target| target.allocation.double_buffered) {
            let (front, why) = (target.front(), (CopyReason::LiteralSwap, &target.prices.without_draws()));
            for mip in 0..target.allocation.back_layout().mip_count {
                self.builder.mirror((front, front.slot.other()), mip, &[target.whole(mip)], why);
            }
        }
    }
}
