//! The device under test. Textures are filled with bare wgpu calls, so that a fault of the crate on the way
//! in cannot cancel one on the way out. Any wgpu error outside `objection` panics.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use simtex_copy::{Copier, Extent, Place};
use wgpu::{
    CommandEncoder, Features, LoadOp, Operations, StoreOp, Texture, TextureAspect, TextureFormat, TextureView,
};

use super::{COPIES, Image, Kind, RENDER, Spec, Spot};

/// Tests take turns: all OpenGL devices of an adapter share one context, whose lock times out.
static ADAPTER: LazyLock<Mutex<wgpu::Adapter>> = LazyLock::new(|| {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()));
    Mutex::new(adapter.expect("these tests need an adapter; Mesa's software drivers will do"))
});

pub struct Gpu {
    pub copier: Copier,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    adapter: MutexGuard<'static, wgpu::Adapter>,
}

impl Gpu {
    pub fn new() -> Self {
        Self::with_buffers_up_to(1 << 28)
    }

    pub fn with_buffers_up_to(max_buffer_size: u64) -> Self {
        let adapter = ADAPTER.lock().unwrap_or_else(PoisonError::into_inner);
        let optional = Features::TEXTURE_COMPRESSION_BC_SLICED_3D | Features::DEPTH32FLOAT_STENCIL8;
        let wanted = wgpu::DeviceDescriptor {
            required_features: Features::TEXTURE_COMPRESSION_BC | (adapter.features() & optional),
            required_limits: wgpu::Limits { max_buffer_size, ..adapter.limits() },
            ..Default::default()
        };
        let (device, queue) = pollster::block_on(adapter.request_device(&wanted)).expect("a device with BC");
        Self { copier: Copier::new(&adapter, &device, &queue), device, queue, adapter }
    }

    pub fn is_gl(&self) -> bool {
        self.adapter.get_info().backend == wgpu::Backend::Gl
    }

    pub fn can_read(&self, spec: Spec) -> bool {
        let support = self.copier.support(spec.format);
        support.read && (support.copy_from_cube || spec.kind() != Kind::Cube)
    }

    /// `Rgba32Float`, except on an OpenGL that cannot render to it.
    pub fn widest_float(&self) -> TextureFormat {
        let missing = self.is_gl() && !self.copier.support(TextureFormat::Rgba32Float).blit_to;
        if missing { TextureFormat::Rgba16Float } else { TextureFormat::Rgba32Float }
    }

    pub fn encoder(&self) -> CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }

    /// Records into a new encoder and submits it, whatever `record` returns.
    pub fn run<T>(&mut self, record: impl FnOnce(&mut Copier, &mut CommandEncoder) -> T) -> T {
        let mut encoder = self.encoder();
        let result = record(&mut self.copier, &mut encoder);
        self.queue.submit([encoder.finish()]);
        result
    }

    pub fn wait(&self) {
        self.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    }

    /// What wgpu has against `action`.
    pub fn objection(&self, action: impl FnOnce()) -> Option<wgpu::Error> {
        let scope = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
        action();
        pollster::block_on(scope.pop())
    }

    /// A texture that nothing has written to.
    pub fn blank(&self, spec: Spec) -> Texture {
        self.device.create_texture(&spec.descriptor())
    }

    pub fn texture(&self, image: &Image) -> Texture {
        let texture = self.blank(image.spec);
        self.fill(&texture, image);
        texture
    }

    /// A texture of one mip with these bytes.
    pub fn texture_of(&self, spec: Spec, bytes: &[u8]) -> Texture {
        let mut image = Image::zeroed(spec);
        image.planes[0].mips[0].copy_from_slice(bytes);
        self.texture(&image)
    }

    pub fn fill(&self, texture: &Texture, image: &Image) {
        let spec = image.spec;
        for plane in &image.planes {
            for (mip, bytes) in (0..).zip(&plane.mips) {
                let [width, height, depth] = spec.blocks(mip);
                if spec.samples > 1 {
                    let [r, g, b, a] = [0, 1, 2, 3].map(|channel| f64::from(bytes[channel]) / 255.0);
                    self.colour_pass(texture, LoadOp::Clear(wgpu::Color { r, g, b, a }), None);
                } else if plane.aspect == TextureAspect::DepthOnly && plane.block_bytes == 4 {
                    for (layer, bytes) in (0..).zip(bytes.chunks(bytes.len() / depth as usize)) {
                        self.clear_depth(texture, mip, layer, f32::from_le_bytes(bytes.as_chunks().0[0]));
                    }
                } else {
                    let to = wgpu::TexelCopyTextureInfo {
                        mip_level: mip,
                        aspect: plane.aspect,
                        ..texture.as_image_copy()
                    };
                    let layout = wgpu::TexelCopyBufferLayout {
                        offset: 0,
                        bytes_per_row: Some(width * plane.block_bytes as u32),
                        rows_per_image: Some(height),
                    };
                    self.queue.write_texture(to, bytes, layout, Extent::from(spec.physical(mip)).into());
                }
            }
        }
    }

    /// The first layer of the largest mip.
    pub fn bytes(&mut self, texture: &Texture) -> Vec<u8> {
        self.copier.read_blocking(Place::new(texture), [texture.width(), texture.height()]).unwrap()
    }

    pub fn download(&mut self, texture: &Texture, spec: Spec) -> Image {
        let mut image = Image::zeroed(spec);
        for plane in &mut image.planes {
            let resolved = (spec.samples > 1).then(|| {
                let resolved = self.blank(Spec { samples: 1, ..spec }.usage(COPIES | RENDER));
                self.colour_pass(texture, LoadOp::Load, Some(&resolved.create_view(&Default::default())));
                resolved
            });
            for (mip, bytes) in (0..).zip(&mut plane.mips) {
                let from = Spot::new(mip, [0; 3]).place(resolved.as_ref().unwrap_or(texture));
                *bytes = self.copier.read_blocking(from.aspect(plane.aspect), spec.physical(mip)).unwrap();
            }
        }
        image
    }

    /// Checks every byte of every mip.
    #[track_caller]
    pub fn assert_holds(&mut self, texture: &Texture, expected: &Image, context: &str) {
        let mut images = [self.download(texture, expected.spec), expected.clone()];
        if self.is_gl() {
            // Texels leave a cube or a volume through a shader there, which may change a NaN's payload.
            images.iter_mut().for_each(Image::merge_narrow_nans);
        }
        for (actual, expected) in images[0].planes.iter().zip(&images[1].planes) {
            let (aspect, size) = (expected.aspect, expected.block_bytes);
            for (mip, (actual, expected)) in actual.mips.iter().zip(&expected.mips).enumerate() {
                assert_eq!(actual.len(), expected.len(), "the length of mip {mip}: {context}");
                for (index, (actual, expected)) in actual.chunks(size).zip(expected.chunks(size)).enumerate()
                {
                    assert_eq!(actual, expected, "block {index} of mip {mip}, {aspect:?}: {context}");
                }
            }
        }
    }

    fn colour_pass(
        &self,
        texture: &Texture,
        load: LoadOp<wgpu::Color>,
        resolve_target: Option<&TextureView>,
    ) {
        let (view, ops) =
            (&texture.create_view(&Default::default()), Operations { load, store: StoreOp::Store });
        let attachment = wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target, ops };
        self.pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment)],
            ..Default::default()
        });
    }

    fn clear_depth(&self, texture: &Texture, mip: u32, layer: u32, depth: f32) {
        let view = &texture.create_view(&wgpu::TextureViewDescriptor {
            dimension: Some(wgpu::TextureViewDimension::D2),
            base_mip_level: mip,
            mip_level_count: Some(1),
            base_array_layer: layer,
            array_layer_count: Some(1),
            ..Default::default()
        });
        let depth_stencil_attachment = Some(wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(Operations { load: LoadOp::Clear(depth), store: StoreOp::Store }),
            stencil_ops: texture.format().has_stencil_aspect().then(Operations::default),
        });
        self.pass(&wgpu::RenderPassDescriptor { depth_stencil_attachment, ..Default::default() });
    }

    fn pass(&self, descriptor: &wgpu::RenderPassDescriptor<'_>) {
        let mut encoder = self.encoder();
        drop(encoder.begin_render_pass(descriptor));
        self.queue.submit([encoder.finish()]);
    }
}
