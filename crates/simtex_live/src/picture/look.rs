//! How a texture's values become colours.

use simtex::glam::UVec3;
use simtex::wgpu::TextureSampleType;
use simtex::{Region, SimTexture, TextureFormat, TextureSize};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Channel {
    /// Red, green and blue.
    Color,
    /// The same, over a chequerboard.
    Transparent,
    /// One channel, in grey.
    One(usize),
}

impl Channel {
    /// Those that a format has.
    pub fn all(format: TextureFormat) -> Vec<Self> {
        let count = usize::from(format.components());
        let whole = [(count > 1).then_some(Self::Color), (count == 4).then_some(Self::Transparent)];
        whole.into_iter().flatten().chain((0..count).map(Self::One)).collect()
    }

    pub fn label(self, format: TextureFormat) -> &'static str {
        match self {
            Self::Color => &"RGB"[..format.components().min(3).into()],
            Self::Transparent => "RGBA",
            Self::One(index) => &"RGBA"[index..=index],
        }
    }

    /// The channels whose values the range applies to.
    pub fn ranged(self, format: TextureFormat) -> std::ops::Range<usize> {
        match self {
            Self::Color | Self::Transparent => 0..format.components().min(3).into(),
            Self::One(index) => index..index + 1,
        }
    }
}

#[derive(Clone)]
pub struct Look {
    pub channel: Channel,
    /// The values that show as black and as white.
    pub range: [f64; 2],
    /// The range follows the values.
    pub auto_range: bool,
    /// The values are linear light, and are encoded for the display.
    pub is_linear: bool,
    pub layer: u32,
    pub mip: u32,
    format: TextureFormat,
}

impl Look {
    /// Colours look as they do in an exported PNG. Anything else is data, and has its range found for it.
    pub fn new(texture: &SimTexture) -> Self {
        let format = texture.format;
        let name = format!("{format:?}");
        let is_data = !name.contains("Unorm") && (format.components() < 3 || !name.ends_with("loat"));
        Self {
            channel: if format.components() == 1 { Channel::One(0) } else { Channel::Color },
            range: [0.0, 1.0],
            auto_range: is_data,
            is_linear: format.is_srgb() || (!is_data && name.ends_with("loat")),
            layer: if let TextureSize::D3(.., depth) = texture.size { depth / 2 } else { 0 },
            mip: 0,
            format,
        }
    }

    /// Keeps it valid for a texture that a reload may have changed.
    pub fn fit(&mut self, texture: &SimTexture) {
        if self.format != texture.format {
            *self = Self::new(texture);
        }
        self.mip = self.mip.min(texture.mip_count() - 1);
        self.layer = self.layer.min(self.extent(texture).z.saturating_sub(1));
    }

    /// Of the mip that it shows.
    pub fn extent(&self, texture: &SimTexture) -> UVec3 {
        texture.size.mip_extent(self.mip)
    }

    /// Narrows a region to the layer and mip that it shows.
    pub fn narrow(&self, region: Region) -> Region {
        region.with_layer(self.layer).with_mip(self.mip)
    }
}

pub fn is_integer(format: TextureFormat) -> bool {
    matches!(format.sample_type(None, None), Some(TextureSampleType::Uint | TextureSampleType::Sint))
}
