//! Finds what a box overlaps without comparing it with every box before it.

use glam::{DVec2, UVec2, UVec3, Vec3Swizzles};

use crate::geometry::TexelBox;

/// The boxes that one cell remembers exactly.
const MARKS_PER_CELL: usize = 8;
const MAX_CELLS: usize = 1 << 16;

/// Levels written on boxes of a texture, in a uniform grid.
///
/// [`highest`](Self::highest) never answers too low. It answers too high only in a crowded cell, which
/// forgets where its lowest levels were and takes them to be everywhere in it.
pub(super) struct MaxLevelGrid {
    whole: TexelBox,
    cell_size: UVec2,
    columns: u32,
    cells: Vec<Cell>,
    /// Written on the whole texture, which would otherwise visit every cell.
    floor: u32,
    top: u32,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    floor: u32,
    levels: [u32; MARKS_PER_CELL],
    boxes: [TexelBox; MARKS_PER_CELL],
}

impl MaxLevelGrid {
    /// A grid with cells that suit boxes like these.
    pub fn new(extent: UVec3, boxes: impl Iterator<Item = TexelBox>) -> Self {
        let whole = TexelBox::whole(extent);
        let sizes = boxes.filter(|&part| part != whole).map(|part| part.size().xy().as_dvec2());
        let (count, squares) =
            sizes.fold((1, DVec2::ZERO), |(count, sum), size| (count + 1, sum + size * size));
        // With cells of the root mean square size, all boxes together touch a number of cells linear in theirs.
        let typical = (squares / count as f64).map(f64::sqrt);
        let coarsest = extent.xy().as_dvec2() / ((2 * count).min(MAX_CELLS) as f64).sqrt();
        let cell_size = typical.max(coarsest).ceil().as_uvec2().max(UVec2::ONE);
        let (columns, rows) = (extent.x.div_ceil(cell_size.x), extent.y.div_ceil(cell_size.y));
        Self {
            whole,
            cell_size,
            columns,
            cells: vec![Cell::default(); (columns * rows) as usize],
            floor: 0,
            top: 0,
        }
    }

    /// The highest level written on any box that overlaps `asked`, or 0.
    pub fn highest(&self, asked: TexelBox) -> u32 {
        if asked == self.whole {
            return self.top;
        }
        let mut highest = self.floor;
        for cell in self.cells_under(asked).map(|index| &self.cells[index]) {
            highest = highest.max(cell.floor);
            for (&level, marked) in cell.levels.iter().zip(&cell.boxes) {
                if level > highest && marked.overlaps(asked) {
                    highest = level;
                }
            }
        }
        highest
    }

    pub fn write(&mut self, marked: TexelBox, level: u32) {
        self.top = self.top.max(level);
        if marked == self.whole {
            self.floor = self.floor.max(level);
            return;
        }
        for index in self.cells_under(marked) {
            let cell = &mut self.cells[index];
            let lowest = (0..MARKS_PER_CELL).min_by_key(|&slot| cell.levels[slot]).unwrap_or(0);
            cell.floor = cell.floor.max(cell.levels[lowest]);
            (cell.levels[lowest], cell.boxes[lowest]) = (level, marked);
        }
    }

    fn cells_under(&self, part: TexelBox) -> impl Iterator<Item = usize> + use<> {
        let (first, last) = (part.min.xy() / self.cell_size, (part.max.xy() - 1) / self.cell_size);
        let columns = self.columns;
        (first.y..last.y + 1)
            .flat_map(move |row| (first.x..last.x + 1).map(move |x| (row * columns + x) as usize))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::testing::{seeded, texel_box};

    const EXTENT: UVec3 = UVec3::new(40, 30, 2);

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn is_exact_while_sparse_and_never_too_low(
            marks in prop::collection::vec((texel_box(EXTENT), 1..50u32), 1..40),
        ) {
            let mut grid = MaxLevelGrid::new(EXTENT, marks.iter().map(|mark| mark.0));
            for (index, &(part, level)) in marks.iter().enumerate() {
                let overlapped = marks[..index].iter().filter(|earlier| earlier.0.overlaps(part));
                let exact = overlapped.map(|earlier| earlier.1).max().unwrap_or(0);
                prop_assert!(grid.highest(part) >= exact);
                prop_assert!(index > MARKS_PER_CELL || grid.highest(part) == exact);
                grid.write(part, level);
            }
        }
    }
}
