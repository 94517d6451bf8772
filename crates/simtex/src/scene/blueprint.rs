//! The settings that a file gives a texture or a group, and what its timeline asks for.
//!
//! In a [`Template`](super::Template) their entities are [placeholders](super::names::placeholder).

use bevy_ecs::entity::{EntityMapper, MapEntities};
use bevy_ecs::prelude::*;
use glam::IVec2;
use simtex_shader::Value;

use crate::report::{DeclaredAt, MaterialsDeclaredAt};
use crate::settings::{
    Emitters, Initialization, Input, SimGroup, SimMaterial, SimTexture, TextureCopy, Updates, Zone, Zones,
};

/// The components of one texture or buffer.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Blueprint {
    pub declared_at: DeclaredAt,
    pub materials_declared_at: Option<MaterialsDeclaredAt>,
    /// For a buffer, its [row](crate::SimBuffer::as_row).
    pub texture: SimTexture,
    pub is_buffer: bool,
    pub initialization: Initialization,
    pub updates: Updates,
    pub material: Option<SimMaterial>,
    pub zones: Zones,
    pub emitters: Emitters,
}

impl Blueprint {
    /// Takes on the lasting effect of a command that has played.
    pub fn replay(&mut self, action: &Action) {
        match (action, &mut self.material) {
            (Action::SetParam(name, value), Some(material)) => material.set_param(name, value.clone()),
            (Action::SetInput(name, input), Some(material)) => material.set_input(name, input.clone()),
            (Action::SetInitParam(name, value), _) => {
                if let Some(material) = &mut self.initialization.material {
                    material.set_param(name, value.clone());
                }
            }
            (Action::SetZones(list), _) => self.zones.list.clone_from(list),
            _ => {}
        }
    }

    /// The material of its updates, and then that of its initialisation.
    pub fn materials(&self) -> impl Iterator<Item = &SimMaterial> {
        self.material.iter().chain(&self.initialization.material)
    }

    pub fn materials_mut(&mut self) -> impl Iterator<Item = &mut SimMaterial> {
        self.material.iter_mut().chain(&mut self.initialization.material)
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.initialization.inputs().chain(self.material.iter().flat_map(SimMaterial::reads))
    }

    pub fn inputs_mut(&mut self) -> impl Iterator<Item = &mut Input> {
        let materials = self.material.iter_mut().chain(&mut self.initialization.material);
        self.initialization.texture.iter_mut().chain(materials.flat_map(SimMaterial::reads_mut))
    }

    pub fn map_entities(&mut self, mapper: &mut impl EntityMapper) {
        MapEntities::map_entities(&mut self.initialization, mapper);
        MapEntities::map_entities(&mut self.material, mapper);
    }
}

/// The components of one group.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct GroupBlueprint {
    pub declared_at: DeclaredAt,
    pub group: SimGroup,
    pub updates: Updates,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct EffectBlueprint {
    pub declared_at: DeclaredAt,
    /// The path of its scene, as the loader knows it.
    pub scene: String,
}

/// One command of a timeline.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cue {
    /// The instance's frame that it comes before.
    pub frame: u64,
    /// Its place among the commands of that frame.
    pub position: usize,
    /// The index of the name that it is for. Without one, it is for the scene itself.
    pub target: Option<usize>,
    pub action: Action,
}

impl Cue {
    /// The way to its command in the file.
    pub fn path(&self) -> Vec<String> {
        vec!["timeline".to_owned(), self.frame.to_string(), self.position.to_string()]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Action {
    Initialize,
    Update(u32),
    /// On an effect or the scene itself, it sets a declared param.
    SetParam(String, Value),
    SetInitParam(String, Value),
    /// On an effect, it fills a declared input.
    SetInput(String, Input),
    SetZones(Vec<Zone>),
    Stamp(Zone),
    GenerateMips,
    Copy(TextureCopy),
    CopyAll(Entity),
    Scroll(IVec2),
}

/// What a command changes in a texture for good.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Setting {
    Param(String),
    InitParam(String),
    Input(String),
    Zones,
}

impl Action {
    /// `None` for one that asks for work once.
    pub fn setting(&self) -> Option<Setting> {
        match self {
            Self::SetParam(name, _) => Some(Setting::Param(name.clone())),
            Self::SetInitParam(name, _) => Some(Setting::InitParam(name.clone())),
            Self::SetInput(name, _) => Some(Setting::Input(name.clone())),
            Self::SetZones(_) => Some(Setting::Zones),
            _ => None,
        }
    }

    /// What the texture would need for this action, and has not.
    pub fn missing_field(&self, texture: &Blueprint) -> Option<&'static str> {
        match self {
            Self::SetParam(..) | Self::SetInput(..) | Self::Stamp(_) => {
                texture.material.is_none().then_some("a `material`")
            }
            Self::SetInitParam(..) => {
                texture.initialization.material.is_none().then_some("an `init.material`")
            }
            _ => None,
        }
    }
}
