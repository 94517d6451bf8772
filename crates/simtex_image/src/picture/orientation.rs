//! Standing a picture upright that was stored turned or mirrored.

use super::Picture;

/// What to do to the stored pixels, in the order of the fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Orientation {
    /// Stored rows become columns.
    pub(crate) transpose: bool,
    pub(crate) flip_x: bool,
    pub(crate) flip_y: bool,
}

impl Orientation {
    /// The upright size of a picture with one layer.
    pub(crate) fn upright_size<T: From<u8>>(self, width: T, height: T) -> [T; 3] {
        if self.transpose { [height, width, 1.into()] } else { [width, height, 1.into()] }
    }

    /// Stands a picture with one layer upright.
    pub(crate) fn apply(self, stored: Picture) -> Picture {
        if self == Self::default() {
            return stored;
        }
        let size = self.upright_size(stored.size[0], stored.size[1]);
        let [width, height, _] = size.map(|side| side as usize);
        let step = stored.pixel.size();
        let mut bytes = Vec::with_capacity(stored.bytes.len());
        for y in 0..height {
            let y = if self.flip_y { height - 1 - y } else { y };
            for x in 0..width {
                let x = if self.flip_x { width - 1 - x } else { x };
                let index = if self.transpose { x * height + y } else { y * width + x };
                bytes.extend_from_slice(&stored.bytes[index * step..][..step]);
            }
        }
        Picture::new(size, stored.pixel, bytes)
    }
}
