//! The files that a scene needs.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;
use std::task::Poll;

use simtex_shader::{MAX_SHADER_BYTES, Shader};

use super::Scene;

use crate::assets::model::{self, MAX_MODEL_FILE_BYTES};
use crate::assets::{Loader, is_built_in, without_parents};
use crate::scene::Template;
use crate::scene::blueprint::Action;
use crate::settings::{Input, PassSettings};

impl Scene {
    /// The paths of its effects, shaders, imports, images and models, for a loading screen or a packer.
    ///
    /// The shaders are read through `loader` to find their imports, again at each call. When that is pending,
    /// so is this. A shader with an error gives the imports that were found before it.
    pub fn files(&self, loader: &mut impl Loader) -> Poll<BTreeSet<String>> {
        let locate = if loader.follows_links() { str::to_owned } else { without_parents };
        let (mut files, mut linked, mut is_pending) = (BTreeSet::new(), HashSet::new(), false);
        let mut seen = HashSet::new();
        let templates = self.tree.branches.iter().map(|branch| &branch.template);
        let templates: Vec<_> = templates.filter(|template| seen.insert(Arc::as_ptr(template))).collect();
        files.extend(templates.iter().skip(1).map(|it| it.path.clone()).filter(|path| !is_built_in(path)));
        files.extend(templates.iter().flat_map(|template| images(template)));
        for texture in templates.iter().flat_map(|template| &template.textures) {
            for material in texture.materials() {
                for path in material.passes.values().filter_map(PassSettings::model) {
                    let mut read = |path: &str| {
                        files.insert(path.to_owned());
                        loader.load(path, MAX_MODEL_FILE_BYTES).map_err(Arc::new)
                    };
                    is_pending |= model::load(&locate(path), &mut read).is_pending();
                }
                let options = material.link_options();
                if is_built_in(&material.shader) || !linked.insert((&material.shader, options.clone())) {
                    continue;
                }
                files.insert(material.shader.clone());
                let mut read = |path: &str| {
                    let contents = loader.load(&locate(path), MAX_SHADER_BYTES).map_err(Arc::new);
                    files.extend(matches!(contents, Poll::Ready(Ok(_))).then(|| path.to_owned()));
                    contents
                };
                is_pending |= Shader::load(&material.shader, &options, &mut read).is_pending();
            }
        }
        if is_pending { Poll::Pending } else { Poll::Ready(files.iter().map(|path| locate(path)).collect()) }
    }
}

/// Those that its textures read, and that its commands, its effects and its defaults give to inputs.
fn images(template: &Template) -> Vec<String> {
    let of_textures = template.textures.iter().flat_map(|texture| texture.inputs());
    let of_commands = template.timeline.iter().filter_map(|cue| match &cue.action {
        Action::SetInput(_, input) => Some(input),
        _ => None,
    });
    let of_effects = template.file.effects.values().flat_map(|effect| effect.inputs.values());
    let defaults = template.file.inputs.values().filter_map(|input| input.default.as_ref());
    let declared: Vec<_> = of_effects.chain(defaults).map(|input| template.resolve_input(input)).collect();
    of_textures.chain(of_commands).chain(&declared).filter_map(Input::path).map(str::to_owned).collect()
}
