//! Text as people save and type it: decoding files, and guessing what a misspelt name meant.

mod encoding;
mod spelling;

pub use encoding::{TextError, decode};
pub use spelling::{nearest, suggest};
