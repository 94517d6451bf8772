//! DDS files, with the old header or the one of Direct3D 10.

use std::cmp::Ordering;

use ddsfile::{
    AlphaMode, Caps, Caps2, D3D10ResourceDimension, DxgiFormat, FourCC, Header, Header10, MiscFlag,
    PixelFormat, PixelFormatFlags,
};

use super::{Declared, Encoding, formats};
use crate::extent::Extent;
use crate::picture::Premultiplied;
use crate::{DecodeLimits, ImageError, Picture};

const FILE: &str = "DDS";
/// Places in the file that the crate does not always give.
const DEPTH: usize = 24;
const MIP_COUNT: usize = 28;
const WRITER: usize = 68;

pub(crate) fn decode(file: &[u8], limits: DecodeLimits) -> Result<Picture, ImageError> {
    let damaged = |error| ImageError::damaged(FILE, error);
    let mut data = file.get(4..).unwrap_or_default();
    let mut header = Header::read(&mut data).map_err(damaged)?;
    // Some programs announce mips or slices in the caps, and forget their flags.
    header.mip_map_count =
        header.mip_map_count.or(word(file, MIP_COUNT).filter(|_| header.caps.contains(Caps::MIPMAP)));
    header.depth = header.depth.or(word(file, DEPTH).filter(|_| header.caps2.contains(Caps2::VOLUME)));
    let is_extended = header.spf.fourcc == Some(FourCC(FourCC::DX10));
    let extension = is_extended.then(|| Header10::read(&mut data)).transpose().map_err(damaged)?;
    let encoding = match &extension {
        Some(Header10 { dxgi_format, .. }) => formats::from_direct3d(*dxgi_format)
            .ok_or_else(|| unsupported(format!("its format is {dxgi_format:?}")))?,
        None => old_encoding(&header.spf, word(file, WRITER) == Some(u32::from_le_bytes(*b"NVTT")))?,
    };
    let (layers, is_volume) = layers(&header, extension.as_ref())?;
    let mip_count = header.mip_map_count.unwrap_or(1);
    let declared = Declared { width: header.width, height: header.height, layers, is_volume, mip_count };
    let extent = declared.admit(FILE, encoding.pixel(), limits)?;

    let pixels = Storage::new(encoding, extent, header.pitch, data.len())?.decode(data);
    let premultiplied = premultiplied(&header, extension.as_ref());
    Ok(Picture::new(extent, encoding.pixel(), pixels).with_premultiplied(premultiplied))
}

fn word(file: &[u8], offset: usize) -> Option<u32> {
    file.get(offset..)?.first_chunk().copied().map(u32::from_le_bytes)
}

/// Where the texels lie. Each layer comes with its whole chain of mips, and a volume is one layer.
#[derive(Clone, Copy)]
struct Storage {
    encoding: Encoding,
    extent: Extent,
    /// The distance between two rows is a multiple of this.
    alignment: u64,
}

impl Storage {
    /// Many programs write a wrong pitch, so rows count as padded only if the file is long enough for that.
    fn new(
        encoding: Encoding,
        extent: Extent,
        pitch: Option<u32>,
        length: usize,
    ) -> Result<Self, ImageError> {
        let (tight, length) = (Self { encoding, extent, alignment: 1 }, length as u64);
        if length < tight.length() {
            let cause = format!("its texels take {} bytes, but {length} follow", tight.length());
            return Err(ImageError::damaged(FILE, cause));
        }
        let Some(pitch) = pitch.map(u64::from).filter(|_| !matches!(encoding, Encoding::Blocks(_))) else {
            return Ok(tight);
        };
        // The header has the pitch of the largest mip alone. The others were aligned in the same way.
        let row = tight.pitch(extent.size[0]);
        let alignment = (2..16).map(|power| 1 << power).find(|&bytes| row.next_multiple_of(bytes) == pitch);
        let padded = Self { alignment: alignment.unwrap_or(pitch.max(1)), ..tight };
        let last_width = extent.mips().last().map_or(1, |[width, ..]| width);
        let spare = padded.pitch(last_width) - tight.pitch(last_width);
        let is_padded = match pitch.cmp(&row) {
            Ordering::Greater => length >= padded.length() - spare,
            Ordering::Equal => length == padded.length(),
            Ordering::Less => false,
        };
        Ok(if is_padded { padded } else { tight })
    }

    fn pitch(self, width: u32) -> u64 {
        (self.encoding.bytes([width, 1, 1]) as u64).next_multiple_of(self.alignment)
    }

    /// The bytes of a mip of this size.
    fn bytes(self, size: [u32; 3]) -> u64 {
        match self.alignment {
            1 => self.encoding.bytes(size) as u64,
            _ => self.pitch(size[0]).saturating_mul(u64::from(size[1]) * u64::from(size[2])),
        }
    }

    fn length(self) -> u64 {
        self.extent.mips().map(|size| self.bytes(size)).fold(0, u64::saturating_add)
    }

    fn decode(self, data: &[u8]) -> Vec<u8> {
        let Self { encoding, extent, alignment } = self;
        let chains = if extent.is_volume { 1 } else { extent.size[2].into() };
        let mut pixels = Vec::with_capacity(extent.texel_count() * encoding.pixel().size());
        let mut start = 0;
        for size in extent.mips() {
            let length = (self.bytes(size) / chains) as usize;
            for chain in data.chunks((self.length() / chains) as usize).take(chains as usize) {
                let mip = &chain[start..chain.len().min(start + length)];
                if alignment == 1 {
                    encoding.decode(mip, size, &mut pixels);
                    continue;
                }
                for row in mip.chunks(self.pitch(size[0]) as usize) {
                    encoding.decode(&row[..encoding.bytes([size[0], 1, 1])], size, &mut pixels);
                }
            }
            start += length;
        }
        pixels
    }
}

fn premultiplied(header: &Header, extension: Option<&Header10>) -> Option<Premultiplied> {
    use DxgiFormat::*;
    match extension {
        None => matches!(header.spf.fourcc, Some(FourCC(FourCC::DXT2 | FourCC::DXT4)))
            .then_some(Premultiplied::Stored),
        Some(Header10 { alpha_mode: AlphaMode::PreMultiplied, dxgi_format, .. }) => Some(match dxgi_format {
            R8G8B8A8_UNorm_sRGB | B8G8R8A8_UNorm_sRGB | BC2_UNorm_sRGB | BC3_UNorm_sRGB | BC7_UNorm_sRGB => {
                Premultiplied::Light
            }
            _ => Premultiplied::Stored,
        }),
        Some(_) => None,
    }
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
fn old_encoding(format: &PixelFormat, is_by_nvidia: bool) -> Result<Encoding, ImageError> {
    let Some(FourCC(code)) = format.fourcc else {
        let encoding = match [format.r_bit_mask, format.g_bit_mask, format.b_bit_mask] {
            // Direct3D 9 had one format with a lone channel of 32 bits.
            [Some(u32::MAX), Some(0), Some(0)] => formats::from_direct3d(DxgiFormat::R32_Float),
            // Microsoft's tools swap the masks of 10:10:10:2, and most others follow them.
            [Some(0x3ff0_0000), Some(0xf_fc00), Some(0x3ff)] if !is_by_nvidia => fields(&PixelFormat {
                r_bit_mask: format.b_bit_mask,
                b_bit_mask: format.r_bit_mask,
                ..format.clone()
            }),
            _ => fields(format),
        };
        return encoding.ok_or_else(|| unsupported("its channels are not colours".into()));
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
