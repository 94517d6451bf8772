//! The wgpu boilerplate that the baselines share.

use anyhow::Result;
use simtex::wgpu::{self, TextureUsages as Usages};
use simtex::{Gpu, Texels, TextureFormat};
use simtex_copy::{Copier, Place};

use crate::workloads::{DROP, KEEP};

const SUM: wgpu::BlendComponent = wgpu::BlendComponent {
    src_factor: wgpu::BlendFactor::One,
    dst_factor: wgpu::BlendFactor::One,
    operation: wgpu::BlendOperation::Add,
};
pub const ADD: wgpu::BlendState = wgpu::BlendState { color: SUM, alpha: SUM };

/// For square textures of one size and format.
pub struct Kit {
    pub gpu: Gpu,
    side: u32,
    format: TextureFormat,
    module: wgpu::ShaderModule,
}

impl Kit {
    pub fn new(gpu: &Gpu, side: u32, format: TextureFormat) -> Self {
        let source = format!(
            "const SIDE = {side}; const KEEP = {KEEP}f; const DROP = {DROP}f;\n{}",
            include_str!("passes.wgsl")
        );
        let descriptor =
            wgpu::ShaderModuleDescriptor { label: None, source: wgpu::ShaderSource::Wgsl(source.into()) };
        Self { gpu: gpu.clone(), side, format, module: gpu.device().create_shader_module(descriptor) }
    }

    /// One triangle over everything, or with `blend`, a quad for each drop.
    pub fn pipeline(&self, fragment: &str, blend: Option<wgpu::BlendState>) -> wgpu::RenderPipeline {
        self.pipeline_for(1, fragment, blend)
    }

    /// As `pipeline`, for so many attachments.
    pub fn pipeline_for(
        &self,
        attachments: usize,
        fragment: &str,
        blend: Option<wgpu::BlendState>,
    ) -> wgpu::RenderPipeline {
        let corners = [wgpu::VertexBufferLayout {
            array_stride: 8,
            step_mode: wgpu::VertexStepMode::Instance,
            attributes: &wgpu::vertex_attr_array![0 => Float32x2],
        }];
        let (vertex, buffers) =
            if blend.is_some() { ("at_drop", &corners[..]) } else { ("everywhere", &[][..]) };
        let module = &self.module;
        self.gpu.device().create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: Some(vertex),
                compilation_options: Default::default(),
                buffers,
            },
            primitive: wgpu::PrimitiveState {
                topology: wgpu::PrimitiveTopology::TriangleStrip,
                ..Default::default()
            },
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(fragment),
                compilation_options: Default::default(),
                targets: &vec![Some(wgpu::ColorTargetState { blend, ..self.format.into() }); attachments],
            }),
            multiview_mask: None,
            cache: None,
        })
    }

    /// A texture of zeros.
    pub fn blank(&self) -> wgpu::TextureView {
        self.texture(Usages::RENDER_ATTACHMENT)
    }

    /// The same, for a kernel to write.
    pub fn for_storage(&self) -> wgpu::TextureView {
        self.texture(Usages::STORAGE_BINDING)
    }

    fn texture(&self, written_as: Usages) -> wgpu::TextureView {
        let descriptor = wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: self.side, height: self.side, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: self.format,
            usage: written_as | Usages::TEXTURE_BINDING | Usages::COPY_SRC | Usages::COPY_DST,
            view_formats: &[],
        };
        self.gpu.device().create_texture(&descriptor).create_view(&Default::default())
    }

    /// Pairs of textures that hold the starting pattern.
    pub fn pairs(&self, count: usize) -> Vec<[wgpu::TextureView; 2]> {
        let (pairs, start): (Vec<_>, _) =
            ((0..count).map(|_| [self.blank(), self.blank()]).collect(), self.pipeline("start", None));
        self.submit(|encoder| {
            pairs.iter().flatten().for_each(|view| begin(encoder, view, &start).draw(0..3, 0..1))
        });
        pairs
    }

    pub fn pair(&self) -> [wgpu::TextureView; 2] {
        self.pairs(1).remove(0)
    }

    /// Binds these from binding 0 on.
    pub fn group(
        &self,
        pipeline: &wgpu::RenderPipeline,
        resources: &[wgpu::BindingResource<'_>],
    ) -> wgpu::BindGroup {
        let entries: Vec<_> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource: resource.clone() })
            .collect();
        let layout = &pipeline.get_bind_group_layout(0);
        self.gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries: &entries,
        })
    }

    /// For each texture of a pair, the group that reads it.
    pub fn readers(
        &self,
        pipeline: &wgpu::RenderPipeline,
        pair: &[wgpu::TextureView; 2],
    ) -> [wgpu::BindGroup; 2] {
        pair.each_ref().map(|view| self.group(pipeline, &[wgpu::BindingResource::TextureView(view)]))
    }

    pub fn buffer(&self, usage: wgpu::BufferUsages, numbers: &[f32]) -> wgpu::Buffer {
        let (contents, usage) = (bytemuck::cast_slice(numbers), usage | wgpu::BufferUsages::COPY_DST);
        wgpu::util::DeviceExt::create_buffer_init(
            self.gpu.device(),
            &wgpu::util::BufferInitDescriptor { label: None, contents, usage },
        )
    }

    pub fn submit(&self, record: impl FnOnce(&mut wgpu::CommandEncoder)) {
        let mut encoder = self.gpu.device().create_command_encoder(&Default::default());
        record(&mut encoder);
        self.gpu.queue().submit([encoder.finish()]);
    }

    pub fn read(&self, view: &wgpu::TextureView) -> Result<Texels> {
        let (mut copier, size) =
            (Copier::new(self.gpu.adapter(), self.gpu.device(), self.gpu.queue()), [self.side, self.side, 1]);
        Ok(Texels::new(
            view.texture().format(),
            size,
            copier.read_blocking(Place::new(view.texture()), size)?,
        )?)
    }
}

pub fn begin<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
    pipeline: &wgpu::RenderPipeline,
) -> wgpu::RenderPass<'a> {
    begin_all(encoder, [view], pipeline)
}

pub fn begin_all<'a, const N: usize>(
    encoder: &'a mut wgpu::CommandEncoder,
    views: [&wgpu::TextureView; N],
    pipeline: &wgpu::RenderPipeline,
) -> wgpu::RenderPass<'a> {
    let ops = wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store };
    let color_attachments = &views.map(|view| {
        Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops })
    });
    let mut pass =
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor { color_attachments, ..Default::default() });
    pass.set_pipeline(pipeline);
    pass
}
