//! Reading a whole texture or buffer, to save it.

use bevy_ecs::prelude::*;
use simtex_image::TextureData;

use crate::host::{Elements, Simulation};
use crate::prepare::Storage;
use crate::report::Error;
use crate::settings::{Region, SimTexture};

impl Simulation {
    /// Waits for all of a buffer. A game uses [`Requests::read_elements`](crate::Requests::read_elements).
    ///
    /// # Errors
    /// As for [`read`](Self::read), or it is no buffer.
    pub fn read_elements(&mut self, buffer: Entity) -> Result<Elements<'static>, Error> {
        let words = self.read(buffer)?;
        let element = self.world().get::<Storage>(buffer).and_then(|storage| storage.element.clone());
        Ok(Elements::new(element.ok_or_else(|| Error::request("it is no buffer"))?, words.bytes().to_vec()))
    }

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
