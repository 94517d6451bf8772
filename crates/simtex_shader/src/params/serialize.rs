//! serde for [`Value`]: as a scene writes it in text formats, and tagged in binary ones.

use std::collections::HashSet;
use std::fmt;

use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Value;

/// A binary format cannot tell what comes next without a tag.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Value")]
enum Tagged {
    Number(f64),
    List(Vec<Value>),
    Struct(Vec<(String, Value)>),
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            _ if !serializer.is_human_readable() => Tagged::serialize(self, serializer),
            Self::Number(number) if f64::from(*number as i32).to_bits() == number.to_bits() => {
                serializer.serialize_i32(*number as i32)
            }
            Self::Number(number) => serializer.serialize_f64(*number),
            Self::List(items) => items.serialize(serializer),
            Self::Struct(members) => {
                serializer.collect_map(members.iter().map(|(name, value)| (name, value)))
            }
        }
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if !deserializer.is_human_readable() {
            return Tagged::deserialize(deserializer);
        }
        let WithNames::Value(Plain(mut value)) = WithNames::deserialize(deserializer)?;
        value.decode_colors().map_err(D::Error::custom)?;
        Ok(value)
    }
}

/// `ron` hides the name before a bracket from a visitor. Through an untagged enum, `Srgb(1, 1, 1)` arrives
/// as `{"Srgb": [1, 1, 1]}`, which is also how JSON would write it.
#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a number, a boolean, a list, or a struct whose members differ")]
enum WithNames {
    Value(Plain),
}

/// A colour may be brighter than white. Past this, over 600 times as bright, its author has written bytes.
const MAX_SRGB_CHANNEL: f64 = 16.0;

impl Value {
    fn decode_colors(&mut self) -> Result<(), String> {
        match self {
            Self::Number(_) => Ok(()),
            Self::List(items) => items.iter_mut().try_for_each(Self::decode_colors),
            Self::Struct(members) => match &members[..] {
                [(name, channels)] if name == "Srgb" || name == "Srgba" => {
                    let usage = if name == "Srgb" { "Srgb(r, g, b)" } else { "Srgba(r, g, b, a)" };
                    let unfit =
                        || format!("expected `{usage}` with numbers from 0 to 1; divide bytes by 255");
                    *self = channels.as_channels().map(Self::from_srgb_channels).ok_or_else(unfit)?;
                    Ok(())
                }
                _ => members.iter_mut().try_for_each(|(_, member)| member.decode_colors()),
            },
        }
    }

    fn as_channels(&self) -> Option<Vec<f64>> {
        let channel = |item: &Self| match *item {
            Self::Number(number @ ..=MAX_SRGB_CHANNEL) => Some(number),
            _ => None,
        };
        match self {
            Self::List(items) if matches!(items.len(), 3 | 4) => items.iter().map(channel).collect(),
            _ => None,
        }
    }
}

/// A value whose colours are not decoded yet.
struct Plain(Value);

impl<'de> Deserialize<'de> for Plain {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(PlainVisitor).map(Self)
    }
}

struct PlainVisitor;

impl<'de> Visitor<'de> for PlainVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a param's value")
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(Value::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value, E> {
        Ok(Value::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value, E> {
        Ok(Value::Number(number))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(Plain(item)) = access.next_element()? {
            items.push(item);
        }
        Ok(Value::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Value, A::Error> {
        let (mut members, mut names) = (Vec::new(), HashSet::new());
        while let Some((name, Plain(member))) = access.next_entry::<String, _>()? {
            if !names.insert(name.clone()) {
                return Err(A::Error::custom(format_args!("`{name}` is given twice")));
            }
            members.push((name, member));
        }
        Ok(Value::Struct(members))
    }
}
