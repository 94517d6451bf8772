//! Compiles a shader's passes before they are asked for, where that may be done on other threads.

use super::resolver::Resolver;
use super::{BoundPass, PipelineKey, Program};
use crate::device::Capabilities;

impl Program {
    /// `None` while the texture has to wait. Afterwards each [`compile`](Self::compile) is a lookup.
    pub(super) fn compile_ahead(&self, resolver: &mut Resolver<'_, '_>) -> Option<()> {
        if self.workers.is_none() {
            return Some(());
        }
        let shader = self.shader().clone();
        let requests = self.pass_names().iter().map(|name| (name, self.request(name, false)));
        let missing: Vec<_> = requests
            .filter(|(name, (vertex, target, options))| {
                shader.cached(name, *vertex, *target, options).is_none()
            })
            .map(|(name, (vertex, target, options))| {
                (name.clone(), vertex.map(str::to_owned), target, options)
            })
            .collect();
        if missing.is_empty() {
            return Some(());
        }
        resolver.world.library.compile(self.shader(), move || {
            for (name, vertex, target, options) in missing {
                // The shader keeps the outcome, be it an error.
                _ = shader.pass_with(&name, vertex.as_deref(), target, &options);
            }
        });
        resolver.findings.pending = true;
        None
    }

    /// The pipelines of the passes that a stamp could name, and that nothing has drawn with yet.
    pub fn unbound_keys(&self, capabilities: &Capabilities) -> impl Iterator<Item = PipelineKey> {
        let is_unbound = |name: &&String| self.passes.iter().all(|bound| bound.key.pass.name != **name);
        self.pass_names().iter().filter(is_unbound).filter_map(move |name| {
            Some(BoundPass::new(self, self.compile(name, false).ok()?, false, capabilities).ok()?.0.key)
        })
    }
}
