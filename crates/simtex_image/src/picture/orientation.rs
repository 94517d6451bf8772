//! Standing a picture upright that was stored turned or mirrored.

use super::Picture;

/// What to do to the stored pixels, in the order of the fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Orientation {
    /// Stored rows become columns.
    pub(crate) transpose: bool,
    pub(crate) flip_x: bool,
    pub(crate) flip_y: bool,
    /// The last slice comes first.
    pub(crate) flip_z: bool,
}

impl Orientation {
    /// What an EXIF block says. Without a valid orientation, viewers show a picture as it is stored.
    pub(crate) fn of_exif(exif: Option<&[u8]>) -> Self {
        // Some programs keep the prefix that belongs to JPEG.
        let block = exif.map(|exif| exif.strip_prefix(b"Exif\0\0").unwrap_or(exif));
        let found = block.and_then(image::metadata::Orientation::from_exif_chunk);
        found.map(|found| Self::of_code(found.to_exif().into())).unwrap_or_default()
    }

    /// The value of the orientation tag of EXIF and TIFF.
    pub(crate) fn of_code(code: u16) -> Self {
        Self {
            transpose: matches!(code, 5..=8),
            flip_x: matches!(code, 2 | 3 | 6 | 7),
            flip_y: matches!(code, 3 | 4 | 7 | 8),
            flip_z: false,
        }
    }

    pub(crate) fn upright_size(self, [width, height, layers]: [u32; 3]) -> [u32; 3] {
        if self.transpose { [height, width, layers] } else { [width, height, layers] }
    }

    /// Stands each layer of each mip upright.
    pub(crate) fn apply(self, mut picture: Picture) -> Picture {
        if self == Self::default() {
            return picture;
        }
        picture.extent.size = self.upright_size(picture.size());
        let step = picture.pixel.size();
        let mut bytes = Vec::with_capacity(picture.bytes.len());
        for size in picture.extent.mips() {
            let [width, height, layers] = size.map(|side| side as usize);
            let mip = &picture.bytes[bytes.len()..];
            for z in 0..layers {
                let z = if self.flip_z { layers - 1 - z } else { z };
                let stored = &mip[z * height * width * step..];
                for y in 0..height {
                    let y = if self.flip_y { height - 1 - y } else { y };
                    for x in 0..width {
                        let x = if self.flip_x { width - 1 - x } else { x };
                        let index = if self.transpose { x * height + y } else { y * width + x };
                        bytes.extend_from_slice(&stored[index * step..][..step]);
                    }
                }
            }
        }
        Picture { bytes, ..picture }
    }
}
