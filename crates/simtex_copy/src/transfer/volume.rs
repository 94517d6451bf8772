//! Keeps wgpu from erasing what is copied into a fresh volume.
//!
//! wgpu zeroes a mip on first use, and tracks a volume's mip as a single layer 0. A copy reports its slices
//! as layers, though, so one that starts after slice 0 goes unnoticed: it reads memory that was never
//! zeroed, or what it writes is zeroed by the next use. Touching slice 0 first initialises the mip.

use wgpu::{CommandEncoder, TextureFormat, TextureUsages};

use super::Location;
use crate::describe::{Rows, Scalar};
use crate::draw::{Attachment, Views};
use crate::pool::Role;
use crate::{Copier, CopyError, Extent, Side};

/// A way to use a volume without changing it.
enum Touch {
    Copy,
    Render,
    Sample(Scalar),
}

impl Copier {
    /// Checks that what is copied to `to` will stay there.
    pub(crate) fn check_destination(&self, to: Location<'_>) -> Result<(), CopyError> {
        // With neither a way to touch it nor storage usage, nothing can ever look at the volume.
        let at_risk = is_untracked(to) && to.texture.usage().contains(TextureUsages::STORAGE_BINDING);
        if at_risk && self.touch(to.texture).is_none() {
            return Err(CopyError::MissingUsage { side: Side::Destination, usage: TextureUsages::COPY_SRC });
        }
        Ok(())
    }

    /// Makes wgpu zero the mip now, if a copy that starts at `location` would not.
    pub(crate) fn initialize_volume(
        &mut self,
        encoder: &mut CommandEncoder,
        location: Location<'_>,
    ) -> Result<(), CopyError> {
        if !is_untracked(location) {
            return Ok(());
        }
        let (corner, format) = (Location::corner(location.texture, location.mip), location.texture.format());
        match self.touch(location.texture) {
            Some(Touch::Copy) => {
                let (width, height) = format.block_dimensions();
                let block = Extent::new(width, height);
                let rows = Rows::new(format, corner.aspect, block);
                let buffer = self.scratch.buffer(rows.padded_len())?;
                encoder.copy_texture_to_buffer(corner.into(), rows.in_buffer(buffer, 0), block.into());
            }
            Some(Touch::Render) => {
                let view = self.target_view(&mut Views::default(), corner)?;
                self.begin_pass(
                    encoder,
                    "initialize",
                    Attachment { slice: Some(0), ..Attachment::new(&view) },
                );
            }
            Some(Touch::Sample(scalar)) => {
                let format = match scalar {
                    Scalar::Float => TextureFormat::Rgba8Unorm,
                    Scalar::Signed => TextureFormat::Rgba8Sint,
                    Scalar::Unsigned => TextureFormat::Rgba8Uint,
                };
                let dummy = self.scratch.texture(Role::Dummy, format, 1.into())?;
                self.fetch(encoder, corner, 1.into(), &dummy)?;
            }
            None => {}
        }
        Ok(())
    }

    fn touch(&self, volume: &wgpu::Texture) -> Option<Touch> {
        let (usage, format) = (volume.usage(), volume.format());
        if usage.contains(TextureUsages::COPY_SRC) && self.capabilities.check_copy(format, 1).is_ok() {
            Some(Touch::Copy)
        } else if usage.contains(TextureUsages::RENDER_ATTACHMENT) {
            Some(Touch::Render)
        } else {
            Scalar::of(format).filter(|_| usage.contains(TextureUsages::TEXTURE_BINDING)).map(Touch::Sample)
        }
    }
}

fn is_untracked(location: Location<'_>) -> bool {
    location.is_volume() && location.origin.z > 0
}
