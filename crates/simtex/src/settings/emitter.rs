//! Stamps that fall by themselves.

use bevy_ecs::prelude::*;
use glam::{Vec2, Vec3, Vec4};
use serde::{Deserialize, Serialize};

use super::{TextureSize, Zone, ZoneSpace};

/// A texture's emitters. Their stamps follow the requested ones, an emitter at a time.
#[derive(Component, Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Component))]
pub struct Emitters(pub Vec<Emitter>);

/// Stamps at a steady rate at random places, in the same sequence on every machine.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub struct Emitter {
    /// Stamps a second.
    pub rate: f64,
    /// Chooses the sequence.
    pub seed: u64,
    /// What is stamped. Its centre is replaced by a random place anywhere in the texture.
    pub zone: Zone,
    /// Shrinks each stamp by a random share of its size, up to this one (0 to 1).
    pub vary_size: f32,
    /// Turns each stamp by a random angle, up to so many degrees.
    pub vary_rotation: f32,
    /// Adds a random share of each component to the stamp's `data`.
    pub vary_data: Vec4,
}

impl Emitter {
    /// Stamps `zone` so many times a second.
    pub fn new(rate: f64, zone: Zone) -> Self {
        Self { rate, seed: 0, zone, vary_size: 0.0, vary_rotation: 0.0, vary_data: Vec4::ZERO }
    }

    /// Sets [`seed`](Self::seed).
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets [`vary_size`](Self::vary_size).
    pub fn with_vary_size(self, vary_size: f32) -> Self {
        Self { vary_size, ..self }
    }

    /// Sets [`vary_rotation`](Self::vary_rotation).
    pub fn with_vary_rotation(self, vary_rotation: f32) -> Self {
        Self { vary_rotation, ..self }
    }

    /// Sets [`vary_data`](Self::vary_data).
    pub fn with_vary_data(self, vary_data: Vec4) -> Self {
        Self { vary_data, ..self }
    }

    /// The stamp with this index in the sequence, on a texture of this size and zone space.
    pub fn stamp(&self, index: u64, size: TextureSize, space: ZoneSpace) -> Zone {
        let extent = size.mip_extent(self.zone.mip).as_vec3();
        let whole = if space == ZoneSpace::Pixel { extent } else { Vec3::ONE };
        let mut state = mix(mix(self.seed).wrapping_add(index));
        let mut random = || {
            state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
            (mix(state) >> 40) as f32 / (1 << 24) as f32
        };
        let center = Vec3::new(random(), random(), random()) * whole;
        let scale = 1.0 - self.vary_size * random();
        let turn = self.vary_rotation * random();
        let mut stamp = Zone {
            center_z: Some(center.z),
            size_z: self.zone.size_z.map(|depth| depth * scale),
            data: self.zone.data + self.vary_data * Vec4::new(random(), random(), random(), random()),
            ..self.zone.clone()
        };
        let center = center.truncate();
        if let Some((from, to, width)) = self.zone.as_line() {
            // It turns in texels, so that it keeps its length.
            let unit = (extent / whole).truncate();
            let half = Vec2::from_angle(turn.to_radians()).rotate(0.5 * scale * (to - from) * unit) / unit;
            (stamp.from, stamp.to, stamp.width) =
                (Some(center - half), Some(center + half), Some(width * scale));
        } else {
            (stamp.center, stamp.size) = (Some(center), Some(stamp.size.unwrap_or(whole.truncate()) * scale));
            stamp.rotation += turn;
        }
        stamp
    }
}

/// SplitMix64's finaliser. It is spelled out because stored scenes rely on the sequence never changing.
fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
