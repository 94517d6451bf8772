//! Scene files as assets, and their instances in the main world.

mod asset;
mod built_in;
mod declared;
mod dependencies;
mod measure;
mod overrides;
mod root;
mod spawn;

pub use asset::SimScene;
pub(crate) use asset::{register_asset, reload_scenes, report_failures};
pub use declared::InputSource;
pub(crate) use measure::{DefaultSampler, measure_files, measure_images};
pub use root::{SimSceneReady, SimSceneRoot};
pub(crate) use spawn::{forward_last_requests, forward_requests, spawn_scenes};
