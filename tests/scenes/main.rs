//! Runs the demo scenes and the effect library on the GPU, against formulas and CPU models.
//!
//! `--nocapture` prints what each test measured.

mod caustics;
mod clouds;
mod effects;
mod erosion;
mod lake;
mod life;
mod rain;
mod reaction_diffusion;
mod rig;
mod shipped;
mod sky;
mod smoke;
mod splatter;
mod wind;
