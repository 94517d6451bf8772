//! Has the driver compile a new shader's pipelines on other threads.
//!
//! A texture waits for those of the passes that it draws. The others follow while it runs, so that its first stamp
//! finds its own. A change of settings never waits: whatever it lacks is made within the frame.

use std::sync::Arc;
use std::task::Poll;

use simtex_shader::Shader;

use super::Backend;
use super::factory::Owner;
use super::pipelines::Pipeline;
use crate::prepare::{PipelineKey, Program};

/// A file with more passes than this is shared by textures that each use a few.
const MAX_SPARE: usize = 16;

#[derive(Default)]
pub(super) struct WarmUp {
    shader: Option<Arc<Shader>>,
    needed: Vec<PipelineKey>,
    spare: Vec<PipelineKey>,
    /// Keeps them in the cache until they are used.
    ready: Vec<Arc<Pipeline>>,
}

impl WarmUp {
    /// Ready once `program` can be built without holding up the frame.
    pub fn poll(&mut self, owner: Owner<'_>, program: &Program, backend: &mut Backend) -> Poll<()> {
        let Backend { factory, groups, pipelines, .. } = backend;
        let is_new = self.shader.as_ref().is_none_or(|known| !Arc::ptr_eq(known, program.shader()));
        if is_new {
            *self = Self { shader: Some(program.shader().clone()), ..Self::default() };
        }
        // OpenGL has one context, which the frame would have to wait for.
        let Some(workers) = program.workers.as_ref().filter(|_| !factory.gpu.is_gl()) else {
            return Poll::Ready(());
        };
        if is_new {
            self.needed = program.passes.iter().map(|bound| bound.key.clone()).collect();
            self.spare = program.unbound_keys(factory.gpu.capabilities()).take(MAX_SPARE).collect();
        }
        let mut is_pending = |key: &PipelineKey| {
            let made = pipelines.get_in_background(factory, owner, workers, groups, key);
            made.map(|pipeline| self.ready.extend(pipeline)).is_pending()
        };
        self.needed.retain(&mut is_pending);
        if !self.needed.is_empty() {
            return Poll::Pending;
        }
        self.spare.retain(is_pending);
        Poll::Ready(())
    }
}
