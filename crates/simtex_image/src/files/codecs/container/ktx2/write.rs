//! Writing a texture as it is, without supercompression, so that any engine can load it.
//!
//! The file is a header, an index of the mips, a description of the format, a list of keys and values, and then
//! the mips from the smallest up.

use ktx2::dfd::{Basic, Block};
use ktx2::{Header, Index, LevelIndex};
use wgpu_types::TextureViewDimension as Dimension;

use super::super::formats;
use super::FILE;
use crate::texture_data::Export;
use crate::{ImageError, TextureAlpha};

const WRITER: &[u8] = b"KTXwriter\0simtex\0";

pub(crate) fn encode(export: Export<'_>) -> Result<Vec<u8>, ImageError> {
    let texels = export.texels();
    let format = formats::to_vulkan(texels.format()).ok_or(ImageError::TextureFormat(texels.format()))?;
    let is_premultiplied = export.alpha == TextureAlpha::Premultiplied && texels.channels() == 4;
    let (description, type_size) = Basic::from_format_with(format, is_premultiplied, None, None, None)
        .map_err(|error| ImageError::encode(FILE, error))?;

    let mut file = vec![0; Header::LENGTH + export.mips.len() * LevelIndex::LENGTH];
    let description = Block::Basic(description).to_vec();
    let (dfd_byte_offset, dfd_byte_length) = append(&mut file, description.len() + 4, &description);
    let (kvd_byte_offset, kvd_byte_length) = append(&mut file, WRITER.len(), WRITER);
    for (mip, texels) in export.mips.iter().enumerate().rev() {
        // A mip starts on a multiple of both 4 and the texel's size, which is a power of two.
        file.resize(file.len().next_multiple_of(texels.layout().size().max(4)), 0);
        let byte_length = texels.bytes().len() as u64;
        let entry =
            LevelIndex { byte_offset: file.len() as u64, byte_length, uncompressed_byte_length: byte_length };
        file[Header::LENGTH + mip * LevelIndex::LENGTH..][..LevelIndex::LENGTH]
            .copy_from_slice(&entry.as_bytes());
        file.extend(texels.bytes());
    }

    let [pixel_width, pixel_height, layers] = texels.size();
    let (pixel_depth, layer_count, face_count) = match export.dimension {
        Dimension::D1 | Dimension::D2 => (0, 0, 1),
        Dimension::D2Array => (0, layers, 1),
        Dimension::Cube => (0, 0, 6),
        Dimension::CubeArray => (0, layers / 6, 6),
        Dimension::D3 => (layers, 0, 1),
    };
    let header = Header {
        format: Some(format),
        type_size,
        pixel_width,
        pixel_height,
        pixel_depth,
        layer_count,
        face_count,
        level_count: export.mips.len() as u32,
        supercompression_scheme: None,
        index: Index {
            dfd_byte_offset,
            dfd_byte_length,
            kvd_byte_offset,
            kvd_byte_length,
            sgd_byte_offset: 0,
            sgd_byte_length: 0,
        },
    };
    file[..Header::LENGTH].copy_from_slice(&header.as_bytes());
    Ok(file)
}

/// Appends a section that starts with a length and is padded to 4 bytes. Returns its offset and its size.
fn append(file: &mut Vec<u8>, length: usize, content: &[u8]) -> (u32, u32) {
    let start = file.len();
    file.extend((length as u32).to_le_bytes());
    file.extend(content);
    file.resize(file.len().next_multiple_of(4), 0);
    (start as u32, (file.len() - start) as u32)
}
