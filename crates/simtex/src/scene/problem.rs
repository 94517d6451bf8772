//! Something wrong with a value that has the right type, and the way to that value.

use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Problem {
    /// The fields, keys and positions that lead to the value, by which the reader finds its line.
    pub path: Vec<String>,
    /// Where the value is an expression, the byte of it that is wrong.
    pub offset: Option<usize>,
    pub message: String,
    /// The name that is missing or lacks something, which an earlier error in its entry would explain.
    pub blames: Option<String>,
}

impl Problem {
    pub fn new(path: impl IntoIterator<Item = impl ToString>, message: impl fmt::Display) -> Self {
        let path = path.into_iter().map(|step| step.to_string()).collect();
        Self { path, offset: None, message: message.to_string(), blames: None }
    }
}

/// For a scene that has no text.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (depth, step) in self.path.iter().enumerate() {
            match step.parse::<u64>() {
                Ok(index) => write!(f, "[{index}]")?,
                Err(_) => write!(f, "{}{step}", if depth == 0 { "`" } else { "." })?,
            }
        }
        match self.offset {
            Some(offset) => write!(f, "`, column {}: {}", offset + 1, self.message),
            None => write!(f, "`: {}", self.message),
        }
    }
}
