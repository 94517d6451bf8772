//! The WebAssembly half of `simtex.js`. The other half, in `web/module`, fetches, waits and keeps time, so that
//! nothing here does: each call returns at once, and records that are not numbers cross as JSON.
//!
//! A `Project` is a scene with its files. A `Player` runs one on a device of its own, and draws its textures
//! into each `Screen`. For any target but wasm32 the crate is empty.

#![cfg(target_family = "wasm")]

mod describe;
mod player;
mod project;
mod screen;
mod values;

use std::fmt::Display;

use wasm_bindgen::prelude::*;

/// Without this a panic says only "unreachable".
#[wasm_bindgen(start)]
fn log_panics() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
}

fn texts(items: impl IntoIterator<Item = impl Display>) -> Vec<String> {
    items.into_iter().map(|item| item.to_string()).collect()
}
