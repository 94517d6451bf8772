//! RON's structure, read in place. It knows brackets and commas, and nothing of what a scene holds.
//!
//! A serde deserializer stops at the first fault, insists on a struct's own name and tells a list from a
//! tuple. Here a [`Document`] checks the tokens and brackets in one pass, and then hands out [`Node`]s, each
//! of which is read alone. No tree is built, so a list that is too long is refused before it takes any
//! memory. The `ron` crate decodes escapes and the rarer forms of numbers.

mod document;
mod fields;
mod lexer;
mod literal;
mod node;
mod outline;
mod report;

pub(super) use document::Document;
pub(super) use fields::Fields;
pub(super) use node::Node;
pub(super) use report::{Position, clip};
