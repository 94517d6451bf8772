//! A pipeline for each way of binding a texture.

use simtex::wgpu::{BindingType, TextureSampleType, TextureViewDimension};
use simtex::{SimTexture, TextureFormat, wgpu};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Kind {
    view_dimension: TextureViewDimension,
    sample_type: TextureSampleType,
}

impl Kind {
    pub fn of(texture: &SimTexture) -> Self {
        let sample_type = match texture.format.sample_type(None, None) {
            Some(integer @ (TextureSampleType::Uint | TextureSampleType::Sint)) => integer,
            _ => TextureSampleType::Float { filterable: false },
        };
        Self { view_dimension: texture.size.view_dimension(), sample_type }
    }

    fn source(self) -> String {
        let scalar = match self.sample_type {
            TextureSampleType::Uint => "u32",
            TextureSampleType::Sint => "i32",
            _ => "f32",
        };
        let (shape, read) = match self.view_dimension {
            TextureViewDimension::Cube => ("cube", include_str!("read_cube.wgsl")),
            TextureViewDimension::D3 => {
                ("3d", "return vec4f(textureLoad(shown, vec3u(texel, look.layer), 0));")
            }
            TextureViewDimension::D2Array => {
                ("2d_array", "return vec4f(textureLoad(shown, texel, look.layer, 0));")
            }
            _ => ("2d", "return vec4f(textureLoad(shown, texel, 0));"),
        };
        let rest = include_str!("show.wgsl");
        format!(
            "alias Shown = texture_{shape}<{scalar}>;\nfn read(texel: vec2u) -> vec4f {{\n{read}\n}}\n{rest}"
        )
    }

    pub fn pipeline(self, device: &wgpu::Device, target: TextureFormat) -> wgpu::RenderPipeline {
        let label = Some("simtex view");
        let Self { view_dimension, sample_type } = self;
        let types = [
            BindingType::Buffer {
                ty: wgpu::BufferBindingType::Uniform,
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            BindingType::Texture { sample_type, view_dimension, multisampled: false },
            BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering),
        ];
        let visibility = wgpu::ShaderStages::FRAGMENT;
        let entries: Vec<_> = (0..)
            .zip(types)
            .map(|(binding, ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None })
            .collect();
        let group =
            device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries: &entries });
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label,
            bind_group_layouts: &[Some(&group)],
            immediate_size: 0,
        });
        let source = wgpu::ShaderSource::Wgsl(self.source().into());
        let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[],
            },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(target.into())],
            }),
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        })
    }
}
