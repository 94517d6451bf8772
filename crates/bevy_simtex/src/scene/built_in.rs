//! The effect library's scenes, as assets that are always there.

use bevy::asset::uuid::Uuid;
use bevy::prelude::*;
use simtex::Scene;

use super::SimScene;

impl SimScene {
    /// A scene of the effect library, such as `simtex::blur`. It needs no file, and is loaded from the start.
    ///
    /// A name that the library lacks is logged, and gives a handle that never loads.
    pub fn built_in(name: &str) -> Handle<Self> {
        if !names().any(|known| known == name) {
            error!("there is no built-in scene `{name}`; there are {:?}", names().collect::<Vec<_>>());
        }
        handle(name)
    }
}

pub(super) fn insert_all(scenes: &mut Assets<SimScene>) {
    for name in names() {
        match Scene::open(&name) {
            Ok(scene) => _ = scenes.insert(&handle(&name), SimScene(scene)),
            Err(errors) => error!("{errors}"),
        }
    }
}

fn names() -> impl Iterator<Item = String> {
    simtex_effects::SCENES.iter().map(|(name, _)| format!("simtex::{name}"))
}

/// Saved worlds hold this id, so it must never change. It is the name's 128-bit FNV-1a hash.
fn handle(name: &str) -> Handle<SimScene> {
    const BASIS: u128 = 0x6c62_272e_07bb_0142_62b8_2175_6295_c58d;
    const PRIME: u128 = (1 << 88) + 0x13b;
    Uuid::from_u128(name.bytes().fold(BASIS, |hash, byte| (hash ^ u128::from(byte)).wrapping_mul(PRIME)))
        .into()
}
