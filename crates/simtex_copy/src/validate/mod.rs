//! WebGPU's rules as pure functions of descriptors. They allocate nothing and know no device: what a
//! device adds to them is in `support`.

mod pair;
mod side;

pub(crate) use pair::{Formats, locate_pair, subresource_size};
pub use pair::{validate_copy, validate_region, validate_reinterpret, validate_subresource};
