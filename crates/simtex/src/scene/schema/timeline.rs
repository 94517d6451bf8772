//! The timeline's commands.

use glam::{UVec2, Vec2};
use serde::{Deserialize, Serialize};
use simtex_shader::Value;

use super::field::{record, variants};
use super::naming::Naming;
use super::scope::Scope;
use super::{InputDesc, Map, Vector, ZoneDesc, is_default, zone};
use crate::scene::blueprint::{Action, Blueprint, Cue};
use crate::scene::names::placeholder;
use crate::scene::syntax::clip;

use crate::settings::{Region, TextureCopy};

/// What a script would ask for before a frame. The first string names the texture, or for
/// `Initialize`, `Update` and `Scroll` a group.
///
/// On an effect, `SetParam` and `SetInput` set what it declares, `Initialize` takes all its textures, and `Stamp` goes
/// to its brush. For any other command its name stands for its output.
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
    /// Gives one of the scene's [declared params](super::SceneFile::params) this value.
    Set(String, Value),
}

variants!(Command as "commands in one frame" {
    Initialize(texture: String = &Shape::TextureName),
    Update(texture: String = &Shape::TextureName, count: u32),
    SetParam(texture: String = &Shape::TextureName, param: String, value: Value),
    SetInitParam(texture: String = &Shape::TextureName, param: String, value: Value),
    SetInput(texture: String = &Shape::TextureName, name: String, input: InputDesc),
    SetZones(texture: String = &Shape::TextureName, zones: Vec<ZoneDesc>),
    Stamp(texture: String = &Shape::TextureName, zone: ZoneDesc),
    GenerateMips(texture: String = &Shape::TextureName),
    CopyAll(from: String = &Shape::TextureName, to: String),
    Scroll(texture: String = &Shape::TextureName, by: Vector<i32, 2, 2>),
    Set(param: String, value: Value);
    Copy { from: CopyEnd, to: CopyEnd, size: Option<Vector<u32, 2, 3>> },
});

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

record!(CopyEnd { texture, layer, mip, origin });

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
    /// The name of the texture, group or effect that it is for.
    pub(in crate::scene) fn target(&self) -> Option<&str> {
        match self {
            Self::Initialize(name)
            | Self::Update(name, _)
            | Self::SetParam(name, ..)
            | Self::SetInitParam(name, ..)
            | Self::SetInput(name, ..)
            | Self::SetZones(name, _)
            | Self::Stamp(name, _)
            | Self::GenerateMips(name)
            | Self::Scroll(name, _)
            | Self::CopyAll(_, name) => Some(name),
            Self::Copy { to, .. } => Some(&to.texture),
            Self::Set(..) => None,
        }
    }

    /// The index of its target's name, if it has one that is found, and what it asks for.
    pub(in crate::scene) fn resolve<'a>(&'a self, scope: &Scope<'a, '_>) -> (Option<usize>, Action) {
        let action = match self {
            Self::Initialize(_) => Action::Initialize,
            Self::Update(_, count) => Action::Update(*count),
            Self::SetParam(_, param, value) | Self::Set(param, value) => {
                Action::SetParam(param.clone(), value.clone())
            }
            Self::SetInitParam(_, param, value) => Action::SetInitParam(param.clone(), value.clone()),
            Self::SetInput(_, binding, input) => {
                Action::SetInput(binding.clone(), input.resolve(&scope.at(2)))
            }
            Self::SetZones(_, zones) => Action::SetZones(zones.iter().map(ZoneDesc::resolve).collect()),
            Self::Stamp(_, zone) => Action::Stamp(zone.resolve()),
            Self::GenerateMips(_) => Action::GenerateMips,
            Self::Scroll(_, by) => Action::Scroll(by.padded(0).into()),
            Self::CopyAll(from, _) => Action::CopyAll(scope.at(0).entity(from)),
            Self::Copy { from, to, size } => Action::Copy(resolve_copy(from, to, *size, scope)),
        };
        let target = self.target().and_then(|name| match self {
            Self::Initialize(_) | Self::Update(..) | Self::Scroll(..) => scope.at(0).any_index(name),
            Self::CopyAll(..) => scope.at(1).index(name),
            Self::Copy { .. } => scope.at("to").at("texture").index(name),
            _ => scope.at(0).index(name),
        });
        (target, action)
    }

    fn describe(cue: &Cue, textures: &[Blueprint], naming: &Naming) -> Self {
        let name = cue.target.map(|target| naming.name(placeholder(target))).unwrap_or_default();
        let whole = cue.target.and_then(|target| textures.get(target)).map_or(Vec2::ONE, zone::whole_size);
        let zone = |zone| ZoneDesc::describe(zone, whole);
        match &cue.action {
            Action::Initialize => Self::Initialize(name),
            Action::Update(count) => Self::Update(name, *count),
            Action::SetParam(param, value) if cue.target.is_none() => Self::Set(param.clone(), value.clone()),
            Action::SetParam(param, value) => Self::SetParam(name, param.clone(), value.clone()),
            Action::SetInitParam(param, value) => Self::SetInitParam(name, param.clone(), value.clone()),
            Action::SetInput(binding, input) => {
                Self::SetInput(name, binding.clone(), InputDesc::describe(input, naming))
            }
            Action::SetZones(zones) => Self::SetZones(name, zones.iter().map(zone).collect()),
            Action::Stamp(stamp) => Self::Stamp(name, zone(stamp)),
            Action::GenerateMips => Self::GenerateMips(name),
            Action::CopyAll(source) => Self::CopyAll(naming.name(*source), name),
            Action::Scroll(by) => Self::Scroll(name, by.to_array().into()),
            Action::Copy(TextureCopy { source, region, to_origin, to_layer, to_mip }) => Self::Copy {
                from: CopyEnd::describe(naming.name(*source), region.layer, region.mip, region.origin),
                to: CopyEnd::describe(name, *to_layer, *to_mip, *to_origin),
                size: region.size.map(|size| Vector::join(size.into(), region.layers.filter(|&n| n != 1))),
            },
        }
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
pub(in crate::scene) fn resolve<'a>(
    timeline: &'a Map<u64, Vec<Command>>,
    textures: &[Blueprint],
    scope: &Scope<'a, '_>,
) -> Vec<Cue> {
    let mut cues = Vec::new();
    for (&frame, commands) in timeline.iter() {
        let scope = scope.at(frame);
        for (position, command) in commands.iter().enumerate() {
            let scope = scope.at(position as u64);
            let (target, action) = command.resolve(&scope);
            if let Some(field) = target.and_then(|target| action.missing_field(textures.get(target)?)) {
                let name = command.target().unwrap_or_default();
                let message =
                    format_args!("texture \"{}\" needs {field} for this command; give it one", clip(name));
                scope.blame(Some(name), message);
            }
            cues.push(Cue { frame, position, target, action });
        }
    }
    cues.sort_by_key(|cue| cue.frame);
    cues
}

pub(in crate::scene) fn describe(
    cues: &[Cue],
    textures: &[Blueprint],
    naming: &Naming,
) -> Map<u64, Vec<Command>> {
    let mut timeline = Map::<u64, Vec<Command>>::default();
    for cue in cues {
        timeline.entry(cue.frame).or_default().push(Command::describe(cue, textures, naming));
    }
    timeline
}
