//! Hiding a palette's gaps with Floyd and Steinberg's error diffusion.

use std::mem;

use super::Rgb;

/// The low bits of each channel that the search for the nearest colour ignores.
/// Diffusion makes up for the slightly worse choice.
const IGNORED_BITS: u32 = 2;
const CELLS_PER_CHANNEL: usize = 256 >> IGNORED_BITS;
/// The most error that a pixel passes on. More would smear a colour that the palette lacks.
const MAX_ERROR: i32 = 24;

/// Each pixel's place in the palette, chosen so that neighbours average to the true colours.
pub(super) fn diffuse(pixels: &[Rgb], width: usize, palette: &[Rgb]) -> Vec<u8> {
    let mut nearest = Nearest::new(palette);
    let mut indices = Vec::with_capacity(pixels.len());
    // Errors in sixteenths, with a spare column at each end.
    let mut this_row = vec![[0i32; 3]; width + 2];
    let mut next_row = this_row.clone();
    for row in pixels.chunks_exact(width) {
        for (x, pixel) in row.iter().enumerate() {
            let owed = this_row[x + 1];
            let wanted = [0, 1, 2].map(|c| (i32::from(pixel[c]) + ((owed[c] + 8) >> 4)).clamp(0, 255) as u8);
            let index = nearest.find(wanted);
            indices.push(index);
            for c in 0..3 {
                let error = i32::from(wanted[c]) - i32::from(palette[usize::from(index)][c]);
                let error = error.clamp(-MAX_ERROR, MAX_ERROR);
                this_row[x + 2][c] += 7 * error;
                next_row[x][c] += 3 * error;
                next_row[x + 1][c] += 5 * error;
                next_row[x + 2][c] += error;
            }
        }
        mem::swap(&mut this_row, &mut next_row);
        next_row.fill([0; 3]);
    }
    indices
}

/// Remembers the nearest palette entry for each small cell of colours.
struct Nearest<'a> {
    palette: &'a [Rgb],
    cells: Vec<Option<u8>>,
}

impl<'a> Nearest<'a> {
    fn new(palette: &'a [Rgb]) -> Self {
        Self { palette, cells: vec![None; CELLS_PER_CHANNEL.pow(3)] }
    }

    fn find(&mut self, color: Rgb) -> u8 {
        let cell =
            color.iter().fold(0, |cell, level| cell * CELLS_PER_CHANNEL + usize::from(level >> IGNORED_BITS));
        *self.cells[cell].get_or_insert_with(|| {
            let nearest =
                (0..=u8::MAX).zip(self.palette).min_by_key(|&(_, &entry)| distance_squared(entry, color));
            nearest.map_or(0, |(index, _)| index)
        })
    }
}

fn distance_squared(a: Rgb, b: Rgb) -> u32 {
    let square = |channel: usize| u32::from(a[channel].abs_diff(b[channel])).pow(2);
    square(0) + square(1) + square(2)
}
