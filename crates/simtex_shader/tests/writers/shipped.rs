//! Every pass of every shader in the repository, and every function of the effect library.

use std::sync::Arc;
use std::task::Poll;

use simtex_shader::*;

use crate::{PLANE, assert_translates, module_of, parse, read, repository};

const BACKENDS: [Backend; 2] = [Backend::Other, Backend::Firefox];

/// Paths from the repository's root.
pub fn shader_files(folder: &str) -> Vec<String> {
    let mut found = Vec::new();
    for entry in std::fs::read_dir(repository().join(folder)).unwrap().map(Result::unwrap) {
        let path = format!("{folder}/{}", entry.file_name().display());
        if entry.file_type().unwrap().is_dir() && !path.ends_with("/tests") {
            found.extend(shader_files(&path));
        } else if path.ends_with(".wgsl") {
            found.push(path);
        }
    }
    found
}

fn output_named(name: &str, scalar: Scalar) -> Output {
    Output {
        name: name.trim().into(),
        scalar,
        wrap: PLANE.wrap,
        rounding: None,
        double_buffered: true,
        is_buffer: false,
    }
}

/// The scene knows a pass's texture. Here it is the first that it compiles for.
fn compile(
    shader: &Shader,
    text: &str,
    fragment: &str,
    vertex: Option<&str>,
    backend: Backend,
) -> Result<Arc<Pass>, ShaderError> {
    let output = |after_location: &str| {
        let (name, rest) = after_location.split_once(')').filter(|own| own.0 != "0")?.1.split_once(':')?;
        let scalar = if rest.trim_start().starts_with("vec4u") { Scalar::Uint } else { Scalar::Float };
        Some(output_named(name, scalar))
    };
    let outputs: Vec<Output> = text.split("@location(").skip(1).filter_map(output).collect();
    let rounding = Some(Rounding { encoding: Encoding::Float { mantissa_bits: [10; 4] }, dither: true });
    let attempt = |shape, scalar| {
        let rounding = rounding.filter(|_| scalar == Scalar::Float);
        let options = PassOptions {
            backend,
            rounding,
            outputs: outputs.clone(),
            draws_model: vertex.is_some(),
            ..Default::default()
        };
        shader.pass_with(fragment, vertex, Target { shape, scalar, ..PLANE }, &options)
    };
    let shapes = [Shape::D2, Shape::D3, Shape::Array, Shape::Cube].into_iter();
    let targets =
        shapes.flat_map(|shape| [Scalar::Float, Scalar::Uint, Scalar::Sint].map(|scalar| (shape, scalar)));
    let mut passes = targets.map(|(shape, scalar)| attempt(shape, scalar));
    let for_buffer = || {
        // The first writable binding is the buffer itself, and the rest are its outputs.
        let further = text.split("var<storage, read_write>").skip(2).filter_map(|rest| rest.split_once(':'));
        let outputs = further
            .map(|(name, _)| Output { is_buffer: true, ..output_named(name, Scalar::Float) })
            .collect();
        let options = PassOptions { backend, is_for_buffer: true, outputs, ..Default::default() };
        shader.pass_with(fragment, vertex, PLANE, &options).or_else(|_| attempt(Shape::D2, Scalar::Float))
    };
    passes.find(Result::is_ok).unwrap_or_else(for_buffer)
}

#[track_caller]
fn check(pass: Result<Arc<Pass>, ShaderError>, backend: Backend, name: &str) {
    let pass = pass.unwrap_or_else(|error| panic!("{name}: {error}"));
    assert!(backend != Backend::Firefox || crate::rewrites::is_rewritten(&pass), "{name}");
    assert_translates(module_of(&pass), name);
}

#[test]
fn every_pass() {
    let mut count = 0;
    for path in ["assets", "bench", "crates", "examples", "shaders"].into_iter().flat_map(shader_files) {
        let text = read(&path);
        // Bevy's materials are completed by Bevy.
        if crate::internal::FOLDERS.iter().any(|folder| path.starts_with(folder)) || text.contains("#import")
        {
            continue;
        }
        if text.contains("@fragment") && !text.contains("Fragment") {
            assert_translates(parse(&text), &path);
            continue;
        }
        let mut load =
            |path: &str| Poll::Ready(std::fs::read(repository().join(path)).map(Arc::from).map_err(Arc::new));
        let Poll::Ready(shader) = Shader::load(&path, &LinkOptions::default(), &mut load) else {
            panic!("pending")
        };
        let shader = shader.unwrap_or_else(|error| panic!("{error}"));
        for backend in BACKENDS {
            let passes = shader.pass_names();
            passes
                .iter()
                .for_each(|name| check(compile(&shader, &text, name, None, backend), backend, &path));
            for vertex in text
                .split("@vertex")
                .skip(1)
                .map(|rest| rest.split([' ', '(']).find(|word| !matches!(word.trim(), "" | "fn")))
            {
                check(compile(&shader, &text, &passes[0], vertex, backend), backend, &path);
            }
            count += passes.len();
        }
    }
    assert!(count > 100, "{count}");
}

/// A pass that calls a function, given the text after its `fn`. Each argument is a variable of its own.
fn caller_of(module: &str, function: &str) -> String {
    let (name, rest) = function.split_once('(').unwrap();
    let (parameters, rest) = rest.split_once(')').unwrap();
    let types =
        parameters.split(':').skip(1).map(|rest| rest.rsplit_once(',').map_or(rest, |own| own.0).trim());
    let (mut variables, mut arguments) = (String::new(), String::new());
    // The numbers are above those that the library takes.
    for (number, ty) in (100..).zip(types) {
        arguments += &if ty == "Fragment" { "in, ".to_owned() } else { format!("a{number}, ") };
        variables += &match ty {
            "Fragment" => continue,
            _ if ty.starts_with("texture") || ty == "sampler" => {
                format!("@group(1) @binding({number}) var a{number}: {ty};")
            }
            _ if ty.starts_with(char::is_uppercase) => {
                format!("var<private> a{number}: simtex::{module}::{ty};")
            }
            _ => format!("var<private> a{number}: {ty};"),
        };
    }
    let sink = if rest.trim_start().starts_with("->") { "_ =" } else { "" };
    let body = format!("{sink} simtex::{module}::{name}({arguments}); return in.data;");
    format!("{variables} @fragment fn main(in: Fragment) -> @location(0) vec4f {{ {body} }}")
}

#[test]
fn every_function_of_the_effect_library() {
    for (module, text) in simtex_effects::MODULES {
        // Its passes are among the other test's.
        let text = text.replace("@fragment\nfn ", "@fragment fn ");
        assert!(text.contains("\nfn "), "{module}");
        for function in text.split("\nfn ").skip(1) {
            let shader = Shader::from_source(module, &caller_of(module, function))
                .unwrap_or_else(|error| panic!("{error}"));
            BACKENDS
                .into_iter()
                .for_each(|backend| check(compile(&shader, "", "main", None, backend), backend, module));
        }
    }
}
