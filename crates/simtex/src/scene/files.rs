//! The files that a scene needs.

use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;
use std::task::Poll;

use simtex_shader::{MAX_SHADER_BYTES, Shader};

use super::Scene;
use super::timeline::Action;
use crate::assets::model::{self, MAX_MODEL_FILE_BYTES};
use crate::assets::{Loader, is_built_in, without_parents};
use crate::settings::{Input, PassSettings};

impl Scene {
    /// The paths of its shaders, their imports, its images and its models, for a loading screen or a packer.
    ///
    /// The shaders are read through `loader` to find their imports, again at each call. When that is pending,
    /// so is this. A shader with an error gives the imports that were found before it.
    pub fn files(&self, loader: &mut impl Loader) -> Poll<BTreeSet<String>> {
        let locate = if loader.follows_links() { str::to_owned } else { without_parents };
        let (mut files, mut linked, mut is_pending) = (BTreeSet::new(), HashSet::new(), false);
        for texture in &self.textures {
            let of_material = texture.material.iter().flat_map(|material| material.inputs.values());
            files.extend(texture.initialization.inputs().chain(of_material).filter_map(image_path));
            for material in texture.material.iter().chain(&texture.initialization.material) {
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
        files.extend(self.timeline.iter().filter_map(|cue| match &cue.action {
            Action::SetInput(_, input) => image_path(input),
            _ => None,
        }));
        if is_pending { Poll::Pending } else { Poll::Ready(files.iter().map(|path| locate(path)).collect()) }
    }
}

fn image_path(input: &Input) -> Option<String> {
    input.path().map(str::to_owned)
}
