//! An exact set of texels.

use super::TexelBox;

/// Disjoint boxes. Each operation is linear in their number, so callers keep that small.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TexelSet(Vec<TexelBox>);

impl TexelSet {
    pub fn boxes(&self) -> &[TexelBox] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn hull(&self) -> Option<TexelBox> {
        self.0.iter().copied().reduce(TexelBox::hull)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.0.iter().any(|own| other.0.iter().any(|theirs| own.overlaps(*theirs)))
    }

    /// Empties the set.
    pub fn take(&mut self) -> Vec<TexelBox> {
        std::mem::take(&mut self.0)
    }

    pub fn set(&mut self, only: TexelBox) {
        self.0.clear();
        self.0.push(only);
    }

    pub fn insert(&mut self, mut added: TexelBox) {
        if self.0.iter().any(|known| known.contains(added)) {
            return;
        }
        self.remove(added, |_| ());
        while let Some(neighbour) = self.0.iter().position(|known| known.abuts(added)) {
            added = added.hull(self.0.swap_remove(neighbour));
        }
        self.0.push(added);
    }

    /// Takes `hole` out of the set, and gives the parts of it that were in there.
    pub fn remove(&mut self, hole: TexelBox, mut give: impl FnMut(TexelBox)) {
        // Going backwards, the remains pushed at the end are never visited.
        for index in (0..self.0.len()).rev() {
            if let Some(shared) = self.0[index].intersection(hole) {
                self.0.swap_remove(index).around(shared, |rest| self.0.push(rest));
                give(shared);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use glam::UVec3;
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::testing::{seeded, texel_box, texels_in};

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn matches_a_set_of_single_texels(
            edits in prop::collection::vec((any::<bool>(), texel_box(UVec3::new(7, 6, 3))), 1..16),
        ) {
            let (mut set, mut model) = (TexelSet::default(), HashSet::new());
            for (insert, edit) in edits {
                if insert {
                    set.insert(edit);
                    model.extend(texels_in(edit));
                } else {
                    let mut given = HashSet::new();
                    set.remove(edit, |part| given.extend(texels_in(part)));
                    prop_assert_eq!(given, texels_in(edit).filter(|texel| model.remove(texel)).collect());
                }
                let held: Vec<_> = set.boxes().iter().flat_map(|&part| texels_in(part)).collect();
                prop_assert_eq!(held.len(), model.len(), "the boxes overlap");
                prop_assert_eq!(&held.into_iter().collect::<HashSet<_>>(), &model);
            }
        }
    }
}
