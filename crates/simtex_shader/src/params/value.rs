//! A parameter's value before it meets a WGSL type.

use std::fmt;

/// The value of a shader parameter.
///
/// It has no type of its own: the shader's declaration decides whether a number is an `f32` or a
/// `u32`, and whether a list is a vector, a matrix or an array. Make one with `into()` from a
/// number, a `bool`, a glam vector, matrix or quaternion, or an array, slice or `Vec` of those.
/// With the feature `bevy_color`, Bevy's colours become linear RGBA.
/// It displays as RON.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "reflect",
    derive(bevy_reflect::Reflect),
    reflect(no_field_bounds, Clone, Debug, PartialEq)
)]
#[non_exhaustive]
pub enum Value {
    /// A scalar. An `f64` holds every `f32`, `i32` and `u32` exactly.
    Number(f64),
    /// A vector, an array, or a matrix as a list of its columns.
    List(Vec<Value>),
    /// A struct's members by name. Those left out are zero.
    Struct(Vec<(String, Value)>),
}

impl Value {
    /// A colour with sRGB channels of 0 to 1, decoded to linear.
    pub fn srgb(color: glam::Vec3) -> Self {
        Self::from_srgb_channels(color.as_dvec3().to_array())
    }

    /// As [`srgb`](Self::srgb), with an alpha that stays as it is.
    pub fn srgba(color: glam::Vec4) -> Self {
        Self::from_srgb_channels(color.as_dvec4().to_array())
    }

    pub(super) fn from_srgb_channels(channels: impl IntoIterator<Item = f64>) -> Self {
        let decode = |(index, channel)| if index < 3 { srgb_to_linear(channel) } else { channel };
        channels.into_iter().enumerate().map(decode).collect()
    }
}

/// Decodes one channel of an sRGB colour.
pub fn srgb_to_linear(channel: f64) -> f64 {
    if channel <= 0.04045 { channel / 12.92 } else { ((channel + 0.055) / 1.055).powf(2.4) }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |index| if index == 0 { "" } else { ", " };
        match self {
            // Only `Debug` has exponents, and only `Display` leaves off the `.0`.
            Self::Number(number) if number.fract() == 0.0 && number.abs() < 1e16 => write!(f, "{number}"),
            Self::Number(number) => write!(f, "{number:?}"),
            Self::List(items) => {
                f.write_str("[")?;
                for (index, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", comma(index))?;
                }
                f.write_str("]")
            }
            Self::Struct(members) => {
                f.write_str("(")?;
                for (index, (name, value)) in members.iter().enumerate() {
                    write!(f, "{}{name}: {value}", comma(index))?;
                }
                f.write_str(")")
            }
        }
    }
}

macro_rules! convert {
    ($($ty:ty),+ => |$value:ident| $body:expr) => {$(
        impl From<$ty> for Value {
            fn from($value: $ty) -> Self {
                $body
            }
        }
    )+};
}

convert!(f64 => |number| Self::Number(number));
convert!(f32, i32, u32, bool => |number| Self::Number(number.into()));
convert!(glam::Vec2, glam::Vec3, glam::Vec3A, glam::Vec4, glam::Quat => |vector| vector.to_array().into());
convert!(glam::IVec2, glam::IVec3, glam::IVec4 => |vector| vector.to_array().into());
convert!(glam::UVec2, glam::UVec3, glam::UVec4 => |vector| vector.to_array().into());
convert!(glam::Mat2, glam::Mat3, glam::Mat3A, glam::Mat4 => |matrix| matrix.to_cols_array_2d().into());

#[cfg(feature = "bevy_color")]
convert!(bevy_color::LinearRgba => |color| [color.red, color.green, color.blue, color.alpha].into());
#[cfg(feature = "bevy_color")]
convert!(bevy_color::Color, bevy_color::Srgba => |color| bevy_color::LinearRgba::from(color).into());

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Value> + Clone> From<&[T]> for Value {
    fn from(items: &[T]) -> Self {
        items.iter().cloned().collect()
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}
