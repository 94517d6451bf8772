//! A texture as plain bytes: the model that bit-exact operations are held against.

use simtex_copy::Place;
use wgpu::{TextureAspect, TextureFormat};

use super::{Random, Spec};

/// A `Place` that the model can look into.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub mip: u32,
    pub origin: [u32; 3],
    pub aspect: TextureAspect,
    pub bottom_left: bool,
}

impl Spot {
    pub fn new(mip: u32, origin: [u32; 3]) -> Self {
        Self { mip, origin, aspect: TextureAspect::All, bottom_left: false }
    }

    /// Anywhere in `mip` where a region of `blocks` fits.
    pub fn random(random: &mut Random, spec: Spec, mip: u32, blocks: [u32; 3]) -> Self {
        let room = |axis: usize| spec.blocks(mip)[axis].saturating_sub(blocks[axis]);
        let origin = spec.scaled([0, 1, 2].map(|axis| random.within(0..=room(axis))));
        Self { bottom_left: random.percent(25), ..Self::new(mip, origin) }
    }

    pub fn place<T>(self, texture: T) -> Place<T> {
        let [x, y, layer] = self.origin;
        let place = Place::new(texture).mip(self.mip).origin(x, y).layer(layer).aspect(self.aspect);
        if self.bottom_left { place.bottom_left() } else { place }
    }

    /// The top-left corner of a region that is `height` high. Above the mip, it wraps to far below.
    pub fn corner(self, spec: Spec, height: u32) -> [u32; 3] {
        let [x, y, layer] = self.origin;
        let flipped = spec.physical(self.mip)[1].checked_sub(y.saturating_add(height)).unwrap_or(u32::MAX);
        [x, if self.bottom_left { flipped } else { y }, layer]
    }
}

/// One aspect of a texture, with its blocks packed by mip.
#[derive(Clone)]
pub struct Plane {
    pub aspect: TextureAspect,
    pub block_bytes: usize,
    pub mips: Vec<Vec<u8>>,
}

/// The aspects of a texture that have defined bytes. The samples of a texel are all equal.
#[derive(Clone)]
pub struct Image {
    pub spec: Spec,
    pub planes: Vec<Plane>,
}

impl Image {
    pub fn zeroed(spec: Spec) -> Self {
        Self::from_fn(spec, |_, count| vec![0; count])
    }

    /// Any bits at all, NaNs among them. What only a clear can fill is uniform within a layer.
    pub fn noise(random: &mut Random, spec: Spec) -> Self {
        let float_depth =
            matches!(spec.format, TextureFormat::Depth32Float | TextureFormat::Depth32FloatStencil8);
        Self::from_fn(spec, |aspect, count| {
            if float_depth && aspect == TextureAspect::DepthOnly {
                (random.within(1..=255) as f32 / 256.0).to_le_bytes().repeat(count / 4)
            } else if spec.samples > 1 {
                random.bytes(4).repeat(count / 4)
            } else {
                random.bytes(count)
            }
        })
    }

    /// `layer` is asked for a number of bytes, once for each layer of each mip.
    pub fn from_fn(spec: Spec, mut layer: impl FnMut(TextureAspect, usize) -> Vec<u8>) -> Self {
        let aspects = [
            (TextureAspect::All, spec.format.has_color_aspect()),
            (TextureAspect::DepthOnly, spec.format.has_depth_aspect() && spec.samples == 1),
            (TextureAspect::StencilOnly, spec.format.has_stencil_aspect()),
        ];
        let plane = |(aspect, present): (TextureAspect, bool)| {
            let block_bytes = spec.format.block_copy_size(Some(aspect)).filter(|_| present)? as usize;
            let mip = |mip| {
                let [width, height, depth] = spec.blocks(mip);
                (0..depth).flat_map(|_| layer(aspect, (width * height) as usize * block_bytes)).collect()
            };
            Some(Plane { aspect, block_bytes, mips: (0..spec.mips).map(mip).collect() })
        };
        Self { spec, planes: aspects.into_iter().filter_map(plane).collect() }
    }

    /// Gives all NaNs of the floats narrower than 32 bits one payload.
    pub fn merge_narrow_nans(&mut self) {
        // Each channel's lowest bit and the width of its fraction. Five bits of exponent follow.
        let channels: &[(u32, u32)] = match self.spec.format {
            TextureFormat::R16Float => &[(0, 10)],
            TextureFormat::Rg16Float | TextureFormat::Rgba16Float => &[(0, 10), (16, 10)],
            TextureFormat::Rg11b10Ufloat => &[(0, 6), (11, 6), (22, 5)],
            _ => return,
        };
        let plane = &mut self.planes[0];
        for word in plane.mips.iter_mut().flat_map(|mip| mip.chunks_mut(plane.block_bytes.min(4))) {
            let mut bits = word.iter().rfold(0, |bits, &byte| bits << 8 | u32::from(byte));
            for (low, width) in channels {
                let (fraction, exponent) = (((1 << width) - 1) << low, 31 << (low + width));
                if bits & exponent == exponent && bits & fraction != 0 {
                    bits |= fraction;
                }
            }
            word.copy_from_slice(&bits.to_le_bytes()[..word.len()]);
        }
    }

    /// The packed bytes of a region of `blocks`, for each plane.
    pub fn read(&self, at: Spot, blocks: [u32; 3]) -> Vec<Vec<u8>> {
        let read = |plane: &Plane| {
            let mip = &plane.mips[at.mip as usize];
            let block = |index: usize| &mip[index * plane.block_bytes..][..plane.block_bytes];
            indices(self.spec, at, blocks).flat_map(block).copied().collect()
        };
        self.planes.iter().map(read).collect()
    }

    pub fn write(&mut self, at: Spot, blocks: [u32; 3], planes: &[Vec<u8>]) {
        for (plane, bytes) in self.planes.iter_mut().zip(planes) {
            for (index, block) in indices(self.spec, at, blocks).zip(bytes.chunks(plane.block_bytes)) {
                plane.mips[at.mip as usize][index * block.len()..][..block.len()].copy_from_slice(block);
            }
        }
    }
}

/// Where the blocks of a region lie in their mip.
fn indices(spec: Spec, at: Spot, blocks: [u32; 3]) -> impl Iterator<Item = usize> {
    let corner = at.corner(spec, spec.scaled(blocks)[1]);
    let [left, top, first] = [0, 1, 2].map(|axis| corner[axis] / spec.block()[axis]);
    let [width, height, _] = spec.blocks(at.mip);
    points(blocks).map(move |[x, y, z]| (((first + z) * height + top + y) * width + left + x) as usize)
}

/// Every point of a box, in memory order.
pub fn points([width, height, depth]: [u32; 3]) -> impl Iterator<Item = [u32; 3]> {
    (0..depth).flat_map(move |z| (0..height).flat_map(move |y| (0..width).map(move |x| [x, y, z])))
}
