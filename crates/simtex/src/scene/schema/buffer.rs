//! A buffer's own fields.

use serde::{Deserialize, Serialize};

use super::field::record;
use super::naming::Naming;
use super::scope::Scope;
use super::{InitDesc, MaterialDesc, TextureDesc, ZoneDesc, is_default};
use crate::report::DeclaredAt;
use crate::scene::blueprint::Blueprint;
use crate::settings::{Emitters, SimBuffer, Updates, Zones};

/// One buffer of a [`SceneFile`](super::SceneFile).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BufferDesc {
    /// See [`SimBuffer::count`].
    pub count: u32,
    /// See [`SimBuffer::double_buffered`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub double_buffered: bool,
    /// What fills it when it initialises: zeros, `values` or a `material`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub init: InitDesc,
    /// How often it updates.
    #[serde(default, skip_serializing_if = "is_default")]
    pub update: Updates,
    /// What its updates and stamps run.
    #[serde(default, skip_serializing_if = "is_default")]
    pub material: Option<MaterialDesc>,
    /// See [`Zones::list`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub zones: Vec<ZoneDesc>,
}

record!(BufferDesc { count, double_buffered, init, update, material, zones });

impl BufferDesc {
    /// A buffer with nothing but a count.
    pub fn new(count: u32) -> Self {
        let (init, update) = Default::default();
        Self { count, double_buffered: false, init, update, material: None, zones: Vec::new() }
    }

    pub(in crate::scene) fn materials_mut(&mut self) -> impl Iterator<Item = &mut MaterialDesc> {
        self.material.iter_mut().chain(&mut self.init.material)
    }

    pub(in crate::scene) fn resolve<'a>(
        &'a self,
        declared_at: DeclaredAt,
        scope: &Scope<'a, '_>,
    ) -> Blueprint {
        let Self { count, double_buffered, init, update, material, zones } = self;
        Blueprint {
            declared_at,
            materials_declared_at: None,
            texture: SimBuffer { count: *count, double_buffered: *double_buffered }.as_row(),
            is_buffer: true,
            initialization: init.resolve(&scope.at("init")),
            updates: *update,
            material: material.as_ref().map(|material| material.resolve(&scope.at("material"))),
            zones: Zones::new(zones.iter().map(ZoneDesc::resolve)),
            emitters: Emitters::default(),
        }
    }

    pub(in crate::scene) fn describe(blueprint: &Blueprint, naming: &Naming) -> Self {
        let SimBuffer { count, double_buffered } = SimBuffer::from_row(&blueprint.texture);
        let TextureDesc { init, update, material, zones, .. } = TextureDesc::describe(blueprint, naming);
        Self { count, double_buffered, init, update, material, zones }
    }

    /// As a texture of one row. The fields that the two share have the same paths, so formulas fill both alike.
    pub(in crate::scene) fn as_row(&self) -> TextureDesc {
        let Self { count, double_buffered, init, update, material, zones } = self.clone();
        let row = SimBuffer::new(count).as_row();
        TextureDesc {
            format: row.format,
            double_buffered,
            init,
            update,
            material,
            zones,
            ..TextureDesc::new(row.size)
        }
    }
}
