//! Render pipelines, each put together from a program, a kind of source and a target format.

use std::collections::HashMap;

use wgpu::{BindGroupLayout, BindingType, TextureFormat, TextureViewDimension};

use crate::describe::Scalar;

const LABEL: Option<&str> = Some("simtex_copy");

/// An entry point of `shaders/programs.wgsl`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Program {
    Copy,
    Nearest,
    Linear,
    Halve,
    Area,
}

/// The dimension in which a shader sees its source.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Plain,
    Array,
    Cube,
    Volume,
}

/// The WGSL type of a source.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Binding {
    pub shape: Shape,
    pub scalar: Scalar,
}

pub(crate) struct Pipelines {
    device: wgpu::Device,
    uniform_layout: Option<BindGroupLayout>,
    source_layouts: HashMap<Binding, BindGroupLayout>,
    sampler: Option<wgpu::Sampler>,
    pipelines: HashMap<(Program, Binding, TextureFormat), wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        Self {
            device: device.clone(),
            uniform_layout: None,
            source_layouts: HashMap::new(),
            sampler: None,
            pipelines: HashMap::new(),
        }
    }

    pub fn get(
        &mut self,
        program: Program,
        binding: Binding,
        format: TextureFormat,
    ) -> &wgpu::RenderPipeline {
        let layouts = [self.uniform_layout().clone(), self.source_layout(binding).clone()];
        let create = || create_pipeline(&self.device, &layouts, program, binding, format);
        self.pipelines.entry((program, binding, format)).or_insert_with(create)
    }

    /// The layout of group 0.
    pub fn uniform_layout(&mut self) -> &BindGroupLayout {
        let ty = wgpu::BufferBindingType::Uniform;
        let buffer = BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
        self.uniform_layout.get_or_insert_with(|| create_layout(&self.device, &[buffer]))
    }

    /// Makes group 1, which reads `view`.
    pub fn bind(&mut self, binding: Binding, view: &wgpu::TextureView) -> wgpu::BindGroup {
        let layout = &self.source_layout(binding).clone();
        let sampler = self.sampler.get_or_insert_with(|| self.device.create_sampler(&Default::default()));
        let entries = &[
            wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(view) },
            wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::Sampler(sampler) },
        ];
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: LABEL, layout, entries })
    }

    pub fn created(&self) -> u64 {
        self.pipelines.len() as u64
    }

    fn source_layout(&mut self, binding: Binding) -> &BindGroupLayout {
        self.source_layouts.entry(binding).or_insert_with(|| {
            let texture = BindingType::Texture {
                sample_type: binding.scalar.sample_type(),
                view_dimension: binding.shape.view_dimension(),
                multisampled: false,
            };
            create_layout(
                &self.device,
                &[texture, BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering)],
            )
        })
    }
}

impl Program {
    fn entry_point(self) -> &'static str {
        match self {
            Self::Copy => "copy",
            Self::Nearest => "nearest",
            Self::Linear => "linear",
            Self::Halve => "halve",
            Self::Area => "area",
        }
    }
}

impl Shape {
    pub fn view_dimension(self) -> TextureViewDimension {
        match self {
            Self::Plain => TextureViewDimension::D2,
            Self::Array => TextureViewDimension::D2Array,
            Self::Cube => TextureViewDimension::Cube,
            Self::Volume => TextureViewDimension::D3,
        }
    }
}

impl Binding {
    /// WGSL has no generics, so the programs are joined with the arithmetic and the `load` that fit.
    fn shader(self) -> String {
        macro_rules! wgsl {
            ($($name:literal),+) => { concat!($(include_str!(concat!("../shaders/", $name, ".wgsl"))),+) };
        }
        let (alias, arithmetic) = match self.scalar {
            Scalar::Float => ("alias Scalar = f32;\n", wgsl!("mix_float")),
            Scalar::Signed => ("alias Scalar = i32;\n", wgsl!("mix_integer")),
            Scalar::Unsigned => ("alias Scalar = u32;\n", wgsl!("mix_integer")),
        };
        let load = match (self.shape, self.scalar) {
            (Shape::Plain, _) => wgsl!("load_plain"),
            (Shape::Array, _) => wgsl!("load_array"),
            (Shape::Volume, _) => wgsl!("load_volume"),
            (Shape::Cube, Scalar::Float) => wgsl!("cube", "load_cube_float"),
            (Shape::Cube, _) => wgsl!("cube", "load_cube_integer"),
        };
        [alias, arithmetic, load, wgsl!("programs")].concat()
    }
}

fn create_layout(device: &wgpu::Device, types: &[BindingType]) -> BindGroupLayout {
    let visibility = wgpu::ShaderStages::FRAGMENT;
    let entry = |(binding, &ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
    let entries: Vec<_> = (0..).zip(types).map(entry).collect();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: LABEL, entries: &entries })
}

fn create_pipeline(
    device: &wgpu::Device,
    layouts: &[BindGroupLayout; 2],
    program: Program,
    binding: Binding,
    format: TextureFormat,
) -> wgpu::RenderPipeline {
    let source = wgpu::ShaderSource::Wgsl(binding.shader().into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: LABEL, source });
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label: LABEL,
        bind_group_layouts: &layouts.each_ref().map(Some),
        immediate_size: 0,
    });
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: LABEL,
        layout: Some(&layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: Some("cover"),
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(program.entry_point()),
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}
