//! Real Bevy apps without a window, on the real adapter.

mod baked;
mod drawing;
mod faults;
mod files;
mod game;
mod inputs;
mod loading;
mod running;
mod scenes;
