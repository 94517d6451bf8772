//! The timeline's commands.

use glam::UVec2;
use serde::{Deserialize, Serialize};
use simtex_shader::Value;

use super::naming::Naming;
use super::scope::Scope;
use super::{InputDesc, Map, Vector, ZoneDesc, is_default, zone};
use crate::report::Error;
use crate::scene::instance::Blueprint;
use crate::scene::names::placeholder;
use crate::scene::syntax::clip;
use crate::scene::timeline::{Action, Cue};
use crate::settings::{Region, TextureCopy};

/// What a script would ask for before a frame. The first string names the texture, or for
/// `Initialize`, `Update` and `Scroll` a group.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Command {
    /// See [`Requests::initialize`](crate::Requests::initialize).
    Initialize(String),
    /// See [`Requests::update`](crate::Requests::update).
    Update(String, u32),
    /// See [`SimMaterial::set_param`](crate::SimMaterial::set_param).
    SetParam(String, String, Value),
    /// Replaces [`Zones::list`](crate::Zones::list).
    SetZones(String, Vec<ZoneDesc>),
    /// See [`Requests::stamp`](crate::Requests::stamp).
    Stamp(String, ZoneDesc),
    /// See [`Requests::generate_mips`](crate::Requests::generate_mips).
    GenerateMips(String),
    /// See [`Requests::copy`](crate::Requests::copy).
    Copy {
        /// The source.
        from: CopyEnd,
        /// The destination.
        to: CopyEnd,
        /// The width, the height and perhaps a count of layers. Without it: one layer, to the far corner.
        #[serde(default, skip_serializing_if = "is_default")]
        size: Option<Vector<u32, 2, 3>>,
    },
    /// See [`SimMaterial::set_input`](crate::SimMaterial::set_input).
    SetInput(String, String, InputDesc),
    /// As `SetParam`, for [`Initialization::material`](crate::Initialization::material).
    SetInitParam(String, String, Value),
    /// From the first texture into the second. See [`Requests::copy_all`](crate::Requests::copy_all).
    CopyAll(String, String),
    /// See [`Requests::scroll`](crate::Requests::scroll).
    Scroll(String, Vector<i32, 2, 2>),
}

/// One end of a [`Command::Copy`].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CopyEnd {
    /// The texture's name.
    pub texture: String,
    /// The first face, slice or layer.
    #[serde(default, skip_serializing_if = "is_default")]
    pub layer: u32,
    /// The mip level.
    #[serde(default, skip_serializing_if = "is_default")]
    pub mip: u32,
    /// The top left texel. Without one: the texture's.
    #[serde(default, skip_serializing_if = "is_default")]
    pub origin: Option<Vector<u32, 2, 2>>,
}

impl CopyEnd {
    /// The top left corner of a texture's first layer and mip.
    pub fn new(texture: impl Into<String>) -> Self {
        Self { texture: texture.into(), ..Self::default() }
    }

    fn origin(&self) -> UVec2 {
        self.origin.map_or(UVec2::ZERO, |origin| origin.padded(0).into())
    }

    fn describe(texture: String, layer: u32, mip: u32, origin: UVec2) -> Self {
        Self { texture, layer, mip, origin: (origin != UVec2::ZERO).then(|| origin.to_array().into()) }
    }
}

impl Command {
    fn resolve<'a>(&'a self, frame: u64, textures: &[Blueprint], scope: &Scope<'a, '_>) -> Option<Cue> {
        let (name, action) = match self {
            Self::Initialize(name) => (name, Action::Initialize),
            Self::Update(name, count) => (name, Action::Update(*count)),
            Self::SetParam(name, param, value) => (name, Action::SetParam(param.clone(), value.clone())),
            Self::SetInitParam(name, param, value) => {
                (name, Action::SetInitParam(param.clone(), value.clone()))
            }
            Self::SetInput(name, binding, input) => {
                (name, Action::SetInput(binding.clone(), input.resolve(&scope.at(2))))
            }
            Self::SetZones(name, zones) => {
                (name, Action::SetZones(zones.iter().map(ZoneDesc::resolve).collect()))
            }
            Self::Stamp(name, zone) => (name, Action::Stamp(zone.resolve())),
            Self::GenerateMips(name) => (name, Action::GenerateMips),
            Self::Scroll(name, by) => (name, Action::Scroll(by.padded(0).into())),
            Self::CopyAll(from, to) => {
                let action = Action::CopyAll(scope.at(0).entity(from));
                return Some(Cue { frame, texture: scope.at(1).index(to)?, action });
            }
            Self::Copy { from, to, size } => {
                let action = Action::Copy(resolve_copy(from, to, *size, scope));
                return Some(Cue {
                    frame,
                    texture: scope.at("to").at("texture").index(&to.texture)?,
                    action,
                });
            }
        };
        let takes_group = matches!(self, Self::Initialize(_) | Self::Update(..) | Self::Scroll(..));
        let texture = if takes_group { scope.at(0).any_index(name) } else { scope.at(0).index(name) }?;
        if let Some(field) = textures.get(texture).and_then(|blueprint| missing_field(&action, blueprint)) {
            scope.blame(
                Some(name),
                format_args!("texture \"{}\" needs {field} for this command; give it one", clip(name)),
            );
        }
        Some(Cue { frame, texture, action })
    }

    fn describe(cue: &Cue, textures: &[Blueprint], naming: &Naming) -> Result<Self, Error> {
        let name = naming.texture(placeholder(cue.texture))?;
        let zone = |zone| ZoneDesc::describe(zone, zone::whole_size(&textures[cue.texture]));
        Ok(match &cue.action {
            Action::Initialize => Self::Initialize(name),
            Action::Update(count) => Self::Update(name, *count),
            Action::SetParam(param, value) => Self::SetParam(name, param.clone(), value.clone()),
            Action::SetInitParam(param, value) => Self::SetInitParam(name, param.clone(), value.clone()),
            Action::SetInput(binding, input) => {
                Self::SetInput(name, binding.clone(), InputDesc::describe(input, naming)?)
            }
            Action::SetZones(zones) => Self::SetZones(name, zones.iter().map(zone).collect()),
            Action::Stamp(stamp) => Self::Stamp(name, zone(stamp)),
            Action::GenerateMips => Self::GenerateMips(name),
            Action::CopyAll(source) => Self::CopyAll(naming.texture(*source)?, name),
            Action::Scroll(by) => Self::Scroll(name, by.to_array().into()),
            Action::Copy(TextureCopy { source, region, to_origin, to_layer, to_mip }) => Self::Copy {
                from: CopyEnd::describe(naming.texture(*source)?, region.layer, region.mip, region.origin),
                to: CopyEnd::describe(name, *to_layer, *to_mip, *to_origin),
                size: region.size.map(|size| Vector::join(size.into(), region.layers.filter(|&n| n != 1))),
            },
        })
    }
}

/// What the texture would need for this action, and has not.
fn missing_field(action: &Action, texture: &Blueprint) -> Option<&'static str> {
    match action {
        Action::SetParam(..) | Action::SetInput(..) | Action::Stamp(_) => {
            texture.material.is_none().then_some("a `material`")
        }
        Action::SetInitParam(..) => texture.initialization.material.is_none().then_some("an `init.material`"),
        _ => None,
    }
}

fn resolve_copy<'a>(
    from: &'a CopyEnd,
    to: &CopyEnd,
    size: Option<Vector<u32, 2, 3>>,
    scope: &Scope<'a, '_>,
) -> TextureCopy {
    let (size, layers) = size.map(Vector::split).unzip();
    let (size, layers) = (size.map(UVec2::from), layers.flatten().or(Some(1)));
    TextureCopy {
        source: scope.at("from").at("texture").entity(&from.texture),
        region: Region { origin: from.origin(), size, layer: from.layer, layers, mip: from.mip },
        to_origin: to.origin(),
        to_layer: to.layer,
        to_mip: to.mip,
    }
}

/// The cues in the order in which they play.
pub(super) fn resolve<'a>(
    timeline: &'a Map<u64, Vec<Command>>,
    textures: &[Blueprint],
    scope: &Scope<'a, '_>,
) -> Vec<Cue> {
    let mut cues = Vec::new();
    for (&frame, commands) in timeline.iter() {
        for (command, index) in commands.iter().zip(0_u64..) {
            cues.extend(command.resolve(frame, textures, &scope.at(frame).at(index)));
        }
    }
    cues.sort_by_key(|cue| cue.frame);
    cues
}

pub(super) fn describe(
    cues: &[Cue],
    textures: &[Blueprint],
    naming: &Naming,
) -> Result<Map<u64, Vec<Command>>, Error> {
    let mut timeline = Map::<u64, Vec<Command>>::default();
    for cue in cues {
        timeline.entry(cue.frame).or_default().push(Command::describe(cue, textures, naming)?);
    }
    Ok(timeline)
}
