//! Saves a texture or a buffer under a name that no file has, so that nothing is ever overwritten.

use std::path::{Path, PathBuf};

use anyhow::Result;
use simtex::{Clock, Region, TextureData};
use simtex_live::Texture;

use super::live::Live;

/// Characters of a texture's name that go into the file's.
const LONGEST_NAME: usize = 48;

/// Writes all layers of one mip to `TEXTURE_FRAME.EXTENSION`. A buffer is always an NPY file.
pub fn save(live: &mut Live, texture: &Texture, mip: u32, folder: &Path, extension: &str) -> Result<PathBuf> {
    let extension = if texture.is_buffer { "npy" } else { extension };
    let frame = live.world().resource::<Clock>().frame();
    let mip_part = if mip > 0 { format!("_mip{mip}") } else { String::new() };
    let stem = format!("{}_{frame:04}{mip_part}", file_stem(&texture.name));
    let mut path = folder.join(format!("{stem}.{extension}"));
    let mut copies = 1u64;
    while path.symlink_metadata().is_ok() {
        copies += 1;
        path.set_file_name(format!("{stem}-{copies}.{extension}"));
    }
    if texture.is_buffer {
        live.simulation.read_elements(texture.entity)?.save(&path)?;
        return Ok(path);
    }
    let texels = live.simulation.read_region(texture.entity, Region::default().with_mip(mip))?;
    let data = TextureData::new(texture.settings.size.view_dimension(), vec![texels])?;
    data.with_alpha(texture.settings.alpha).save(&path)?;
    Ok(path)
}

/// A name may hold separators, and other marks that some file system forbids.
fn file_stem(name: &str) -> String {
    let is_safe = |letter: char| letter.is_alphanumeric() || letter == '-';
    name.chars().take(LONGEST_NAME).map(|letter| if is_safe(letter) { letter } else { '_' }).collect()
}
