//! Render pipelines, each put together from a program, a kind of source and a target format.

use std::collections::HashMap;

use wgpu::{BindGroupLayout, BindingType, ShaderStages, TextureFormat, TextureViewDimension};

use super::get_or_try_insert;
use crate::CopyError;
use crate::describe::Scalar;
use crate::device::catch_errors;

const LABEL: Option<&str> = Some("simtex_copy");

/// A vertex entry point of `shaders/programs.wgsl`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Geometry {
    Cover,
    Rects,
}

/// A fragment entry point of `shaders/programs.wgsl`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Program {
    Copy,
    Nearest,
    Linear,
    Resample,
    Halve,
    Area,
    AreaByAlpha,
}

/// The dimension in which a shader sees its source.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    D2,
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

/// All that a pipeline depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct PipelineKey {
    pub geometry: Geometry,
    pub program: Program,
    pub binding: Binding,
    pub format: TextureFormat,
}

pub(crate) struct Pipelines {
    device: wgpu::Device,
    uniform_layout: Option<BindGroupLayout>,
    source_layouts: HashMap<Binding, BindGroupLayout>,
    sampler: Option<wgpu::Sampler>,
    pipelines: HashMap<PipelineKey, wgpu::RenderPipeline>,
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

    pub fn get(&mut self, key: PipelineKey) -> Result<wgpu::RenderPipeline, CopyError> {
        let layouts = [self.uniform_layout()?, self.source_layout(key.binding)?];
        let create = || create_pipeline(&self.device, &layouts, key);
        get_or_try_insert(&mut self.pipelines, key, || catch_errors(&self.device, create)).cloned()
    }

    /// The layout of group 0.
    pub fn uniform_layout(&mut self) -> Result<BindGroupLayout, CopyError> {
        let ty = wgpu::BufferBindingType::Uniform;
        let buffer = BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
        get_or_try_init(&mut self.uniform_layout, || {
            create_layout(&self.device, ShaderStages::VERTEX_FRAGMENT, &[buffer])
        })
    }

    /// The layout of group 1.
    pub fn source_layout(&mut self, binding: Binding) -> Result<BindGroupLayout, CopyError> {
        let texture = BindingType::Texture {
            sample_type: binding.scalar.sample_type(),
            view_dimension: binding.shape.view_dimension(),
            multisampled: false,
        };
        let types = [texture, BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering)];
        get_or_try_insert(&mut self.source_layouts, binding, || {
            create_layout(&self.device, ShaderStages::FRAGMENT, &types)
        })
        .cloned()
    }

    /// Makes group 1, which reads `view`.
    pub fn bind(
        &mut self,
        binding: Binding,
        view: &wgpu::TextureView,
        label: &str,
    ) -> Result<wgpu::BindGroup, CopyError> {
        let (layout, device) = (&self.source_layout(binding)?, &self.device);
        let nearest = wgpu::SamplerDescriptor { label: LABEL, ..Default::default() };
        let sampler =
            get_or_try_init(&mut self.sampler, || catch_errors(device, || device.create_sampler(&nearest)))?;
        let entries = &[
            wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(view) },
            wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::Sampler(&sampler) },
        ];
        let descriptor = wgpu::BindGroupDescriptor { label: Some(label), layout, entries };
        catch_errors(device, || device.create_bind_group(&descriptor))
    }

    pub fn created(&self) -> u64 {
        self.pipelines.len() as u64
    }
}

impl Program {
    pub fn entry_point(self) -> &'static str {
        match self {
            Self::Copy => "copy",
            Self::Nearest => "nearest",
            Self::Linear => "linear",
            Self::Resample => "resample",
            Self::Halve => "halve",
            Self::Area => "area",
            Self::AreaByAlpha => "area_by_alpha",
        }
    }
}

impl Shape {
    pub fn view_dimension(self) -> TextureViewDimension {
        match self {
            Self::D2 => TextureViewDimension::D2,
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
            (Shape::D2, _) => wgsl!("load_2d"),
            (Shape::Array, _) => wgsl!("load_array"),
            (Shape::Volume, _) => wgsl!("load_volume"),
            (Shape::Cube, Scalar::Float) => wgsl!("cube", "load_cube_float"),
            (Shape::Cube, _) => wgsl!("cube", "load_cube_integer"),
        };
        [alias, arithmetic, load, wgsl!("programs")].concat()
    }
}

fn get_or_try_init<T: Clone>(
    slot: &mut Option<T>,
    create: impl FnOnce() -> Result<T, CopyError>,
) -> Result<T, CopyError> {
    match slot {
        Some(value) => Ok(value.clone()),
        None => Ok(slot.insert(create()?).clone()),
    }
}

fn create_layout(
    device: &wgpu::Device,
    visibility: ShaderStages,
    types: &[BindingType],
) -> Result<BindGroupLayout, CopyError> {
    let entry = |(binding, &ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
    let entries: Vec<_> = (0..).zip(types).map(entry).collect();
    let descriptor = wgpu::BindGroupLayoutDescriptor { label: LABEL, entries: &entries };
    catch_errors(device, || device.create_bind_group_layout(&descriptor))
}

fn create_pipeline(
    device: &wgpu::Device,
    layouts: &[BindGroupLayout; 2],
    PipelineKey { geometry, program, binding, format }: PipelineKey,
) -> wgpu::RenderPipeline {
    let name = format!("simtex_copy {} to {format:?}", program.entry_point());
    let label = Some(name.as_str());
    let source = wgpu::ShaderSource::Wgsl(binding.shader().into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label,
        bind_group_layouts: &layouts.each_ref().map(Some),
        immediate_size: 0,
    });
    let rect = [wgpu::VertexBufferLayout {
        array_stride: wgpu::VertexFormat::Uint32x4.size(),
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![0 => Uint32x4],
    }];
    let (vertex_entry, buffers) = match geometry {
        Geometry::Cover => ("cover", &[][..]),
        Geometry::Rects => ("rects", &rect[..]),
    };
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label,
        layout: Some(&layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: Some(vertex_entry),
            compilation_options: Default::default(),
            buffers,
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(program.entry_point()),
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        primitive: wgpu::PrimitiveState {
            topology: wgpu::PrimitiveTopology::TriangleStrip,
            ..Default::default()
        },
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}
