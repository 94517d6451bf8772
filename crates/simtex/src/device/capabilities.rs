//! What the device can do, as plain data, so that settings are checked the same way with or without one.

use bevy_ecs::prelude::*;
use simtex_shader::{Backend, Driver, GlVersion};
use wgpu::{
    Features, StorageTextureAccess, TextureFormat, TextureFormatFeatureFlags as Flags, TextureFormatFeatures,
    TextureUsages,
};

use crate::device::{Layout, scalar_of};
use crate::settings::{CostModel, TextureSize};

/// The colour formats that a texture may ask for. [`Gpu::supports`](crate::Gpu::supports) says which of them
/// an adapter can render.
pub const FORMATS: &[TextureFormat] = {
    use TextureFormat::*;
    &[
        R8Unorm,
        R8Snorm,
        R8Uint,
        R8Sint,
        Rg8Unorm,
        Rg8Snorm,
        Rg8Uint,
        Rg8Sint,
        Rgba8Unorm,
        Rgba8UnormSrgb,
        Rgba8Snorm,
        Rgba8Uint,
        Rgba8Sint,
        Bgra8Unorm,
        Bgra8UnormSrgb,
        R16Float,
        R16Unorm,
        R16Snorm,
        R16Uint,
        R16Sint,
        Rg16Float,
        Rg16Unorm,
        Rg16Snorm,
        Rg16Uint,
        Rg16Sint,
        Rgba16Float,
        Rgba16Unorm,
        Rgba16Snorm,
        Rgba16Uint,
        Rgba16Sint,
        R32Float,
        R32Uint,
        R32Sint,
        Rg32Float,
        Rg32Uint,
        Rg32Sint,
        Rgba32Float,
        Rgba32Uint,
        Rgba32Sint,
        Rgb10a2Unorm,
        Rgb10a2Uint,
        Rg11b10Ufloat,
    ]
};

/// Something that a format may be used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FormatUse {
    /// Being a simulated texture.
    Render,
    /// Being sampled with a filter other than `Point`.
    Filter,
    /// Being drawn with a blend mode other than `Replace`.
    Blend,
}

#[derive(Resource, Clone, Debug)]
pub(crate) struct Capabilities {
    pub limits: wgpu::Limits,
    pub cost_model: CostModel,
    pub backend: Backend,
    pub downlevel: wgpu::DownlevelFlags,
    features: Features,
    /// Set where wgpu goes by the adapter's word on formats, in place of WebGPU's table.
    adapter: Option<wgpu::Adapter>,
    is_real: bool,
}

impl Default for Capabilities {
    /// A capable desktop adapter, for checking scenes without one.
    fn default() -> Self {
        let limits = wgpu::Limits {
            max_texture_dimension_2d: 16_384,
            max_texture_array_layers: 2048,
            max_color_attachment_bytes_per_sample: 128,
            max_storage_buffer_binding_size: 1 << 31,
            max_buffer_size: 1 << 31,
            max_compute_invocations_per_workgroup: 1024,
            max_compute_workgroup_size_x: 1024,
            max_compute_workgroup_size_y: 1024,
            max_compute_workgroup_storage_size: 32 << 10,
            ..wgpu::Limits::default()
        };
        Self {
            limits,
            cost_model: CostModel::Card,
            backend: Backend::default(),
            downlevel: wgpu::DownlevelFlags::all(),
            features: Features::all(),
            adapter: None,
            is_real: false,
        }
    }
}

/// WebGPU does not tell which compiler a browser has, so its name has to.
#[cfg(all(target_family = "wasm", feature = "webgpu"))]
fn user_agent() -> Option<String> {
    let navigator = js_sys::Reflect::get(&js_sys::global(), &"navigator".into()).ok()?;
    js_sys::Reflect::get(&navigator, &"userAgent".into()).ok()?.as_string()
}

#[cfg(not(all(target_family = "wasm", feature = "webgpu")))]
fn user_agent() -> Option<String> {
    None
}

impl Capabilities {
    pub fn of(adapter: &wgpu::Adapter, device: &wgpu::Device) -> Self {
        let features = device.features();
        let downlevel = adapter.get_downlevel_capabilities().flags;
        let own_word = features.contains(Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES)
            || !downlevel.contains(wgpu::DownlevelFlags::WEBGPU_TEXTURE_FORMAT_SUPPORT);
        let info = adapter.get_info();
        // The workaround for llvmpipe takes a uniform of 64 KiB, which a host's own limits may not allow.
        let is_llvmpipe =
            info.name.contains("llvmpipe") && device.limits().max_uniform_buffer_binding_size >= 64 << 10;
        let driver = if is_llvmpipe { Driver::Llvmpipe } else { Driver::Other };
        let backend = match info.backend {
            wgpu::Backend::BrowserWebGpu => Backend::of_browser(&user_agent().unwrap_or_default()),
            wgpu::Backend::Vulkan => Backend::Vulkan(driver),
            wgpu::Backend::Gl => Backend::Gl(GlVersion::parse(&info.driver_info), driver),
            _ => Backend::Other,
        };
        let is_software = info.device_type == wgpu::DeviceType::Cpu;
        let cost_model = if is_software { CostModel::Software } else { CostModel::Card };
        Self {
            limits: device.limits(),
            cost_model,
            backend,
            downlevel,
            features,
            adapter: own_word.then(|| adapter.clone()),
            is_real: true,
        }
    }

    /// Whether it has all that finding and drawing the awake tiles takes.
    pub fn tracks_tiles(&self) -> bool {
        use wgpu::DownlevelFlags as Flags;
        self.downlevel.contains(Flags::COMPUTE_SHADERS | Flags::INDIRECT_EXECUTION)
            && self.limits.max_storage_buffers_per_shader_stage >= 4
            && self.limits.max_compute_invocations_per_workgroup >= 64
    }

    /// Whether it would do so for a texture of this size, under either cost model.
    pub fn may_draw_tiles(&self, size: TextureSize) -> bool {
        let least = CostModel::Software.least_tiled_side().pow(2);
        self.tracks_tiles()
            && matches!(size, TextureSize::D2(width, height) if width.saturating_mul(height) >= least)
    }

    fn features_of(&self, format: TextureFormat) -> TextureFormatFeatures {
        match &self.adapter {
            Some(adapter) => adapter.get_texture_format_features(format),
            None => format.guaranteed_format_features(self.features),
        }
    }

    /// Whether a kernel can bind such a texture for storage.
    pub fn binds_for_storage(&self, layout: &Layout, access: StorageTextureAccess) -> bool {
        let TextureFormatFeatures { allowed_usages, flags } = self.features_of(layout.format);
        let flag = match access {
            StorageTextureAccess::WriteOnly => Flags::STORAGE_WRITE_ONLY,
            StorageTextureAccess::ReadOnly => Flags::STORAGE_READ_ONLY,
            _ => Flags::STORAGE_READ_WRITE,
        };
        // On OpenGL wgpu binds only the first layer of an image. It also leaves a texture limited to the mips
        // that were last sampled, and a store to any other is dropped.
        let is_one_plane = matches!(layout.size, TextureSize::D2(..)) && layout.mip_count == 1;
        let has_shape = is_one_plane || !matches!(self.backend, Backend::Gl(..));
        let has_format = allowed_usages.contains(TextureUsages::STORAGE_BINDING) && flags.contains(flag);
        self.limits.max_storage_textures_per_shader_stage > 0 && has_shape && has_format
    }

    /// Whether it may be able to. Without an adapter, only what none can do is refused.
    pub fn may_bind_for_storage(&self, layout: &Layout, access: StorageTextureAccess) -> bool {
        !self.is_real || self.binds_for_storage(layout, access)
    }

    /// The bytes of the largest buffer that a pass can bind.
    pub fn largest_buffer(&self) -> u64 {
        self.limits.max_storage_buffer_binding_size.min(self.limits.max_buffer_size).min(1 << 31)
    }

    pub fn check_buffer(&self, count: u32, stride: u32) -> Result<(), String> {
        let (bytes, limit) = (u64::from(count) * u64::from(stride), self.largest_buffer());
        if count == 0 {
            Err("`count` is 0; a buffer has at least 1 element".to_owned())
        } else if self.limits.max_storage_buffers_per_shader_stage == 0 {
            Err("this adapter has no storage buffers; keep the data in a texture".to_owned())
        } else if bytes > limit {
            Err(format!(
                "its {count} elements take at least {bytes} bytes, and a buffer holds {limit} here; lower `count`"
            ))
        } else {
            Ok(())
        }
    }

    pub fn supports(&self, format: TextureFormat, usage: FormatUse) -> bool {
        if !self.features.contains(format.required_features()) {
            return false;
        }
        let TextureFormatFeatures { allowed_usages, flags } = self.features_of(format);
        let is_float = format.sample_type(None, Some(self.features))
            == Some(wgpu::TextureSampleType::Float { filterable: true });
        match usage {
            FormatUse::Render => {
                FORMATS.contains(&format)
                    && (!self.is_real || allowed_usages.contains(TextureUsages::RENDER_ATTACHMENT))
            }
            FormatUse::Filter => is_float && (!self.is_real || flags.contains(Flags::FILTERABLE)),
            FormatUse::Blend if self.is_real => {
                flags.contains(Flags::BLENDABLE) && self.supports(format, FormatUse::Render)
            }
            FormatUse::Blend => is_float,
        }
    }

    /// Says why `format` will not do, and names the nearest one that will.
    pub fn check_format(&self, format: TextureFormat, usage: FormatUse) -> Result<(), String> {
        if self.supports(format, usage) {
            return Ok(());
        }
        let bytes = |format: TextureFormat| format.block_copy_size(None).unwrap_or(4);
        let nearest = FORMATS
            .iter()
            .copied()
            .filter(|&other| self.supports(other, FormatUse::Render) && self.supports(other, usage))
            .filter(|other| other.components() >= format.components())
            .min_by_key(|&other| {
                let kind_differs = scalar_of(other) != scalar_of(format);
                (
                    kind_differs,
                    other.components(),
                    bytes(other) == u32::from(other.components()),
                    bytes(other).abs_diff(bytes(format)),
                )
            });
        let verb = match usage {
            FormatUse::Render => "render to",
            FormatUse::Filter => "filter",
            FormatUse::Blend => "blend",
        };
        let who = if self.is_real { "this adapter cannot" } else { "no adapter can" };
        Err(match nearest {
            Some(nearest) => format!("{who} {verb} {format:?}; use {nearest:?}"),
            None => format!("{who} {verb} {format:?}"),
        })
    }

    pub fn check_size(&self, size: TextureSize) -> Result<(), String> {
        let extent = size.extent();
        let limits = &self.limits;
        let (side, layers) = match size {
            TextureSize::D3(..) => (limits.max_texture_dimension_3d, limits.max_texture_dimension_3d),
            _ => (limits.max_texture_dimension_2d, limits.max_texture_array_layers),
        };
        if extent.min_element() == 0 {
            Err(format!("the size {size:?} has no texels; each side must be at least 1"))
        } else if extent.x.max(extent.y) > side {
            Err(format!("the size {size:?} is too large; a side can be at most {side} here"))
        } else if extent.z > layers {
            Err(format!("the size {size:?} is too deep; it can have at most {layers} layers here"))
        } else {
            Ok(())
        }
    }
}
