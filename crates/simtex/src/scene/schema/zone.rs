//! Zones and emitters.

use glam::{Vec2, Vec4};
use serde::{Deserialize, Serialize};
use simtex_shader::Value;

use super::field::record;
use super::{Map, Vector, is_default, is_one};
use crate::scene::blueprint::Blueprint;
use crate::settings::{Emitter, Zone, ZoneSpace};

/// A [`Zone`] as a scene file writes it. The default covers everything.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ZoneDesc {
    /// [`Zone::center`], and then [`Zone::center_z`].
    #[serde(skip_serializing_if = "is_default")]
    pub center: Option<Vector<f32, 2, 3>>,
    /// [`Zone::size`], and then [`Zone::size_z`].
    #[serde(skip_serializing_if = "is_default")]
    pub size: Option<Vector<f32, 2, 3>>,
    /// See [`Zone::rotation`].
    #[serde(skip_serializing_if = "is_default")]
    pub rotation: f32,
    /// See [`Zone::pass`].
    #[serde(skip_serializing_if = "is_default")]
    pub pass: Option<String>,
    /// See [`Zone::swap`].
    #[serde(skip_serializing_if = "is_default")]
    pub swap: bool,
    /// [`Zone::data`]. What is left out is zero.
    #[serde(skip_serializing_if = "is_default")]
    pub data: Option<Vector<f32, 1, 4>>,
    /// See [`Zone::params`].
    #[serde(skip_serializing_if = "is_default")]
    pub params: Map<String, Value>,
    /// See [`Zone::mip`].
    #[serde(skip_serializing_if = "is_default")]
    pub mip: u32,
    /// See [`Zone::layer`].
    #[serde(skip_serializing_if = "is_default")]
    pub layer: Option<u32>,
    /// [`Zone::repeat`]. Without it: once.
    #[serde(skip_serializing_if = "is_default")]
    pub repeat: Option<u32>,
    /// See [`Zone::from`](Zone#structfield.from).
    #[serde(skip_serializing_if = "is_default")]
    pub from: Option<Vector<f32, 2, 2>>,
    /// See [`Zone::to`].
    #[serde(skip_serializing_if = "is_default")]
    pub to: Option<Vector<f32, 2, 2>>,
    /// See [`Zone::width`].
    #[serde(skip_serializing_if = "is_default")]
    pub width: Option<f32>,
    /// See [`Zone::first_turn`].
    #[serde(skip_serializing_if = "is_default")]
    pub first_turn: u32,
}

record!(ZoneDesc as "zones" { center, size, rotation, pass, swap, data, params, mip, layer, repeat, from, to, width, first_turn });

impl From<ZoneDesc> for Zone {
    fn from(zone: ZoneDesc) -> Self {
        zone.resolve()
    }
}

impl ZoneDesc {
    pub(super) fn resolve(&self) -> Zone {
        let Self {
            center,
            size,
            rotation,
            pass,
            swap,
            data,
            params,
            mip,
            layer,
            repeat,
            from,
            to,
            width,
            first_turn,
        } = self.clone();
        let ((center, center_z), (size, size_z)) = (split(center), split(size));
        let [from, to] = [from, to].map(|end| end.map(|end| end.padded(0.0).into()));
        let (data, params, repeat) = (resolve_data(data), params.into_iter().collect(), repeat.unwrap_or(1));
        Zone {
            center,
            size,
            center_z,
            size_z,
            rotation,
            pass,
            swap,
            data,
            params,
            mip,
            layer,
            repeat,
            from,
            to,
            width,
            first_turn,
        }
    }

    /// `whole` is the texture's [`whole_size`].
    pub(super) fn describe(zone: &Zone, whole: Vec2) -> Self {
        let Zone {
            center,
            size,
            center_z,
            size_z,
            rotation,
            swap,
            data,
            mip,
            layer,
            repeat,
            from,
            to,
            width,
            first_turn,
            ..
        } = *zone;
        let (center, size) = (join(center, center_z, whole / 2.0), join(size, size_z, whole));
        let [from, to] = [from, to].map(|end| end.map(|end| end.to_array().into()));
        let (pass, params) = (zone.pass.clone(), zone.params.clone().into_iter().collect());
        let (data, repeat) = (describe_data(data), (repeat != 1).then_some(repeat));
        Self {
            first_turn,
            center,
            size,
            rotation,
            pass,
            swap,
            data,
            params,
            mip,
            layer,
            repeat,
            from,
            to,
            width,
        }
    }
}

/// An [`Emitter`] as a scene file writes it. The default stamps the whole texture once a second.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct EmitterDesc {
    /// See [`Emitter::rate`].
    #[serde(skip_serializing_if = "is_one")]
    pub rate: f64,
    /// See [`Emitter::seed`].
    #[serde(skip_serializing_if = "is_default")]
    pub seed: u64,
    /// See [`Emitter::zone`].
    #[serde(skip_serializing_if = "is_default")]
    pub zone: ZoneDesc,
    /// See [`Emitter::vary_size`].
    #[serde(skip_serializing_if = "is_default")]
    pub vary_size: f32,
    /// See [`Emitter::vary_rotation`].
    #[serde(skip_serializing_if = "is_default")]
    pub vary_rotation: f32,
    /// [`Emitter::vary_data`]. What is left out is zero.
    #[serde(skip_serializing_if = "is_default")]
    pub vary_data: Option<Vector<f32, 1, 4>>,
}

record!(EmitterDesc as "emitters" { rate, seed, zone, vary_size, vary_rotation, vary_data });

impl Default for EmitterDesc {
    fn default() -> Self {
        Self::describe(&Emitter::new(1.0, Zone::default()), Vec2::ONE)
    }
}

impl EmitterDesc {
    pub(super) fn resolve(&self) -> Emitter {
        let Self { rate, seed, ref zone, vary_size, vary_rotation, vary_data } = *self;
        Emitter {
            rate,
            seed,
            zone: zone.resolve(),
            vary_size,
            vary_rotation,
            vary_data: resolve_data(vary_data),
        }
    }

    pub(super) fn describe(emitter: &Emitter, whole: Vec2) -> Self {
        let Emitter { rate, seed, ref zone, vary_size, vary_rotation, vary_data } = *emitter;
        let (zone, vary_data) = (ZoneDesc::describe(zone, whole), describe_data(vary_data));
        Self { rate, seed, zone, vary_size, vary_rotation, vary_data }
    }
}

/// The size of a zone that covers this texture.
pub(super) fn whole_size(blueprint: &Blueprint) -> Vec2 {
    match blueprint.zones.space {
        ZoneSpace::Normalized => Vec2::ONE,
        ZoneSpace::Pixel => blueprint.texture.size.extent().truncate().as_vec2(),
    }
}

fn split(vector: Option<Vector<f32, 2, 3>>) -> (Option<Vec2>, Option<f32>) {
    vector.map(Vector::split).map_or((None, None), |(plane, z)| (Some(plane.into()), z))
}

/// A file cannot give the third component alone, so the first two are then spelt out.
fn join(plane: Option<Vec2>, z: Option<f32>, default: Vec2) -> Option<Vector<f32, 2, 3>> {
    plane.or(z.map(|_| default)).map(|plane| Vector::join(plane.into(), z))
}

fn resolve_data(data: Option<Vector<f32, 1, 4>>) -> Vec4 {
    data.map_or(Vec4::ZERO, |data| data.padded(0.0).into())
}

fn describe_data(data: Vec4) -> Option<Vector<f32, 1, 4>> {
    (data != Vec4::ZERO).then(|| Vector::trimmed(data.into(), 0.0))
}
