//! The way to Direct3D, Metal and Firefox, as far as naga takes a shader without those platforms.

mod internal;
mod rewrites;
mod shipped;

use std::path::{Path, PathBuf};

use naga::Module;
use naga::back::{hlsl, msl};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use simtex_shader::{Pass, Scalar, Shape, Target, Wrap};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

const PLANE: Target = Target { shape: Shape::D2, scalar: Scalar::Float, wrap: [Wrap::Clamp; 3] };

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn read(path: &str) -> String {
    std::fs::read_to_string(repository().join(path)).unwrap_or_else(|error| panic!("{path}: {error}"))
}

/// What naga's writers are given.
fn module_of(pass: &Pass) -> Outcome<Module> {
    pass.module.as_deref().cloned().map_or_else(|| parse(&pass.wgsl), Ok)
}

fn parse(wgsl: &str) -> Outcome<Module> {
    Ok(naga::front::wgsl::parse_str(wgsl).map_err(|error| error.emit_to_string(wgsl))?)
}

fn validate(module: &Module) -> Outcome<ModuleInfo> {
    Ok(Validator::new(
        ValidationFlags::all(),
        Capabilities::default() | Capabilities::SHADER_FLOAT16_IN_FLOAT32,
    )
    .validate(module)?)
}

/// For shader model 5.1, which is what FXC compiles.
fn to_hlsl(module: &Module) -> Outcome<String> {
    let (mut text, options, pipeline) = (String::new(), hlsl::Options::default(), Default::default());
    let written =
        hlsl::Writer::new(&mut text, &options, &pipeline).write(module, &validate(module)?, None)?;
    written.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?;
    Ok(text)
}

fn to_msl(module: &Module) -> Outcome<String> {
    let options = msl::Options { lang_version: (2, 1), ..Default::default() };
    let (text, written) = msl::write_string(module, &validate(module)?, &options, &Default::default())?;
    written.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?;
    Ok(text)
}

#[track_caller]
fn assert_translates(module: Outcome<Module>, name: &str) {
    let outcome = module.and_then(|module| to_hlsl(&module).and(to_msl(&module)));
    outcome.unwrap_or_else(|error| panic!("{name}: {error}"));
}
