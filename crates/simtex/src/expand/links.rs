//! Checks what each file says of its effects against what their files declare.

use std::collections::HashSet;
use std::sync::Arc;

use super::failures::Failure;
use super::tree::{Member, Route, Target, Tree};
use crate::scene::blueprint::Action;
use crate::scene::names::undeclared;
use crate::scene::problem::Problem;
use crate::scene::{MAX_DIAGNOSTICS, clip};

/// Each file is checked once, and its first instance is blamed.
pub(super) fn check(tree: &Tree) -> Vec<Failure> {
    let (mut seen, mut failures) = (HashSet::new(), Vec::new());
    for (branch, instance) in tree.branches.iter().enumerate() {
        if seen.insert(Arc::as_ptr(&instance.template)) && !instance.template.is_plain() {
            let effects =
                (0..instance.effects.len()).flat_map(|index| effect(tree, Member { branch, index }));
            let problems = effects
                .chain(inner_names(tree, branch))
                .chain(brush(tree, branch))
                .chain(commands(tree, branch));
            let room = MAX_DIAGNOSTICS - failures.len();
            failures.extend(problems.take(room).map(|problem| Failure { branch, problem }));
        }
    }
    failures
}

/// The preset, the params and the inputs that an effect is given.
fn effect(tree: &Tree, Member { branch, index }: Member) -> impl Iterator<Item = Problem> {
    let (template, inner) = (tree.template(branch), tree.branches[branch].effects[index]);
    let declared = &tree.template(inner).file;
    template.file.effects.get_index(index).into_iter().flat_map(move |(name, effect)| {
        let problem = move |path: &[&str], predicate: String| {
            Problem::new(["effects", name].iter().chain(path), tree.blame(inner, predicate))
        };
        let preset = (effect.preset.iter())
            .filter(|preset| !declared.presets.contains_key(*preset))
            .map(move |preset| problem(&["preset"], undeclared("preset", preset, declared.presets.keys())));
        let params =
            (effect.params.keys()).filter(|param| !declared.params.contains_key(*param)).map(move |param| {
                problem(&["params", param], undeclared("param", param, declared.params.keys()))
            });
        let inputs =
            (effect.inputs.keys()).filter(|input| !declared.inputs.contains_key(*input)).map(move |input| {
                problem(&["inputs", input], undeclared("input", input, declared.inputs.keys()))
            });
        // An input that is misspelt is one error, not also a missing input.
        let is_misspelt = effect.inputs.keys().any(|input| !declared.inputs.contains_key(input));
        let missing = (declared.inputs.iter())
            .filter(move |(key, input)| {
                !is_misspelt && input.default.is_none() && !effect.inputs.contains_key(*key)
            })
            .map(move |(key, _)| {
                let key = clip(key);
                problem(
                    &[],
                    format!("needs the input `{key}`; add `inputs: {{\"{key}\": Texture(\"name\")}}`"),
                )
            });
        preset.chain(params).chain(inputs).chain(missing)
    })
}

fn inner_names(tree: &Tree, branch: usize) -> impl Iterator<Item = Problem> {
    let template = tree.template(branch);
    template.inner_uses.iter().filter_map(move |used| {
        let is_right = match tree.target(branch, used.name) {
            Some(Target::Node(node)) => used.takes_group || tree.blueprint(node).is_some(),
            other => other.is_some(),
        };
        (!is_right).then(|| Problem::new(&used.path, tree.no_texture(branch, template.names.name(used.name))))
    })
}

fn brush(tree: &Tree, branch: usize) -> Option<Problem> {
    let message = match tree.target(branch, tree.template(branch).brush?)? {
        Target::Effect(inner) if tree.template(inner).brush.is_none() => {
            tree.blame(inner, "has no `brush`; give it one, or name one of its textures")
        }
        Target::Node(node) if tree.blueprint(node)?.material.is_none() => {
            format!(
                "texture \"{}\" needs a `material` to be stamped; give it one",
                clip(&tree.nodes[node].name)
            )
        }
        _ => return None,
    };
    Some(Problem::new(["brush", "texture"], message))
}

fn commands(tree: &Tree, branch: usize) -> impl Iterator<Item = Problem> {
    tree.template(branch).timeline.iter().enumerate().filter_map(move |(index, cue)| {
        let member = Member { branch, index };
        // A target that is not there is reported with the other names.
        cue.target.map_or(Some(()), |name| tree.target(branch, name).map(drop))?;
        let message = match (tree.route(member), &cue.action) {
            (Err(message), _) => message,
            (Ok(Route::Param(param)), Action::SetParam(name, value)) if !tree.cue_follows(member) => {
                format!("the param `{}` {}", clip(name), tree.param(param).1.fit(value).err()?)
            }
            (Ok(Route::Node(node)), action) => {
                let (field, name) =
                    (action.missing_field(tree.blueprint(node)?)?, clip(&tree.nodes[node].name));
                format!("texture \"{name}\" needs {field} for this command; give it one")
            }
            _ => return None,
        };
        Some(Problem::new(cue.path(), message))
    })
}
