//! Runs the demo scenes, the ready effects and the library's functions on the GPU, against formulas and CPU models.
//!
//! `--nocapture` prints what each test measured.

mod clouds;
mod effects;
mod erosion;
mod lake;
mod library;
mod life;
mod rig;
mod shipped;
mod sky;
mod wind;
