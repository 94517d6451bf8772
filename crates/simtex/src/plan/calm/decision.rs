//! Decides how much of an update has to be drawn. It only decides: `plan::job` draws.

use super::changes::Changes;
use crate::geometry::{TexelBox, TexelSet};

/// Past so many, boxes or draws cost more than the texels between them.
const MAX_BOXES: usize = 256;
const MAX_QUADS_DRAWN: usize = 4096;

#[derive(Debug, PartialEq)]
pub(in crate::plan) enum Wake {
    Nothing,
    /// These boxes, in place. They do not overlap.
    Boxes(Vec<TexelBox>),
    /// The tiles that the GPU lists.
    Tiles,
    All,
}

/// What an update is able to do.
#[derive(Clone, Copy, Debug)]
pub(in crate::plan) struct Means {
    /// The GPU may list tiles for it.
    pub tracks: bool,
    /// One of its targets falls asleep only if its tiles are compared.
    pub compares: bool,
    /// The targets that are not compared can be drawn in place.
    pub fits_in_place: bool,
    pub quads: usize,
    pub whole: TexelBox,
}

pub(in crate::plan) fn decide(changes: &Changes, means: Means) -> Wake {
    match changes {
        _ if changes.is_empty() => Wake::Nothing,
        _ if !means.fits_in_place => Wake::All,
        _ if means.compares => Wake::Tiles,
        Changes { is_everything: true, .. } => Wake::All,
        Changes { sources, .. } if !sources.is_empty() && means.tracks => Wake::Tiles,
        Changes { sources, .. } if !sources.is_empty() => Wake::All,
        Changes { boxes, .. } => {
            let boxes = disjoint(boxes, MAX_BOXES.min(MAX_QUADS_DRAWN / means.quads.max(1)));
            let is_little =
                2 * boxes.iter().copied().map(TexelBox::volume).sum::<u64>() < means.whole.volume();
            if is_little { Wake::Boxes(boxes) } else { Wake::All }
        }
    }
}

/// At most `most` boxes that hold these, or else their hull.
fn disjoint(boxes: &[TexelBox], most: usize) -> Vec<TexelBox> {
    let mut set = TexelSet::default();
    for &texels in boxes {
        set.insert(texels);
        if set.boxes().len() > most {
            return Vec::from_iter(boxes.iter().copied().reduce(TexelBox::hull));
        }
    }
    set.take()
}

#[cfg(test)]
mod tests {
    use glam::UVec3;

    use super::*;

    #[test]
    fn the_least_that_holds_the_changes_is_drawn() {
        let square = |side| TexelBox::whole(UVec3::new(side, side, 1));
        let means =
            Means { tracks: true, compares: false, fits_in_place: true, quads: 1, whole: square(100) };
        let stamp = |side| Changes { boxes: vec![square(side); 2], ..Changes::default() };
        let ripple = Changes { sources: vec![bytemuck::Zeroable::zeroed()], ..stamp(3) };
        assert_eq!(decide(&Changes::default(), Means { compares: true, ..means }), Wake::Nothing);
        assert_eq!(decide(&stamp(70), means), Wake::Boxes(vec![square(70)]));
        assert_eq!(decide(&stamp(71), means), Wake::All);
        assert_eq!(decide(&stamp(3), Means { fits_in_place: false, ..means }), Wake::All);
        assert_eq!(decide(&ripple, means), Wake::Tiles);
        assert_eq!(decide(&ripple, Means { tracks: false, ..means }), Wake::All);
        assert_eq!(decide(&Changes::everything(), means), Wake::All);
        assert_eq!(decide(&Changes::everything(), Means { compares: true, ..means }), Wake::Tiles);
    }
}
