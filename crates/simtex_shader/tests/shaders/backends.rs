//! What wgpu does with a pass on the way to a pipeline, as far as that needs no device.

use std::sync::Arc;

use naga::back::pipeline_constants::process_overrides;
use naga::back::{glsl, spv};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{Module, ShaderStage};
use simtex_shader::{Pass, Scalar};
use wgpu_core::validation::{
    BindingLayoutSource, Interface, InterfaceVar, ShaderStageForValidation, StageIo, check_texture_format,
};
use wgpu_types::{Limits, PrimitiveTopology, TextureFormat, VertexFormat};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

/// The checks of `create_shader_module`, on a device without optional features.
fn module(pass: &Arc<Pass>) -> Outcome<(Module, ModuleInfo)> {
    let module = match &pass.module {
        Some(module) => Module::clone(module),
        None => naga::front::wgsl::parse_str(&pass.wgsl)?,
    };
    let mut validator = Validator::new(ValidationFlags::all(), Capabilities::SHADER_FLOAT16_IN_FLOAT32);
    let info = validator.validate(&module)?;
    Ok((module, info))
}

fn stages(pass: &Arc<Pass>) -> [(ShaderStage, &str); 2] {
    [(ShaderStage::Vertex, pass.vertex_entry), (ShaderStage::Fragment, pass.fragment_entry)]
}

/// The checks of `create_render_pipeline`, and the translation for Vulkan.
pub fn build_pipeline(pass: &Arc<Pass>) -> Outcome<()> {
    let (module, info) = module(pass)?;
    let limits = Limits::default();
    let (mut layouts, mut sizes) = (BindingLayoutSource::new_derived(&limits), Default::default());
    let interface = Interface::new(&module, &info, limits);

    let formats = [
        [VertexFormat::Float32x4; 4].as_slice(),
        &[VertexFormat::Float32x2, VertexFormat::Uint32, VertexFormat::Float32x2],
    ];
    let varyings = (0..).zip(formats.concat().into_iter().map(InterfaceVar::vertex_attribute)).collect();
    let topology = PrimitiveTopology::TriangleStrip;
    let vertex = ShaderStageForValidation::Vertex { topology, compare_function: None };
    let fragment =
        ShaderStageForValidation::Fragment { dual_source_blending: false, has_depth_attachment: false };
    let mut passed = StageIo { varyings, ..StageIo::default() };
    for (name, stage) in [(pass.vertex_entry, vertex), (pass.fragment_entry, fragment)] {
        passed = interface.check_stage(&mut layouts, &mut sizes, name, stage, passed)?;
    }
    let format = match pass.colours[0].scalar {
        Scalar::Float => TextureFormat::R32Float,
        Scalar::Uint => TextureFormat::R32Uint,
        Scalar::Sint => TextureFormat::R32Sint,
    };
    let colour = passed.varyings.get(&0).ok_or("no colour")?;
    check_texture_format(format, &colour.ty).map_err(|_| "the colour does not fit the format")?;

    for (shader_stage, name) in stages(pass) {
        let (module, info) =
            process_overrides(&module, &info, Some((shader_stage, name)), &Default::default())?;
        let entry = spv::PipelineOptions { shader_stage, entry_point: name.to_owned() };
        spv::write_vec(&module, &info, &spv::Options::default(), Some(&entry))?;
    }
    Ok(())
}

/// Translates both stages to GLSL ES of this version, such as 300.
pub fn translate_to_gles(pass: &Arc<Pass>, version: u16) -> Outcome<()> {
    let (module, info) = module(pass)?;
    let options = glsl::Options { version: glsl::Version::new_gles(version), ..Default::default() };
    for (shader_stage, name) in stages(pass) {
        let (module, info) =
            process_overrides(&module, &info, Some((shader_stage, name)), &Default::default())?;
        let entry = glsl::PipelineOptions { shader_stage, entry_point: name.to_owned(), multiview: None };
        glsl::Writer::new(String::new(), &module, &info, &options, &entry, Default::default())?.write()?;
    }
    Ok(())
}
