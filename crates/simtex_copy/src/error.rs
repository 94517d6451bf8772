//! Why an operation was refused.

use std::fmt;

use wgpu::{TextureAspect, TextureFormat, TextureUsages};

use crate::Extent;

/// The side of an operation that an error is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The texture that is read.
    Source,
    /// The texture that is written.
    Destination,
}

/// The direction that an error is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    /// Along a row.
    X,
    /// Across rows.
    Y,
    /// Across array layers, cube faces or volume slices.
    Layer,
}

/// Why an operation was refused. A refused operation has recorded and changed nothing.
///
/// [`Rejected`](Self::Rejected), [`OutOfMemory`](Self::OutOfMemory) and [`DeviceLost`](Self::DeviceLost) come
/// from the device, and may stop an operation between two layers or mips.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CopyError {
    /// A texture was created without a usage that the operation needs.
    MissingUsage {
        /// Which texture.
        side: Side,
        /// The usage to add.
        usage: TextureUsages,
    },
    /// A texture has no such mip.
    MipOutOfRange {
        /// Which texture.
        side: Side,
        /// The mip asked for.
        mip: u32,
        /// How many mips there are.
        count: u32,
    },
    /// The region reaches past the edge of a mip.
    OutOfBounds {
        /// Which texture.
        side: Side,
        /// Which direction.
        axis: Axis,
        /// Where the region starts.
        start: u32,
        /// The region's length.
        length: u32,
        /// The mip's length.
        limit: u32,
    },
    /// The region covers only part of a depth, stencil or multisampled subresource.
    PartialSubresource {
        /// Which texture.
        side: Side,
        /// Which direction.
        axis: Axis,
        /// The region's length.
        length: u32,
        /// The mip's length.
        limit: u32,
    },
    /// The region cuts through compressed blocks.
    Unaligned {
        /// Which texture.
        side: Side,
        /// Which direction.
        axis: Axis,
        /// Where the region starts.
        start: u32,
        /// The region's length.
        length: u32,
        /// The length of a block.
        block: u32,
    },
    /// The aspect does not fit the format. A copy takes all of a format's aspects, and an upload or a
    /// readback takes exactly one.
    InvalidAspect {
        /// Which texture.
        side: Side,
        /// Its format.
        format: TextureFormat,
        /// The aspect asked for.
        aspect: TextureAspect,
    },
    /// The formats differ in more than sRGB.
    FormatMismatch {
        /// The source's format.
        from: TextureFormat,
        /// The destination's format.
        to: TextureFormat,
    },
    /// A reinterpretation needs two colour formats whose blocks take the same number of bytes.
    NotReinterpretable {
        /// The source's format.
        from: TextureFormat,
        /// The destination's format.
        to: TextureFormat,
    },
    /// A conversion needs two formats that both hold floats, both signed or both unsigned integers.
    NotConvertible {
        /// The source's format.
        from: TextureFormat,
        /// The destination's format.
        to: TextureFormat,
    },
    /// The sample counts differ.
    SampleCountMismatch {
        /// The source's samples.
        from: u32,
        /// The destination's samples.
        to: u32,
    },
    /// The operation cannot take a multisampled texture on this side.
    Multisampled {
        /// Which texture.
        side: Side,
        /// Its samples.
        samples: u32,
    },
    /// The sizes of a whole or subresource copy differ, or the layer counts of a blit do.
    SizeMismatch {
        /// The source's size.
        from: Extent,
        /// The destination's size.
        to: Extent,
    },
    /// The mip counts of a whole copy differ.
    MipCountMismatch {
        /// The source's mips.
        from: u32,
        /// The destination's mips.
        to: u32,
    },
    /// The bytes given are not exactly those of the region, tightly packed.
    DataLength {
        /// The bytes in the region.
        expected: u64,
        /// The bytes given.
        actual: u64,
    },
    /// A readback does not fit into one buffer.
    TooLarge {
        /// The bytes needed, with row padding.
        bytes: u64,
        /// The device's `max_buffer_size`.
        limit: u64,
    },
    /// The device cannot do this. [`Copier::support`](crate::Copier::support) tells beforehand.
    Unsupported {
        /// The format concerned.
        format: TextureFormat,
        /// What stands in the way, for people to read.
        reason: &'static str,
    },
    /// wgpu refused to create a texture.
    InvalidTexture {
        /// wgpu's message.
        reason: String,
    },
    /// wgpu rejected an object that the operation needs, such as a view of a destroyed texture.
    Rejected {
        /// wgpu's message.
        reason: String,
    },
    /// The GPU has no memory left for what the operation needs.
    OutOfMemory,
    /// The device was lost or destroyed.
    DeviceLost,
    /// The texture keeps no pixels on the CPU.
    NotReadable,
    /// The CPU side of a readable texture has fallen behind the GPU side.
    Stale {
        /// The first mip that is behind.
        mip: u32,
        /// The first layer of that mip that is behind.
        layer: u32,
    },
    /// The readback's encoder was dropped without being submitted, or the device was lost.
    ReadbackFailed,
    /// The readback has already handed out its result.
    ReadbackTaken,
}

impl std::error::Error for CopyError {}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Source => "source",
            Self::Destination => "destination",
        })
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::X => "x",
            Self::Y => "y",
            Self::Layer => "layers",
        })
    }
}

impl fmt::Display for CopyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let span = |start: &u32, length: &u32| u64::from(*start)..u64::from(*start) + u64::from(*length);
        match self {
            Self::MissingUsage { side, usage } => {
                let names: Vec<_> = usage.iter_names().map(|(name, _)| name).collect();
                write!(f, "the {side} needs the usage {}", names.join(" | "))
            }
            Self::MipOutOfRange { side, mip, count } => {
                write!(f, "the {side} has no mip {mip}: its mip count is {count}")
            }
            Self::OutOfBounds { side, axis, start, length, limit } => {
                write!(f, "the region spans {axis} {:?}, but the {side} ends at {limit}", span(start, length))
            }
            Self::PartialSubresource { side, axis, length, limit } => write!(
                f,
                "the region covers {length} of the {side}'s {limit} texels in {axis}, \
                 but depth, stencil and multisampled textures are only copied whole"
            ),
            Self::Unaligned { side, axis, start, length, block } => write!(
                f,
                "the region spans {axis} {:?}, which cuts the {side}'s blocks of {block} texels",
                span(start, length)
            ),
            Self::InvalidAspect { side, format, aspect } => {
                write!(
                    f,
                    "the aspect {aspect:?} does not fit the {side}'s format {format:?} in this operation"
                )
            }
            Self::FormatMismatch { from, to } => write!(
                f,
                "cannot copy {from:?} to {to:?}: blit to convert the values, or reinterpret to keep the bits"
            ),
            Self::NotReinterpretable { from, to } => write!(
                f,
                "cannot reinterpret {from:?} as {to:?}: both must be colour formats with equal bytes per block"
            ),
            Self::NotConvertible { from, to } => write!(
                f,
                "cannot convert {from:?} to {to:?}: both must hold floats, signed integers or unsigned integers"
            ),
            Self::SampleCountMismatch { from, to } => {
                write!(f, "the source's sample count is {from}, but the destination's is {to}")
            }
            Self::Multisampled { side, samples } => {
                write!(f, "the {side} has {samples} samples per texel, but this operation needs 1")
            }
            Self::SizeMismatch { from, to } => write!(f, "the source is {from}, but the destination is {to}"),
            Self::MipCountMismatch { from, to } => {
                write!(f, "the source's mip count is {from}, but the destination's is {to}")
            }
            Self::DataLength { expected, actual } => {
                write!(f, "the region holds {expected} bytes, but {actual} were given")
            }
            Self::TooLarge { bytes, limit } => {
                write!(f, "the readback needs {bytes} bytes, but a buffer holds at most {limit}")
            }
            Self::Unsupported { format, reason } => write!(f, "not supported for {format:?}: {reason}"),
            Self::InvalidTexture { reason } => write!(f, "cannot create the texture: {reason}"),
            Self::Rejected { reason } => write!(f, "wgpu rejected the operation: {reason}"),
            Self::OutOfMemory => f.write_str("the GPU is out of memory"),
            Self::DeviceLost => f.write_str("the GPU device was lost"),
            Self::NotReadable => f.write_str("the texture is not readable: it keeps no pixels on the CPU"),
            Self::Stale { mip, layer } => {
                write!(
                    f,
                    "the CPU pixels of mip {mip}, layer {layer} are behind the GPU's: refresh them first"
                )
            }
            Self::ReadbackFailed => {
                f.write_str("the readback failed: its encoder was never submitted, or the device was lost")
            }
            Self::ReadbackTaken => f.write_str("the readback has already been taken"),
        }
    }
}
