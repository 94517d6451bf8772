//! The shader packages of a scene. The file names them once, and each material's component gets its own copy.

use std::collections::BTreeMap;

use super::scope::Scope;
use super::{Map, SceneFile, paths};
use crate::assets::is_built_in;
use crate::scene::names::advice;
use crate::scene::syntax::clip;

/// The first words of an import that have a meaning already.
const RESERVED: [&str; 3] = ["package", "simtex", "super"];

/// The loader's path of each package's folder.
pub(in crate::scene) fn resolve<'a>(
    packages: &'a Map<String, String>,
    scope: &Scope<'a, '_>,
) -> BTreeMap<String, String> {
    let resolve = |(name, folder): (&'a String, &'a String)| {
        let scope = scope.at(name.as_str());
        if !is_word(name) || RESERVED.contains(&name.as_str()) {
            scope.fail("no import can name this package; use letters, digits and `_`, and not `package`, `simtex` or `super`");
        }
        (name.clone(), scope.file(folder))
    };
    packages.iter().map(resolve).collect()
}

fn is_word(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
}

/// The loader's path of the file that a name such as `tools::blur` stands for. `None` for a plain path.
///
/// As in an import, `package` is the package that the scene itself is in: its `folder`.
pub(super) fn locate(
    name: &str,
    extension: &str,
    folder: &str,
    packages: &BTreeMap<String, String>,
) -> Option<Result<String, String>> {
    let (package, rest) =
        name.split_once("::").filter(|_| !is_built_in(name) && name.split("::").all(is_word))?;
    let file = format!("{}.{extension}", rest.replace("::", "/"));
    Some(match packages.get(package) {
        Some(root) if root.is_empty() => Ok(file),
        Some(root) => Ok(format!("{}/{file}", root.trim_end_matches('/'))),
        None if package == "package" => Ok(paths::join(folder, &file)),
        None => {
            let known = packages.keys().map(String::as_str).chain(["simtex", "package"]);
            Err(format!(
                "there is no package `{}` in the scene's `packages`; {}",
                clip(package),
                advice(package, known)
            ))
        }
    })
}

/// Takes out the packages that all materials have alike, for the scene to name once.
pub(in crate::scene) fn take_shared(file: &mut SceneFile) -> Map<String, String> {
    let mut materials: Vec<_> = file.materials_mut().collect();
    let mut shared = materials.first().map(|first| first.packages.clone()).unwrap_or_default();
    shared
        .retain(|name, folder| materials.iter().all(|material| material.packages.get(name) == Some(folder)));
    for material in &mut materials {
        material.packages.retain(|name, _| !shared.contains_key(name));
    }
    shared
}
