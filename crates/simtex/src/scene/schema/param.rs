//! The params that a scene declares.

use std::collections::BTreeMap;

use serde::de::IntoDeserializer;
use serde::{Deserialize, Serialize};
use simtex_shader::Value;

use super::field::{Field, record};
use super::{Map, Vector, is_default};

/// One of a scene's [`params`](super::SceneFile::params).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "WrittenParam", into = "WrittenParam")]
#[non_exhaustive]
pub struct ParamDesc {
    /// What its values are. A file may leave it to follow from `default`.
    pub kind: ParamKind,
    /// Its value until it is given another.
    pub default: Value,
    /// The least and the greatest number that make sense. One outside is used, with a warning.
    pub range: Option<Vector<f64, 2, 2>>,
    /// What it does, for the people who turn it.
    pub doc: String,
    /// Names for the values of an `Int`.
    pub choices: Map<String, i32>,
}

record!(ParamDesc { kind, default, range, doc, choices });

/// What the values of a declared param are, and so how a tool shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ParamKind {
    /// A number.
    Float,
    /// A whole number. A fraction is rounded down.
    Int,
    /// 0 or 1.
    Bool,
    /// As many numbers as the default has.
    Vector,
    /// Linear red, green and blue, and perhaps alpha.
    Color,
    /// u, v, whether the button is down, and whether it went down in this frame.
    Pointer,
}

impl Field for ParamKind {}

impl ParamDesc {
    /// A param without a range, a doc or choices.
    pub fn new(kind: ParamKind, default: impl Into<Value>) -> Self {
        Self { kind, default: default.into(), range: None, doc: String::new(), choices: Map::default() }
    }

    /// How many components its values have, unless they are lone numbers.
    pub(crate) fn components(&self) -> Option<usize> {
        match (self.kind, &self.default) {
            (ParamKind::Float | ParamKind::Int | ParamKind::Bool, _) => None,
            (ParamKind::Vector, Value::List(items)) => Some(items.len()),
            (ParamKind::Vector | ParamKind::Color | ParamKind::Pointer, _) => Some(4),
        }
    }

    /// The value as its kind holds it, or the end of a sentence that says why it cannot.
    pub(crate) fn fit(&self, value: &Value) -> Result<Value, String> {
        let is_finite = |item: &Value| matches!(item, Value::Number(number) if number.is_finite());
        let count = match value {
            Value::List(items) if items.iter().all(is_finite) => Some(items.len()),
            _ => None,
        };
        let wanted = match (self.kind, value, count) {
            (ParamKind::Float, _, _) if is_finite(value) => return Ok(value.clone()),
            (ParamKind::Int, Value::Number(number), _) if is_finite(value) => {
                return Ok(number.floor().into());
            }
            (ParamKind::Bool, &Value::Number(number), _) if is_finite(value) => {
                return Ok((number != 0.0).into());
            }
            (ParamKind::Color, _, Some(3 | 4)) => return Ok(value.clone()),
            (ParamKind::Vector | ParamKind::Pointer, _, Some(_)) if count == self.components() => {
                return Ok(value.clone());
            }
            (ParamKind::Float | ParamKind::Int, ..) => "a finite number".to_owned(),
            (ParamKind::Bool, ..) => "`true` or `false`".to_owned(),
            (ParamKind::Color, ..) => "a colour of 3 or 4 numbers".to_owned(),
            (ParamKind::Vector | ParamKind::Pointer, ..) => {
                format!("a list of {} numbers", self.components().unwrap_or_default())
            }
        };
        Err(format!("must be {wanted}, not {}", crate::scene::syntax::clip(&value.to_string())))
    }

    /// What a value lies outside of, if it does, as the end of a sentence.
    pub(crate) fn bounds_broken_by(&self, value: &Value) -> Option<String> {
        let numbers = if let Value::List(items) = value { items } else { std::slice::from_ref(value) };
        if let Some(&[least, most]) = self.range.as_deref()
            && numbers.iter().any(|item| matches!(item, Value::Number(n) if !(least..=most).contains(n)))
        {
            return Some(format!("outside its range of {} to {}", Value::from(least), Value::from(most)));
        }
        let is_listed = self.choices.is_empty() || self.choices.values().any(|&n| *value == n.into());
        (!is_listed).then(|| "which is none of its choices".to_owned())
    }

    /// What is wrong with the declaration, and in which field.
    pub(super) fn fault(&self) -> Option<(&'static str, String)> {
        match self.range.as_deref() {
            Some(&[least, most]) if least.is_nan() || most.is_nan() || least > most => {
                Some(("range", "expected the least number and then the greatest".to_owned()))
            }
            _ if !self.choices.is_empty() && self.kind != ParamKind::Int => {
                Some(("choices", "only an `Int` has choices; write `kind: Int`".to_owned()))
            }
            _ => None,
        }
    }
}

/// A param as a file writes it, where its kind or its default may be missing.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct WrittenParam {
    #[serde(skip_serializing_if = "is_default")]
    kind: Option<ParamKind>,
    default: Option<WrittenDefault>,
    #[serde(skip_serializing_if = "is_default")]
    range: Option<Vector<f64, 2, 2>>,
    #[serde(skip_serializing_if = "is_default")]
    doc: String,
    #[serde(skip_serializing_if = "is_default")]
    choices: Map<String, i32>,
}

/// A [`Value`] would forget that it was written as a boolean or as a colour.
#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a number, `true`, `false`, a list of numbers or a colour")]
enum WrittenDefault {
    Bool(bool),
    Number(f64),
    List(Vec<f64>),
    /// `Srgb(..)` arrives as a map from that name to its channels.
    Color(BTreeMap<String, Vec<f64>>),
    #[serde(skip_deserializing)]
    Value(Value),
}

impl TryFrom<WrittenParam> for ParamDesc {
    type Error = String;

    fn try_from(written: WrittenParam) -> Result<Self, String> {
        let WrittenParam { kind, default, range, doc, choices } = written;
        let number = if choices.is_empty() { ParamKind::Float } else { ParamKind::Int };
        let (implied, default) = match (default, kind) {
            (Some(WrittenDefault::Bool(is_on)), _) => (ParamKind::Bool, is_on.into()),
            (Some(WrittenDefault::Number(value)), _) => (number, value.into()),
            (Some(WrittenDefault::List(numbers)), _) => (ParamKind::Vector, numbers.into()),
            (Some(WrittenDefault::Color(named)), _) => {
                let color: Result<_, serde::de::value::Error> = Value::deserialize(named.into_deserializer());
                (ParamKind::Color, color.map_err(|error| error.to_string())?)
            }
            (Some(WrittenDefault::Value(value)), _) => (number, value),
            (None, Some(kind @ (ParamKind::Float | ParamKind::Int | ParamKind::Bool))) => (kind, 0.into()),
            (None, Some(ParamKind::Pointer)) => (ParamKind::Pointer, [0; 4].into()),
            (None, _) => return Err("the field `default` is missing; add it".to_owned()),
        };
        Ok(Self { kind: kind.unwrap_or(implied), default, range, doc, choices })
    }
}

impl From<ParamDesc> for WrittenParam {
    fn from(ParamDesc { kind, default, range, doc, choices }: ParamDesc) -> Self {
        let (default, is_implied) = match (kind, default) {
            (ParamKind::Bool, Value::Number(number)) => (WrittenDefault::Bool(number != 0.0), true),
            (ParamKind::Vector, list @ Value::List(_)) => (WrittenDefault::Value(list), true),
            (_, value) => (WrittenDefault::Value(value), kind == ParamKind::Float),
        };
        Self { kind: (!is_implied).then_some(kind), default: Some(default), range, doc, choices }
    }
}
