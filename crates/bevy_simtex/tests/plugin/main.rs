//! Real Bevy apps without a window, on the real adapter.

mod baked;
mod buffers;
mod control;
mod coupled;
mod drawing;
mod effects;
mod faults;
mod files;
mod game;
mod idioms;
mod inputs;
mod loading;
mod meshes;
mod reads;
mod running;
mod scenes;
mod states;
