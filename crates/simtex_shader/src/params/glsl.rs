//! GLSL's `std140` and `std430` layouts.
//!
//! naga writes a buffer's type into GLSL without its offsets (wgpu 29), so `@align` and `@size` are lost, and
//! so is the tighter packing of two-row matrices in a uniform. The buffer is filled as GLSL will read it.

use super::types::{Param, ParamType, column_stride};

/// The least alignment of an array's element, a struct or a matrix's column in `std140`. `std430` has none.
pub(super) const STD140_ALIGNMENT: u32 = 16;

/// A type's size and alignment in bytes. A runtime-sized array counts one element.
pub(super) struct Extent {
    pub size: u32,
    alignment: u32,
}

/// Moves the members of a struct, and all inside them, to where GLSL has them.
pub(super) fn lay_out(members: &mut [Param], least_alignment: u32) -> Extent {
    let (mut end, mut alignment) = (0u32, least_alignment);
    for member in members {
        let extent = extent(&mut member.ty, least_alignment);
        member.offset = end.next_multiple_of(extent.alignment);
        (end, alignment) = (member.offset + extent.size, alignment.max(extent.alignment));
    }
    Extent { size: end.next_multiple_of(alignment), alignment }
}

fn extent(ty: &mut ParamType, least_alignment: u32) -> Extent {
    match ty {
        ParamType::Scalar(_) => Extent { size: 4, alignment: 4 },
        ParamType::Vector { size, .. } => Extent { size: 4 * *size, alignment: 4 * size.next_power_of_two() },
        ParamType::Matrix { columns, rows } => {
            let stride = column_stride(*rows, least_alignment);
            Extent { size: *columns * stride, alignment: stride }
        }
        ParamType::Array { element, length, stride } => {
            let element = extent(element, least_alignment);
            let alignment = element.alignment.max(least_alignment);
            *stride = element.size.next_multiple_of(alignment);
            Extent { size: length.unwrap_or(1) * *stride, alignment }
        }
        ParamType::Struct(members) => lay_out(members, least_alignment),
    }
}
