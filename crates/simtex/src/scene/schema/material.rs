//! A material, and what its textures read.

use serde::{Deserialize, Serialize};
use simtex_shader::Value;

use super::field::{record, variants};
use super::naming::Naming;
use super::scope::Scope;
use super::{Map, is_default, is_one, one, packages, shortest_decimal};
use crate::settings::{ImageFile, ImageLayout, Input, PassSettings, Sampler, SimMaterial, SolidColor};

/// A [`SimMaterial`] as a scene file writes it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct MaterialDesc {
    /// The path of a WGSL file, from the scene's folder, or `package::name`.
    pub shader: String,
    /// See [`SimMaterial::pass`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub pass: Option<String>,
    /// See [`SimMaterial::params`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub params: Map<String, Value>,
    /// See [`SimMaterial::inputs`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub inputs: Map<String, InputDesc>,
    /// See [`SimMaterial::outputs`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub outputs: Map<String, String>,
    /// See [`SimMaterial::samplers`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub samplers: Map<String, Sampler>,
    /// See [`SimMaterial::passes`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub passes: Map<String, PassSettings>,
    /// See [`SimMaterial::features`].
    #[serde(default, skip_serializing_if = "is_default")]
    pub features: Map<String, bool>,
    /// Adds to the scene's [`packages`](super::SceneFile::packages), for this material alone.
    #[serde(default, skip_serializing_if = "is_default")]
    pub packages: Map<String, String>,
    /// See [`SimMaterial::counts`]. A file may write `Count("name")` in place of the pass's number.
    #[serde(default, skip_serializing_if = "is_default")]
    pub counts: Map<String, String>,
}

record!(MaterialDesc {
    shader = &Shape::Path,
    pass,
    params,
    inputs,
    outputs,
    samplers,
    passes,
    features,
    packages = &Shape::Map(&Shape::Path),
    counts,
});

impl MaterialDesc {
    /// A material that runs the first pass of the shader at this path.
    pub fn new(shader: impl Into<String>) -> Self {
        Self { shader: shader.into(), ..Self::default() }
    }

    pub(super) fn resolve<'a>(&'a self, scope: &Scope<'a, '_>) -> SimMaterial {
        let Self { shader, pass, params, inputs, outputs, samplers, passes, features, packages, counts } =
            self;
        let own = packages::resolve(packages, &scope.at("packages"));
        let packages = scope.packages.clone().into_iter().chain(own).collect();
        SimMaterial {
            shader: scope.at("shader").packaged_file(shader, "wgsl", &packages),
            pass: pass.clone(),
            params: params.clone().into_iter().collect(),
            inputs: (inputs.iter())
                .map(|(name, input)| (name.clone(), input.resolve(&scope.at("inputs").at(name.as_str()))))
                .collect(),
            outputs: (outputs.iter())
                .map(|(name, texture)| (name.clone(), scope.at("outputs").at(name.as_str()).entity(texture)))
                .collect(),
            samplers: samplers.clone().into_iter().collect(),
            passes: with_model_paths(passes.iter(), |pass, path| scope.at("passes").at(pass).file(path)),
            features: features.clone().into_iter().collect(),
            counts: (counts.iter())
                .map(|(pass, name)| {
                    (pass.clone(), Input::Buffer(scope.at("passes").at(pass.as_str()).entity(name)))
                })
                .collect(),
            packages,
        }
    }

    pub(super) fn describe(material: &SimMaterial, naming: &Naming) -> Self {
        let SimMaterial {
            shader,
            pass,
            params,
            inputs,
            outputs,
            samplers,
            passes,
            features,
            packages,
            counts,
        } = material;
        Self {
            shader: naming.file(shader),
            pass: pass.clone(),
            params: params.iter().map(|(name, value)| (name.clone(), shortened(value))).collect(),
            inputs: (inputs.iter())
                .map(|(name, input)| (name.clone(), InputDesc::describe(input, naming)))
                .collect(),
            outputs: (outputs.iter()).map(|(name, &texture)| (name.clone(), naming.name(texture))).collect(),
            samplers: samplers.clone().into_iter().collect(),
            passes: with_model_paths(passes.iter(), |_, path| naming.file(path)),
            features: features.clone().into_iter().collect(),
            packages: packages.iter().map(|(name, folder)| (name.clone(), naming.file(folder))).collect(),
            counts: counts
                .iter()
                .filter_map(|(pass, it)| Some((pass.clone(), naming.name(it.entity()?))))
                .collect(),
        }
    }
}

fn shortened(value: &Value) -> Value {
    match value {
        Value::Number(number) => Value::Number(shortest_decimal(*number)),
        Value::List(items) => items.iter().map(shortened).collect(),
        Value::Struct(members) => {
            Value::Struct(members.iter().map(|(name, member)| (name.clone(), shortened(member))).collect())
        }
        other => other.clone(),
    }
}

/// Copies each pass's settings, with the path that `convert` gives for its name and its model's path.
fn with_model_paths<'a, C: FromIterator<(String, PassSettings)>>(
    passes: impl Iterator<Item = (&'a String, &'a PassSettings)>,
    convert: impl Fn(&'a str, &str) -> String,
) -> C {
    let copy = |(name, settings): (&'a String, &PassSettings)| {
        let mut settings = settings.clone();
        if let Some(path) = settings.scatter.as_mut().and_then(|scatter| scatter.model.as_mut()) {
            *path = convert(name, path);
        }
        (name.clone(), settings)
    };
    passes.map(copy).collect()
}

/// An [`Input`] as a scene file writes it: by a texture's name, or by a path from the scene's folder.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum InputDesc {
    /// See [`Input::Texture`].
    Texture(String),
    /// See [`Input::Previous`].
    Previous(String),
    /// See [`Input::Image`].
    Image(String),
    /// See [`Input::Raw`].
    Raw(String),
    /// See [`Input::File`].
    File {
        /// The path, from the scene's folder.
        path: String,
        /// See [`ImageFile::raw`].
        #[serde(default, skip_serializing_if = "is_default")]
        raw: bool,
        /// See [`ImageFile::layer`].
        #[serde(default, skip_serializing_if = "is_default")]
        layer: Option<String>,
        /// See [`ImageFile::layout`].
        #[serde(default, skip_serializing_if = "is_default")]
        layout: Option<ImageLayout>,
    },
    /// Whatever fills the [declared input](super::SceneFile::inputs) of this name.
    Input(String),
    /// See [`Input::Color`]. A file may leave out an alpha of 1.
    Color(f32, f32, f32, #[serde(default = "one", skip_serializing_if = "is_one")] f32),
    /// See [`Input::Buffer`].
    Buffer(String),
}

// Only a colour with a NaN, which no pass is given, differs from itself.
impl Eq for InputDesc {}

variants!(InputDesc {
    Texture(name: String),
    Previous(name: String),
    Buffer(name: String),
    Image(path: String = &Shape::Path),
    Raw(path: String = &Shape::Path),
    Input(name: String),
    Color(red: f32, green: f32, blue: f32, alpha: f32);
    File { path: String = &Shape::Path, raw: bool, layer: Option<String>, layout: Option<ImageLayout> },
});

impl InputDesc {
    pub(in crate::scene) fn resolve<'a>(&'a self, scope: &Scope<'a, '_>) -> Input {
        match self {
            Self::Texture(name) => Input::Texture(scope.at(0).entity(name)),
            Self::Previous(name) => Input::Previous(scope.at(0).entity(name)),
            Self::Buffer(name) => Input::Buffer(scope.at(0).entity(name)),
            Self::Input(name) => Input::Texture(scope.at(0).input(name)),
            &Self::Color(red, green, blue, alpha) => {
                let color = glam::Vec4::new(red, green, blue, alpha);
                if !color.is_finite() {
                    scope.fail("a colour's numbers must be finite");
                }
                Input::color(color)
            }
            Self::Image(path) => Input::Image(scope.at(0).file(path)),
            Self::Raw(path) => Input::Raw(scope.at(0).file(path)),
            Self::File { path, raw, layer, layout } => Input::File(ImageFile {
                path: scope.at("path").file(path),
                raw: *raw,
                layer: layer.clone(),
                layout: *layout,
            }),
        }
    }

    pub(in crate::scene) fn describe(input: &Input, naming: &Naming) -> Self {
        match input {
            Input::Buffer(entity) => Self::Buffer(naming.name(*entity)),
            Input::Texture(entity) if naming.is_input(*entity) => Self::Input(naming.name(*entity)),
            Input::Texture(entity) => Self::Texture(naming.name(*entity)),
            Input::Previous(entity) => Self::Previous(naming.name(*entity)),
            Input::Image(path) => Self::Image(naming.file(path)),
            Input::Raw(path) => Self::Raw(naming.file(path)),
            Input::File(ImageFile { path, raw, layer, layout }) => {
                Self::File { path: naming.file(path), raw: *raw, layer: layer.clone(), layout: *layout }
            }
            Input::Color(SolidColor(color)) => Self::Color(color.x, color.y, color.z, color.w),
        }
    }
}
