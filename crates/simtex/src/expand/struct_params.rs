//! A name before a bracket means nothing in a param that is a struct. So where a shader declares a struct,
//! `Curve(keys: ..)` is a value of that, and no formula. Only the shader can tell.

use std::collections::HashMap;
use std::sync::Arc;
use std::task::{Poll, ready};

use simtex_shader::{BindingKind, MAX_SHADER_BYTES, Param, ParamType, Shader, Target, Value, Wrap};

use crate::assets::{Loader, without_parents};
use crate::device::Layout;
use crate::scene::blueprint::{Action, Blueprint};
use crate::scene::names::Named;
use crate::scene::schema::field::{Computed, Field};
use crate::scene::schema::formula::steps;
use crate::scene::schema::{Ease, Formula};
use crate::scene::{SceneFile, Template};
use crate::settings::SimMaterial;

/// Turns each curve that stands for a struct back into a plain value.
pub(super) fn keep_structs(file: &mut SceneFile, path: &str, loader: &mut dyn Loader) -> Poll<()> {
    let candidates: Vec<_> = (file.formulas.iter())
        .filter_map(|(pointer, formula)| Some((pointer.clone(), as_struct(formula)?)))
        .collect();
    if candidates.is_empty() {
        return Poll::Ready(());
    }
    let (template, mut declared) = (Template::of(file, path).0, HashMap::new());
    for (pointer, value) in candidates {
        let path = steps(&pointer);
        let Some(ParamUse { texture, material, path: inner }) = ParamUse::at(&path, &template) else {
            continue;
        };
        let key = (material.shader.clone(), material.link_options());
        if !declared.contains_key(&key) {
            declared.insert(key.clone(), ready!(params_if_any_has_keys(texture, material, loader)));
        }
        if is_struct(&declared[&key], inner) && file.set(&path, &Computed::Value(value)).is_ok() {
            file.formulas.shift_remove(&pointer);
        }
    }
    Poll::Ready(())
}

fn as_struct(formula: &Formula) -> Option<Value> {
    let Formula::Curve { keys, ease: Ease::Linear, repeat } = formula else { return None };
    let keys = ("keys".to_owned(), keys.iter().map(|&(time, value)| [time, value]).collect());
    Some(Value::Struct(
        [keys].into_iter().chain(repeat.then(|| ("repeat".to_owned(), true.into()))).collect(),
    ))
}

/// A place in a file that gives a value to a shader.
struct ParamUse<'a> {
    texture: &'a Blueprint,
    material: &'a SimMaterial,
    /// The param's name, and the way into its value.
    path: Vec<&'a str>,
}

impl<'a> ParamUse<'a> {
    fn at(path: &'a [String], template: &'a Template) -> Option<Self> {
        let steps: Vec<_> = path.iter().map(String::as_str).collect();
        let after_params =
            |steps: &[&'a str]| Some(steps[steps.iter().position(|&step| step == "params")? + 1..].to_vec());
        let (named, is_init, path) = match &steps[..] {
            ["textures" | "buffers", name, rest @ ..] => {
                (template.names.find(name)?, rest.first() == Some(&"init"), after_params(rest)?)
            }
            ["timeline", frame, position, _, rest @ ..] => {
                let at = (frame.parse().ok()?, position.parse().ok()?);
                let found = template.timeline.binary_search_by_key(&at, |cue| (cue.frame, cue.position));
                let cue = &template.timeline[found.ok()?];
                let path = match &cue.action {
                    Action::SetParam(name, _) | Action::SetInitParam(name, _) => {
                        [&[name.as_str()], rest].concat()
                    }
                    _ => after_params(rest)?,
                };
                (template.names.named(cue.target?), matches!(cue.action, Action::SetInitParam(..)), path)
            }
            _ => return None,
        };
        let (Named::Texture(index) | Named::Buffer(index)) = named else { return None };
        let texture = &template.textures[index];
        let material = if is_init { &texture.initialization.material } else { &texture.material };
        Some(Self { texture, material: material.as_ref()?, path })
    }
}

/// The shader's params. It is compiled only if it has the word `keys`, without which no struct could be meant.
fn params_if_any_has_keys(
    texture: &Blueprint,
    material: &SimMaterial,
    loader: &mut dyn Loader,
) -> Poll<Vec<Param>> {
    let mut has_keys = false;
    let mut read = |path: &str| {
        let path = if loader.follows_links() { path.to_owned() } else { without_parents(path) };
        let bytes = ready!(loader.load(&path, MAX_SHADER_BYTES)).map_err(Arc::new)?;
        has_keys |= simtex_shader::text::decode(&bytes).is_ok_and(|text| text.contains("keys"));
        Poll::Ready(Ok(bytes))
    };
    let shader = ready!(Shader::load(&material.shader, &material.link_options(), &mut read)).ok();
    let layout = Layout::from(&texture.texture);
    let target = Target { shape: layout.shape(), scalar: layout.scalar(), wrap: [Wrap::Clamp; 3] };
    let pass = shader.filter(|_| has_keys).and_then(|shader| {
        let mut names = material.pass.iter().chain(shader.pass_names());
        names.find_map(|name| {
            let scatter = material.passes.get(name).and_then(|settings| settings.scatter.as_ref());
            shader.pass(name, scatter.map(|scatter| scatter.vertex.as_str()), target).ok()
        })
    });
    let params = pass.iter().flat_map(|pass| pass.declared.iter()).flat_map(|binding| match &binding.kind {
        BindingKind::Uniform(layout) | BindingKind::Storage(layout) => layout.params(),
        _ => &[],
    });
    Poll::Ready(params.cloned().collect())
}

fn is_struct(params: &[Param], path: Vec<&str>) -> bool {
    let root = ParamType::Struct(params.into());
    let found = path.into_iter().try_fold(&root, |ty, step| match ty {
        ParamType::Struct(members) => {
            members.iter().find(|member| member.name == step).map(|member| &member.ty)
        }
        ParamType::Array { element, .. } => Some(&**element),
        _ => None,
    });
    matches!(found, Some(ParamType::Struct(_)))
}
