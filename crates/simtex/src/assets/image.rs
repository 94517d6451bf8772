//! An image file, decoded for one use.

use std::sync::{Mutex, PoisonError};

use simtex_image::{DecodeLimits, Picture, Reading, Texels};
use simtex_shader::{Scalar, Shape};

use crate::capabilities::Capabilities;
use crate::layout::Layout;
use crate::{Sampler, TextureSize};

/// One way of reading one file. Textures that read a file the same way share the result.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ImageKey {
    pub path: String,
    pub raw: bool,
    pub scalar: Scalar,
    pub shape: ImageShape,
    pub mips: bool,
}

/// What decides how a picture is cut into layers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ImageShape {
    /// A shader declares this shape. A strip is cut into squares.
    Binding(Shape),
    /// It initialises a texture of this size. Only a strip of just that size is cut.
    Initial(TextureSize),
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
        let side = capabilities.limits.max_texture_dimension_2d;
        // A strip may be wider than any texture, since it is cut up before it becomes one.
        let max_width = match key.shape {
            ImageShape::Binding(Shape::D2) => side,
            ImageShape::Binding(_) => side.saturating_mul(capabilities.limits.max_texture_array_layers),
            ImageShape::Initial(size) => side.max(size.extent().x.saturating_mul(size.extent().z)),
        };
        let limits = DecodeLimits { max_width, max_height: side, max_bytes };
        let picture = Picture::decode(bytes, limits).map_err(|error| error.to_string())?;
        let size = key.shape.size_of(picture.size())?;
        capabilities.check_size(size)?;

        let layers = size.extent().z;
        let reading = match key.scalar {
            Scalar::Uint => Reading::Uint,
            Scalar::Sint => Reading::Sint,
            Scalar::Float if key.raw => Reading::Raw,
            Scalar::Float => Reading::Color,
        };
        let layered = if picture.size()[2] == layers { Ok(picture) } else { picture.cut_grid(layers, 1) };
        let texels =
            layered.and_then(|picture| picture.to_texels(reading)).map_err(|error| error.to_string())?;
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

impl ImageShape {
    fn size_of(self, [width, height, layers]: [u32; 3]) -> Result<TextureSize, String> {
        let (slice_width, slices) = match self {
            Self::Initial(size) if layers == 1 && size.extent().y == height => {
                let [wanted_width, _, wanted] = size.extent().to_array();
                if wanted_width.checked_mul(wanted) == Some(width) {
                    (wanted_width, wanted)
                } else {
                    (width, 1)
                }
            }
            Self::Binding(shape) if shape != Shape::D2 && layers == 1 && width.is_multiple_of(height) => {
                (height, width / height.max(1))
            }
            _ => (width, layers),
        };
        match self {
            Self::Initial(_) | Self::Binding(Shape::D2) if slices == 1 => Ok(TextureSize::D2(width, height)),
            Self::Initial(TextureSize::D3(..)) | Self::Binding(Shape::D3) => {
                Ok(TextureSize::D3(slice_width, height, slices))
            }
            Self::Initial(_) | Self::Binding(Shape::Array) => {
                Ok(TextureSize::Array(slice_width, height, slices))
            }
            Self::Binding(Shape::Cube) if slices == 6 && slice_width == height => {
                Ok(TextureSize::Cube(height))
            }
            Self::Binding(Shape::Cube) => Err(format!(
                "it is {width} x {height}, but a cube needs six square faces side by side, such as {} x {height}",
                6 * u64::from(height)
            )),
            Self::Binding(Shape::D2) => Err(format!(
                "it has {layers} layers; declare the input as `texture_2d_array` or `texture_3d` to read them"
            )),
        }
    }
}
