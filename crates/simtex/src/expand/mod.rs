//! The first stage of a frame: a scene, with its effects and formulas, becomes plain [`settings`](crate::settings)
//! and is kept up to date as its params and its time change. No later stage knows of effects or formulas.
//!
//! Once for a [`Scene`]:
//!
//! 1. `load` reads each file once, into a [`Template`](crate::scene::Template), and refuses what is too large.
//! 2. `tree` gives each effect a *branch*, and each texture and group a *node* with a name such as `glow/mask`.
//!
//! For each [`SceneInstance`], an `Expansion` then works as a spreadsheet does. A *cell* is one thing that can change:
//! the time, a param, an input, a texture's size, format or sampler, or the rest of its settings. A texture without
//! formulas and declared inputs has no cell, and costs nothing here.
//!
//! | Module | Job |
//! |---|---|
//! | `state` | What is in force: the host's values, the timelines' commands, and so where each cell's value is written |
//! | `cells` | Which cell reads which, and an order in which each comes after all that it reads |
//! | `evaluate` | Works out one cell |
//! | `expansion` | Works out the cells whose reads have changed, in that order, and gives the edits as data |
//! | `write` | Makes those edits to a world |
//! | `frame` | The system that does this for each instance |
//!
//! A cell that cannot be worked out keeps its last value. One that has never had a value leaves its readers without
//! one too, and their textures wait.

mod capture;
mod cells;
mod effect;
mod evaluate;
mod expansion;
mod failures;
mod files;
mod frame;
mod instance;
mod links;
mod load;
mod measure;
mod scene;
mod seek;
mod skim;
mod spawn;
mod state;
mod struct_params;
#[cfg(test)]
mod tests;
mod timeline;
mod tree;
mod write;

pub use effect::{Effect, SceneBrush};
pub use frame::play_timelines;
pub use instance::SceneInstance;
pub use scene::Scene;
pub(crate) use seek::{SavedScene, Seek};
