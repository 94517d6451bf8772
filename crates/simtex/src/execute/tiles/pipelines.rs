//! The compute pipelines of `tiles.wgsl`.

use std::sync::Arc;

use bevy_platform::collections::HashMap;
use simtex_shader::Scalar;
use wgpu::{BindingType, BufferBindingType};

use crate::device::{sample_type, wgsl_scalar};
use crate::execute::bind_groups::{BindGroups, GroupLayout};
use crate::execute::factory::Factory;
use crate::report::Error;

pub(super) struct Pipeline {
    pub pipeline: wgpu::ComputePipeline,
    pub shared: Arc<GroupLayout>,
    /// The two textures of a compare.
    pub slots: Option<Arc<GroupLayout>>,
}

#[derive(Default)]
pub(super) struct Pipelines(HashMap<Option<Scalar>, Pipeline>);

impl Pipelines {
    /// The compare for textures that hold this, or else the pass that lists tiles.
    pub fn get(
        &mut self,
        factory: &Factory,
        groups: &mut BindGroups,
        compared: Option<Scalar>,
    ) -> Result<&Pipeline, Error> {
        if !self.0.contains_key(&compared) {
            self.0.insert(compared, create(factory, groups, compared)?);
        }
        Ok(&self.0[&compared])
    }
}

fn create(factory: &Factory, groups: &mut BindGroups, compared: Option<Scalar>) -> Result<Pipeline, Error> {
    let mut layout = |types: &[BindingType]| {
        let visibility = wgpu::ShaderStages::COMPUTE;
        let entry = |(&ty, binding)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
        groups.layout(factory, types.iter().zip(0..).map(entry).collect())
    };
    let buffer =
        |ty, has_dynamic_offset| BindingType::Buffer { ty, has_dynamic_offset, min_binding_size: None };
    let [written, read] =
        [false, true].map(|read_only| buffer(BufferBindingType::Storage { read_only }, false));
    let texture = |scalar| BindingType::Texture {
        sample_type: sample_type(scalar, false),
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: false,
    };
    let shared = layout(&[buffer(BufferBindingType::Uniform, true), written, written, written, read])?;
    let slots = compared.map(|scalar| layout(&[texture(scalar); 2])).transpose()?;

    let scalar = wgsl_scalar(compared.unwrap_or(Scalar::Float));
    let wgsl = format!("alias Scalar = {scalar};\n{}", include_str!("tiles.wgsl"));
    let layouts: Vec<_> = [&shared].into_iter().chain(&slots).collect();
    let entry_point = if compared.is_some() { "compare" } else { "list_tiles" };
    let pipeline = factory.own_kernel("simtex: tiles", &wgsl, entry_point, &layouts)?;
    Ok(Pipeline { pipeline, shared, slots })
}
