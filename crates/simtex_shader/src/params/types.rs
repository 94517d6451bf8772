//! The WGSL types of parameters.

use super::value::Value;
use crate::Scalar;

/// A value that a scene can set by name.
#[derive(Clone, Debug, PartialEq)]
pub struct Param {
    /// The member's or the variable's name.
    pub name: String,
    /// Its type.
    pub ty: ParamType,
    /// `path:line: <WGSL text>`, for messages.
    pub declaration: String,
    /// Bytes from the start of the struct that it is in.
    pub(crate) offset: u32,
}

/// A parameter's WGSL type.
#[derive(Clone, Debug, PartialEq)]
pub enum ParamType {
    /// `f32`, `i32` or `u32`.
    Scalar(Scalar),
    /// A vector.
    Vector {
        /// The components' type.
        scalar: Scalar,
        /// 2, 3 or 4.
        size: u32,
    },
    /// A matrix of `f32`.
    Matrix {
        /// 2, 3 or 4.
        columns: u32,
        /// 2, 3 or 4.
        rows: u32,
    },
    /// An array.
    Array {
        /// The elements' type.
        element: Box<ParamType>,
        /// How many there are, unless the value decides that.
        length: Option<u32>,
        /// Bytes from one to the next.
        stride: u32,
    },
    /// A struct, with its members.
    Struct(Vec<Param>),
}

impl ParamType {
    /// The value that a parameter of this type has when it is left out.
    pub fn zero(&self) -> Value {
        let zeros = |count: u32, zero: Value| Value::List(vec![zero; count as usize]);
        match self {
            Self::Scalar(_) => Value::Number(0.0),
            Self::Vector { size, .. } => zeros(*size, Value::Number(0.0)),
            Self::Matrix { columns, rows } => zeros(*columns, zeros(*rows, Value::Number(0.0))),
            Self::Array { element, length, .. } => zeros(length.unwrap_or(1), element.zero()),
            Self::Struct(members) => {
                Value::Struct(members.iter().map(|member| (member.name.clone(), member.ty.zero())).collect())
            }
        }
    }
}

/// Bytes from one column of a matrix to the next. A column of three is aligned like one of four.
pub(super) fn column_stride(rows: u32, least_alignment: u32) -> u32 {
    (4 * rows.next_power_of_two()).max(least_alignment)
}
