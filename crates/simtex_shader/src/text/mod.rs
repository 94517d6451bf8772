//! Text as people save and type it: decoding files, naming and showing them, and guessing what a misspelt name meant.

mod encoding;
mod path;
mod printable;
mod spelling;

pub use encoding::{TextError, decode};
pub use path::{of_path, to_path};
pub use printable::{printable, printable_name};
pub(crate) use spelling::is_identifier;
pub use spelling::{nearest, suggest};
