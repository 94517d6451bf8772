//! What must hold of a file as a whole, beyond the types of its values and the names that they use.

use std::collections::HashMap;

use simtex_shader::Value;

use super::file::{SMALLEST_SCENE, VERSION};
use super::scope::Scope;
use super::{Command, InputDesc, SceneFile, formula};
use crate::scene::names::{Named, undeclared};
use crate::scene::syntax::clip;
use crate::settings::MAX_TEXTURES;

pub(in crate::scene) fn file<'a>(file: &'a SceneFile, scope: &Scope<'a, '_>) {
    if file.version != VERSION {
        scope.at("version").fail(format_args!("expected {VERSION}, found `{}`", file.version));
    }
    if file.frames == 0 {
        scope.at("frames").fail("expected at least 1, found `0`");
    }
    let textures = scope.at("textures");
    match file.textures.len() + file.buffers.len() {
        0 if file.effects.is_empty() => {
            textures.fail(format_args!("there are no textures; declare one, as in `{SMALLEST_SCENE}`"))
        }
        0..=MAX_TEXTURES => {}
        count => {
            textures
                .fail(format_args!("{count} textures are more than the limit of {MAX_TEXTURES}; use fewer"));
        }
    }
    names(file, scope);
    groups(file, scope);
    params(file, scope);
    for (name, input) in file.inputs.iter() {
        let scope = scope.at("inputs");
        let scope = scope.at(name.as_str());
        match &input.default {
            Some(InputDesc::Input(_)) => {
                scope
                    .at("default")
                    .fail("one input cannot be the default of another; give a colour, a file or a texture");
            }
            Some(default) => _ = default.resolve(&scope.at("default")),
            None => {}
        }
    }
}

/// Finds names that are empty, that clash, or that would be taken for the way into an effect.
fn names<'a>(file: &'a SceneFile, scope: &Scope<'a, '_>) {
    let keys = file
        .textures
        .keys()
        .chain(file.buffers.keys())
        .chain(file.groups.keys())
        .chain(file.effects.keys())
        .chain(file.inputs.keys());
    for (name, (_, named)) in keys.zip(scope.names.iter()) {
        let message = match scope.names.find(name) {
            _ if name.is_empty() => "expected a name, found `\"\"`".to_owned(),
            Some(first) if first != named => {
                format!("\"{}\" is also {}'s name; rename one", clip(name), first.noun())
            }
            _ if matches!(named, Named::Effect(_)) && name.contains('/') => {
                "a slash leads into an effect, so its own name cannot have one; rename it".to_owned()
            }
            _ if scope.names.within_effect(name).is_some() => {
                format!("\"{}\" would be taken for something inside an effect; rename it", clip(name))
            }
            _ => continue,
        };
        scope.at(named.field()).at(name.as_str()).fail(message);
    }
}

/// Finds textures that are in two groups, and members that the timeline asks for updates.
fn groups<'a>(file: &'a SceneFile, scope: &Scope<'a, '_>) {
    let mut groups = HashMap::new();
    for (name, group) in file.groups.iter() {
        for (field, at, member) in group.members() {
            if let Some(other) = groups.insert(member, name) {
                let (member, other) = (clip(member), clip(other));
                let message = format_args!("\"{member}\" is in group \"{other}\" already; list it only once");
                scope.at("groups").at(name.as_str()).at(field).at(at).fail(message);
            }
        }
    }
    for (&frame, commands) in file.timeline.iter().filter(|_| !groups.is_empty()) {
        for (command, at) in commands.iter().zip(0_u64..) {
            if let Command::Update(name, count) = command
                && let Some(group) = groups.get(name)
            {
                let (name, group) = (clip(name), clip(group));
                scope.at("timeline").at(frame).at(at).fail(format_args!(
                    "\"{name}\" updates only with its group \"{group}\"; write `Update(\"{group}\", {count})`"
                ));
            }
        }
    }
}

/// Checks each declared param, and each value that this file gives one.
fn params<'a>(file: &'a SceneFile, scope: &Scope<'a, '_>) {
    // What a formula gives is checked when it is worked out.
    let follows = |path: &[&str]| file.formulas.contains_key(&formula::pointer(path));
    let given = |name: &str, value: Option<&Value>, scope: &Scope| match file.params.get(name) {
        Some(param) => {
            if let Some(Err(cause)) = value.map(|value| param.fit(value)) {
                scope.fail(format_args!("the param `{}` {cause}", clip(name)));
            }
        }
        None if scope.is_full() => {}
        None => scope
            .blame(Some(name), format_args!("the scene {}", undeclared("param", name, file.params.keys()))),
    };
    for (name, param) in file.params.iter() {
        let scope = scope.at("params");
        let scope = scope.at(name.as_str());
        if name.is_empty() || name.contains('/') {
            scope.fail(
                "a param's name cannot be empty or have a slash, which leads into an effect; rename it",
            );
        }
        param.fault().into_iter().for_each(|(field, message)| scope.at(field).fail(message));
        given(
            name,
            Some(&param.default).filter(|_| !follows(&["params", name, "default"])),
            &scope.at("default"),
        );
    }
    for (preset, values) in file.presets.iter() {
        for (name, value) in values.iter() {
            given(name, Some(value), &scope.at("presets").at(preset.as_str()).at(name.as_str()));
        }
    }
    for (&frame, commands) in file.timeline.iter() {
        for (command, at) in commands.iter().zip(0_u64..) {
            if let Command::Set(name, value) = command
                && scope.names.within_effect(name).is_none()
            {
                let is_written = !follows(&["timeline", &frame.to_string(), &at.to_string(), "1"]);
                given(name, is_written.then_some(value), &scope.at("timeline").at(frame).at(at));
            }
        }
    }
}
