//! serde for the settings that a scene file writes just as they are.

use glam::UVec3;
use serde::de::{Error, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Channels, Face, Faces, Threads};

/// Implements `Serialize`, leaving out of text the fields that have their default.
///
/// serde's `skip_serializing_if` would leave them out of binary formats too, which go by position. For those,
/// list the fields in the struct's order.
macro_rules! serialize_without_defaults {
    ($name:ident { $($field:ident),+ $(,)? }) => {
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                use serde::ser::SerializeStruct;
                let Self { $($field),+ } = self;
                let (default, is_binary) = (Self::default(), !serializer.is_human_readable());
                let count = 0 $(+ usize::from(is_binary || *$field != default.$field))+;
                let mut fields = serializer.serialize_struct(stringify!($name), count)?;
                $(if is_binary || *$field != default.$field {
                    fields.serialize_field(stringify!($field), $field)?;
                })+
                fields.end()
            }
        }
    };
}

pub(super) use serialize_without_defaults;

/// Implements serde for a component that a saved world has, but whose contents belong to the run. It is
/// written as `()`, and read as its default.
macro_rules! serialize_as_default {
    ($name:ident) => {
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_unit()
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <()>::deserialize(deserializer).map(|()| Self::default())
            }
        }
    };
}

pub(crate) use serialize_as_default;

const LETTERS: [(char, Channels); 4] =
    [('r', Channels::R), ('g', Channels::G), ('b', Channels::B), ('a', Channels::A)];

impl Serialize for Channels {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let held = LETTERS.iter().filter(|(_, channel)| self.0 & channel.0 != 0);
        serializer.serialize_str(&held.map(|(letter, _)| letter).collect::<String>())
    }
}

impl<'de> Deserialize<'de> for Channels {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let channels = text.chars().try_fold(Self::NONE, |channels, given| {
            let (_, channel) = LETTERS.iter().find(|(letter, _)| letter.eq_ignore_ascii_case(&given))?;
            Some(channels | *channel)
        });
        channels
            .ok_or_else(|| D::Error::invalid_value(Unexpected::Str(&text), &"some of the letters \"rgba\""))
    }
}

impl Serialize for Faces {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Face::ALL.into_iter().filter(|&face| self.contains(face)).collect::<Vec<_>>().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Faces {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Vec::<Face>::deserialize(deserializer).map(Self::from_iter)
    }
}

impl Serialize for Threads {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.to_array().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Threads {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_any(ThreadsVisitor)
        } else {
            deserializer.deserialize_tuple(3, ThreadsVisitor)
        }
    }
}

struct ThreadsVisitor;

impl<'de> Visitor<'de> for ThreadsVisitor {
    type Value = Threads;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a whole number, or up to 3 of them as in `(8, 8)`")
    }

    fn visit_u64<E: Error>(self, count: u64) -> Result<Threads, E> {
        u32::try_from(count)
            .map(Threads::from)
            .map_err(|_| E::invalid_value(Unexpected::Unsigned(count), &self))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Threads, A::Error> {
        let (mut counts, mut length) = (UVec3::ONE, 0);
        while let Some(count) = items.next_element()? {
            *counts.as_mut().get_mut(length).ok_or_else(|| A::Error::invalid_length(length + 1, &self))? =
                count;
            length += 1;
        }
        if length == 0 { Err(A::Error::invalid_length(0, &self)) } else { Ok(Threads(counts)) }
    }
}
