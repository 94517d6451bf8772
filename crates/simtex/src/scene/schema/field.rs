//! What each type of the schema says about itself: how it may be spelt, and how a formula's result is put into it.
//!
//! [`record!`] and [`variants!`] implement that for structs and enums. They name every field, and take its
//! [`Shape`] from its type, so the compiler finds a field that is forgotten or has changed.

use std::hash::Hash;
use std::str::FromStr;

use simtex_shader::Value;
use wgpu::TextureFormat;

use super::{Map, Vector};
use crate::settings::{Sampler, TextureSize};

/// A type, as far as a scene's spelling depends on it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Shape {
    /// `ron` needs no help with it, as with a name or an enum without arguments.
    Plain,
    Bool,
    Float,
    /// A whole number from 0 to this one.
    Whole(u64),
    /// An `i32`.
    Signed,
    /// A backslash in it is a separator.
    Path,
    /// A command's first argument, which names the texture that the others are about.
    TextureName,
    /// A param's value. Its members' names need no quotes, and `None` is no value.
    Value,
    /// A vector of at least so many components, which may be written as `Srgb(..)`.
    Color(usize),
    /// A component of that.
    Channel,
    /// Any other vector, of at least so many components.
    Vector(usize, &'static Shape),
    /// It may have round brackets and a name. The word is what its items are called.
    List(&'static str, &'static Shape),
    Map(&'static Shape),
    /// A map by the names of textures.
    Textures(&'static Shape),
    /// A map by frames.
    Frames(&'static Shape),
    /// By its name, with its fields.
    Struct(&'static str, Fields),
    /// Each variant that has arguments, with those. The name before its bracket matters.
    Enum(&'static [(&'static str, Fields)]),
    /// One of the other shapes, for which `Like(..)` may stand.
    Like(Aspect, &'static Shape),
}

type Fields = &'static [(&'static str, &'static Shape)];

/// What `Like(..)` can take from a texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Aspect {
    Size,
    Format,
    Sampler,
}

impl Aspect {
    pub const ALL: [Self; 3] = [Self::Size, Self::Format, Self::Sampler];

    /// The field of a texture that holds it.
    pub fn field(self) -> &'static str {
        match self {
            Self::Size => "size",
            Self::Format => "format",
            Self::Sampler => "sampler",
        }
    }
}

impl Shape {
    /// Itself, and for [`Like`](Self::Like) what that stands for.
    pub fn written(&self) -> &Self {
        if let Self::Like(_, shape) = self { shape } else { self }
    }

    pub fn aspect(&self) -> Option<Aspect> {
        if let Self::Like(aspect, _) = self { Some(*aspect) } else { None }
    }

    /// The shape of one of the values in its brackets, given the name before them and the value's key or position.
    pub fn part(&self, name: Option<&str>, key: Option<&str>, position: usize) -> &'static Self {
        let by_key = |fields: Fields| fields.iter().find(|(field, _)| Some(*field) == key);
        let field = match *self.written() {
            Self::Value => return &Self::Value,
            Self::Color(_) => return &Self::Channel,
            Self::Vector(_, item) | Self::List(_, item) => return item,
            Self::Map(entry) | Self::Textures(entry) | Self::Frames(entry) => return entry,
            Self::Struct(_, fields) => by_key(fields),
            Self::Enum(variants) => (variants.iter())
                .find(|(variant, _)| Some(*variant) == name)
                .and_then(|&(_, fields)| if key.is_some() { by_key(fields) } else { fields.get(position) }),
            _ => None,
        };
        field.map_or(&Self::Plain, |&(_, shape)| shape)
    }

    /// The shape at the end of a path. What lies inside a variant depends on the value, and counts as plain.
    pub fn at(&'static self, path: &[String]) -> &'static Self {
        path.iter().fold(self, |shape, step| shape.part(None, Some(step), 0))
    }
}

/// What a formula comes to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Computed {
    Value(Value),
    Size(TextureSize),
    Format(TextureFormat),
    Sampler(Sampler),
}

impl Computed {
    fn number(&self) -> Result<f64, String> {
        match self {
            Self::Value(Value::Number(number)) => Ok(*number),
            other => Err(other.is_not("a number")),
        }
    }

    pub(super) fn is_not(&self, wanted: &str) -> String {
        match self {
            Self::Value(value) => format!("it comes to {value}, and must be {wanted}"),
            _ => format!("`Like` gives a size, a format or a sampler, and this must be {wanted}"),
        }
    }
}

/// A type of the schema. An error says why a result does not fit, and then nothing has changed.
pub(crate) trait Field: Sized {
    const SHAPE: &'static Shape = &Shape::Plain;
    /// What several of it are called, where there are too many.
    const PLURAL: &'static str = "items";

    fn from_computed(_: &Computed) -> Result<Self, String> {
        Err("no formula can stand for this; write it out".to_owned())
    }

    /// As [`set`](Self::set), within the field, entry or item `step`.
    fn set_part(&mut self, step: &str, _rest: &[String], _: &Computed) -> Result<(), String> {
        Err(no_part(step))
    }

    /// Puts a formula's result at the end of a path.
    fn set(&mut self, path: &[String], computed: &Computed) -> Result<(), String> {
        match path.split_first() {
            Some((step, rest)) => self.set_part(step, rest, computed),
            None => Self::from_computed(computed).map(|value| *self = value),
        }
    }
}

pub(super) fn no_part(step: &str) -> String {
    format!("there is no `{step}` here for a formula to stand for; give it a value first")
}

pub(super) const fn shape_of<S, T: Field>(_: fn(&S) -> &T) -> &'static Shape {
    T::SHAPE
}

/// The first of its arguments.
macro_rules! either {
    ($first:expr $(, $other:expr)?) => {
        $first
    };
}

/// The part of [`Field`] by which a type takes the result of a `Like(..)`.
macro_rules! takes_like {
    ($aspect:ident) => {
        fn from_computed(computed: &$crate::scene::schema::field::Computed) -> Result<Self, String> {
            match computed {
                $crate::scene::schema::field::Computed::$aspect(value) => Ok(*value),
                other => Err(other.is_not("written out, or be `Like(\"name\")`")),
            }
        }
    };
}

/// Implements [`Field`] for a struct. A field's shape is that of its type, unless one is given after `=`.
macro_rules! record {
    ($name:ident $(as $plural:literal)? $(like $aspect:ident)? { $($field:ident $(= $shape:expr)?),+ $(,)? }) => {
        const _: () = {
            use $crate::scene::schema::field::{self, Computed, Field, Shape};

            const WRITTEN: &Shape = &Shape::Struct(
                stringify!($name),
                &[$((stringify!($field), field::either!($($shape,)? field::shape_of(|it: &$name| &it.$field)))),+],
            );

            impl Field for $name {
                const SHAPE: &'static Shape =
                    field::either!($(&Shape::Like(field::Aspect::$aspect, WRITTEN),)? WRITTEN);
                $(const PLURAL: &'static str = $plural;)?
                $(field::takes_like!($aspect);)?

                fn set_part(&mut self, step: &str, rest: &[String], computed: &Computed) -> Result<(), String> {
                    let Self { $($field),+ } = self;
                    match step {
                        $(stringify!($field) => Field::set($field, rest, computed),)+
                        _ => Err(field::no_part(step)),
                    }
                }
            }
        };
    };
}

/// Implements [`Field`] for an enum. Variants with named fields come last, after a semicolon.
macro_rules! variants {
    ($name:ident $(as $plural:literal)? $(like $aspect:ident)? {
        $($tuple:ident($($item:ident: $ty:ty $(= $shape:expr)?),+)),+ $(,)?
        $(; $($named:ident { $($field:ident: $field_ty:ty $(= $field_shape:expr)?),+ }),+ $(,)?)?
    }) => {
        const _: () = {
            use $crate::scene::schema::field::{self, Computed, Field, Shape};

            const WRITTEN: &Shape = &Shape::Enum(&[
                $((stringify!($tuple), &[$((stringify!($item), field::either!($($shape,)? <$ty>::SHAPE))),+]),)+
                $($((
                    stringify!($named),
                    &[$((stringify!($field), field::either!($($field_shape,)? <$field_ty>::SHAPE))),+],
                ),)+)?
            ]);

            impl Field for $name {
                const SHAPE: &'static Shape =
                    field::either!($(&Shape::Like(field::Aspect::$aspect, WRITTEN),)? WRITTEN);
                $(const PLURAL: &'static str = $plural;)?
                $(field::takes_like!($aspect);)?

                fn set_part(&mut self, step: &str, rest: &[String], computed: &Computed) -> Result<(), String> {
                    let (wanted, mut positions) = (step.parse::<usize>().ok(), 0..);
                    match self {
                        $(Self::$tuple($($item),+) => {
                            $(if positions.next() == wanted {
                                return <$ty as Field>::set($item, rest, computed);
                            })+
                        })+
                        $($(Self::$named { $($field),+ } => {
                            $(if step == stringify!($field) {
                                return <$field_ty as Field>::set($field, rest, computed);
                            })+
                        })+)?
                    }
                    Err(field::no_part(step))
                }
            }
        };
    };
}

pub(super) use {either, record, takes_like, variants};

macro_rules! whole {
    ($($ty:ty = $shape:expr),+) => {$(
        impl Field for $ty {
            const SHAPE: &'static Shape = &$shape;

            fn from_computed(computed: &Computed) -> Result<Self, String> {
                let (count, least, most) = (computed.number()?.floor(), Self::MIN, Self::MAX);
                let fits = (least as f64..=most as f64).contains(&count);
                fits.then_some(count as Self).ok_or_else(|| computed.is_not(&format!("from {least} to {most}")))
            }
        }
    )+};
}

whole!(
    u16 = Shape::Whole(u16::MAX as u64),
    u32 = Shape::Whole(u32::MAX as u64),
    u64 = Shape::Whole(u64::MAX),
    i32 = Shape::Signed
);

impl Field for f64 {
    const SHAPE: &'static Shape = &Shape::Float;

    fn from_computed(computed: &Computed) -> Result<Self, String> {
        computed.number()
    }
}

impl Field for f32 {
    const SHAPE: &'static Shape = &Shape::Float;

    fn from_computed(computed: &Computed) -> Result<Self, String> {
        let number = computed.number()? as Self;
        number.is_finite().then_some(number).ok_or_else(|| computed.is_not("small enough for an `f32`"))
    }
}

impl Field for bool {
    const SHAPE: &'static Shape = &Shape::Bool;

    fn from_computed(computed: &Computed) -> Result<Self, String> {
        Ok(computed.number()? != 0.0)
    }
}

impl Field for String {}

impl Field for Value {
    const SHAPE: &'static Shape = &Shape::Value;

    fn from_computed(computed: &Computed) -> Result<Self, String> {
        match computed {
            Computed::Value(Self::Number(number)) => {
                f32::from_computed(computed).map(|_| Self::Number(*number))
            }
            Computed::Value(value) => Ok(value.clone()),
            other => Err(other.is_not("a param's value")),
        }
    }

    fn set_part(&mut self, step: &str, rest: &[String], computed: &Computed) -> Result<(), String> {
        let part = match self {
            Self::List(items) => return items.set_part(step, rest, computed),
            Self::Struct(members) => members.iter_mut().find(|(name, _)| name == step),
            _ => None,
        };
        part.ok_or_else(|| no_part(step))?.1.set(rest, computed)
    }
}

impl<T: Field> Field for Option<T> {
    const SHAPE: &'static Shape = T::SHAPE;

    fn from_computed(computed: &Computed) -> Result<Self, String> {
        T::from_computed(computed).map(Some)
    }

    fn set_part(&mut self, step: &str, rest: &[String], computed: &Computed) -> Result<(), String> {
        self.as_mut().ok_or_else(|| no_part(step))?.set_part(step, rest, computed)
    }
}

fn item<'a, T>(items: &'a mut [T], step: &str) -> Result<&'a mut T, String> {
    step.parse().ok().and_then(|index: usize| items.get_mut(index)).ok_or_else(|| no_part(step))
}

impl<T: Field> Field for Vec<T> {
    const SHAPE: &'static Shape = &Shape::List(T::PLURAL, T::SHAPE);

    fn set_part(&mut self, step: &str, rest: &[String], computed: &Computed) -> Result<(), String> {
        item(self, step)?.set(rest, computed)
    }
}

impl<K: FromStr + Hash + Eq, V: Field> Field for Map<K, V> {
    const SHAPE: &'static Shape = &Shape::Map(V::SHAPE);

    fn set_part(&mut self, step: &str, rest: &[String], computed: &Computed) -> Result<(), String> {
        let key = step.parse::<K>().ok();
        key.and_then(|key| self.get_mut(&key)).ok_or_else(|| no_part(step))?.set(rest, computed)
    }
}

impl<T: Field + Copy + Default, const MIN: usize, const MAX: usize> Field for Vector<T, MIN, MAX> {
    const SHAPE: &'static Shape = &if MAX == 4 { Shape::Color(MIN) } else { Shape::Vector(MIN, T::SHAPE) };

    fn from_computed(computed: &Computed) -> Result<Self, String> {
        let components = match computed {
            Computed::Value(Value::List(items)) => {
                items.iter().map(|item| T::from_computed(&Computed::Value(item.clone()))).collect()
            }
            lone => T::from_computed(lone).map(|component| vec![component]),
        };
        let wanted = || if MIN < MAX { format!("{MIN} to {MAX} numbers") } else { format!("{MAX} numbers") };
        Self::from_slice(&components?).ok_or_else(|| computed.is_not(&wanted()))
    }

    fn set_part(&mut self, step: &str, rest: &[String], computed: &Computed) -> Result<(), String> {
        item(self, step)?.set(rest, computed)
    }
}
