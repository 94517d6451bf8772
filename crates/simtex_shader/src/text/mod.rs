//! Text as people save and type it: decoding files, and guessing what a misspelt name meant.

mod encoding;
mod spelling;

pub use encoding::{TextError, decode};
pub(crate) use spelling::is_identifier;
pub use spelling::{nearest, suggest};
