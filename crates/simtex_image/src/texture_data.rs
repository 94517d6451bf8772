//! A whole texture on its way to a file.

use std::path::Path;

use serde::{Deserialize, Serialize};
use wgpu_types::TextureViewDimension;

use crate::extent::Extent;
use crate::{AtomicFile, FileFormat, ImageError, Texels};

/// What a texture's fourth channel means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum TextureAlpha {
    /// Nothing: it is one more channel.
    #[default]
    Channel,
    /// Coverage, by which the colour has not been multiplied. Mips and scaled copies weigh colour by it.
    Straight,
    /// Coverage, by which the colour has been multiplied. A PNG gets the colour divided by it.
    Premultiplied,
}

/// The [`Texels`] of every mip of a texture, with its shape and the meaning of its alpha.
///
/// KTX2 keeps all of that. The other formats get the largest mip.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextureData {
    dimension: TextureViewDimension,
    mips: Vec<Texels>,
    alpha: TextureAlpha,
}

impl TextureData {
    /// Joins the mips of a texture, the largest first.
    ///
    /// # Errors
    /// If they do not make a texture of that dimension: each has the format of the first and half the size of
    /// the one before, and a cube has six square faces.
    pub fn new(dimension: TextureViewDimension, mips: Vec<Texels>) -> Result<Self, ImageError> {
        let format = mips.first().ok_or(ImageError::Empty)?.format();
        let data = Self { dimension, mips, alpha: TextureAlpha::Channel };
        let extent = data.extent();
        let is_chain = extent.mip_count <= extent.full_mip_count()
            && data
                .mips
                .iter()
                .zip(extent.mips())
                .all(|(mip, size)| (mip.format(), mip.size()) == (format, size));
        if !is_chain || !fits(dimension, extent.size) {
            return Err(ImageError::Shape { dimension, sizes: data.mips.iter().map(Texels::size).collect() });
        }
        Ok(data)
    }

    /// Says what the alpha means.
    pub fn with_alpha(self, alpha: TextureAlpha) -> Self {
        Self { alpha, ..self }
    }

    /// Keeps the largest mip alone.
    pub fn without_mips(mut self) -> Self {
        self.mips.truncate(1);
        self
    }

    /// Its mips, the largest first. There is at least one.
    pub fn mips(&self) -> &[Texels] {
        &self.mips
    }

    /// Scales each layer, by the mean of the area where it shrinks and linearly where it grows. Integers take
    /// the nearest texel. If there are mips, a full chain is made anew.
    ///
    /// # Errors
    /// If a side is 0, or a cube's faces would not be square.
    pub fn resized(&self, width: u32, height: u32) -> Result<Self, ImageError> {
        if width == 0 || height == 0 {
            return Err(ImageError::Empty);
        }
        let mut extent = Extent { size: [width, height, self.mips[0].size()[2]], ..self.extent() };
        if extent.mip_count > 1 {
            extent.mip_count = extent.full_mip_count();
        }
        let mut mips: Vec<Texels> = Vec::new();
        for size in extent.mips() {
            mips.push(mips.last().unwrap_or(&self.mips[0]).resized(size, self.alpha));
        }
        Ok(Self::new(self.dimension, mips)?.with_alpha(self.alpha))
    }

    /// The bytes of a file that holds this texture. [`FileFormat`] says what each format keeps.
    ///
    /// # Errors
    /// Those of [`Texels::encode`].
    pub fn encode(&self, format: FileFormat) -> Result<Vec<u8>, ImageError> {
        format.encode(self.export())
    }

    /// Writes a file in the format that the extension names. A failure leaves an existing file as it was.
    ///
    /// # Errors
    /// Those of [`Texels::save`].
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), ImageError> {
        self.export().save(path.as_ref())
    }

    fn export(&self) -> Export<'_> {
        Export { dimension: self.dimension, mips: &self.mips, alpha: self.alpha }
    }

    fn extent(&self) -> Extent {
        let is_volume = self.dimension == TextureViewDimension::D3;
        Extent { size: self.mips[0].size(), mip_count: self.mips.len() as u32, is_volume }
    }
}

fn fits(dimension: TextureViewDimension, [width, height, layers]: [u32; 3]) -> bool {
    match dimension {
        TextureViewDimension::D1 => (height, layers) == (1, 1),
        TextureViewDimension::D2 => layers == 1,
        TextureViewDimension::Cube => width == height && layers == 6,
        TextureViewDimension::CubeArray => width == height && layers.is_multiple_of(6),
        TextureViewDimension::D2Array | TextureViewDimension::D3 => true,
    }
}

/// What an encoder is given: a [`TextureData`] or lone [`Texels`], borrowed.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "codecs"), expect(dead_code, reason = "NPY holds the texels alone"))]
pub(crate) struct Export<'a> {
    pub(crate) dimension: TextureViewDimension,
    /// At least one.
    pub(crate) mips: &'a [Texels],
    pub(crate) alpha: TextureAlpha,
}

impl<'a> Export<'a> {
    pub(crate) fn of(texels: &'a Texels) -> Self {
        let dimension =
            if texels.size()[2] == 1 { TextureViewDimension::D2 } else { TextureViewDimension::D2Array };
        Self { dimension, mips: std::slice::from_ref(texels), alpha: TextureAlpha::Channel }
    }

    pub(crate) fn texels(self) -> &'a Texels {
        &self.mips[0]
    }

    /// The number of layers that a flat file records, so that its strip is cut rightly when it is read.
    #[cfg(feature = "codecs")]
    pub(crate) fn strip_layers(self) -> Option<u32> {
        (self.dimension != TextureViewDimension::D2).then(|| self.texels().size()[2])
    }

    pub(crate) fn save(self, path: &Path) -> Result<(), ImageError> {
        let format = FileFormat::from_path(path)?;
        let mut file = AtomicFile::create(path)?;
        file.append(&format.encode(self)?)?;
        file.commit()
    }
}
