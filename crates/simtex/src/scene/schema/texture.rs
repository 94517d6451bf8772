//! A texture's own fields, and how it initialises.

use serde::{Deserialize, Serialize};
use simtex_image::TextureAlpha;
use simtex_shader::Value;
use wgpu::TextureFormat;

use super::field::record;
use super::naming::Naming;
use super::scope::Scope;
use super::{EmitterDesc, InputDesc, MaterialDesc, Vector, ZoneDesc, is_default, shortest_decimal, zone};
use crate::report::DeclaredAt;
use crate::scene::blueprint::Blueprint;
use crate::settings::{
    Emitters, Faces, Initialization, Mips, Mode, Resize, Rounding, Sampler, SimTexture, TextureSize, Updates,
    ZoneSpace, Zones, format,
};

/// One texture of a [`SceneFile`](super::SceneFile).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TextureDesc {
    /// See [`SimTexture::size`].
    pub size: TextureSize,
    /// See [`SimTexture::format`].
    #[serde(with = "format", default = "format::default", skip_serializing_if = "format::is_default")]
    pub format: TextureFormat,
    /// See [`SimTexture::mips`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub mips: Mips,
    /// See [`SimTexture::sampler`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub sampler: Sampler,
    /// See [`SimTexture::double_buffered`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub double_buffered: bool,
    /// See [`SimTexture::resize`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub resize: Resize,
    /// See [`SimTexture::rounding`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub rounding: Rounding,
    /// See [`SimTexture::alpha`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub alpha: TextureAlpha,
    /// What fills it when it initialises.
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
    /// See [`Zones::space`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub zone_space: ZoneSpace,
    /// See [`Zones::wrap`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub wrap_zones: bool,
    /// See [`Zones::faces`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub faces: Faces,
    /// Stamps at random places.
    #[serde(default, skip_serializing_if = "is_default")]
    pub emitters: Vec<EmitterDesc>,
}

record!(TextureDesc {
    size,
    format,
    mips,
    sampler,
    double_buffered,
    resize,
    rounding,
    alpha,
    init,
    update,
    material,
    zones,
    zone_space,
    wrap_zones,
    faces,
    emitters,
});

impl TextureDesc {
    /// A texture with nothing but a size.
    pub fn new(size: TextureSize) -> Self {
        Self {
            size,
            format: format::default(),
            mips: Mips::default(),
            sampler: Sampler::default(),
            double_buffered: false,
            resize: Resize::default(),
            rounding: Rounding::default(),
            alpha: TextureAlpha::default(),
            init: InitDesc::default(),
            update: Updates::default(),
            material: None,
            zones: Vec::new(),
            zone_space: ZoneSpace::default(),
            wrap_zones: false,
            faces: Faces::default(),
            emitters: Vec::new(),
        }
    }

    pub(in crate::scene) fn materials_mut(&mut self) -> impl Iterator<Item = &mut MaterialDesc> {
        self.material.iter_mut().chain(&mut self.init.material)
    }

    pub(in crate::scene) fn resolve<'a>(
        &'a self,
        declared_at: DeclaredAt,
        scope: &Scope<'a, '_>,
    ) -> Blueprint {
        let Self { size, format, mips, sampler, double_buffered, resize, rounding, alpha, .. } = *self;
        Blueprint {
            declared_at,
            materials_declared_at: None,
            texture: SimTexture { size, format, mips, sampler, double_buffered, resize, rounding, alpha },
            is_buffer: false,
            initialization: self.init.resolve(&scope.at("init")),
            updates: self.update,
            material: self.material.as_ref().map(|material| material.resolve(&scope.at("material"))),
            zones: Zones {
                list: self.zones.iter().map(ZoneDesc::resolve).collect(),
                space: self.zone_space,
                wrap: self.wrap_zones,
                faces: self.faces,
            },
            emitters: Emitters(self.emitters.iter().map(EmitterDesc::resolve).collect()),
        }
    }

    pub(in crate::scene) fn describe(blueprint: &Blueprint, naming: &Naming) -> Self {
        let Blueprint { texture, initialization, updates, material, zones, emitters, .. } = blueprint;
        let whole = zone::whole_size(blueprint);
        Self {
            size: texture.size,
            format: texture.format,
            mips: texture.mips,
            sampler: texture.sampler,
            double_buffered: texture.double_buffered,
            resize: texture.resize,
            rounding: texture.rounding,
            alpha: texture.alpha,
            init: InitDesc::describe(initialization, naming),
            update: *updates,
            material: material.as_ref().map(|material| MaterialDesc::describe(material, naming)),
            zones: zones.list.iter().map(|zone| ZoneDesc::describe(zone, whole)).collect(),
            zone_space: zones.space,
            wrap_zones: zones.wrap,
            faces: zones.faces,
            emitters: emitters.0.iter().map(|emitter| EmitterDesc::describe(emitter, whole)).collect(),
        }
    }
}

/// An [`Initialization`] as a scene file writes it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct InitDesc {
    /// See [`Initialization::mode`].
    #[serde(skip_serializing_if = "is_on_load")]
    pub mode: Mode,
    /// A linear colour. Its alpha is 1 if left out.
    #[serde(skip_serializing_if = "is_default")]
    pub color: Option<Vector<f64, 3, 4>>,
    /// See [`Initialization::texture`].
    #[serde(skip_serializing_if = "is_default")]
    pub texture: Option<InputDesc>,
    /// See [`Initialization::material`].
    #[serde(skip_serializing_if = "is_default")]
    pub material: Option<MaterialDesc>,
    /// See [`Initialization::values`].
    #[serde(skip_serializing_if = "is_default")]
    pub values: Vec<Value>,
}

record!(InitDesc { mode, color, texture, material, values });

fn is_on_load(mode: &Mode) -> bool {
    *mode == Mode::OnLoad
}

impl Default for InitDesc {
    fn default() -> Self {
        Self { mode: Mode::OnLoad, color: None, texture: None, material: None, values: Vec::new() }
    }
}

impl InitDesc {
    pub(super) fn resolve<'a>(&'a self, scope: &Scope<'a, '_>) -> Initialization {
        let Self { mode, color, texture, material, values } = self;
        let init = Initialization {
            mode: *mode,
            values: values.clone(),
            texture: texture.as_ref().map(|input| input.resolve(&scope.at("texture"))),
            material: material.as_ref().map(|material| material.resolve(&scope.at("material"))),
            ..Initialization::default()
        };
        match color {
            Some(color) => init.with_exact_color(color.padded(1.0).into()),
            None => init,
        }
    }

    fn describe(init: &Initialization, naming: &Naming) -> Self {
        let material = init.material.as_ref().map(|material| MaterialDesc::describe(material, naming));
        Self {
            mode: init.mode,
            values: init.values.clone(),
            color: init.exact_color().map(|color| color.to_array().map(shortest_decimal).into()),
            texture: init.texture.as_ref().map(|input| InputDesc::describe(input, naming)),
            material,
        }
    }
}
