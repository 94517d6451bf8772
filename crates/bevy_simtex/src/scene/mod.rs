//! Scene files as assets, and their instances in the main world.

mod asset;
mod root;

pub use asset::SimScene;
pub(crate) use asset::{register_asset, report_failures};
pub use root::SimSceneRoot;
pub(crate) use root::{forward_requests, spawn_scenes};
