//! The outlines of a texture's zones.

use egui::{Color32, FontId, Painter, Rect, Shape, Stroke, vec2};
use simtex::glam::{Vec2, Vec3};
use simtex::{Face, TextureSize, Zone, ZoneSpace, Zones};
use simtex_live::{Look, Texture};

use super::canvas::depth;
use super::theme;
use crate::viewer::live::Live;

/// More would hide the picture, and slow the window.
const MOST_OUTLINES: usize = 2048;
const MOST_LABELS: usize = 32;
/// In widths of the texture. Lines that reach farther cannot be drawn in `f32`.
const FARTHEST: f32 = 1000.0;

pub fn outline(painter: &Painter, picture: Rect, live: &Live, texture: &Texture, look: &Look) {
    let Some(zones) = live.world().get::<Zones>(texture.entity) else { return };
    let (size, extent) = (texture.settings.size, look.extent(&texture.settings).as_vec3());
    let unit = if zones.space == ZoneSpace::Pixel { extent } else { Vec3::ONE };
    let painter = painter.with_clip_rect(picture.expand(1.0));
    let is_on_layer = |zone: &Zone| match size {
        _ if zone.mip != look.mip || zone.layer.is_some_and(|layer| layer != look.layer) => false,
        TextureSize::Cube(_) => {
            Face::ALL.get(look.layer as usize).is_some_and(|&face| zones.faces.contains(face))
        }
        TextureSize::D3(..) | TextureSize::Array(..) => zone.size_z.is_none_or(|thickness| {
            let past_front =
                depth(look, texture) - zone.center_z.map_or(0.5, |z| z / unit.z) + 0.5 * thickness / unit.z;
            let past_front = if zones.wrap { past_front.rem_euclid(1.0) } else { past_front };
            (0.0..thickness / unit.z).contains(&past_front)
        }),
        _ => true,
    };
    let laps: &[f32] = if zones.wrap { &[-1.0, 0.0, 1.0] } else { &[0.0] };
    for (index, zone) in
        zones.list.iter().enumerate().filter(|(_, zone)| is_on_layer(zone)).take(MOST_OUTLINES)
    {
        let corners = corners(zone, unit, extent, zones.wrap);
        if !corners.iter().all(|corner| corner.abs().cmplt(Vec2::splat(FARTHEST)).all()) {
            continue;
        }
        for lap in laps.iter().flat_map(|&x| laps.iter().map(move |&y| Vec2::new(x, y))) {
            let points = corners.map(|corner| picture.lerp_inside(vec2(corner.x + lap.x, corner.y + lap.y)));
            painter
                .add(Shape::closed_line(points.to_vec(), Stroke::new(4.0, Color32::from_black_alpha(130))));
            painter.add(Shape::closed_line(points.to_vec(), Stroke::new(2.0, theme::ZONE)));
            if zones.list.len() <= MOST_LABELS {
                let times = if zone.repeat > 1 { format!("{} x ", zone.repeat) } else { String::new() };
                let label = format!("{index} {times}{}", zone.pass.as_deref().unwrap_or_default());
                let label = painter.layout_no_wrap(
                    label.trim_end().to_owned(),
                    FontId::proportional(12.0),
                    theme::ZONE,
                );
                let corner = points
                    .into_iter()
                    .min_by(|a, b| (a.x + a.y).total_cmp(&(b.x + b.y)))
                    .unwrap_or(points[0]);
                let place = Rect::from_min_size(corner + vec2(4.0, 3.0), label.size());
                painter.rect_filled(place.expand2(vec2(2.0, 0.0)), 2.0, Color32::from_black_alpha(190));
                painter.galley(place.min, label, theme::ZONE);
            }
        }
    }
}

/// From 0 to 1 across the texture. A zone turns in texels, so that it does not shear.
fn corners(zone: &Zone, unit: Vec3, extent: Vec3, wraps: bool) -> [Vec2; 4] {
    let (unit, extent) = (unit.truncate(), extent.truncate());
    let (center, size, turn) = match (zone.from, zone.to, zone.width) {
        (Some(from), Some(to), Some(width)) => {
            let (along, width) = ((to - from) / unit * extent, width / unit.x * extent.x);
            (from.midpoint(to) / unit, Vec2::new(along.length() + width, width), along.normalize_or(Vec2::X))
        }
        _ => (
            zone.center.map_or(Vec2::splat(0.5), |center| center / unit),
            zone.size.map_or(Vec2::ONE, |size| size / unit) * extent,
            Vec2::from_angle(zone.rotation.to_radians()),
        ),
    };
    let center = if wraps { center.rem_euclid(Vec2::ONE) } else { center };
    [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
        .map(|side| center + turn.rotate(0.5 * size * Vec2::from(side)) / extent)
}
