//! KTX2 files.

mod read;
mod write;

pub(crate) use read::decode;
pub(crate) use write::encode;

const FILE: &str = "KTX2";
