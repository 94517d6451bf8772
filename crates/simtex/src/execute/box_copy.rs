//! Copies many boxes between two slots of a texture in one instanced draw, where a copy command for each would
//! take a barrier for each.

use std::sync::Arc;

use bevy_platform::collections::HashMap;
use wgpu::TextureFormat;

use super::bind_groups::{BindGroups, GroupLayout};
use super::factory::{Factory, Owner};
use crate::device::{sample_type, scalar_of, wgsl_scalar};
use crate::plan::Rect;
use crate::report::Error;

const RECT_LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
    array_stride: size_of::<Rect>() as u64,
    step_mode: wgpu::VertexStepMode::Instance,
    attributes: &wgpu::vertex_attr_array![0 => Uint32x4],
};

#[derive(Default)]
pub(super) struct BoxCopier(HashMap<TextureFormat, (wgpu::RenderPipeline, Arc<GroupLayout>)>);

impl BoxCopier {
    /// The pipeline for a 2D texture of this format, and the layout of the group that holds the source.
    pub fn pipeline(
        &mut self,
        factory: &Factory,
        groups: &mut BindGroups,
        format: TextureFormat,
    ) -> Result<&(wgpu::RenderPipeline, Arc<GroupLayout>), Error> {
        if !self.0.contains_key(&format) {
            let ty = wgpu::BindingType::Texture {
                sample_type: sample_type(scalar_of(format), false),
                view_dimension: wgpu::TextureViewDimension::D2,
                multisampled: false,
            };
            let visibility = wgpu::ShaderStages::VERTEX_FRAGMENT;
            let layout = groups.layout(
                factory,
                vec![wgpu::BindGroupLayoutEntry { binding: 0, visibility, ty, count: None }],
            )?;
            let pipeline = factory.create(Owner::SHARED, |device| create(device, &layout, format))?;
            self.0.insert(format, (pipeline, layout));
        }
        Ok(&self.0[&format])
    }
}

fn create(device: &wgpu::Device, group: &GroupLayout, format: TextureFormat) -> wgpu::RenderPipeline {
    let label = Some("simtex: copy boxes");
    let wgsl =
        format!("alias Scalar = {};\n{}", wgsl_scalar(scalar_of(format)), include_str!("box_copy.wgsl"));
    let source = wgpu::ShaderSource::Wgsl(wgsl.into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
    let layout = wgpu::PipelineLayoutDescriptor {
        label,
        bind_group_layouts: &[Some(&group.layout)],
        immediate_size: 0,
    };
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label,
        layout: Some(&device.create_pipeline_layout(&layout)),
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[RECT_LAYOUT],
        },
        primitive: wgpu::PrimitiveState {
            topology: wgpu::PrimitiveTopology::TriangleStrip,
            ..Default::default()
        },
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        multiview_mask: None,
        cache: None,
    })
}
