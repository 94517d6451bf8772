//! An image file, decoded for one use.

use std::error::Error;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use simtex_image::{DecodeLimits, ImageError, ImageFile, Picture, Reading, Texels, ValueRange};
use simtex_shader::{Scalar, Shape};

use super::image_levels::{ImageReads, levels};
use super::image_shape::{Flat, ImageShape};
use crate::device::{Capabilities, Layout};
use crate::settings::{ImageLayout, Sampler, TextureSize};

/// One way of reading one file. Textures that read a file the same way share the result.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ImageKey {
    pub path: String,
    pub raw: bool,
    pub layer: Option<String>,
    pub layout: Option<ImageLayout>,
    pub scalar: Scalar,
    pub shape: ImageShape,
    pub reads: ImageReads,
}

#[derive(Debug)]
pub(crate) struct Image {
    pub layout: Layout,
    /// How the file's layers or mips fail to match those that are wanted.
    pub warnings: Vec<String>,
    pub path: String,
    /// Of an image that initialises a texture, unless it has 8 bits of colour, which fit anywhere.
    pub range: Option<ValueRange>,
    /// Given up to the upload, so that the texels are not kept twice.
    mips: Mutex<Vec<Texels>>,
    /// The total that it is part of.
    memory: Mutex<Option<MemoryInUse>>,
}

/// What an image has to fit.
pub(super) struct Budget {
    pub capabilities: Capabilities,
    pub bytes: u64,
}

/// The texture memory of a set of images. Each takes itself out when it is dropped, so they are never added up.
#[derive(Clone, Debug, Default)]
pub(super) struct MemoryInUse(Arc<AtomicU64>);

impl MemoryInUse {
    pub fn bytes(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}

struct Contents {
    size: TextureSize,
    /// At least one.
    mips: Vec<Texels>,
    layer_mismatch: Option<String>,
}

impl Image {
    pub(super) fn decode(bytes: &[u8], key: &ImageKey, budget: &Budget) -> Result<Self, String> {
        let Contents { size, mips, layer_mismatch } =
            key.read(bytes, budget).map_err(|error| error.to_string())?;
        let is_plain = mips[0].format().remove_srgb_suffix() == wgpu::TextureFormat::Rgba8Unorm;
        let range = (matches!(key.shape, ImageShape::Initial(_)) && !is_plain)
            .then(|| ValueRange::of_texels(&mips[0]));
        let missing_mip = key.reads.warning(&key.path, size).filter(|_| mips.len() == 1);
        let warnings = layer_mismatch.into_iter().chain(missing_mip).collect();
        let mips = levels(mips, size, key.reads, &budget.capabilities).map_err(|error| error.to_string())?;
        let mip_count = if key.reads.need_mips(size) && mips.len() == 1 {
            size.full_mip_count()
        } else {
            mips.len() as u32
        };
        let layout = Layout {
            size,
            format: mips[0].format(),
            mip_count,
            sampler: Sampler::default(),
            rounding: Default::default(),
            alpha: Default::default(),
            is_buffer: false,
        };
        Ok(Self {
            layout,
            warnings,
            path: key.path.clone(),
            range,
            mips: Mutex::new(mips),
            memory: Mutex::default(),
        })
    }

    pub(super) fn counted_in(mut self, memory: &MemoryInUse) -> Self {
        memory.0.fetch_add(self.layout.bytes(), Ordering::Relaxed);
        self.memory = Mutex::new(Some(memory.clone()));
        self
    }

    pub(super) fn stop_counting(&self) {
        if let Some(memory) = self.memory.lock().unwrap_or_else(PoisonError::into_inner).take() {
            memory.0.fetch_sub(self.layout.bytes(), Ordering::Relaxed);
        }
    }

    pub fn take_mips(&self) -> Vec<Texels> {
        std::mem::take(&mut self.mips.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Drop for Image {
    fn drop(&mut self) {
        self.stop_counting();
    }
}

impl ImageKey {
    fn read(&self, bytes: &[u8], budget: &Budget) -> Result<Contents, Box<dyn Error>> {
        let file = ImageFile { bytes, name: &self.path, layer: self.layer.as_deref() };
        let picture = file.decode(self.limits(budget))?;
        let divides = self.reads.straight_alpha && self.scalar == Scalar::Float;
        let picture = if divides { picture.with_straight_alpha() } else { picture };
        let unknown_layout = self.unknown_layout(&picture);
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
        budget.capabilities.check_size(size)?;
        let bytes = size.extent().as_u64vec3().element_product() * picture.max_texel_bytes();
        if bytes > budget.bytes {
            return Err(ImageError::TooManyBytes { bytes, limit: budget.bytes }.into());
        }
        // A volume's mips halve its depth and an array's do not, so neither's fit the other.
        let keeps_mips =
            matches!(self.shape, ImageShape::Binding(shape) if (shape == Shape::D3) == picture.is_volume());
        let picture = if keeps_mips { picture } else { picture.without_mips() };
        let mips = match size.extent().z {
            _ if is_panorama => vec![picture.to_texels(self.reading())?.panorama_to_cube(side)],
            wanted if wanted == layers => picture.to_mips(self.reading())?,
            wanted => picture.take_layers(wanted).to_mips(self.reading())?,
        };
        Ok(Contents { size, mips, layer_mismatch: unknown_layout.or_else(|| self.layer_mismatch(layers)) })
    }

    fn unknown_layout(&self, picture: &Picture) -> Option<String> {
        let [width, height, layers] = picture.size();
        let flat = Flat { width, height, strip_layers: picture.strip_layers() };
        let (known, part) = match self.shape.shape() {
            Shape::Cube => ("a strip of 6:1, a cross of 4:3 or a panorama of 2:1", "face"),
            _ => ("a row or column of layers", "layer"),
        };
        (layers == 1 && self.layout.is_none() && self.shape.stretches_over_layers(flat)).then(|| {
            format!(
                "{} is {width} x {height}, which is not {known}, so all of it is stretched over every {part}; \
                 give it a `layout` such as `Grid(3, 2)`, or `Single` if that is meant",
                self.path
            )
        })
    }

    fn layer_mismatch(&self, layers: u32) -> Option<String> {
        let wanted = self.shape.max_layers().filter(|&wanted| layers > 1 && layers != wanted)?;
        let outcome = if layers > wanted { "the rest are left out" } else { "some are repeated" };
        Some(format!(
            "{} has {layers} layers where {wanted} {} wanted, so {outcome}; read it into an `Array` of {layers} \
             layers, or give it another `layout`",
            self.path,
            if wanted == 1 { "is" } else { "are" },
        ))
    }

    /// A strip or a panorama may be larger than any texture, since it is cut up before it becomes one.
    fn limits(&self, budget: &Budget) -> DecodeLimits {
        let limits = &budget.capabilities.limits;
        let cells = match self.shape.shape() {
            Shape::D2 => 1,
            Shape::Cube => 6,
            Shape::Array => limits.max_texture_array_layers,
            Shape::D3 => limits.max_texture_dimension_3d,
        };
        let side = limits.max_texture_dimension_2d.saturating_mul(cells);
        DecodeLimits { max_width: side, max_height: side, max_bytes: budget.bytes }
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
