//! Shader modules and pipelines, shared by every texture that can use them.

use std::sync::Arc;

use bevy_platform::collections::HashMap;
use simtex_shader::{Quad, Uniforms};
use wgpu::{BlendComponent, BlendFactor, BlendOperation, BlendState};

use super::bind_groups::{BindGroups, GroupLayout};
use super::factory::{Factory, guarded};
use crate::prepare::{PipelineKey, SlotType};
use crate::{Blend, Error};

const QUAD_LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
    array_stride: size_of::<Quad>() as u64,
    step_mode: wgpu::VertexStepMode::Instance,
    attributes: &wgpu::vertex_attr_array![
        0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Float32x2, 5 => Uint32,
    ],
};

const UNIFORMS_SLOT: SlotType = SlotType::Buffer {
    ty: wgpu::BufferBindingType::Uniform,
    has_dynamic_offset: true,
    min_binding_size: wgpu::BufferSize::new(size_of::<Uniforms>() as u64),
};

pub(super) struct Pipeline {
    pub pipeline: wgpu::RenderPipeline,
    /// Group 0: `crt`, then `previous` and its sampler if the pass reads it.
    pub runtime: Arc<GroupLayout>,
    /// Group 1, unless the pass uses none of it.
    pub author: Option<Arc<GroupLayout>>,
}

#[derive(Default)]
pub(super) struct Pipelines {
    modules: HashMap<Arc<str>, wgpu::ShaderModule>,
    pipelines: HashMap<PipelineKey, Result<Arc<Pipeline>, Error>>,
}

impl Pipelines {
    pub fn get(
        &mut self,
        factory: &Factory,
        groups: &mut BindGroups,
        key: &PipelineKey,
    ) -> Result<Arc<Pipeline>, Error> {
        if let Some(known) = self.pipelines.get(key) {
            return known.clone();
        }
        let pipeline = self.create(factory, groups, key).map(Arc::new);
        let pipeline = pipeline.map_err(|error| error.within(format_args!("pass `{}`", key.pass.name)));
        self.pipelines.insert(key.clone(), pipeline.clone());
        pipeline
    }

    /// Drops what no texture uses. It is not done at each despawn, so that respawning compiles nothing.
    pub fn trim(&mut self) {
        self.pipelines
            .retain(|_, pipeline| pipeline.as_ref().is_ok_and(|pipeline| Arc::strong_count(pipeline) > 1));
        self.modules.retain(|wgsl, _| Arc::strong_count(wgsl) > 1);
    }

    fn create(
        &mut self,
        factory: &Factory,
        groups: &mut BindGroups,
        key: &PipelineKey,
    ) -> Result<Pipeline, Error> {
        let (device, pass) = (factory.gpu.device(), &key.pass);
        let module = match self.modules.get(&pass.wgsl) {
            Some(module) => module.clone(),
            None => {
                let source = wgpu::ShaderSource::Wgsl((*pass.wgsl).into());
                let descriptor = wgpu::ShaderModuleDescriptor { label: Some(&pass.name), source };
                let module = guarded(device, || factory.create().create_shader_module(descriptor))?;
                self.modules.insert(pass.wgsl.clone(), module.clone());
                module
            }
        };
        guarded(device, || {
            let runtime = (0..).zip([UNIFORMS_SLOT].into_iter().chain(key.previous.into_iter().flatten()));
            let runtime = groups.layout(factory, runtime.collect());
            let author = (!key.slots.is_empty()).then(|| groups.layout(factory, key.slots.clone()));
            let used: Vec<_> =
                [&runtime].into_iter().chain(&author).map(|group| Some(&group.layout)).collect();
            let descriptor =
                wgpu::PipelineLayoutDescriptor { bind_group_layouts: &used, ..Default::default() };
            let target = wgpu::ColorTargetState {
                format: key.format,
                blend: blend_state(key.blend),
                write_mask: wgpu::ColorWrites::from_bits_truncate(key.channels.0.into()),
            };
            let pipeline = factory.create().create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(&pass.name),
                layout: Some(&factory.create().create_pipeline_layout(&descriptor)),
                vertex: wgpu::VertexState {
                    module: &module,
                    entry_point: Some(&pass.vertex_entry),
                    compilation_options: Default::default(),
                    buffers: &[QUAD_LAYOUT],
                },
                primitive: wgpu::PrimitiveState { topology: key.topology, ..Default::default() },
                depth_stencil: None,
                multisample: Default::default(),
                fragment: Some(wgpu::FragmentState {
                    module: &module,
                    entry_point: Some(&pass.fragment_entry),
                    compilation_options: Default::default(),
                    targets: &[Some(target)],
                }),
                multiview_mask: None,
                cache: None,
            });
            Pipeline { pipeline, runtime, author }
        })
    }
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
        Blend::Multiply => all_channels(BlendFactor::Dst, BlendFactor::Zero, BlendOperation::Add),
        Blend::Min => all_channels(BlendFactor::One, BlendFactor::One, BlendOperation::Min),
        Blend::Max => all_channels(BlendFactor::One, BlendFactor::One, BlendOperation::Max),
    }
}
