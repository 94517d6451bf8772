//! Pipelines, shared by every texture that can use them.

use std::borrow::Cow;
use std::sync::Arc;
use std::task::Poll;

use bevy_platform::collections::HashMap;
use simtex_shader::{Attribute, AttributeFormat, ModelVertex, Quad, Uniforms, guarded};
use wgpu::{BlendComponent, BlendFactor, BlendOperation, BlendState};

use super::bind_groups::{BindGroups, GroupLayout};
use super::factory::{Factory, Owner};
use crate::assets::{Task, Workers};
use crate::plan::Rect;
use crate::prepare::{PipelineKey, SlotType};
use crate::report::{Error, ErrorKind};
use crate::settings::Blend;

const UNIFORMS_SLOT: wgpu::BindGroupLayoutEntry = wgpu::BindGroupLayoutEntry {
    binding: 0,
    visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
    ty: SlotType::Buffer {
        ty: wgpu::BufferBindingType::Uniform,
        has_dynamic_offset: true,
        min_binding_size: wgpu::BufferSize::new(size_of::<Uniforms>() as u64),
    },
    count: None,
};

/// So many pipelines that nothing uses are always kept.
const MIN_SPARE: usize = 16;

pub(super) struct Pipeline {
    pub stages: Stages,
    /// Group 0: `crt`, then each `previous` that the pass reads, with its sampler, and what `crt_store` writes.
    pub runtime: Arc<GroupLayout>,
    /// Group 1, unless the pass uses none of it.
    pub author: Option<Arc<GroupLayout>>,
}

pub(super) enum Stages {
    Render {
        pipeline: wgpu::RenderPipeline,
        /// The same for a list of rectangles in the second vertex buffer, which all read one quad.
        for_tiles: Option<wgpu::RenderPipeline>,
    },
    Compute(wgpu::ComputePipeline),
}

#[derive(Default)]
pub(super) struct Pipelines {
    /// Each with the frames for which nothing has used it.
    pipelines: HashMap<PipelineKey, (Arc<Pipeline>, u64)>,
    /// The most that have been in use at once.
    peak: usize,
    compiling: HashMap<PipelineKey, Task<Option<Pipeline>>>,
    /// Those that failed in the background just now. [`get`](Self::get) tries again, and has the error.
    failed: Vec<PipelineKey>,
}

/// A process that ends while a thread is inside the driver may crash.
impl Drop for Pipelines {
    fn drop(&mut self) {
        self.compiling.drain().for_each(|(_, task)| task.cancel());
    }
}

impl Pipelines {
    /// A new one is labelled for the first texture that asks.
    pub fn get(
        &mut self,
        factory: &Factory,
        owner: Owner<'_>,
        groups: &mut BindGroups,
        key: &PipelineKey,
    ) -> Result<Arc<Pipeline>, Error> {
        if let Some((known, _)) = self.pipelines.get(key) {
            return Ok(known.clone());
        }
        let made = layouts(factory, groups, key).and_then(|layouts| create(factory, owner, layouts, key));
        let made = made.map_err(|error| error.within(format_args!("pass `{}`", key.pass.name)))?;
        Ok(self.pipelines.entry(key.clone()).or_insert((Arc::new(made), 0)).0.clone())
    }

    /// As [`get`](Self::get), on another thread. Ask in each frame until it is ready. `None` if it fails.
    pub fn get_in_background(
        &mut self,
        factory: &Factory,
        owner: Owner<'_>,
        workers: &Workers,
        groups: &mut BindGroups,
        key: &PipelineKey,
    ) -> Poll<Option<Arc<Pipeline>>> {
        if self.pipelines.contains_key(key) || self.failed.contains(key) {
            return Poll::Ready(self.pipelines.get(key).map(|(known, _)| known.clone()));
        }
        if !self.compiling.contains_key(key) {
            let Ok(layouts) = layouts(factory, groups, key) else { return Poll::Ready(None) };
            // wgpu keeps error scopes apart by thread.
            let (factory, name, own_key) = (factory.for_another_thread(), owner.name.to_owned(), key.clone());
            let job = move || create(&factory, Owner { entity: None, name: &name }, layouts, &own_key).ok();
            self.compiling.insert(key.clone(), workers.spawn(job));
        }
        Poll::Pending
    }

    /// Takes in what other threads have finished. Call it once a frame.
    pub fn collect(&mut self) {
        self.failed.clear();
        self.compiling.retain(|key, task| {
            match task.take() {
                Some(Some(made)) => _ = self.pipelines.entry(key.clone()).or_insert((Arc::new(made), 0)),
                Some(None) => self.failed.push(key.clone()),
                None => return true,
            }
            false
        });
    }

    /// Drops those that have been idle longest. It keeps as many as were ever in use, so that a scene which is spawned
    /// again compiles nothing, while no series of edits can take more than twice that memory. Call it once a frame.
    pub fn trim(&mut self) {
        let mut idle = Vec::new();
        for (pipeline, frames) in self.pipelines.values_mut() {
            *frames = if Arc::strong_count(pipeline) > 1 { 0 } else { *frames + 1 };
            idle.extend((*frames > 0).then_some(*frames));
        }
        self.peak = self.peak.max(self.pipelines.len() - idle.len());
        if idle.len() > self.peak.max(MIN_SPARE) {
            let too_long = *idle.select_nth_unstable(self.peak.max(MIN_SPARE)).1;
            self.pipelines.retain(|_, (_, frames)| *frames < too_long);
        }
    }
}

/// Those of groups 0 and 1.
struct Layouts {
    runtime: Arc<GroupLayout>,
    author: Option<Arc<GroupLayout>>,
}

fn layouts(factory: &Factory, groups: &mut BindGroups, key: &PipelineKey) -> Result<Layouts, Error> {
    let visibility =
        if key.pass.kernel.is_some() { wgpu::ShaderStages::COMPUTE } else { UNIFORMS_SLOT.visibility };
    let uniforms = wgpu::BindGroupLayoutEntry { visibility, ..UNIFORMS_SLOT };
    let runtime = groups.layout(factory, [uniforms].into_iter().chain(key.runtime.clone()).collect())?;
    let author = (!key.slots.is_empty()).then(|| groups.layout(factory, key.slots.clone())).transpose()?;
    Ok(Layouts { runtime, author })
}

fn create(
    factory: &Factory,
    owner: Owner<'_>,
    Layouts { runtime, author }: Layouts,
    key: &PipelineKey,
) -> Result<Pipeline, Error> {
    let (pass, label) = (&key.pass, owner.label(&key.pass.name));
    let source = match &pass.module {
        Some(module) => wgpu::ShaderSource::Naga(Cow::Owned((**module).clone())),
        None => wgpu::ShaderSource::Wgsl((*pass.wgsl).into()),
    };
    let descriptor = wgpu::ShaderModuleDescriptor { label: Some(&label), source };
    let module = factory.create(owner, |device| {
        let module = device.create_shader_module(descriptor);
        factory.late_errors.ask_compiler(owner.entity, &module, pass);
        module
    })?;
    let layouts: Vec<_> = [&runtime].into_iter().chain(&author).map(|group| Some(&group.layout)).collect();
    let descriptor = wgpu::PipelineLayoutDescriptor {
        label: Some(&label),
        bind_group_layouts: &layouts,
        immediate_size: 0,
    };
    let layout = factory.guard(owner, || factory.gpu.device().create_pipeline_layout(&descriptor))?;
    let stages = if pass.kernel.is_some() {
        let descriptor = wgpu::ComputePipelineDescriptor {
            label: Some(&label),
            layout: Some(&layout),
            module: &module,
            entry_point: Some(pass.fragment_entry),
            compilation_options: Default::default(),
            cache: None,
        };
        Stages::Compute(compile(factory, owner, key, |device| device.create_compute_pipeline(&descriptor))?)
    } else {
        let create = |rects| {
            compile(factory, owner, key, |device| {
                render_pipeline(device, &label, &module, &layout, key, rects)
            })
        };
        let for_tiles = pass
            .rect_vertex_entry
            .filter(|_| key.draws_tiles)
            .map(|entry| create(Some(entry)))
            .transpose()?;
        Stages::Render { pipeline: create(None)?, for_tiles }
    };
    Ok(Pipeline { stages, runtime, author })
}

/// naga's writers run here, and a panic in one should fail a texture and not the host.
fn compile<T>(
    factory: &Factory,
    owner: Owner<'_>,
    key: &PipelineKey,
    make: impl FnOnce(&wgpu::Device) -> T,
) -> Result<T, Error> {
    let made = factory.create(owner, |device| guarded(&key.pass.name, || make(device)))?;
    made.map_err(|error| Error::new(ErrorKind::Shader, error))
}

fn render_pipeline(
    device: &wgpu::Device,
    label: &str,
    module: &wgpu::ShaderModule,
    layout: &wgpu::PipelineLayout,
    key: &PipelineKey,
    rect_entry: Option<&str>,
) -> wgpu::RenderPipeline {
    let (label, pass) = (Some(label), &key.pass);
    let target = |&format| wgpu::ColorTargetState {
        format,
        blend: blend_state(key.blend),
        write_mask: wgpu::ColorWrites::from_bits_truncate(key.channels.0.into()),
    };
    let (quad, rect) = (Quad::ATTRIBUTES.map(vertex_attribute), [vertex_attribute(Quad::RECT_ATTRIBUTE)]);
    let buffer = |stride: usize, attributes| wgpu::VertexBufferLayout {
        array_stride: stride as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes,
    };
    let model = wgpu::VertexBufferLayout {
        array_stride: size_of::<ModelVertex>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &ModelVertex::ATTRIBUTES.map(vertex_attribute),
    };
    let buffers = match rect_entry {
        Some(_) => vec![buffer(0, &quad[..]), buffer(size_of::<Rect>(), &rect)],
        None if pass.takes_model => vec![buffer(size_of::<Quad>(), &quad), model],
        None => vec![buffer(size_of::<Quad>(), &quad)],
    };
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label,
        layout: Some(layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: rect_entry.or(Some(pass.vertex_entry)),
            compilation_options: Default::default(),
            buffers: &buffers,
        },
        primitive: wgpu::PrimitiveState { topology: key.topology, ..Default::default() },
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(pass.fragment_entry),
            compilation_options: Default::default(),
            targets: &key.formats.iter().map(target).map(Some).collect::<Vec<_>>(),
        }),
        multiview_mask: None,
        cache: None,
    })
}

fn vertex_attribute(Attribute { location, offset, format }: Attribute) -> wgpu::VertexAttribute {
    let format = match format {
        AttributeFormat::Float32x2 => wgpu::VertexFormat::Float32x2,
        AttributeFormat::Float32x3 => wgpu::VertexFormat::Float32x3,
        AttributeFormat::Float32x4 => wgpu::VertexFormat::Float32x4,
        AttributeFormat::Uint32 => wgpu::VertexFormat::Uint32,
        AttributeFormat::Uint32x4 => wgpu::VertexFormat::Uint32x4,
    };
    wgpu::VertexAttribute { format, offset: offset as u64, shader_location: location }
}

fn blend_state(blend: Blend) -> Option<BlendState> {
    let all_channels = |src_factor, dst_factor, operation| {
        let component = BlendComponent { src_factor, dst_factor, operation };
        Some(BlendState { color: component, alpha: component })
    };
    match blend {
        Blend::Replace => None,
        Blend::Alpha => Some(BlendState::ALPHA_BLENDING),
        Blend::Premultiplied => Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING),
        Blend::Add => all_channels(BlendFactor::One, BlendFactor::One, BlendOperation::Add),
        Blend::Subtract => all_channels(BlendFactor::One, BlendFactor::One, BlendOperation::ReverseSubtract),
        Blend::Multiply => all_channels(BlendFactor::Dst, BlendFactor::Zero, BlendOperation::Add),
        Blend::Min => all_channels(BlendFactor::One, BlendFactor::One, BlendOperation::Min),
        Blend::Max => all_channels(BlendFactor::One, BlendFactor::One, BlendOperation::Max),
    }
}
