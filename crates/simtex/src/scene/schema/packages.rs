//! The shader packages of a scene. The file names them once, and each material's component gets its own copy.

use std::collections::BTreeMap;

use super::scope::Scope;
use super::{Map, TextureDesc};
use crate::scene::instance::Blueprint;

/// The first words of an import that have a meaning already.
const RESERVED: [&str; 3] = ["package", "simtex", "super"];

/// The loader's path of each package's folder.
pub(super) fn resolve<'a>(
    packages: &'a Map<String, String>,
    scope: &Scope<'a, '_>,
) -> BTreeMap<String, String> {
    let resolve = |(name, folder): (&'a String, &'a String)| {
        let scope = scope.at(name.as_str());
        let is_word =
            !name.is_empty() && name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
        if !is_word || RESERVED.contains(&name.as_str()) {
            scope.fail("no import can name this package; use letters, digits and `_`, and not `package`, `simtex` or `super`");
        }
        (name.clone(), scope.file(folder))
    };
    packages.iter().map(resolve).collect()
}

/// Gives the scene's packages to each material that has none of that name.
pub(super) fn share(packages: &BTreeMap<String, String>, textures: &mut [Blueprint]) {
    for Blueprint { material, initialization, .. } in textures {
        for material in material.iter_mut().chain(&mut initialization.material) {
            let own = std::mem::replace(&mut material.packages, packages.clone());
            material.packages.extend(own);
        }
    }
}

/// The inverse of [`share`]: takes out the packages that all materials have alike.
pub(super) fn take_shared(textures: &mut Map<String, TextureDesc>) -> Map<String, String> {
    let mut materials: Vec<_> = textures.values_mut().flat_map(TextureDesc::materials_mut).collect();
    let mut shared = materials.first().map(|first| first.packages.clone()).unwrap_or_default();
    shared
        .retain(|name, folder| materials.iter().all(|material| material.packages.get(name) == Some(folder)));
    for material in &mut materials {
        material.packages.retain(|name, _| !shared.contains_key(name));
    }
    shared
}
