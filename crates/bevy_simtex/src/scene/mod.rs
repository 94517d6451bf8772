//! Scene files as assets, and their instances in the main world.

mod asset;
mod dependencies;
mod overrides;
mod root;
mod spawn;

pub use asset::SimScene;
pub(crate) use asset::{register_asset, report_failures};
pub use root::{SimSceneReady, SimSceneRoot};
pub(crate) use spawn::{forward_last_requests, forward_requests, spawn_scenes};
