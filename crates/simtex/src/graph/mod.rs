//! Derives the [`Graph`] from the public components. The stages after it know only its three terms:
//!
//! - A *resource* is memory: a texture or a buffer, with its copies and mips.
//! - A *job* is work that reads some resources and writes others. One job initialises each resource, and one updates it.
//! - A *loop* is a pace, and the jobs of one round.
//!
//! | The author's | Becomes |
//! |---|---|
//! | Texture or buffer | A resource, its two jobs, and a loop of the one that updates it |
//! | Output | A resource and its init job. Its writer's job updates it |
//! | Group | A loop of its members' jobs, in place of their own loops |
//!
//! `links` notes what each entity names, `claims` settles who draws and paces each texture, and `build` has `sort` put
//! all work in order. `cycles` explains what cannot be ordered.

mod build;
mod claims;
mod cycles;
mod links;
mod nodes;
mod sort;

pub(crate) use build::derive_graph;
pub(crate) use links::Links;
pub(crate) use nodes::{Action, Graph, Job, Loop, Read, ReadTime, ResourceNode, Span, Task, Turn};
