//! All that the executor keeps between frames, apart from what belongs to one texture.

use std::collections::VecDeque;
use std::sync::{Arc, Weak};

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;
use bevy_platform::collections::HashMap;
use simtex_copy::{Copier, CopyError, Fence, Place};
use simtex_shader::{Quad, Uniforms};
use wgpu::{BufferUsages, CommandEncoder};

use super::bind_groups::BindGroups;
use super::box_copy::BoxCopier;
use super::commands::Commands;
use super::counters::Counters;
use super::factory::{Factory, Owner};
use super::gpu_texture::GpuTexture;
use super::memory::Memory;
use super::meshes::Meshes;
use super::per_frame_buffer::PerFrameBuffer;
use super::pipelines::Pipelines;
use super::readbacks::Awaited;
use super::tiles::Tiles;
use super::timing::Timer;
use super::uploads::Uploads;
use super::zone_params::ZoneParamBuffer;
use crate::assets::Image;
use crate::host::Gpu;
use crate::plan::{Rect, TextureSlot};
use crate::report::Error;

/// Scratch memory that so many frames have not used is freed.
const TRIM_INTERVAL: u64 = 256;

#[derive(Resource)]
pub(crate) struct Backend {
    pub(super) factory: Factory,
    pub(super) commands: Commands,
    pub(super) copier: Copier,
    pub(super) box_copier: BoxCopier,
    pub(super) groups: BindGroups,
    pub(super) pipelines: Pipelines,
    pub(super) meshes: Meshes,
    pub(super) uniforms: PerFrameBuffer,
    pub(super) counters: Counters,
    pub(super) uploads: Uploads,
    pub(super) quads: PerFrameBuffer,
    pub(super) rects: PerFrameBuffer,
    pub(super) zone_params: ZoneParamBuffer,
    pub(super) readbacks: VecDeque<Awaited>,
    pub(super) timer: Timer,
    pub(super) tiles: Tiles,
    /// The slots that hold the texels of textures with new slots, until the plan has carried those over.
    pub(super) retired: EntityHashMap<Memory>,
    /// The textures that an error has stopped in this frame, each with the slot that holds its texels.
    pub(super) stopped: EntityHashMap<TextureSlot>,
    /// Those that have just been uploaded, and whose mips the plan has to make.
    pub(super) images_without_mips: Vec<Arc<Image>>,
    /// By address, which the weak reference keeps from being reused.
    images: HashMap<usize, (Weak<Image>, Uploaded)>,
    frames: u64,
}

/// A failure is kept too, since the texels can be taken only once.
type Uploaded = Result<Arc<GpuTexture>, Error>;

impl Backend {
    pub fn new(gpu: &Gpu) -> Self {
        let alignment = gpu.device().limits().min_uniform_buffer_offset_alignment;
        Self {
            factory: Factory::new(gpu.clone()),
            commands: Commands::default(),
            copier: Copier::new(gpu.adapter(), gpu.device(), gpu.queue()),
            box_copier: BoxCopier::default(),
            groups: BindGroups::default(),
            pipelines: Pipelines::default(),
            meshes: Meshes::default(),
            uniforms: PerFrameBuffer::new::<Uniforms>("uniforms", BufferUsages::UNIFORM, alignment),
            counters: Counters::new(&gpu.device().limits()),
            uploads: Uploads::default(),
            quads: PerFrameBuffer::new::<Quad>("zones", BufferUsages::VERTEX, 4),
            rects: PerFrameBuffer::new::<Rect>("boxes", BufferUsages::VERTEX, 4),
            zone_params: ZoneParamBuffer::default(),
            readbacks: VecDeque::new(),
            timer: Timer::default(),
            tiles: Tiles::new(alignment),
            retired: EntityHashMap::default(),
            stopped: EntityHashMap::default(),
            images_without_mips: Vec::new(),
            images: HashMap::default(),
            frames: 0,
        }
    }

    /// How many textures, views, buffers, bind groups and pipelines have been created so far.
    pub fn objects_created(&self) -> u64 {
        self.factory.created() + self.copier.resources_created()
    }

    /// A fence after what has been submitted since the last call, if anything has.
    pub fn take_fence(&mut self) -> Option<Fence> {
        std::mem::take(&mut self.commands.has_submitted).then(|| self.copier.fence())
    }

    /// The error that tells of it, once the device is lost.
    pub fn device_loss(&self) -> Option<Error> {
        let gpu = &self.factory.gpu;
        gpu.loss()
            .or_else(|| self.copier.is_device_lost().then(|| gpu.note_loss("the driver gave no reason")))
    }

    pub(super) fn copy<T>(
        &mut self,
        owner: Owner<'_>,
        record: impl FnOnce(&mut Copier, &mut CommandEncoder) -> Result<T, CopyError>,
    ) -> Result<T, Error> {
        self.commands.copy(&self.factory, &mut self.copier, owner, record)
    }

    /// An image on the GPU. It is uploaded on first use.
    pub(super) fn image(&mut self, owner: Owner<'_>, image: &Arc<Image>) -> Uploaded {
        let key = Arc::as_ptr(image).addr();
        if let Some((_, known)) = self.images.get(&key) {
            return known.clone();
        }
        let uploaded = self.upload(owner, image).map(Arc::new);
        self.images.insert(key, (Arc::downgrade(image), uploaded.clone()));
        uploaded
    }

    fn upload(&mut self, owner: Owner<'_>, image: &Arc<Image>) -> Result<GpuTexture, Error> {
        let uploaded = GpuTexture::new(&self.factory, owner, "image", image.layout)?;
        let texture = &uploaded.texture;
        let mips = image.take_mips();
        for (texels, mip) in mips.iter().zip(0..) {
            let place = Place::new(texture).mip(mip);
            self.copier.upload(place, texels.size(), texels.bytes()).map_err(Error::from_copy)?;
            self.commands.has_uploads = true;
        }
        if mips.len() > 1 || image.layout.mip_count == 1 {
            return Ok(uploaded);
        }
        if !texture.usage().contains(wgpu::TextureUsages::RENDER_ATTACHMENT) {
            return Err(Error::gpu(format_args!(
                "an input image needs mips, but this adapter cannot render to its format, {:?}; \
                 read only its level 0, or save it with 8 bits",
                texture.format()
            )));
        }
        uploaded.mip_chain(&self.copier)?;
        self.images_without_mips.push(image.clone());
        Ok(uploaded)
    }

    /// Frees the memory of whatever has been despawned or replaced, or has long been idle.
    pub(super) fn end_frame(&mut self) {
        self.images.retain(|_, (image, _)| image.strong_count() > 0);
        self.groups.sweep();
        self.pipelines.trim();
        self.stopped.clear();
        self.uploads.end_frame();
        self.commands.passes = 0;
        self.frames += 1;
        if self.frames.is_multiple_of(TRIM_INTERVAL) {
            self.copier.trim_unused();
            self.zone_params.trim_unused();
            self.uploads.trim_unused();
        }
    }
}
