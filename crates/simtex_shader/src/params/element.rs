//! What a buffer is an array of.

use std::fmt;

use super::glsl;
use super::types::{Param, ParamType, column_stride};
use super::value::Value;
use super::writer::{Mismatch, Writer, element_count};
use crate::{BufferLayout, Scalar};

/// Comparing two elements lists all their numbers.
const MAX_STRIDE: u32 = 64 << 10;

/// The element of a buffer, as one binding declares it. An atomic counts as its integer.
#[derive(Clone, Debug, PartialEq)]
pub struct Element {
    /// Its type.
    pub ty: ParamType,
    /// The bytes from one to the next.
    pub stride: u32,
    /// How many the binding needs: the length of a fixed array, and otherwise 1.
    pub least_count: u32,
}

/// One of the 32-bit numbers in an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Word {
    /// In bytes.
    pub offset: u32,
    /// Its type.
    pub scalar: Scalar,
}

/// A scalar, a vector, a matrix or an array of those, within an element.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member {
    /// Such as `place` or `arms[1].angle`. It is empty for an element that has no struct.
    pub name: String,
    /// The type of its numbers.
    pub scalar: Scalar,
    /// Its lengths, from the outermost on.
    pub shape: Vec<u32>,
    /// Of each of its numbers, in bytes.
    pub offsets: Vec<u32>,
}

/// Its size, and each member with its offset.
impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 16;
        let members = self.members();
        write!(f, "{} bytes", self.stride)?;
        for Member { name, scalar, shape, offsets } in members.iter().take(SHOWN) {
            let lengths: String = shape.iter().map(|length| format!("{length} x ")).collect();
            match name.as_str() {
                "" => write!(f, ", {lengths}{}", scalar.wgsl())?,
                name => write!(f, ", `{name}` {lengths}{} at {}", scalar.wgsl(), offsets[0])?,
            }
        }
        f.write_str(if members.len() > SHOWN { ", and more" } else { "" })
    }
}

/// A `u32`.
impl Default for Element {
    fn default() -> Self {
        Self { ty: ParamType::Scalar(Scalar::Uint), stride: 4, least_count: 1 }
    }
}

impl Element {
    /// A binding that is no array is one element. An error is the rest of a sentence about the binding.
    pub(crate) fn of(layout: &BufferLayout) -> Result<Self, String> {
        let element = match layout.params() {
            [Param { ty: ParamType::Array { element, length, stride }, .. }] => {
                Self { ty: (**element).clone(), stride: *stride, least_count: length.unwrap_or(1) }
            }
            [.., Param { ty: ParamType::Array { length: None, .. }, name, .. }] => {
                return Err(format!(
                    "has members before its array `{name}`, but a buffer is only an array; give them a buffer of their own"
                ));
            }
            [only] => Self { ty: only.ty.clone(), stride: layout.size(), least_count: 1 },
            members => Self { ty: ParamType::Struct(members.into()), stride: layout.size(), least_count: 1 },
        };
        if element.stride > MAX_STRIDE {
            return Err(format!(
                "has elements of {} bytes, and the limit is {MAX_STRIDE}; make it an array of smaller ones",
                element.stride
            ));
        }
        Ok(element)
    }

    /// Its numbers, in the order of their offsets.
    pub fn words(&self) -> Vec<Word> {
        let mut words = Vec::new();
        add_words(&self.ty, 0, &mut words);
        words
    }

    /// Its parts that are no structs, in order.
    pub fn members(&self) -> Vec<Member> {
        let mut members = Vec::new();
        add_members(&self.ty, String::new(), 0, &mut members);
        members
    }

    /// Whether a host's type of so many bytes can stand for it.
    pub fn check_size(&self, bytes: usize) -> Result<(), String> {
        (bytes == self.stride as usize).then_some(()).ok_or_else(|| {
            format!("the type has {bytes} bytes, and an element of the buffer {self}; give it those members and their padding")
        })
    }

    /// Whether a buffer of `held` can be bound as this: each number of this one is such a number there.
    pub fn fits(&self, held: &Self) -> bool {
        self.stride == held.stride
            && (self.ty == held.ty || {
                let mut theirs = held.words().into_iter();
                self.words().into_iter().all(|word| theirs.any(|other| other == word))
            })
    }

    /// GLSL has no `@align` or `@size`.
    pub(crate) fn survives_glsl(&self) -> bool {
        let ty = ParamType::Array { element: Box::new(self.ty.clone()), length: None, stride: self.stride };
        let written = [Param::new(String::new(), ty, String::new(), 0)];
        let mut laid_out = written.clone();
        glsl::lay_out(&mut laid_out, 4);
        laid_out == written
    }

    /// The bytes of these elements, which are written as a param's are. An error starts with the index that is wrong.
    pub fn pack(&self, values: &[Value], most: u32) -> Result<Vec<u8>, String> {
        let count = element_count(&self.ty, values);
        if count > most as usize {
            return Err(format!(
                " has {count} elements, and the buffer {most}; give fewer, or raise `count`"
            ));
        }
        let mut bytes = vec![0; count * self.stride as usize];
        let array =
            ParamType::Array { element: Box::new(self.ty.clone()), length: None, stride: self.stride };
        let written =
            Writer { bytes: &mut bytes, least_alignment: 4 }.write(0, &array, &Value::List(values.into()));
        written.map(|()| bytes).map_err(|Mismatch { path, problem }| format!("{path} {problem}"))
    }

    /// The value of the element that `bytes` start with.
    pub fn unpack(&self, bytes: &[u8]) -> Value {
        let number = |Word { offset, scalar }| {
            let word =
                bytes.get(offset as usize..).and_then(<[u8]>::first_chunk).copied().unwrap_or_default();
            match scalar {
                Scalar::Float => f32::from_le_bytes(word).into(),
                Scalar::Uint => u32::from_le_bytes(word).into(),
                Scalar::Sint => i32::from_le_bytes(word).into(),
            }
        };
        let mut value = self.ty.zero();
        fill_numbers(&mut value, &mut self.words().into_iter().map(number));
        value
    }
}

fn add_words(ty: &ParamType, offset: u32, words: &mut Vec<Word>) {
    let mut add_row = |start: u32, scalar, count| {
        words.extend((0..count).map(|index| Word { offset: start + 4 * index, scalar }));
    };
    match *ty {
        ParamType::Scalar(scalar) => add_row(offset, scalar, 1),
        ParamType::Vector { scalar, size } => add_row(offset, scalar, size),
        ParamType::Matrix { columns, rows } => {
            (0..columns)
                .for_each(|column| add_row(offset + column * column_stride(rows, 4), Scalar::Float, rows));
        }
        ParamType::Array { ref element, length, stride } => {
            (0..length.unwrap_or(1)).for_each(|index| add_words(element, offset + index * stride, words));
        }
        ParamType::Struct(ref members) => {
            members.iter().for_each(|member| add_words(&member.ty, offset + member.offset, words));
        }
    }
}

fn add_members(ty: &ParamType, name: String, offset: u32, members: &mut Vec<Member>) {
    if let Some((scalar, shape)) = shape_of(ty) {
        let mut words = Vec::new();
        add_words(ty, offset, &mut words);
        return members.push(Member {
            name,
            scalar,
            shape,
            offsets: words.iter().map(|word| word.offset).collect(),
        });
    }
    match *ty {
        ParamType::Array { ref element, length, stride } => (0..length.unwrap_or(1)).for_each(|index| {
            add_members(element, format!("{name}[{index}]"), offset + index * stride, members)
        }),
        ParamType::Struct(ref parts) => parts.iter().for_each(|part| {
            let dot = if name.is_empty() { "" } else { "." };
            add_members(&part.ty, format!("{name}{dot}{}", part.name), offset + part.offset, members);
        }),
        _ => {}
    }
}

/// For a type without structs.
fn shape_of(ty: &ParamType) -> Option<(Scalar, Vec<u32>)> {
    match *ty {
        ParamType::Scalar(scalar) => Some((scalar, Vec::new())),
        ParamType::Vector { scalar, size } => Some((scalar, vec![size])),
        ParamType::Matrix { columns, rows } => Some((Scalar::Float, vec![columns, rows])),
        ParamType::Array { ref element, length, .. } => {
            shape_of(element).map(|(scalar, inner)| (scalar, [vec![length.unwrap_or(1)], inner].concat()))
        }
        ParamType::Struct(_) => None,
    }
}

fn fill_numbers(value: &mut Value, numbers: &mut impl Iterator<Item = f64>) {
    match value {
        Value::Number(number) => *number = numbers.next().unwrap_or_default(),
        Value::List(items) => items.iter_mut().for_each(|item| fill_numbers(item, numbers)),
        Value::Struct(members) => members.iter_mut().for_each(|(_, member)| fill_numbers(member, numbers)),
    }
}
