//! Projecting an equirectangular panorama onto a cube.
//!
//! A texel of the cube is the mean, by solid angle, of the part of the panorama that it covers. Samples would not
//! do: towards a pole ever more pixels fall into one texel, and a sun of one pixel would be missed or overweighted.
//!
//! So a texel is cut into thin bands of latitude. In each band it covers one stretch of longitude, which has a
//! closed form, and every pixel there counts by its share of the stretch. The cube's symmetry leaves two cases, a
//! quarter of the top face and a quarter of a wall. All other texels are mirror images of those.

use std::f64::consts::{PI, TAU};

use super::Texels;
use super::resample::Mean;
use crate::TextureAlpha;
use crate::extent::texel_count;

/// More would follow the texels' curved edges more closely, and take longer.
const BANDS_IN_A_ROW: f64 = 2.0;
const TOP: u32 = 2;
const BOTTOM: u32 = 3;

#[derive(Clone, Copy)]
struct Interval {
    low: f64,
    high: f64,
}

impl Interval {
    fn between(a: f64, b: f64) -> Self {
        Self { low: a.min(b), high: a.max(b) }
    }

    fn map(self, monotonic: impl Fn(f64) -> f64) -> Self {
        Self::between(monotonic(self.low), monotonic(self.high))
    }

    /// Its length is negative if the two do not meet.
    fn overlap(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    fn length(self) -> f64 {
        self.high - self.low
    }
}

/// What a texel covers of one band of latitude.
#[derive(Clone, Copy)]
struct Band {
    /// In rows of the panorama, from the top.
    rows: Interval,
    /// In radians from the middle of the face.
    longitudes: Interval,
    solid_angle: f64,
}

/// A column or row of a face, and the sides of the face's middle that it lies on: -1, 1 or both.
#[derive(Clone, Copy)]
struct Line {
    index: u32,
    signs: &'static [f64],
}

impl Texels {
    /// The six faces, of `side` texels, that an equirectangular panorama shows. +Y is its top, +Z its middle
    /// and +X to the right of that.
    ///
    /// Each texel is the mean of what it covers, so a small sun keeps its light. Integers take the nearest pixel.
    pub fn panorama_to_cube(&self, side: u32) -> Self {
        let side = side.max(1);
        if self.layout.is_integer() {
            return self.nearest_cube(side);
        }
        let (size, step, height) = ([side, side, 6], self.layout.size(), f64::from(self.size[1]));
        let projection = Projection { panorama: self, is_growing: u64::from(side) * 4 > self.size[0].into() };
        let (mut bytes, mut texel) = (vec![0; texel_count(size) * step], Vec::new());
        let mut put = |place: [u32; 3], value: [f64; 4]| {
            let [x, y, face] = place.map(|at| at as usize);
            texel.clear();
            self.layout.write(value, &mut texel);
            bytes[((face * side as usize + y) * side as usize + x) * step..][..step].copy_from_slice(&texel);
        };
        // How far a line of the right or lower half is from the middle of the face, whose edge is at 1.
        let extent = |index: u32| {
            Interval::between(index.into(), (index + 1).into())
                .map(|at| (2.0 * at / f64::from(side) - 1.0).max(0.0))
        };
        for (x, y) in (side / 2..side).flat_map(|y| (side / 2..side).map(move |x| (x, y))) {
            let (top, wall) =
                (top_bands(extent(x), extent(y), height), wall_bands(extent(x), extent(y), height));
            for face in 0..6 {
                let bands = if matches!(face, TOP | BOTTOM) { &top } else { &wall };
                for (column, row) in mirrors(x, side).flat_map(|x| mirrors(y, side).map(move |y| (x, y))) {
                    put([column.index, row.index, face], projection.mean(bands, face, column, row));
                }
            }
        }
        Self { format: self.format, layout: self.layout, size, bytes }
    }

    fn nearest_cube(&self, side: u32) -> Self {
        let [width, height, _] = self.size;
        self.generate([side, side, 6], |x, y, face| {
            let [s, t] = [x, y].map(|at| (2.0 * f64::from(at) + 1.0) / f64::from(side) - 1.0);
            let faces =
                [[1.0, -t, -s], [-1.0, -t, s], [s, 1.0, t], [s, -1.0, -t], [s, -t, 1.0], [-s, -t, -1.0]];
            let [x, y, z] = faces[face as usize];
            let (u, v) = (0.5 + x.atan2(z) / TAU, x.hypot(z).atan2(y) / PI);
            self.at(
                (u * f64::from(width)) as u32 % width,
                ((v * f64::from(height)) as u32).min(height - 1),
                0,
            )
        })
    }
}

/// A line of the right or lower half of a face, and its mirror image unless it is the middle one.
fn mirrors(index: u32, side: u32) -> impl Iterator<Item = Line> {
    let mirrored = Line { index: side - 1 - index, signs: &[-1.0] };
    let is_middle = mirrored.index == index;
    let own = Line { index, signs: if is_middle { &[-1.0, 1.0] } else { &[1.0] } };
    [own, mirrored].into_iter().take(if is_middle { 1 } else { 2 })
}

/// For the directions (x, 1, z). A band is a circle on this face.
fn top_bands(x: Interval, z: Interval, height: f64) -> Vec<Band> {
    bands(corners(x, z, |x, z| x.hypot(z).atan()), height, |radius| {
        let by_x = x.map(|x| (x / radius).min(1.0).asin());
        by_x.overlap(z.map(|z| (z / radius).min(1.0).acos()))
    })
}

/// For the directions (x, y, 1), whose longitude depends on x alone.
fn wall_bands(x: Interval, y: Interval, height: f64) -> Vec<Band> {
    let by_x = x.map(f64::atan);
    bands(corners(x, y, |x, y| x.hypot(1.0).atan2(y)), height, |radius| {
        // On a band, y = hypot(x, 1) / radius.
        by_x.overlap(y.map(|y| (y * radius).max(1.0).recip().acos()))
    })
}

fn corners(x: Interval, y: Interval, polar_angle: impl Fn(f64, f64) -> f64) -> [f64; 4] {
    [[x.low, y.low], [x.high, y.low], [x.low, y.high], [x.high, y.high]].map(|[x, y]| polar_angle(x, y))
}

/// Cuts a texel, whose corners have these polar angles, into bands. `longitudes` gives what it covers of the band
/// whose polar angle has a given tangent.
///
/// The cuts are at the corners and at fixed latitudes, so that neighbours agree on who has which part of a band.
fn bands(corners: [f64; 4], height: f64, longitudes: impl Fn(f64) -> Interval) -> Vec<Band> {
    let mut cuts = corners.map(|angle| angle / PI * height).to_vec();
    cuts.sort_by(f64::total_cmp);
    let [first, last] = [cuts[0], cuts[3]].map(|row| (row * BANDS_IN_A_ROW).ceil() as u64);
    cuts.extend((first..last).map(|cut| cut as f64 / BANDS_IN_A_ROW));
    cuts.sort_by(f64::total_cmp);
    let band = |ends: &[f64]| {
        let rows = Interval::between(ends[0], ends[1]);
        let polar_angle = (rows.low + rows.high) / 2.0 * PI / height;
        let longitudes = longitudes(polar_angle.tan());
        Band { rows, longitudes, solid_angle: longitudes.length() * rows.length() * polar_angle.sin() }
    };
    cuts.windows(2).map(band).filter(|band| band.solid_angle > 0.0).collect()
}

struct Projection<'a> {
    panorama: &'a Texels,
    /// The cube has more texels round its equator than the panorama, whose pixels are then interpolated.
    is_growing: bool,
}

impl Projection<'_> {
    /// The texel of `face` whose mirror image has these bands.
    fn mean(&self, bands: &[Band], face: u32, column: Line, row: Line) -> [f64; 4] {
        let [width, height, _] = self.panorama.size.map(f64::from);
        let mut mean = Mean::default();
        for (&right, &down) in column.signs.iter().flat_map(|x| row.signs.iter().map(move |y| (x, y))) {
            // The longitude from which the bands run, which way they run, and whether they are in the south.
            let (middle, turn, is_south) = match face {
                TOP | BOTTOM if (face == TOP) == (down > 0.0) => (0.0, right, face == BOTTOM),
                TOP | BOTTOM => (PI, -right, face == BOTTOM),
                wall => ([0.25, -0.25, 0.0, 0.0, 0.0, 0.5][wall as usize] * TAU, right, down > 0.0),
            };
            for band in bands {
                let columns =
                    band.longitudes.map(|longitude| (0.5 + (middle + turn * longitude) / TAU) * width);
                let rows = if is_south { band.rows.map(|row| height - row) } else { band.rows };
                self.add(columns, rows, band.solid_angle, &mut mean);
            }
        }
        mean.finish(TextureAlpha::Channel)
    }

    fn add(&self, columns: Interval, rows: Interval, weight: f64, mean: &mut Mean) {
        let [width, height, _] = self.panorama.size.map(i64::from);
        for (row, row_share) in self.shares(rows) {
            for (column, share) in self.shares(columns) {
                let pixel =
                    self.panorama.at(column.rem_euclid(width) as u32, row.clamp(0, height - 1) as u32, 0);
                mean.add(pixel, weight * row_share * share);
            }
        }
    }

    /// The pixels of one axis that have a part in the mean over a stretch, and how large a part.
    fn shares(&self, stretch: Interval) -> impl Iterator<Item = (i64, f64)> {
        let is_growing = self.is_growing;
        // How much of a pixel lies before this distance from its centre. It is a tent if interpolated, or else a box.
        let before = move |distance: f64| match distance.clamp(-1.0, 1.0) {
            distance if is_growing => 0.5 + distance * (1.0 - distance.abs() / 2.0),
            distance => (0.5 + distance).clamp(0.0, 1.0),
        };
        let (margin, length) = (if is_growing { 0.5 } else { 0.0 }, stretch.length().max(f64::MIN_POSITIVE));
        ((stretch.low - margin).floor() as i64..(stretch.high + margin).ceil() as i64).map(move |pixel| {
            let centre = pixel as f64 + 0.5;
            (pixel, (before(stretch.high - centre) - before(stretch.low - centre)) / length)
        })
    }
}
