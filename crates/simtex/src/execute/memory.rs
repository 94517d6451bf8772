//! What one slot of a resource holds: a texture or a buffer.

use glam::UVec3;
use simtex_copy::{Copier, CopyError, Place};
use simtex_image::Texels;
use wgpu::{CommandEncoder, TextureFormat};

use super::bind_groups::Handle;
use super::factory::Factory;
use super::gpu_buffer::GpuBuffer;
use super::gpu_texture::GpuTexture;
use crate::report::Error;

pub(super) enum Memory {
    Texture(Box<GpuTexture>),
    Buffer(GpuBuffer),
}

/// The corner of a box of texels, or an element.
#[derive(Clone, Copy)]
pub(super) enum Spot<'a> {
    Texel(Place<&'a wgpu::Texture>),
    Element(&'a GpuBuffer, u32),
}

/// What the bytes of a read make up. Those of a buffer have a row of words for each element.
#[derive(Clone, Copy)]
pub(super) struct ReadShape {
    format: TextureFormat,
    size: [u32; 3],
}

impl Memory {
    pub fn texture(&self) -> Result<&GpuTexture, Error> {
        match self {
            Self::Texture(texture) => Ok(texture),
            Self::Buffer(_) => Err(Error::gpu("the plan takes a buffer for a texture")),
        }
    }

    /// For a pass to read.
    pub fn whole(&self, factory: &Factory) -> Result<&Handle, Error> {
        match self {
            Self::Texture(texture) => texture.whole(factory),
            Self::Buffer(buffer) => Ok(&buffer.handle),
        }
    }

    /// For a kernel to write.
    pub fn storage(&self, factory: &Factory, mip: u32) -> Result<&Handle, Error> {
        match self {
            Self::Texture(texture) => texture.storage(factory, mip),
            Self::Buffer(buffer) => Ok(&buffer.handle),
        }
    }

    pub fn read_shape(&self, size: UVec3) -> ReadShape {
        match self {
            Self::Texture(held) => ReadShape { format: held.layout.format, size: size.into() },
            Self::Buffer(held) => {
                ReadShape { format: TextureFormat::R32Uint, size: [held.stride / 4, size.x, 1] }
            }
        }
    }

    pub fn at(&self, mip: u32, origin: UVec3) -> Spot<'_> {
        match self {
            Self::Texture(held) => {
                Spot::Texel(Place::new(&held.texture).mip(mip).origin(origin.x, origin.y).layer(origin.z))
            }
            Self::Buffer(buffer) => Spot::Element(buffer, origin.x),
        }
    }
}

impl Spot<'_> {
    pub fn copy_to(
        self,
        to: Self,
        size: UVec3,
        copier: &mut Copier,
        encoder: &mut CommandEncoder,
    ) -> Result<(), CopyError> {
        match (self, to) {
            (Self::Texel(from), Self::Texel(to)) => copier.copy_region(encoder, from, to, size.to_array()),
            (Self::Element(from, first), Self::Element(to, at)) => {
                let (bytes, start) = (from.bytes(first, size.x), to.bytes(at, 0).start);
                encoder.copy_buffer_to_buffer(
                    &from.buffer,
                    bytes.start,
                    &to.buffer,
                    start,
                    bytes.end - bytes.start,
                );
                Ok(())
            }
            _ => Err(CopyError::Rejected {
                reason: "the plan copies between a texture and a buffer".to_owned(),
            }),
        }
    }

    pub fn read(
        self,
        size: UVec3,
        copier: &mut Copier,
        encoder: &mut CommandEncoder,
    ) -> Result<simtex_copy::Readback, CopyError> {
        match self {
            Self::Texel(from) => copier.read(encoder, from, size.to_array()),
            Self::Element(from, first) => {
                copier.read_buffer(encoder, &from.buffer, from.bytes(first, size.x))
            }
        }
    }

    pub fn read_blocking(self, size: UVec3, copier: &mut Copier) -> Result<Vec<u8>, CopyError> {
        match self {
            Self::Texel(from) => copier.read_blocking(from, size.to_array()),
            Self::Element(from, first) => {
                copier.read_buffer_blocking(&from.buffer, from.bytes(first, size.x))
            }
        }
    }
}

impl ReadShape {
    pub fn texels(self, bytes: Vec<u8>) -> Result<Texels, Error> {
        Texels::new(self.format, self.size, bytes).map_err(Error::gpu)
    }
}
