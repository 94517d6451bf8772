//! All that the executor keeps between frames, apart from what belongs to one texture.

use std::sync::{Arc, Weak};

use bevy_ecs::prelude::*;
use bevy_platform::collections::HashMap;
use simtex_copy::{Copier, Place};
use simtex_shader::{Quad, Uniforms};
use wgpu::{BufferUsages, CommandEncoder};

use super::bind_groups::BindGroups;
use super::factory::{Factory, guarded};
use super::frame_buffer::FrameBuffer;
use super::meshes::Grids;
use super::pipelines::Pipelines;
use super::readbacks::Readbacks;
use super::surface::Surface;
use super::timing::Timer;
use crate::assets::Image;
use crate::{Error, Gpu, HostEncoder};

#[derive(Resource)]
pub(crate) struct Backend {
    pub(super) factory: Factory,
    pub(super) copier: Copier,
    pub(super) groups: BindGroups,
    pub(super) pipelines: Pipelines,
    pub(super) grids: Grids,
    pub(super) uniforms: FrameBuffer,
    pub(super) quads: FrameBuffer,
    pub(super) readbacks: Readbacks,
    pub(super) timer: Timer,
    pub(super) encoder: OwnEncoder,
    /// By address, which the weak reference keeps from being reused.
    images: HashMap<usize, (Weak<Image>, Uploaded)>,
}

/// A failure is kept too, since the texels can be taken only once.
type Uploaded = Result<Arc<Surface>, Error>;

impl Backend {
    pub fn new(gpu: &Gpu) -> Self {
        let factory = Factory::new(gpu.clone());
        let alignment = gpu.device().limits().min_uniform_buffer_offset_alignment;
        Self {
            copier: Copier::new(gpu.adapter(), gpu.device(), gpu.queue()),
            groups: BindGroups::default(),
            pipelines: Pipelines::default(),
            grids: Grids::default(),
            uniforms: FrameBuffer::new::<Uniforms>(&factory, BufferUsages::UNIFORM, alignment),
            quads: FrameBuffer::new::<Quad>(&factory, BufferUsages::VERTEX, 4),
            readbacks: Readbacks::default(),
            timer: Timer::default(),
            encoder: OwnEncoder::default(),
            images: HashMap::default(),
            factory,
        }
    }

    /// How many textures, views, buffers, bind groups and pipelines have been created so far.
    pub fn objects_created(&self) -> u64 {
        self.factory.created() + self.copier.resources_created()
    }

    /// The latest submission since the last call.
    pub fn take_submission(&mut self) -> Option<wgpu::SubmissionIndex> {
        self.encoder.submitted.take()
    }

    /// An image on the GPU. It is uploaded on first use.
    pub(super) fn image(
        &mut self,
        image: &Arc<Image>,
        host: Option<&mut HostEncoder>,
    ) -> Result<Arc<Surface>, Error> {
        let Self { images, factory, copier, encoder, .. } = self;
        let upload = || {
            let surface =
                guarded(factory.gpu.device(), || Surface::new(factory, image.layout, "simtex image"))?;
            if let Some(texels) = image.take_texels() {
                copier
                    .upload(Place::new(&surface.texture), texels.size(), texels.bytes())
                    .map_err(Error::gpu)?;
            }
            copier.generate_mips(encoder.or(host, factory), &surface.texture).map_err(Error::gpu)?;
            Ok(Arc::new(surface))
        };
        images.entry(Arc::as_ptr(image).addr()).or_insert_with(|| (Arc::downgrade(image), upload())).1.clone()
    }

    /// Frees the memory of whatever has been despawned or replaced.
    pub(super) fn sweep(&mut self) {
        self.images.retain(|_, (image, _)| image.strong_count() > 0);
        self.groups.sweep();
    }
}

/// The encoder for frames in which the host lends none. An idle frame never opens it.
#[derive(Default)]
pub(super) struct OwnEncoder {
    open: Option<CommandEncoder>,
    submitted: Option<wgpu::SubmissionIndex>,
}

impl OwnEncoder {
    /// The host's encoder if there is one, or else this.
    pub fn or<'a>(
        &'a mut self,
        host: Option<&'a mut HostEncoder>,
        factory: &Factory,
    ) -> &'a mut CommandEncoder {
        let descriptor = wgpu::CommandEncoderDescriptor { label: Some("simtex") };
        match host {
            Some(HostEncoder(encoder)) => encoder,
            None => self.open.get_or_insert_with(|| factory.gpu.device().create_command_encoder(&descriptor)),
        }
    }

    pub fn submit(&mut self, factory: &Factory) {
        if let Some(encoder) = self.open.take() {
            self.submitted = Some(factory.gpu.queue().submit([encoder.finish()]));
        }
    }
}
