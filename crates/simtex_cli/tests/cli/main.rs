//! Runs the `simtex` binary as its users do. It is one test binary, since each takes long to link.

mod check;
#[cfg(unix)]
mod effects;
mod faults;
mod files;
mod info;
mod library;
#[cfg(unix)]
mod manual;
mod new;
#[cfg(target_os = "linux")]
mod opengl;
mod outputs;
mod plan;
mod render;
mod selftest;
mod states;
mod support;
mod usage;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod viewer;
mod warnings;
