//! Draws a simulated texture over the whole window. A game would bind it in a material.

use simtex::bevy_ecs::prelude::*;
use simtex::wgpu::{self, BindingResource};
use simtex::{Gpu, Output};

/// A pipeline that shows one texture.
pub struct Screen {
    gpu: Gpu,
    pipeline: wgpu::RenderPipeline,
    bind_group: Option<wgpu::BindGroup>,
}

impl Screen {
    /// For a target of this format.
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let module = &gpu.device().create_shader_module(wgpu::include_wgsl!("screen.wgsl"));
        let pipeline = gpu.device().create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("screen"),
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[],
            },
            primitive: Default::default(),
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
        });
        Self { gpu: gpu.clone(), pipeline, bind_group: None }
    }

    /// Binds a texture's output. Its handles outlive swaps, so that is needed only when they change.
    pub fn bind(&mut self, output: Ref<'_, Output>) {
        let (Some(view), Some(sampler)) = (output.view(), output.sampler()) else { return };
        if self.bind_group.is_none() || output.is_changed() {
            self.bind_group = Some(self.gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
                label: Some("screen"),
                layout: &self.pipeline.get_bind_group_layout(0),
                entries: &[
                    wgpu::BindGroupEntry { binding: 0, resource: BindingResource::TextureView(view) },
                    wgpu::BindGroupEntry { binding: 1, resource: BindingResource::Sampler(sampler) },
                ],
            }));
        }
    }

    /// Records the draw after whatever the encoder holds, and submits it all.
    pub fn submit(&self, mut encoder: wgpu::CommandEncoder, view: &wgpu::TextureView) {
        let target = wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: Default::default(),
        };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(target)],
            ..Default::default()
        });
        if let Some(bind_group) = &self.bind_group {
            pass.set_pipeline(&self.pipeline);
            pass.set_bind_group(0, bind_group, &[]);
            pass.draw(0..3, 0..1);
        }
        drop(pass);
        self.gpu.queue().submit([encoder.finish()]);
    }
}
