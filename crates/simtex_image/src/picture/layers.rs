//! Cutting a flat picture into layers. The file's mips are dropped, since they blur across the cuts.

use super::Picture;
use crate::ImageError;

/// Where a layer lies in a grid of equal cells.
#[derive(Clone, Copy)]
struct Cell {
    column: u32,
    row: u32,
    is_upside_down: bool,
}

impl Cell {
    const fn at(column: u32, row: u32) -> Self {
        Self { column, row, is_upside_down: false }
    }
}

/// +X, -X, +Y, -Y and +Z, which lie alike in both crosses.
const AROUND_THE_FRONT: [Cell; 5] =
    [Cell::at(2, 1), Cell::at(0, 1), Cell::at(1, 0), Cell::at(1, 2), Cell::at(1, 1)];

impl Picture {
    /// Cuts a strip or sheet into layers, in reading order.
    ///
    /// # Errors
    /// If the cells do not divide the picture, or it has layers already.
    pub fn cut_grid(self, across: u32, down: u32) -> Result<Self, ImageError> {
        let cells = (0..down).flat_map(|row| (0..across).map(move |column| Cell::at(column, row)));
        self.cut([across, down], cells)
    }

    /// Cuts an unfolded cube, lying or standing and with +Z in the middle, into +X, -X, +Y, -Y, +Z and -Z.
    ///
    /// # Errors
    /// If the cells do not divide the picture, or it has layers already.
    pub fn cut_cross(self) -> Result<Self, ImageError> {
        let [width, height, _] = self.size();
        // Folded over the bottom face, the back arrives upside down.
        let (grid, back) = if width > height {
            ([4, 3], Cell::at(3, 1))
        } else {
            ([3, 4], Cell { is_upside_down: true, ..Cell::at(1, 3) })
        };
        self.cut(grid, AROUND_THE_FRONT.into_iter().chain([back]))
    }

    /// The first `count` layers. A picture of fewer is repeated until there are that many.
    pub fn take_layers(self, count: u32) -> Self {
        let mut picture = if self.is_volume() { self.without_mips() } else { self };
        let mut bytes = Vec::new();
        let mut rest = &picture.bytes[..];
        for [width, height, layers] in picture.extent.mips() {
            let layer_bytes = width as usize * height as usize * picture.pixel.size();
            let (mip, smaller) = rest.split_at(layer_bytes * layers as usize);
            mip.chunks_exact(layer_bytes).cycle().take(count as usize).for_each(|layer| bytes.extend(layer));
            rest = smaller;
        }
        (picture.extent.size[2], picture.bytes) = (count, bytes);
        picture
    }

    fn cut(self, grid: [u32; 2], cells: impl Iterator<Item = Cell>) -> Result<Self, ImageError> {
        let [width, height, layers] = self.size();
        if layers != 1 || !width.is_multiple_of(grid[0]) || !height.is_multiple_of(grid[1]) {
            return Err(ImageError::Grid { size: self.size(), grid });
        }
        let (cell_width, cell_height) = (width / grid[0], height / grid[1]);
        let step = self.pixel.size();
        let (mut bytes, mut count) = (Vec::with_capacity(self.bytes.len()), 0);
        for Cell { column, row, is_upside_down } in cells {
            let rows = (row * cell_height..(row + 1) * cell_height).map(|y| {
                let first = y as usize * width as usize + (column * cell_width) as usize;
                &self.bytes[first * step..][..cell_width as usize * step]
            });
            if is_upside_down {
                bytes.extend(rows.rev().flat_map(|row| row.chunks_exact(step).rev().flatten()));
            } else {
                rows.for_each(|row| bytes.extend(row));
            }
            count += 1;
        }
        Ok(Self { extent: [cell_width, cell_height, count].into(), strip_layers: None, bytes, ..self })
    }
}
