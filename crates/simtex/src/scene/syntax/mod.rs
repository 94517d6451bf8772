//! The structure of loosely written RON, read in place. It knows brackets and commas, and nothing of scenes.
//!
//! A [`Document`] checks the tokens and brackets in one pass, and then hands out [`Node`]s. No tree is built,
//! so a list that is too long is refused before it takes any memory.

mod document;
mod lexer;
mod literal;
mod node;
mod outline;
mod report;

pub(super) use document::Document;
pub(super) use node::{Entry, Node};
pub(super) use report::Position;
pub(crate) use report::{MAX_DIAGNOSTICS, clip};
