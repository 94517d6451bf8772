//! Reading a whole texture, to save it.

use bevy_ecs::prelude::*;
use simtex_image::TextureData;

use crate::host::Simulation;
use crate::report::Error;
use crate::settings::{Region, SimTexture};

impl Simulation {
    /// Waits for every layer and mip of a texture. [`TextureData::save`] writes them to a file.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn read_all(&mut self, texture: Entity) -> Result<TextureData, Error> {
        let mut mips = vec![self.read(texture)?];
        let settings =
            *self.world().get::<SimTexture>(texture).ok_or_else(|| Error::request("it is no texture"))?;
        for mip in 1..settings.mip_count() {
            mips.push(self.read_region(texture, Region::default().with_mip(mip))?);
        }
        let data = TextureData::new(settings.size.view_dimension(), mips).map_err(Error::request)?;
        Ok(data.with_alpha(settings.alpha))
    }
}
