//! DDS files, with the old header or the one of Direct3D 10.

use ddsfile::{
    Caps2, D3D10ResourceDimension, DxgiFormat, FourCC, Header, Header10, MiscFlag, PixelFormat,
    PixelFormatFlags,
};

use super::{Encoding, admit, formats};
use crate::{DecodeLimits, ImageError, Picture};

const FILE: &str = "DDS";

pub(crate) fn decode(file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    let damaged = |error| ImageError::damaged(FILE, error);
    let mut data = file.get(4..).unwrap_or_default();
    let header = Header::read(&mut data).map_err(damaged)?;
    let is_extended = header.spf.fourcc == Some(FourCC(FourCC::DX10));
    let extension = is_extended.then(|| Header10::read(&mut data)).transpose().map_err(damaged)?;
    let encoding = match &extension {
        Some(Header10 { dxgi_format, .. }) => formats::from_direct3d(*dxgi_format)
            .ok_or_else(|| unsupported(format!("its format is {dxgi_format:?}")))?,
        None => old_encoding(&header.spf)?,
    };
    let (layers, is_volume) = layers(&header, extension.as_ref())?;
    let size = [header.width.into(), header.height.into(), layers];
    let extent = admit(FILE, (size, header.mip_map_count.unwrap_or(1), is_volume), encoding, limits)?;

    let length: usize = extent.mips().map(|size| encoding.bytes(size)).sum();
    if data.len() < length {
        return Err(ImageError::damaged(
            FILE,
            format!("its texels take {length} bytes, but {} follow", data.len()),
        ));
    }
    // Each layer comes with its whole chain of mips. A volume is one layer.
    let chains = if is_volume { 1 } else { extent.size[2] as usize };
    let mut pixels = Vec::with_capacity(extent.texel_count() * encoding.pixel().size());
    let mut start = 0;
    for size in extent.mips() {
        let mip_length = encoding.bytes(size) / chains;
        for chain in data[..length].chunks_exact(length / chains) {
            encoding.decode(&chain[start..][..mip_length], size, &mut pixels);
        }
        start += mip_length;
    }
    Ok(Picture::new(extent, encoding.pixel(), pixels))
}

/// The number of layers, and whether they are a volume's slices.
fn layers(header: &Header, extension: Option<&Header10>) -> Result<(u64, bool), ImageError> {
    let slices = header.depth.unwrap_or(1).max(1).into();
    match extension {
        Some(extension) if extension.resource_dimension == D3D10ResourceDimension::Texture3D => {
            Ok((slices, true))
        }
        Some(extension) => {
            let faces = if extension.misc_flag.contains(MiscFlag::TEXTURECUBE) { 6 } else { 1 };
            Ok((u64::from(extension.array_size.max(1)) * faces, false))
        }
        None if header.caps2.contains(Caps2::CUBEMAP_ALLFACES) => Ok((6, false)),
        None if header.caps2.contains(Caps2::CUBEMAP) => Err(ImageError::Unsupported {
            file: FILE,
            cause: "its cube lacks faces".into(),
            fix: "save it with all six",
        }),
        None => Ok((slices, slices > 1)),
    }
}

/// The old header has a code of four letters, a number from Direct3D 9, or a mask for each channel.
fn old_encoding(format: &PixelFormat) -> Result<Encoding, ImageError> {
    let Some(FourCC(code)) = format.fourcc else {
        return fields(format).ok_or_else(|| unsupported("its channels are not colours".into()));
    };
    let known = match (&code.to_le_bytes(), code) {
        (b"DXT1", _) => DxgiFormat::BC1_UNorm,
        (b"DXT2" | b"DXT3", _) => DxgiFormat::BC2_UNorm,
        (b"DXT4" | b"DXT5", _) => DxgiFormat::BC3_UNorm,
        (b"ATI1" | b"BC4U", _) => DxgiFormat::BC4_UNorm,
        (b"BC4S", _) => DxgiFormat::BC4_SNorm,
        (b"ATI2" | b"BC5U", _) => DxgiFormat::BC5_UNorm,
        (b"BC5S", _) => DxgiFormat::BC5_SNorm,
        (_, FourCC::R16G16B16A16_UNORM) => DxgiFormat::R16G16B16A16_UNorm,
        (_, FourCC::R16G16B16A16_SNORM) => DxgiFormat::R16G16B16A16_SNorm,
        (_, FourCC::R16_FLOAT) => DxgiFormat::R16_Float,
        (_, FourCC::R16G16_FLOAT) => DxgiFormat::R16G16_Float,
        (_, FourCC::R16G16B16A16_FLOAT) => DxgiFormat::R16G16B16A16_Float,
        (_, FourCC::R32_FLOAT) => DxgiFormat::R32_Float,
        (_, FourCC::R32G32_FLOAT) => DxgiFormat::R32G32_Float,
        (_, FourCC::R32G32B32A32_FLOAT) => DxgiFormat::R32G32B32A32_Float,
        _ => DxgiFormat::Unknown,
    };
    formats::from_direct3d(known)
        .ok_or_else(|| unsupported(format!("its format is \"{}\"", code.to_le_bytes().escape_ascii())))
}

fn fields(format: &PixelFormat) -> Option<Encoding> {
    let alpha = format.a_bit_mask.unwrap_or(0);
    let bits = format
        .rgb_bit_count
        .or((alpha == 0xff).then_some(8))
        .filter(|bits| [8, 16, 24, 32].contains(bits))?;
    // Pillow gives the top byte of 32 bits as the alpha of a 16-bit pixel.
    let alpha = if alpha.trailing_zeros() >= bits { alpha >> (32 - bits) } else { alpha };
    let [red, green, blue] = if format.flags.contains(PixelFormatFlags::LUMINANCE) {
        [u32::MAX >> (32 - bits) & !alpha; 3]
    } else {
        [format.r_bit_mask, format.g_bit_mask, format.b_bit_mask].map(Option::unwrap_or_default)
    };
    // A lone channel spreads, as in every other format.
    let masks = if green | blue == 0 { [red, red, red, alpha] } else { [red, green, blue, alpha] };
    (masks != [0; 4]).then_some(Encoding::Fields { bytes: bits as usize / 8, masks })
}

fn unsupported(cause: String) -> ImageError {
    ImageError::Unsupported { file: FILE, cause, fix: "save it as RGBA or as BC1 to BC7" }
}
