//! `Count("name")`, which a file writes in place of a number and which a material holds in its `counts`.

use super::formula::steps;
use super::{Formula, SceneFile};
use crate::settings::{MAX_SCATTER_VERTICES, ScatterMesh};

/// Moves each to its material. One that stands where none can is left to be refused with the other formulas.
pub(in crate::scene) fn move_to_materials(file: &mut SceneFile) {
    let mut formulas = std::mem::take(&mut file.formulas);
    formulas.retain(|pointer, formula| match formula {
        Formula::Count(buffer) => move_one(file, &steps(pointer), buffer).is_none(),
        _ => true,
    });
    file.formulas = formulas;
}

fn move_one(file: &mut SceneFile, path: &[String], buffer: &str) -> Option<()> {
    let steps: Vec<_> = path.iter().map(String::as_str).collect();
    let (init, material, rest) = match steps[..] {
        ["textures", name, ref rest @ ..] => {
            file.textures.get_mut(name).map(|it| (&mut it.init, &mut it.material, rest))?
        }
        ["buffers", name, ref rest @ ..] => {
            file.buffers.get_mut(name).map(|it| (&mut it.init, &mut it.material, rest))?
        }
        _ => return None,
    };
    let (material, pass, place) = match *rest {
        ["material", "passes", pass, ref place @ ..] => (material.as_mut()?, pass, place),
        ["init", "material", "passes", pass, ref place @ ..] => (init.material.as_mut()?, pass, place),
        _ => return None,
    };
    // The number that stays is the most that the count can be.
    let (settings, vertices) = (material.passes.get_mut(pass)?, MAX_SCATTER_VERTICES as u32);
    match (place, settings.scatter.as_mut().map(|scatter| &mut scatter.mesh)) {
        (["threads"], None) => settings.threads = None,
        (["scatter", "mesh", "0"], Some(ScatterMesh::Points(most))) => *most = vertices,
        (["scatter", "mesh", "0"], Some(ScatterMesh::Triangles(most))) => *most = vertices / 3,
        (["scatter", "mesh", "0"], Some(ScatterMesh::Quads(most))) => *most = vertices / 4,
        _ => return None,
    }
    material.counts.insert(pass.to_owned(), buffer.to_owned());
    Some(())
}
