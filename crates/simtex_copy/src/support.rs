//! What the device can do with a format. The support query and the refusals share these checks, so they
//! cannot disagree.

use wgpu::{DownlevelFlags, Features, TextureFormat, TextureFormatFeatureFlags, TextureUsages};

use crate::CopyError;
use crate::describe::Scalar;

/// Which operations a device can do with a format, from [`Copier::support`](crate::Copier::support).
///
/// The textures still need the usages that each operation names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Support {
    /// Whole, subresource and region copies, across kinds and within one texture.
    pub copy: bool,
    /// Copies and readback out of a cube. OpenGL takes every square texture with six layers for one.
    pub copy_from_cube: bool,
    /// Copies between multisampled textures.
    pub copy_multisampled: bool,
    /// Being the source of a reinterpretation.
    pub reinterpret_from: bool,
    /// Being the destination of a reinterpretation.
    pub reinterpret_to: bool,
    /// Being the source of a blit or a framebuffer copy.
    pub blit_from: bool,
    /// Being the destination of a blit or a framebuffer copy.
    pub blit_to: bool,
    /// Being the multisampled source of a blit or a framebuffer copy. On OpenGL that texture must have
    /// `RENDER_ATTACHMENT` as its only usage.
    pub resolve: bool,
    /// Mip chains.
    pub mips: bool,
    /// Upload of at least one aspect.
    pub upload: bool,
    /// Readback of at least one aspect.
    pub read: bool,
}

/// The facts about a device that decide routes and refusals.
pub(crate) struct Capabilities {
    adapter: wgpu::Adapter,
    features: Features,
    downlevel: DownlevelFlags,
    pub is_gl: bool,
    is_desktop_gl: bool,
    pub max_buffer_size: u64,
}

type Check = Result<(), CopyError>;

pub(crate) fn require(holds: bool, format: TextureFormat, reason: &'static str) -> Check {
    if holds { Ok(()) } else { Err(CopyError::Unsupported { format, reason }) }
}

impl Capabilities {
    pub fn new(adapter: &wgpu::Adapter, device: &wgpu::Device) -> Self {
        let is_gl = adapter.get_info().backend == wgpu::Backend::Gl;
        Self {
            adapter: adapter.clone(),
            features: device.features(),
            downlevel: adapter.get_downlevel_capabilities().flags,
            is_gl,
            // OpenGL ES and WebGL have no polygon modes.
            is_desktop_gl: is_gl && adapter.features().contains(Features::POLYGON_MODE_LINE),
            max_buffer_size: device.limits().max_buffer_size,
        }
    }

    pub fn support(&self, format: TextureFormat) -> Support {
        use wgpu::TextureAspect::{All, DepthOnly, StencilOnly};

        if !self.features.contains(format.required_features()) || format.is_multi_planar_format() {
            return Support::default();
        }
        let features = self.format_features(format);
        let has_samples = features.allowed_usages.contains(TextureUsages::RENDER_ATTACHMENT)
            && features.flags.supported_sample_counts().iter().any(|&count| count > 1);
        let colour = format.has_color_aspect();
        let aspects = || {
            [
                (All, colour),
                (DepthOnly, format.has_depth_aspect()),
                (StencilOnly, format.has_stencil_aspect()),
            ]
            .into_iter()
            .filter(|&(aspect, present)| present && format.block_copy_size(Some(aspect)).is_some())
            .map(|(aspect, _)| aspect)
        };
        Support {
            copy: self.check_copy(format, 1).is_ok(),
            copy_from_cube: !self.is_gl || self.check_cube_staging(format).is_ok(),
            copy_multisampled: has_samples && self.check_copy(format, 4).is_ok(),
            reinterpret_from: colour && self.check_copy(format, 1).is_ok(),
            reinterpret_to: colour && self.check_reinterpret_to(format).is_ok(),
            blit_from: self.check_sample(format).is_ok(),
            blit_to: self.check_render(format).is_ok(),
            resolve: has_samples && self.check_resolve(format).is_ok(),
            mips: self.check_sample(format).is_ok() && self.check_render(format).is_ok(),
            upload: aspects().any(|aspect| self.check_upload(format, aspect).is_ok()),
            read: aspects().any(|_| self.check_read(format).is_ok()),
        }
    }

    /// Whether texels of this format can be copied out of a texture.
    pub fn check_copy(&self, format: TextureFormat, samples: u32) -> Check {
        use TextureFormat::{R32Float, Rg11b10Ufloat, Rg32Float, Rgba32Float};

        if !self.is_gl {
            return Ok(());
        }
        // wgpu's GL backend reads by attaching the source as a single-sampled colour target. With any
        // other source it reports nothing and copies nothing.
        require(samples == 1, format, "OpenGL cannot copy multisampled textures")?;
        // Desktop GL attaches these floats even where wgpu, missing an extension, will not render to them.
        let float = matches!(format, R32Float | Rg32Float | Rgba32Float | Rg11b10Ufloat);
        let attachable = (float && self.is_desktop_gl) || self.check_render(format).is_ok();
        require(attachable, format, "OpenGL only copies from renderable colour formats")
    }

    pub fn check_reinterpret_to(&self, format: TextureFormat) -> Check {
        // GL ignores the row pitch of compressed data, and wgpu demands padded rows.
        require(
            !(self.is_gl && format.is_compressed()),
            format,
            "OpenGL cannot copy into compressed textures",
        )
    }

    pub fn check_upload(&self, format: TextureFormat, aspect: wgpu::TextureAspect) -> Check {
        let writable = format == TextureFormat::Depth16Unorm
            || !format.has_depth_aspect()
            || aspect == wgpu::TextureAspect::StencilOnly;
        require(writable, format, "WebGPU allows no upload of this depth format")?;
        self.check_depth_bytes(format)
    }

    pub fn check_read(&self, format: TextureFormat) -> Check {
        self.check_copy(format, 1)?;
        self.check_depth_bytes(format)
    }

    pub fn check_sample(&self, format: TextureFormat) -> Check {
        let holds = Scalar::of(format).is_some() && self.allows(format, TextureUsages::TEXTURE_BINDING);
        require(holds, format, "it is not a colour format that shaders can read on this device")
    }

    pub fn check_render(&self, format: TextureFormat) -> Check {
        let holds = Scalar::of(format).is_some() && self.allows(format, TextureUsages::RENDER_ATTACHMENT);
        require(holds, format, "it is not a colour format that this device can render to")
    }

    pub fn check_resolve(&self, format: TextureFormat) -> Check {
        let flags = self.format_features(format).flags;
        let holds = Scalar::of(format) == Some(Scalar::Float)
            && flags.contains(TextureFormatFeatureFlags::MULTISAMPLE_RESOLVE);
        require(holds, format, "this device cannot resolve its samples")
    }

    /// Whether a face of a GL cube can be drawn into a scratch texture, which is the only way out of it.
    pub fn check_cube_staging(&self, format: TextureFormat) -> Check {
        let renderable = self.check_render(format).is_ok();
        require(renderable, format, "OpenGL only copies from a cube whose format it can render to")?;
        self.check_cube_fetch(format)
    }

    /// Whether a shader can read single texels of a cube.
    pub fn check_cube_fetch(&self, format: TextureFormat) -> Check {
        // Integer cubes are read with `textureGather`, which came to GLES together with compute shaders.
        let holds = Scalar::of(format) == Some(Scalar::Float)
            || self.downlevel.contains(DownlevelFlags::COMPUTE_SHADERS);
        require(holds, format, "reading an integer cube needs OpenGL ES 3.1 or OpenGL 4.3")
    }

    fn check_depth_bytes(&self, format: TextureFormat) -> Check {
        let holds = !format.is_depth_stencil_format()
            || self.downlevel.contains(DownlevelFlags::DEPTH_TEXTURE_AND_BUFFER_COPIES);
        require(holds, format, "this device cannot move depth or stencil between textures and buffers")
    }

    fn allows(&self, format: TextureFormat, usage: TextureUsages) -> bool {
        self.format_features(format).allowed_usages.contains(usage)
    }

    /// The features that wgpu validates against: the adapter's only where the device goes by them.
    fn format_features(&self, format: TextureFormat) -> wgpu::TextureFormatFeatures {
        if self.features.contains(Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES)
            || !self.downlevel.contains(DownlevelFlags::WEBGPU_TEXTURE_FORMAT_SUPPORT)
        {
            self.adapter.get_texture_format_features(format)
        } else {
            format.guaranteed_format_features(self.features)
        }
    }
}
