//! The host's side of wgpu: a device of its own, and a window's surface.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
use simtex::wgpu::{self, CurrentSurfaceTexture};
use simtex::{Gpu, Texels};
use simtex_copy::{Copier, Place};
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

pub struct Canvas {
    pub gpu: Gpu,
    pub window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
}

impl Canvas {
    pub fn new(event_loop: &ActiveEventLoop, window: Arc<Window>, is_saved: bool) -> Result<Self> {
        let display = Box::new(event_loop.owned_display_handle());
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_with_display_handle_from_env(display));
        let surface = instance.create_surface(window.clone())?;
        let options =
            wgpu::RequestAdapterOptions { compatible_surface: Some(&surface), ..Default::default() };
        let adapter = pollster::block_on(instance.request_adapter(&options))?;

        // The host makes the device, with the features that simtex would like beside its own.
        let descriptor = wgpu::DeviceDescriptor {
            required_features: Gpu::wanted_features(&adapter),
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))?;

        let mut config =
            surface.get_default_config(&adapter, 1, 1).context("the adapter cannot draw to the window")?;
        let formats = surface.get_capabilities(&adapter).formats;
        config.format = formats.into_iter().find(wgpu::TextureFormat::is_srgb).unwrap_or(config.format);
        config.present_mode = wgpu::PresentMode::AutoVsync;
        config.usage.set(wgpu::TextureUsages::COPY_SRC, is_saved);
        surface.configure(&device, &config);
        Ok(Self { gpu: Gpu::new(&adapter, &device, &queue), window, surface, config })
    }

    pub fn format(&self) -> wgpu::TextureFormat {
        self.config.format
    }

    /// The texture to draw this frame to, unless the window cannot be drawn to just now.
    pub fn acquire(&mut self) -> Option<wgpu::SurfaceTexture> {
        let size = self.window.inner_size();
        let size = (size.width.max(1), size.height.max(1));
        if size != (self.config.width, self.config.height) {
            (self.config.width, self.config.height) = size;
            self.surface.configure(self.gpu.device(), &self.config);
        }
        match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(texture) | CurrentSurfaceTexture::Suboptimal(texture) => {
                return Some(texture);
            }
            CurrentSurfaceTexture::Outdated => self.surface.configure(self.gpu.device(), &self.config),
            _ => {}
        }
        None
    }

    pub fn save(&self, texture: &wgpu::Texture, path: &Path) -> Result<()> {
        let mut copier = Copier::new(self.gpu.adapter(), self.gpu.device(), self.gpu.queue());
        let size = [texture.width(), texture.height(), 1];
        Ok(Texels::new(texture.format(), size, copier.read_blocking(Place::new(texture), size)?)?
            .save(path)?)
    }
}
