//! The file of `--stats`.

use std::io::Write;

use anyhow::{Result, anyhow};
use serde_json::{Map, json};
use simtex::bevy_ecs::prelude::*;
use simtex::{Counts, SceneInstance, Stats};
use simtex_image::AtomicFile;

pub fn write(mut file: AtomicFile, world: &World, root: Entity, frames: u64) -> Result<()> {
    let (mut total, mut updates) = (Counts::default(), Map::new());
    for (name, texture) in
        world.get::<SceneInstance>(root).into_iter().flat_map(|it| it.iter().chain(it.buffers()))
    {
        let counts = world.get::<Stats>(texture).map(|stats| stats.total).unwrap_or_default();
        updates.insert(name.to_owned(), counts.updates.into());
        total += counts;
    }
    let stats = json!({
        "frames": frames,
        "updates": updates,
        "render_passes": total.render_passes,
        "draws": total.draws,
        "dispatches": total.dispatches,
        "shaded_texels": total.shaded_texels,
        "copied_texels": total.copied_texels,
    });
    file.write_all(format!("{stats:#}\n").as_bytes())
        .map_err(|error| anyhow!("cannot write the stats: {error}"))?;
    Ok(file.commit()?)
}
