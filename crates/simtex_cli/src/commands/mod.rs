//! One module for each command, with its `Args` and its `run`.

pub mod check;
pub mod effects;
pub mod info;
pub mod new;
pub mod plan;
pub mod render;
pub mod selftest;
pub mod view;
