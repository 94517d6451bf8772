//! The records that `simtex.d.ts` declares.

use serde::Serialize;
use simtex::schema::ParamKind;
use simtex::{TextureSize, Value, inspect};
use simtex_live::{Brush, Channel, DeclaredParam, Knob, Role, Session, Setting, Texture, filled};

#[derive(Serialize)]
pub struct TextureInfo {
    name: String,
    kind: &'static str,
    size: [u32; 3],
    format: String,
    mips: u32,
    channels: Vec<&'static str>,
    passes: Vec<String>,
    brush: Option<BrushInfo>,
}

#[derive(Serialize)]
struct BrushInfo {
    texture: String,
    pass: String,
}

impl TextureInfo {
    pub fn of(session: &Session, texture: &Texture) -> Self {
        let (size, format) = (texture.settings.size, texture.settings.format);
        Self {
            name: texture.name.clone(),
            kind: match size {
                TextureSize::Cube(_) => "Cube",
                TextureSize::D3(..) => "D3",
                TextureSize::Array(..) => "Array",
                _ => "D2",
            },
            size: size.extent().into(),
            format: format!("{format:?}"),
            mips: texture.settings.mip_count(),
            channels: Channel::all(format).into_iter().map(|channel| channel.label(format)).collect(),
            passes: inspect::passes(session.world(), texture.entity),
            brush: Brush::guess(session, texture)
                .map(|Brush { texture, pass, .. }| BrushInfo { texture, pass }),
        }
    }
}

#[derive(Serialize)]
pub struct BufferInfo {
    name: String,
    count: u32,
}

impl BufferInfo {
    /// Nothing for a texture.
    pub fn of(buffer: &Texture) -> Option<Self> {
        Some(Self { name: buffer.name.clone(), count: buffer.count()? })
    }
}

#[derive(Serialize)]
pub struct ParamInfo {
    texture: String,
    name: String,
    init: bool,
    integer: bool,
    value: Value,
    original: Value,
}

impl ParamInfo {
    pub fn all(session: &Session, texture: &Texture, role: Role) -> Vec<Self> {
        let describe = |param: &inspect::ParamInfo| {
            let knob = Knob::Param(role, param.name.clone());
            let value = |setting| match setting {
                Some(Setting::Value(value)) => filled(value, &param.zero),
                _ => param.zero.clone(),
            };
            Self {
                texture: texture.name.clone(),
                name: param.name.clone(),
                init: role == Role::Init,
                integer: param.is_integer,
                value: value(knob.get(session.world(), texture.entity)),
                original: value(session.tuning.original(session.world(), texture, &knob)),
            }
        };
        session.reflection.params(texture, role).iter().map(describe).collect()
    }
}

#[derive(Serialize)]
pub struct DeclaredInfo {
    name: String,
    kind: ParamKind,
    doc: String,
    range: Option<Vec<f64>>,
    choices: Vec<Choice>,
    value: Value,
    original: Value,
    tuned: bool,
}

#[derive(Serialize)]
struct Choice {
    name: String,
    value: i32,
}

impl From<DeclaredParam> for DeclaredInfo {
    fn from(DeclaredParam { name, desc, value, original, is_tuned }: DeclaredParam) -> Self {
        Self {
            name,
            kind: desc.kind,
            doc: desc.doc,
            // JSON has no infinity.
            range: desc.range.map(|ends| ends.to_vec()).filter(|ends| ends.iter().all(|end| end.is_finite())),
            choices: desc.choices.into_iter().map(|(name, value)| Choice { name, value }).collect(),
            value,
            original,
            tuned: is_tuned,
        }
    }
}
