//! The files of `--load-state` and `--save-state`.

use std::io::Write;
use std::path::Path;

use anyhow::{Result, anyhow};
use simtex::bevy_ecs::prelude::*;
use simtex::{SavedState, Simulation};
use simtex_image::AtomicFile;

/// Returns the index of the next frame.
pub fn load(path: &Path, simulation: &mut Simulation, root: Entity) -> Result<u64> {
    let name = path.display();
    let bytes = std::fs::read(path).map_err(|error| anyhow!("cannot read {name}: {error}"))?;
    let loaded = SavedState::from_bytes(&bytes)
        .and_then(|state| simulation.load(root, &state).map(|()| state.frames()));
    loaded.map_err(|error| anyhow!("{name}: {error}"))
}

pub fn save(mut file: AtomicFile, simulation: &mut Simulation, root: Entity) -> Result<()> {
    let bytes = simulation.save(root)?.to_bytes();
    file.write_all(&bytes).map_err(|error| anyhow!("cannot write the state: {error}"))?;
    Ok(file.commit()?)
}
