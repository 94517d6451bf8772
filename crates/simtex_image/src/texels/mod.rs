//! Texels in a texture's own format: what is uploaded, read back and exported.

mod layout;
mod panorama;
mod range;
mod resample;

use std::fmt;
use std::path::Path;

use wgpu_types::TextureFormat;

#[cfg(feature = "codecs")]
pub(crate) use layout::Packing;
pub(crate) use layout::{Layout, Meaning};
pub use range::ValueRange;
pub use resample::next_mip;

use crate::texture_data::Export;
use crate::{FileFormat, ImageError};

/// The contents of a texture: tightly packed rows, the top one first, layer after layer.
///
/// ```
/// use simtex_image::Texels;
/// use wgpu_types::TextureFormat;
///
/// let texels = Texels::new(TextureFormat::Rg8Unorm, [2, 1, 1], vec![0, 0, 255, 51])?;
/// assert_eq!(texels.get(1, 0, 0), Some([1.0, 0.2, 0.0, 1.0]));
/// # Ok::<(), simtex_image::ImageError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Texels {
    format: TextureFormat,
    layout: Layout,
    size: [u32; 3],
    bytes: Vec<u8>,
}

impl Texels {
    /// Wraps the bytes of `[width, height, layers]` texels.
    ///
    /// # Errors
    /// If `format` is neither a renderable colour format nor a signed normalised one, a side is 0,
    /// or the number of bytes does not match.
    pub fn new(format: TextureFormat, size: [u32; 3], bytes: Vec<u8>) -> Result<Self, ImageError> {
        let layout = Layout::of(format).ok_or(ImageError::TextureFormat(format))?;
        let expected = size.map(u128::from).iter().product::<u128>() * layout.size() as u128;
        if expected == 0 {
            return Err(ImageError::Empty);
        }
        if expected != bytes.len() as u128 {
            return Err(ImageError::ByteCount { format, size, expected, actual: bytes.len() });
        }
        Ok(Self { format, layout, size, bytes })
    }

    /// Makes `[width, height, layers]` texels from what a shader should read at each x, y and layer.
    /// Each value becomes the nearest that `format` holds.
    ///
    /// # Errors
    /// Those of [`new`](Self::new), or the texels would not fit into memory.
    pub fn from_fn(
        format: TextureFormat,
        size: [u32; 3],
        mut texel: impl FnMut(u32, u32, u32) -> [f64; 4],
    ) -> Result<Self, ImageError> {
        let layout = Layout::of(format).ok_or(ImageError::TextureFormat(format))?;
        let length =
            size.iter().fold(layout.size() as u64, |length, &side| length.saturating_mul(side.into()));
        let mut bytes = Vec::new();
        if !usize::try_from(length).is_ok_and(|length| bytes.try_reserve_exact(length).is_ok()) {
            return Err(ImageError::TooManyBytes { bytes: length, limit: isize::MAX as u64 });
        }
        let (range, [width, height, layers]) = (ValueRange::of_format(format), size);
        for (layer, y) in (0..layers).flat_map(|layer| (0..height).map(move |y| (layer, y))) {
            for x in 0..width {
                let value = range.clamp(texel(x, y, layer), layout.meaning == Meaning::Float);
                layout.write(if layout.is_integer() { value.map(f64::round) } else { value }, &mut bytes);
            }
        }
        Self::new(format, size, bytes)
    }

    /// The same picture in another format, each value as near as that can hold it.
    ///
    /// # Errors
    /// Those of [`from_fn`](Self::from_fn).
    pub fn converted(&self, format: TextureFormat) -> Result<Self, ImageError> {
        Self::from_fn(format, self.size, |x, y, layer| self.at(x, y, layer))
    }

    /// The format of the bytes.
    pub fn format(&self) -> TextureFormat {
        self.format
    }

    /// Width, height and the number of layers.
    pub fn size(&self) -> [u32; 3] {
        self.size
    }

    /// The texels as the GPU stores them, without padding.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// How many channels the format has, from 1 to 4.
    pub fn channels(&self) -> u32 {
        self.layout.channels as u32
    }

    /// What a shader would read at a place, or `None` outside the texture.
    ///
    /// The order is RGBA and sRGB is decoded. A missing colour is 0 and a missing alpha 1.
    /// Integers are exact.
    pub fn get(&self, x: u32, y: u32, layer: u32) -> Option<[f64; 4]> {
        let [width, height, layers] = self.size;
        (x < width && y < height && layer < layers).then(|| self.at(x, y, layer))
    }

    /// Each texel as [`get`](Self::get) gives it, in the order of [`bytes`](Self::bytes).
    pub fn iter(&self) -> impl ExactSizeIterator<Item = [f64; 4]> + '_ {
        self.bytes.chunks_exact(self.layout.size()).map(|texel| self.layout.read(texel))
    }

    /// The bytes of a file that holds these texels. [`FileFormat`] says what each format keeps.
    ///
    /// # Errors
    /// If the size or an integer value does not fit the file format, or it needs the `codecs`
    /// feature and that is off.
    pub fn encode(&self, format: FileFormat) -> Result<Vec<u8>, ImageError> {
        format.encode(Export::of(self))
    }

    /// Writes a file in the format that the extension names. A failure leaves an existing file as it was.
    ///
    /// # Errors
    /// Those of [`FileFormat::from_path`], [`encode`](Self::encode) and [`AtomicFile`](crate::AtomicFile).
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), ImageError> {
        Export::of(self).save(path.as_ref())
    }

    pub(crate) fn layout(&self) -> Layout {
        self.layout
    }

    /// The width and height of the picture in which the layers lie side by side.
    #[cfg(feature = "codecs")]
    pub(crate) fn strip_size(&self, max_side: u32) -> Result<[u32; 2], ImageError> {
        let [width, height, layers] = self.size.map(u64::from);
        let size = [width * layers, height];
        if size.iter().any(|&side| side > max_side.into()) {
            return Err(ImageError::TooLarge { size, limit: [max_side; 2] });
        }
        Ok(size.map(|side| side as u32))
    }

    /// The bytes of each texel of that picture, row by row.
    #[cfg(feature = "codecs")]
    pub(crate) fn strip(&self) -> impl Iterator<Item = &[u8]> {
        let [_, height, layers] = self.size;
        (0..height).flat_map(move |y| (0..layers).flat_map(move |layer| self.row(y, layer)))
    }

    fn at(&self, x: u32, y: u32, layer: u32) -> [f64; 4] {
        let [width, height, _] = self.size.map(|side| side as usize);
        let index = (layer as usize * height + y as usize) * width + x as usize;
        self.layout.read(&self.bytes[index * self.layout.size()..])
    }

    #[cfg(feature = "codecs")]
    fn row(&self, y: u32, layer: u32) -> std::slice::ChunksExact<'_, u8> {
        let length = self.size[0] as usize * self.layout.size();
        let row = layer as usize * self.size[1] as usize + y as usize;
        self.bytes[row * length..][..length].chunks_exact(self.layout.size())
    }
}

// The bytes are left out: there are often millions.
impl fmt::Debug for Texels {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Texels")
            .field("format", &self.format)
            .field("size", &self.size)
            .finish_non_exhaustive()
    }
}
