//! simtex inside someone else's game loop.

mod background;
mod calm;
mod changes;
mod control;
mod faults;
mod frame;
mod loading;
mod memory;
mod mutation;
mod parts;
mod states;
mod unused_files;
pub mod warnings;
