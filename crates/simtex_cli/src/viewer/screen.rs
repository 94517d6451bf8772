//! The window, its surface, and egui on top of them.

use std::sync::Arc;
use std::time::Instant;

use anyhow::{Context, Result, anyhow, bail, ensure};
use simtex::wgpu::{CurrentSurfaceTexture, TextureFormat};
use simtex::{Gpu, wgpu};
use simtex_copy::Copier;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::Window;

use super::ui::theme;

const SIZE: LogicalSize<f64> = LogicalSize::new(1280.0, 800.0);
const LEAST_SIZE: LogicalSize<f64> = LogicalSize::new(800.0, 480.0);

pub struct Screen {
    input: egui_winit::State,
    renderer: egui_wgpu::Renderer,
    surface: Arc<wgpu::Surface<'static>>,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
    instance: wgpu::Instance,
    gpu: Gpu,
    /// Only to ask whether the device is lost, which wgpu itself tells too late.
    copier: Copier,
    window: Arc<Window>,
}

impl Screen {
    pub fn open(event_loop: &ActiveEventLoop, title: &str) -> Result<Self> {
        let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
        let room = monitor.map_or(SIZE, |monitor| monitor.size().to_logical(monitor.scale_factor()));
        let size = LogicalSize::new(
            room.width.clamp(LEAST_SIZE.width, SIZE.width),
            room.height.clamp(LEAST_SIZE.height, SIZE.height),
        );
        let attributes = Window::default_attributes()
            .with_title(title)
            .with_inner_size(size)
            .with_min_inner_size(LEAST_SIZE);
        let window = event_loop.create_window(attributes);
        let window = Arc::new(window.map_err(|error| anyhow!("cannot open a window: {error}"))?);

        let display = Box::new(event_loop.owned_display_handle());
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_with_display_handle_from_env(display));
        let surface = instance.create_surface(window.clone());
        // Without a driver there is no surface either, and this error is the one that says what to install.
        let gpu = Gpu::open(&instance, surface.as_ref().ok())?;
        let surface = Arc::new(surface.map_err(|error| anyhow!("cannot draw in a window: {error}"))?);
        let mut config =
            surface.get_default_config(gpu.adapter(), 1, 1).context("the adapter cannot draw in a window")?;
        // egui blends encoded colours.
        let is_plain = |format: &_| matches!(format, TextureFormat::Bgra8Unorm | TextureFormat::Rgba8Unorm);
        config.format = surface
            .get_capabilities(gpu.adapter())
            .formats
            .into_iter()
            .find(is_plain)
            .unwrap_or(config.format);
        config.present_mode = wgpu::PresentMode::AutoVsync;

        let context = egui::Context::default();
        theme::install(&context);
        let scale = Some(window.scale_factor() as f32);
        let max_side = Some(gpu.device().limits().max_texture_dimension_2d as usize);
        let input = egui_winit::State::new(context, egui::ViewportId::ROOT, &window, scale, None, max_side);
        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        let renderer = egui_wgpu::Renderer::new(gpu.device(), config.format, options);
        let copier = Copier::new(gpu.adapter(), gpu.device(), gpu.queue());
        Ok(Self { input, renderer, surface, config, is_configured: false, instance, gpu, copier, window })
    }

    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    pub fn format(&self) -> TextureFormat {
        self.config.format
    }

    /// That of the display which the window is on, if the window system tells.
    pub fn refresh_rate(&self) -> Option<f64> {
        Some(f64::from(self.window.current_monitor()?.refresh_rate_millihertz()?) / 1000.0)
    }

    pub fn request_redraw(&self) {
        self.window.request_redraw();
    }

    pub fn take_event(&mut self, event: &WindowEvent) {
        if self.input.on_window_event(&self.window, event).repaint {
            self.request_redraw();
        }
    }

    /// Lays out and presents the panels. Returns when they want to be drawn again, if ever.
    pub fn draw(&mut self, panels: impl FnMut(&mut egui::Ui)) -> Result<Option<Instant>> {
        let context = self.input.egui_ctx().clone();
        let output = context.run_ui(self.input.take_egui_input(&self.window), panels);
        self.input.handle_platform_output(&self.window, output.platform_output);
        for (id, delta) in &output.textures_delta.set {
            self.renderer.update_texture(self.gpu.device(), self.gpu.queue(), *id, delta);
        }
        if let Some(frame) = self.acquire()? {
            let shapes = context.tessellate(output.shapes, output.pixels_per_point);
            // egui panics on a lost device, and so does a frame that is dropped in place of being presented.
            if !self.copier.is_device_lost() {
                self.paint(&frame.texture, &shapes, output.pixels_per_point);
            }
            self.window.pre_present_notify();
            frame.present();
        }
        output.textures_delta.free.iter().for_each(|id| self.renderer.free_texture(id));
        let root = output.viewport_output.get(&egui::ViewportId::ROOT);
        Ok(root.and_then(|root| Instant::now().checked_add(root.repaint_delay)))
    }

    /// Nothing while the window is hidden or changing; a later redraw tries again.
    fn acquire(&mut self) -> Result<Option<wgpu::SurfaceTexture>> {
        let max_side = self.gpu.device().limits().max_texture_dimension_2d;
        let size = <[u32; 2]>::from(self.window.inner_size()).map(|side| side.min(max_side));
        if size.contains(&0) {
            return Ok(None);
        }
        if !self.is_configured || size != [self.config.width, self.config.height] {
            [self.config.width, self.config.height] = size;
            self.surface.configure(self.gpu.device(), &self.config);
        }
        self.check_device()?;
        let current = self.surface.get_current_texture();
        self.is_configured = matches!(
            current,
            CurrentSurfaceTexture::Success(_)
                | CurrentSurfaceTexture::Timeout
                | CurrentSurfaceTexture::Occluded
        );
        match current {
            CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame) => {
                Ok(Some(frame))
            }
            CurrentSurfaceTexture::Lost => {
                self.surface = Arc::new(self.instance.create_surface(self.window.clone())?);
                Ok(None)
            }
            CurrentSurfaceTexture::Validation => {
                self.check_device()?;
                bail!("the GPU refused to draw in the window")
            }
            _ => Ok(None),
        }
    }

    fn check_device(&self) -> Result<()> {
        ensure!(!self.copier.is_device_lost(), "the GPU device was lost; start the viewer again");
        Ok(())
    }

    fn paint(&mut self, target: &wgpu::Texture, shapes: &[egui::ClippedPrimitive], pixels_per_point: f32) {
        let (device, queue) = (self.gpu.device(), self.gpu.queue());
        let size_in_pixels = [target.width(), target.height()];
        let screen = egui_wgpu::ScreenDescriptor { size_in_pixels, pixels_per_point };
        let mut encoder = device.create_command_encoder(&Default::default());
        let uploads = self.renderer.update_buffers(device, queue, &mut encoder, shapes, &screen);
        let attachment = wgpu::RenderPassColorAttachment {
            view: &target.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations {
                load: wgpu::LoadOp::Clear(wgpu::Color::BLACK),
                store: wgpu::StoreOp::Store,
            },
        };
        let descriptor =
            wgpu::RenderPassDescriptor { color_attachments: &[Some(attachment)], ..Default::default() };
        self.renderer.render(&mut encoder.begin_render_pass(&descriptor).forget_lifetime(), shapes, &screen);
        queue.submit(uploads.into_iter().chain([encoder.finish()]));
    }
}

impl Drop for Screen {
    /// A lost device keeps the frame that it could not present, and wgpu 29 panics if the surface goes before that.
    fn drop(&mut self) {
        if self.copier.is_device_lost() {
            std::mem::forget(self.surface.clone());
        }
    }
}
