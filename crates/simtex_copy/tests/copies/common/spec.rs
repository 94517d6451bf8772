//! A short way to describe a texture.

use simtex_copy::TextureInfo;
use wgpu::{Extent3d, TextureDimension, TextureFormat, TextureUsages};

use super::Random;

pub const COPIES: TextureUsages = TextureUsages::COPY_SRC.union(TextureUsages::COPY_DST);
pub const BINDING: TextureUsages = TextureUsages::TEXTURE_BINDING;
pub const RENDER: TextureUsages = TextureUsages::RENDER_ATTACHMENT;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Line,
    Plain,
    Array,
    Cube,
    CubeArray,
    Volume,
}

impl Kind {
    pub const ALL: [Self; 6] =
        [Self::Line, Self::Plain, Self::Array, Self::Cube, Self::CubeArray, Self::Volume];
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spec {
    pub format: TextureFormat,
    pub size: [u32; 3],
    pub dimension: TextureDimension,
    pub mips: u32,
    pub samples: u32,
    pub usage: TextureUsages,
}

impl Spec {
    pub fn new(format: TextureFormat, [width, height]: [u32; 2]) -> Self {
        let (size, dimension) = ([width, height, 1], TextureDimension::D2);
        Self { format, size, dimension, mips: 1, samples: 1, usage: COPIES | BINDING }
    }

    /// A small texture of any size, mostly odd, with any number of mips.
    pub fn random(random: &mut Random, format: TextureFormat, kind: Kind) -> Self {
        let block = format.block_dimensions().0;
        let [width, height] = [(); 2].map(|()| block * random.within(1..=21 / block));
        let (flat, square) = (Self::new(format, [width, height]), Self::new(format, [width; 2]));
        let spec = match kind {
            Kind::Line => Self { dimension: TextureDimension::D1, ..Self::new(format, [width, 1]) },
            Kind::Plain => flat,
            Kind::Array => flat.layers(random.within(2..=5)),
            Kind::Cube => square.layers(6),
            Kind::CubeArray => square.layers(12),
            Kind::Volume => flat.volume(random.within(1..=7)),
        };
        spec.mips(random.within(1..=spec.all_mips().mips))
    }

    pub fn layers(self, layers: u32) -> Self {
        Self { size: [self.size[0], self.size[1], layers], ..self }
    }

    pub fn volume(self, slices: u32) -> Self {
        Self { dimension: TextureDimension::D3, ..self.layers(slices) }
    }

    pub fn mips(self, mips: u32) -> Self {
        Self { mips, ..self }
    }

    pub fn all_mips(self) -> Self {
        self.mips(self.descriptor().size.max_mips(self.dimension))
    }

    pub fn multisampled(self) -> Self {
        Self { samples: 4, mips: 1, usage: COPIES | RENDER, ..self }
    }

    pub fn usage(self, usage: TextureUsages) -> Self {
        Self { usage, ..self }
    }

    pub fn kind(self) -> Kind {
        let [width, height, layers] = self.size;
        match self.dimension {
            TextureDimension::D1 => Kind::Line,
            TextureDimension::D3 => Kind::Volume,
            _ if layers == 1 => Kind::Plain,
            _ if width == height && layers == 6 => Kind::Cube,
            _ if width == height && layers == 12 => Kind::CubeArray,
            _ => Kind::Array,
        }
    }

    /// The size of a mip in texels.
    pub fn texels(self, mip: u32) -> [u32; 3] {
        let [width, height, depth] = self.size.map(|length| length.checked_shr(mip).unwrap_or(0).max(1));
        [width, height, if self.kind() == Kind::Volume { depth } else { self.size[2] }]
    }

    /// The size of a block in texels.
    pub fn block(self) -> [u32; 3] {
        let (width, height) = self.format.block_dimensions();
        [width, height, 1]
    }

    /// The size of a mip in blocks.
    pub fn blocks(self, mip: u32) -> [u32; 3] {
        [0, 1, 2].map(|axis| self.texels(mip)[axis].div_ceil(self.block()[axis]))
    }

    /// Blocks as texels.
    pub fn scaled(self, blocks: [u32; 3]) -> [u32; 3] {
        [0, 1, 2].map(|axis| blocks[axis].saturating_mul(self.block()[axis]))
    }

    /// The size of a mip in texels, rounded up to whole blocks.
    pub fn physical(self, mip: u32) -> [u32; 3] {
        self.scaled(self.blocks(mip))
    }

    pub fn descriptor(self) -> wgpu::TextureDescriptor<'static> {
        let [width, height, depth_or_array_layers] = self.size;
        wgpu::TextureDescriptor {
            label: None,
            size: Extent3d { width, height, depth_or_array_layers },
            mip_level_count: self.mips,
            sample_count: self.samples,
            dimension: self.dimension,
            format: self.format,
            usage: self.usage,
            view_formats: &[],
        }
    }

    pub fn info(self) -> TextureInfo {
        (&self.descriptor()).into()
    }
}
