//! An image file, decoded for one use.

use std::error::Error;
use std::sync::{Mutex, PoisonError};

use simtex_image::{DecodeLimits, ImageError, ImageFile, Picture, Reading, Texels};
use simtex_shader::{Scalar, Shape};

use super::image_shape::{Flat, ImageShape};
use crate::capabilities::Capabilities;
use crate::layout::Layout;
use crate::{ImageLayout, Sampler, TextureSize};

/// One way of reading one file. Textures that read a file the same way share the result.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ImageKey {
    pub path: String,
    pub raw: bool,
    pub layer: Option<String>,
    pub layout: Option<ImageLayout>,
    pub scalar: Scalar,
    pub shape: ImageShape,
    pub mips: bool,
}

#[derive(Debug)]
pub(crate) struct Image {
    pub layout: Layout,
    /// Given up to the upload, so that the texels are not kept twice.
    texels: Mutex<Option<Texels>>,
}

impl Image {
    pub(super) fn decode(
        bytes: &[u8],
        key: &ImageKey,
        capabilities: &Capabilities,
        max_bytes: u64,
    ) -> Result<Self, String> {
        let (size, texels) = key.read(bytes, capabilities, max_bytes).map_err(|error| error.to_string())?;
        let mip_count = if key.mips { size.full_mip_count() } else { 1 };
        let layout = Layout {
            size,
            format: texels.format(),
            mip_count,
            sampler: Sampler::default(),
            rounding: Default::default(),
        };
        Ok(Self { layout, texels: Mutex::new(Some(texels)) })
    }

    pub fn take_texels(&self) -> Option<Texels> {
        self.texels.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

impl ImageKey {
    fn read(
        &self,
        bytes: &[u8],
        capabilities: &Capabilities,
        max_bytes: u64,
    ) -> Result<(TextureSize, Texels), Box<dyn Error>> {
        let file = ImageFile { bytes, name: &self.path, layer: self.layer.as_deref() };
        let picture = file.decode(self.limits(capabilities, max_bytes))?;
        let (picture, is_panorama) = self.cut(picture)?;
        let [width, height, layers] = picture.size();
        let side = match self.shape {
            ImageShape::Initial(TextureSize::Cube(side)) => side,
            _ => width.div_ceil(4),
        };
        let size = self.shape.size_of(if is_panorama { [side, side, 6] } else { [width, height, layers] })?;
        let size = match (size, self.shape.max_layers()) {
            (TextureSize::Array(..), Some(1)) if !is_panorama => TextureSize::D2(width, height),
            (TextureSize::Array(..), Some(max)) if !is_panorama => {
                TextureSize::Array(width, height, layers.min(max))
            }
            _ => size,
        };
        capabilities.check_size(size)?;
        let bytes = size.extent().as_u64vec3().element_product() * picture.max_texel_bytes();
        if bytes > max_bytes {
            return Err(ImageError::TooManyBytes { bytes, limit: max_bytes }.into());
        }
        let texels = match size.extent().z {
            _ if is_panorama => picture.to_texels(self.reading())?.panorama_to_cube(side),
            wanted if wanted == layers => picture.to_texels(self.reading())?,
            wanted => picture.take_layers(wanted).to_texels(self.reading())?,
        };
        Ok((size, texels))
    }

    /// A strip or a panorama may be larger than any texture, since it is cut up before it becomes one.
    fn limits(&self, capabilities: &Capabilities, max_bytes: u64) -> DecodeLimits {
        let limits = &capabilities.limits;
        let cells = match self.shape.shape() {
            Shape::D2 => 1,
            Shape::Cube => 6,
            Shape::Array => limits.max_texture_array_layers,
            Shape::D3 => limits.max_texture_dimension_3d,
        };
        let side = limits.max_texture_dimension_2d.saturating_mul(cells);
        DecodeLimits { max_width: side, max_height: side, max_bytes }
    }

    /// Cuts a flat picture into its layers, or says that it is a panorama.
    fn cut(&self, picture: Picture) -> Result<(Picture, bool), Box<dyn Error>> {
        let [width, height, layers] = picture.size();
        if layers > 1 {
            return match self.layout {
                None => Ok((picture, false)),
                Some(_) => Err(format!("it has {layers} layers of its own; leave out `layout`").into()),
            };
        }
        let flat = Flat { width, height, strip_layers: picture.strip_layers() };
        Ok(match self.shape.layout_of(flat, self.layout) {
            ImageLayout::Grid(1, 1) => (picture, false),
            ImageLayout::Grid(across, down) => (picture.cut_grid(across, down)?, false),
            ImageLayout::Cross => (picture.cut_cross()?, false),
            ImageLayout::Panorama if self.shape.shape() == Shape::D2 => {
                return Err("a panorama fills a cube; to read it flat, leave out `layout`".into());
            }
            layout => (picture, layout == ImageLayout::Panorama),
        })
    }

    fn reading(&self) -> Reading {
        match self.scalar {
            Scalar::Uint => Reading::Uint,
            Scalar::Sint => Reading::Sint,
            Scalar::Float if self.raw => Reading::Raw,
            Scalar::Float => Reading::Color,
        }
    }
}
