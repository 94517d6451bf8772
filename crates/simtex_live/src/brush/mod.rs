//! Stamps where the user clicks or drags.

mod guess;

use simtex::glam::{Vec2, Vec3, Vec4};
use simtex::{Emitter, TextureSize, Zone, ZoneSpace, Zones};

use crate::{Session, Texture};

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

    /// Starts a stroke with a stamp at `to`, or carries one on with stamps at even gaps on the way there.
    pub fn paint(&self, session: &mut Session, stroke: &mut Stroke, to: Vec3) {
        let Some(target) = session.find(&self.texture).cloned() else { return };
        let (size, unit) = (self.size(&target), unit(session, &target));
        let from = stroke.last.unwrap_or(to.truncate());
        let gaps = match stroke.last {
            Some(_) => {
                (((to.truncate() - from) / size.truncate()).length() / SPACING).min(MOST_STAMPS_A_MOVE)
            }
            None => 1.0,
        };
        let dice = Emitter::new(0.0, Zone::default().with_data(self.data))
            .with_vary_data(self.vary_data)
            .with_vary_rotation(self.vary_rotation);
        for gap in 1..=gaps as u32 {
            let place = from.lerp(to.truncate(), gap as f32 / gaps);
            let zone = match target.settings.size {
                TextureSize::D3(..) | TextureSize::Array(..) => {
                    Zone::new_3d(place.extend(to.z) * unit, size * unit)
                }
                _ => Zone::new(place * unit.truncate(), (size * unit).truncate()),
            };
            let varied = dice.stamp(stroke.stamps, target.settings.size, ZoneSpace::Normalized);
            let zone = zone.with_pass(&self.pass).with_data(varied.data).with_rotation(varied.rotation);
            session.request(&target, |requests| requests.stamp(zone));
            *stroke = Stroke { last: Some(place), stamps: stroke.stamps + 1 };
        }
    }
}

/// The whole texture, in its zone space.
pub fn unit(session: &Session, texture: &Texture) -> Vec3 {
    match session.world().get::<Zones>(texture.entity).map(|zones| zones.space) {
        Some(ZoneSpace::Pixel) => texture.settings.size.extent().as_vec3(),
        _ => Vec3::ONE,
    }
}
