//! Stamps where the user clicks or drags.

mod guess;

use simtex::glam::{Vec2, Vec3, Vec4};
use simtex::{Emitter, TextureSize, Zone, ZoneSpace, Zones, inspect};

use crate::{Look, Session, Texture};

/// The gap between the stamps of a stroke, in brush widths.
const SPACING: f32 = 0.5;
const MOST_STAMPS_A_MOVE: f32 = 256.0;

#[derive(Clone, PartialEq)]
pub struct Brush {
    /// The name of the texture that it stamps, which need not be the one on show.
    pub texture: String,
    pub pass: String,
    /// Its width, as a share of the texture's.
    pub width: f32,
    /// Its height over its width, in texels.
    pub aspect: f32,
    pub data: Vec4,
    /// As an emitter's: what is added at random to each stamp's data and rotation.
    pub vary_data: Vec4,
    pub vary_rotation: f32,
}

/// Where the pointer has got to, from 0 to 1 across the texture.
#[derive(Default)]
pub struct Stroke {
    /// The latest stamp, while the button is down.
    pub last: Option<Vec2>,
    /// Counts all stamps, so that each varies in its own way.
    stamps: u64,
}

impl Brush {
    pub const WIDTHS: std::ops::RangeInclusive<f32> = 0.001..=1.0;

    pub fn new(texture: &Texture, pass: &str) -> Self {
        Self {
            texture: texture.name.clone(),
            pass: pass.to_owned(),
            width: 0.05,
            aspect: 1.0,
            data: Vec4::ZERO,
            vary_data: Vec4::ZERO,
            vary_rotation: 0.0,
        }
    }

    pub fn scale(&mut self, factor: f32) {
        self.width = (self.width * factor).clamp(*Self::WIDTHS.start(), *Self::WIDTHS.end());
    }

    /// Its size as a share of the texture's. It is never too small to cover a texel.
    pub fn size(&self, target: &Texture) -> Vec3 {
        let extent = target.settings.size.mip_extent(0).as_vec3();
        let width = self.width * extent.x;
        let depth = if matches!(target.settings.size, TextureSize::D3(..)) { width } else { 1.0 };
        Vec3::new(width, width * self.aspect, depth).max(Vec3::ONE) / extent
    }

    /// Starts a stroke at `to`, or carries one on to there. `to` runs from 0 to 1 across the picture of `shown`.
    ///
    /// A pass that is written for lines gets one for each move. Any other gets stamps at even gaps.
    pub fn paint(
        &self,
        session: &mut Session,
        stroke: &mut Stroke,
        to: Vec2,
        shown: TextureSize,
        look: &Look,
    ) {
        let Some(target) = session.find(&self.texture).cloned() else { return };
        let (size, unit) = (self.size(&target), unit(session, &target));
        let from = stroke.last.unwrap_or(to);
        let gaps = match stroke.last {
            Some(_) => (((to - from) / size.truncate()).length() / SPACING).min(MOST_STAMPS_A_MOVE),
            None => 1.0,
        };
        let is_line =
            stroke.last.is_some() && inspect::suits_lines(session.world(), target.entity, &self.pass);
        let gaps = if is_line { gaps.min(1.0) } else { gaps };
        let dice = Emitter::new(0.0, Zone::default().with_data(self.data))
            .with_vary_data(self.vary_data)
            .with_vary_rotation(self.vary_rotation);
        for gap in 1..=gaps as u32 {
            let place = from.lerp(to, gap as f32 / gaps);
            let varied = dice.stamp(stroke.stamps, target.settings.size, ZoneSpace::Normalized);
            let mut zone = match is_line {
                true => Zone::line(from * unit.truncate(), place * unit.truncate(), size.x * unit.x),
                false => Zone::new(place * unit.truncate(), (size * unit).truncate())
                    .with_rotation(varied.rotation),
            };
            match (target.settings.size, shown) {
                (TextureSize::Cube(_), TextureSize::Cube(_)) => zone.layer = Some(look.layer),
                (TextureSize::D3(..) | TextureSize::Array(..), _) => {
                    let depth = (look.layer as f32 + 0.5) / shown.mip_extent(look.mip).z.max(1) as f32;
                    (zone.center_z, zone.size_z) = (Some(depth * unit.z), Some(size.z * unit.z));
                }
                _ => {}
            }
            session.request(&target, |requests| {
                requests.stamp(zone.with_pass(&self.pass).with_data(varied.data))
            });
            *stroke = Stroke { last: Some(place), stamps: stroke.stamps + 1 };
        }
    }
}

/// The whole texture, in its zone space.
fn unit(session: &Session, texture: &Texture) -> Vec3 {
    match session.world().get::<Zones>(texture.entity).map(|zones| zones.space) {
        Some(ZoneSpace::Pixel) => texture.settings.size.extent().as_vec3(),
        _ => Vec3::ONE,
    }
}
