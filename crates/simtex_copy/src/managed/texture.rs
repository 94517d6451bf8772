//! A texture with a mip limit and, if readable, a CPU side; and the moves between its two sides.

use std::sync::{Mutex, MutexGuard, PoisonError};

use wgpu::TextureUsages;

use super::cpu_side::{CpuSide, packed_len};
use super::limits::effective_limit;
use crate::support::require;
use crate::{Copier, CopyError, Extent, LimitPolicy, MipLimits, Place, Side, TextureInfo};

/// How to make a [`ManagedTexture`]. The default has all its mips and is not readable.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct ManagedOptions {
    limit: u32,
    readable: bool,
}

impl ManagedOptions {
    /// Leaves out as many of the largest mips as `limits` say for `policy`.
    ///
    /// Only plain 2D textures are limited. One mip always stays, and a compressed texture keeps enough for
    /// its largest mip to be whole blocks.
    pub fn mip_limit(self, limits: &MipLimits, policy: LimitPolicy<'_>) -> Self {
        Self { limit: limits.limit(policy), ..self }
    }

    /// Keeps the pixels on the CPU too. The texture gets the usages that upload and readback need.
    pub const fn readable(self) -> Self {
        Self { readable: true, ..self }
    }
}

/// A texture as Unity has them: it may be resident without its largest mips, and may be *readable*.
///
/// Made by [`Copier::create_managed`]. Every mip argument counts resident mips, so mip 0 is the largest one
/// that exists. Like a wgpu texture, it is changed through a shared reference.
#[derive(Debug)]
pub struct ManagedTexture {
    texture: wgpu::Texture,
    limit: u32,
    cpu_side: Option<Mutex<CpuSide>>,
}

impl ManagedTexture {
    /// The resident mips. After writing to them by other means, call [`mark_stale`](Self::mark_stale).
    pub fn texture(&self) -> &wgpu::Texture {
        &self.texture
    }

    /// How many of the largest mips are left out.
    pub fn mip_limit(&self) -> u32 {
        self.limit
    }

    /// Whether the pixels are kept on the CPU too.
    pub fn is_readable(&self) -> bool {
        self.cpu_side.is_some()
    }

    /// Whether any part of the CPU side has fallen behind the GPU side.
    pub fn is_stale(&self) -> bool {
        self.cpu_side().is_ok_and(|cpu_side| cpu_side.stale().next().is_some())
    }

    /// Declares that the GPU side has changed behind the copier's back, for example in a render pass.
    pub fn mark_stale(&self) {
        if let Ok(mut cpu_side) = self.cpu_side() {
            cpu_side.mark_stale();
        }
    }

    /// The CPU side of one layer of one mip, tightly packed.
    ///
    /// # Errors
    /// When the texture is not readable, or that layer does not exist or is stale.
    pub fn pixels(&self, mip: u32, layer: u32) -> Result<Vec<u8>, CopyError> {
        let cpu_side = self.cpu_side()?;
        self.layer_size(Side::Source, mip, layer)?;
        cpu_side.layer(mip, layer).map(<[u8]>::to_vec)
    }

    /// Replaces the CPU side of one layer of one mip, which is then no longer stale. [`Copier::apply`]
    /// takes it to the GPU.
    ///
    /// # Errors
    /// When the texture is not readable, that layer does not exist, or `bytes` has another length.
    pub fn set_pixels(&self, mip: u32, layer: u32, bytes: &[u8]) -> Result<(), CopyError> {
        let mut cpu_side = self.cpu_side()?;
        let expected = packed_len(&self.info(), self.layer_size(Side::Destination, mip, layer)?);
        if bytes.len() != expected {
            return Err(CopyError::DataLength { expected: expected as u64, actual: bytes.len() as u64 });
        }
        cpu_side.set_layer(mip, layer, Some(bytes.to_vec()));
        Ok(())
    }

    pub(super) fn info(&self) -> TextureInfo {
        (&self.texture).into()
    }

    pub(super) fn cpu_side(&self) -> Result<MutexGuard<'_, CpuSide>, CopyError> {
        let cpu_side = self.cpu_side.as_ref().ok_or(CopyError::NotReadable)?;
        Ok(cpu_side.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn layer_size(&self, side: Side, mip: u32, layer: u32) -> Result<Extent, CopyError> {
        let size = self.info().physical_size(mip).depth(1);
        Place::new(self.info()).mip(mip).layer(layer).locate_bytes(side, size)?;
        Ok(size)
    }
}

impl<'a> From<&'a ManagedTexture> for Place<&'a ManagedTexture> {
    fn from(texture: &'a ManagedTexture) -> Self {
        Self::new(texture)
    }
}

impl Copier {
    /// Makes a texture with Unity's rules. `descriptor` describes it at full size, with all its mips.
    ///
    /// # Errors
    /// When wgpu refuses the descriptor, or a readable texture is multisampled or not of a colour format.
    pub fn create_managed(
        &mut self,
        descriptor: &wgpu::TextureDescriptor<'_>,
        options: ManagedOptions,
    ) -> Result<ManagedTexture, CopyError> {
        let full = TextureInfo::from(descriptor);
        let mut resident = descriptor.clone();
        if options.readable {
            let colour = full.format.has_color_aspect() && !full.format.is_multi_planar_format();
            require(colour, full.format, "only colour textures can be readable")?;
            full.check_single_sampled(Side::Destination)?;
            resident.usage |= TextureUsages::COPY_SRC | TextureUsages::COPY_DST;
            if self.capabilities.is_gl {
                // A cube is read back through a shader there.
                resident.usage |= TextureUsages::TEXTURE_BINDING;
            }
        }
        let limit = effective_limit(&full, options.limit);
        if limit > 0 {
            resident.size = full.texel_size(limit).into();
            resident.mip_level_count -= limit;
        }
        let texture = self.create_texture(&resident)?;
        let cpu_side = options.readable.then(|| Mutex::new(CpuSide::new((&texture).into())));
        Ok(ManagedTexture { texture, limit, cpu_side })
    }

    /// Uploads the CPU side of a readable texture, with the timing of [`upload`](Self::upload).
    ///
    /// # Errors
    /// When the texture is not readable, and [`CopyError::Stale`] instead of overwriting newer texels.
    pub fn apply(&mut self, texture: &ManagedTexture) -> Result<(), CopyError> {
        let (cpu_side, info) = (texture.cpu_side()?, texture.info());
        if let Some((mip, layer)) = cpu_side.stale().next() {
            return Err(CopyError::Stale { mip, layer });
        }
        for mip in 0..info.mips {
            let size = info.physical_size(mip);
            for layer in 0..size.depth {
                let to = Place::new(texture.texture()).mip(mip).layer(layer);
                self.upload(to, size.depth(1), cpu_side.layer(mip, layer)?)?;
            }
        }
        Ok(())
    }

    /// Reads the stale layers of a readable texture back, and waits for them. Submit the encoder that
    /// changed them first.
    ///
    /// # Errors
    /// When the texture is not readable, and those of [`read_blocking`](Self::read_blocking).
    pub fn refresh_blocking(&mut self, texture: &ManagedTexture) -> Result<(), CopyError> {
        let mut cpu_side = texture.cpu_side()?;
        for (mip, layer) in cpu_side.stale().collect::<Vec<_>>() {
            let from = Place::new(texture.texture()).mip(mip).layer(layer);
            let bytes = self.read_blocking(from, texture.info().physical_size(mip).depth(1))?;
            cpu_side.set_layer(mip, layer, Some(bytes));
        }
        Ok(())
    }
}
