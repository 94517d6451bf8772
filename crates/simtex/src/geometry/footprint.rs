//! Where a zone lands on a texture.

use std::ops::{Range, RangeInclusive};

use glam::{DVec2, DVec3, UVec3, Vec2, Vec3Swizzles};
use simtex_shader::Quad;

use super::TexelBox;
use super::zone_checks::check_zone;
use crate::settings::{Face, Faces, MAX_WRAPS, Mips, TextureSize, Zone, ZoneSpace, Zones};

/// A texture's size, and its rules for placing zones.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Canvas {
    pub size: TextureSize,
    pub space: ZoneSpace,
    mips: Mips,
    wrap: bool,
    faces: Faces,
}

/// One connected part of a zone. Wrapping and the face mask cut a zone into several.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Footprint {
    pub quad: Quad,
    /// Holds every texel that it covers.
    pub bounds: TexelBox,
    /// It covers every texel of `bounds`.
    pub solid: bool,
}

impl Canvas {
    pub fn new(size: TextureSize, zones: &Zones) -> Self {
        Self { size, space: zones.space, mips: Mips::Off, wrap: zones.wrap, faces: zones.faces }
    }

    pub fn with_mips(self, mips: Mips) -> Self {
        Self { mips, ..self }
    }

    pub fn masks_faces(&self) -> bool {
        matches!(self.size, TextureSize::Cube(_)) && self.faces != Faces::default()
    }

    /// Gives the zone's footprints. With `exact_frame` their quads are the zone's own rectangle, for a scatter
    /// pass to place its mesh in; otherwise they are whatever rasterises to just the right texels.
    pub(super) fn place(
        &self,
        zone: &Zone,
        exact_frame: bool,
        mut give: impl FnMut(Footprint),
    ) -> Result<(), String> {
        check_zone(zone, self.size, self.mips)?;
        let texels = self.size.mip_extent(zone.mip);
        let extent = texels.as_dvec3();
        let rectangle = self.rectangle(zone);
        if rectangle.size.min_element() == 0.0 {
            return Ok(());
        }
        let reach = rectangle.reach();
        if self.wrap && (2.0 * reach / extent).max_element() > MAX_WRAPS {
            return Err(format!("it wraps round the texture more than {MAX_WRAPS} times; make it smaller"));
        }
        let turns = |axis: usize| self.turns(rectangle.center[axis], reach[axis], extent[axis]);
        for z in turns(2) {
            for y in turns(1) {
                for x in turns(0) {
                    let center = rectangle.center + DVec3::new(x.into(), y.into(), z.into()) * extent;
                    let shifted = Rectangle { center, ..rectangle };
                    let footprint = shifted.footprint(texels, exact_frame);
                    if let Some(mut footprint) = footprint.and_then(|part| part.on_layer(zone.layer)) {
                        footprint.quad.data = zone.data.to_array();
                        self.mask_faces(footprint, &mut give);
                    }
                }
            }
        }
        Ok(())
    }

    /// The fewest pieces that a zone is cut into, and the fewest layers of each, wherever in the texture its centre
    /// lies and however it is shrunk down to `scale`. Where that is hard to tell, the answer is low.
    pub fn least_cover(&self, zone: &Zone, scale: f64, is_turned: bool) -> (u64, u64) {
        let (extent, rectangle) = (self.size.mip_extent(zone.mip), self.rectangle(zone));
        let size = scale * rectangle.size.xy();
        if size.min_element() < 2.0 || zone.size_z.is_some() || self.faces != Faces::default() {
            return (0, 0);
        }
        let wraps = self.wrap && !is_turned && zone.rotation == 0.0 && zone.as_line().is_none();
        let turns = (size / extent.xy().as_dvec2()).floor().clamp(DVec2::ONE, DVec2::splat(MAX_WRAPS));
        (
            if wraps { turns.element_product() as u64 } else { 1 },
            if zone.layer.is_some() { 1 } else { extent.z.into() },
        )
    }

    /// Whether the zone has an area, and all of that is off the texture.
    pub fn is_outside(&self, zone: &Zone) -> bool {
        let (rectangle, half) = (self.rectangle(zone), self.size.mip_extent(zone.mip).as_dvec3() / 2.0);
        let is_apart = (rectangle.center - half).abs().cmpge(half + rectangle.reach()).any();
        is_apart && rectangle.size.min_element() > 0.0
    }

    fn rectangle(&self, zone: &Zone) -> Rectangle {
        let extent = self.size.mip_extent(zone.mip).as_dvec3();
        let unit = if self.space == ZoneSpace::Normalized { extent } else { DVec3::ONE };
        let depth = zone.size_z.filter(|_| self.size.has_depth());
        let center_z = depth.and(zone.center_z).map_or(extent.z / 2.0, |z| f64::from(z) * unit.z);
        let in_texels = |vector: Vec2| vector.as_dvec2() * unit.xy();
        let (center, size, across) = match zone.as_line() {
            Some((from, to, width)) => {
                let (from, to, width) = (in_texels(from), in_texels(to), f64::from(width) * unit.x);
                let size = DVec2::new(from.distance(to) + width, width);
                (from.midpoint(to), size, (to - from).normalize_or(DVec2::X))
            }
            None => (
                zone.center.map_or(extent.xy() / 2.0, in_texels),
                zone.size.map_or(extent.xy(), in_texels),
                direction(zone.rotation),
            ),
        };
        let center = center.extend(center_z);
        Rectangle {
            center: if self.wrap { center.rem_euclid(extent) } else { center },
            size: size.extend(depth.map_or(extent.z, |depth| f64::from(depth) * unit.z)),
            across,
            upright: across.x == 0.0 || across.y == 0.0,
        }
    }

    /// The whole turns round one axis that bring some of a zone onto the texture.
    fn turns(&self, center: f64, reach: f64, side: f64) -> RangeInclusive<i32> {
        if !self.wrap {
            return 0..=0;
        }
        ((-center - reach) / side).floor() as i32 + 1..=((side - center + reach) / side).ceil() as i32 - 1
    }

    fn mask_faces(&self, footprint: Footprint, give: &mut impl FnMut(Footprint)) {
        if !self.masks_faces() {
            return give(footprint);
        }
        let faces = Face::ALL.into_iter().filter(|&face| self.faces.contains(face));
        faces.filter_map(|face| footprint.on_layer(Some(face as u32))).for_each(give);
    }
}

impl Footprint {
    /// Its part on this layer, or all of it.
    fn on_layer(self, layer: Option<u32>) -> Option<Self> {
        let (Some(layer), TexelBox { min, max }) = (layer, self.bounds) else { return Some(self) };
        let bounds = self.bounds.intersection(TexelBox::new(min.with_z(layer), max.with_z(layer + 1)))?;
        Some(Self { bounds, ..self })
    }
}

/// Exact for quarter turns.
fn direction(degrees: f32) -> DVec2 {
    let degrees = f64::from(degrees).rem_euclid(360.0);
    let direction = DVec2::from_angle(degrees.to_radians());
    if degrees % 90.0 == 0.0 { direction.round() } else { direction }
}

/// A zone in texels.
#[derive(Clone, Copy)]
struct Rectangle {
    center: DVec3,
    size: DVec3,
    /// The direction of its local x.
    across: DVec2,
    /// Its edges run along the texture's.
    upright: bool,
}

impl Rectangle {
    /// Half the size of its bounding box.
    fn reach(&self) -> DVec3 {
        (self.across.abs() * self.size.x + self.across.perp().abs() * self.size.y).extend(self.size.z) / 2.0
    }

    fn to_local(self, texel: DVec2) -> DVec2 {
        let offset = texel - self.center.xy();
        DVec2::new(offset.dot(self.across), offset.dot(self.across.perp())) / self.size.xy() + 0.5
    }

    fn to_texel(self, local: DVec2) -> DVec2 {
        self.center.xy() + self.across.rotate((local - 0.5) * self.size.xy())
    }

    fn footprint(self, extent: UVec3, exact_frame: bool) -> Option<Footprint> {
        // A rasteriser snaps a turned edge to its sub-texel grid, which can take in one texel more.
        let slack = if self.upright { 0.0 } else { 0.5 };
        let reach = self.reach() + DVec3::new(slack, slack, 0.0);
        let [x, y, z] = [0, 1, 2].map(|axis| covered(self.center[axis], reach[axis], extent[axis]));
        let bounds = TexelBox::new(UVec3::new(x.start, y.start, z.start), UVec3::new(x.end, y.end, z.end));
        if bounds.is_empty() {
            return None;
        }

        let three_corners = |low: DVec2, high: DVec2| [low, low.with_x(high.x), low.with_y(high.y)];
        let (low, high) = (bounds.min.xy().as_dvec2(), bounds.max.xy().as_dvec2());
        let unit_corners = three_corners(DVec2::ZERO, DVec2::ONE);
        let corners = if exact_frame {
            unit_corners.map(|local| self.to_texel(local))
        } else if self.upright {
            // Edges on texel borders leave nothing to a backend's fill rule.
            three_corners(low, high)
        } else {
            // Trimmed to about the texture, since a far corner would cost the rasteriser its precision.
            let seen = [
                low - 1.0,
                high + 1.0,
                DVec2::new(low.x - 1.0, high.y + 1.0),
                DVec2::new(high.x + 1.0, low.y - 1.0),
            ];
            let seen = seen.map(|texel| self.to_local(texel).clamp(DVec2::ZERO, DVec2::ONE));
            let (low, high) = (seen.into_iter().reduce(DVec2::min)?, seen.into_iter().reduce(DVec2::max)?);
            three_corners(low, high).map(|local| self.to_texel(local))
        };

        let frame =
            |[corner, x, y]: [DVec2; 3]| [corner, x - corner, y - corner].map(|v| v.as_vec2().to_array());
        let [corner, edge_x, edge_y] = frame(corners);
        // A round trip could put a vertex on the zone's low edge just outside it, where it would be clipped.
        let local = if exact_frame { unit_corners } else { corners.map(|texel| self.to_local(texel)) };
        let [local_corner, local_edge_x, local_edge_y] = frame(local);
        let local_w = [1.0 / self.size.z, 0.5 - self.center.z / self.size.z].map(|number| number as f32);
        let quad = Quad {
            corner,
            edge_x,
            edge_y,
            local_corner,
            local_edge_x,
            local_edge_y,
            local_w,
            data: [0.0; 4],
            zone: 0,
            zone_size: self.size.xy().as_vec2().to_array(),
        };
        Some(Footprint { quad, bounds, solid: self.upright && !exact_frame })
    }
}

/// The texels of one axis whose centres lie in `center - reach .. center + reach`.
fn covered(center: f64, reach: f64, side: u32) -> Range<u32> {
    // An edge that is written as 0.35 - 0.1 is meant to lie on a texel centre, though in f32 it just misses.
    let rounding = ((center.abs() + reach) * f64::from(f32::EPSILON)).min(1.0 / 256.0);
    let first_at = |edge: f64| (edge - 0.5 - rounding).ceil().clamp(0.0, side.into()) as u32;
    first_at(center - reach)..first_at(center + reach)
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    fn bounds(size: TextureSize, zones: &Zones, zone: &Zone) -> Vec<[[u32; 3]; 2]> {
        let mut found = Vec::new();
        let give = |part: Footprint| found.push([part.bounds.min.to_array(), part.bounds.max.to_array()]);
        Canvas::new(size, zones).place(zone, false, give).unwrap();
        found
    }

    fn pixels() -> Zones {
        Zones::default().with_space(ZoneSpace::Pixel)
    }

    #[test]
    fn the_low_edge_is_inside_and_the_high_edge_outside() {
        let zone = Zone::new(Vec2::new(3.0, 3.0), Vec2::ONE);
        assert_eq!(bounds(TextureSize::D2(8, 8), &pixels(), &zone), [[[2, 2, 0], [3, 3, 1]]]);
    }

    #[test]
    fn decimal_edges_land_where_they_were_meant() {
        for tenth in 1..8u8 {
            let zone = Zone::new(Vec2::splat((f32::from(tenth) + 0.5) / 10.0), Vec2::splat(0.2));
            let low = u32::from(tenth) - 1;
            let found = bounds(TextureSize::D2(10, 10), &Zones::default(), &zone);
            assert_eq!(found, [[[low, low, 0], [low + 2, low + 2, 1]]]);
        }
    }

    #[test]
    fn a_wrapped_corner_comes_in_four_parts() {
        let zone = Zone::new(Vec2::new(-8.0, 16.0), Vec2::splat(2.0));
        assert_eq!(
            bounds(TextureSize::D2(8, 8), &pixels().with_wrap(true), &zone),
            [[[0, 0, 0], [1, 1, 1]], [[7, 0, 0], [8, 1, 1]], [[0, 7, 0], [1, 8, 1]], [[7, 7, 0], [8, 8, 1]]]
        );
    }

    #[test]
    fn a_quarter_turn_exchanges_the_sides() {
        let zone = Zone::new(Vec2::splat(4.0), Vec2::new(6.0, 2.0)).with_rotation(-270.0);
        assert_eq!(bounds(TextureSize::D2(8, 8), &pixels(), &zone), [[[3, 1, 0], [5, 7, 1]]]);
    }

    #[test]
    fn depth_selects_slices_but_not_faces() {
        let zone = Zone::new_3d(Vec3::splat(2.0), Vec3::new(4.0, 4.0, 2.0));
        assert_eq!(bounds(TextureSize::D3(4, 4, 6), &pixels(), &zone), [[[0, 0, 1], [4, 4, 3]]]);
        assert_eq!(bounds(TextureSize::Cube(4), &pixels(), &zone), [[[0, 0, 0], [4, 4, 6]]]);
    }
}
