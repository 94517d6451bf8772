//! Passes whose threads, points, triangles or quads the GPU counts.

use std::collections::BTreeMap;

use bevy_ecs::prelude::*;
use simtex_shader::{Counted, Pass};
use wgpu::DownlevelFlags;

use super::resolver::Resolver;
use super::{Program, Source};
use crate::device::Capabilities;
use crate::geometry::Count;
use crate::settings::{Input, MAX_COUNTED_THREADS, PassSettings, Scatter, ScatterMesh, SimMaterial};

/// The buffer that a pass takes its count from.
#[derive(Clone, Debug)]
pub(crate) struct CountSource {
    pub buffer: Entity,
    /// Its index among the job's targets, or else how it is read.
    pub place: Result<usize, Source>,
}

impl Resolver<'_, '_> {
    pub fn counts(&mut self, material: &SimMaterial) -> Option<BTreeMap<String, CountSource>> {
        let found: Vec<_> = material
            .counts
            .iter()
            .map(|(pass, input)| Some((pass.clone(), self.count(pass, input, material)?)))
            .collect();
        found.into_iter().collect()
    }

    fn count(&mut self, pass: &str, input: &Input, material: &SimMaterial) -> Option<CountSource> {
        let place = format!("pass `{pass}`: its count");
        let (source, layout) = self.resource(&place, input)?;
        let buffer = source.entity().filter(|_| layout.is_buffer);
        let buffer = self.check_at(&place, buffer.ok_or("it names a texture; name a buffer"))?;
        let mut targets = [&self.owner].into_iter().chain(material.outputs.values());
        let target = targets.position(|&target| *input == Input::Buffer(target));
        Some(CountSource { buffer, place: target.ok_or(source) })
    }
}

/// What a count stands for in a pass with this mesh.
pub(super) fn counted(scatter: Option<&Scatter>) -> Counted {
    match scatter.map(|scatter| scatter.mesh) {
        None => Counted::Threads,
        Some(ScatterMesh::Points(_)) => Counted::Points,
        Some(ScatterMesh::Quads(_)) => Counted::Quads,
        Some(_) => Counted::Triangles,
    }
}

impl Program {
    pub(super) fn count_of(
        &self,
        pass: &Pass,
        settings: &PassSettings,
        capabilities: &Capabilities,
    ) -> Result<Option<Count>, String> {
        let Some(source) = self.counts.get(&pass.name) else { return Ok(None) };
        if !capabilities
            .downlevel
            .contains(DownlevelFlags::COMPUTE_SHADERS | DownlevelFlags::INDIRECT_EXECUTION)
        {
            return Err(
                "this adapter has no compute shaders or indirect draws to read its `Count`; give a number"
                    .into(),
            );
        }
        let most = match settings.scatter.as_ref().map(|scatter| scatter.mesh) {
            Some(ScatterMesh::Points(most) | ScatterMesh::Triangles(most) | ScatterMesh::Quads(most)) => most,
            None if pass.kernel.is_some() => {
                settings.threads.map_or(u32::MAX, |threads| threads.0.x).min(MAX_COUNTED_THREADS)
            }
            _ => {
                return Err(
                    "a `Count` counts only threads, `Points`, `Triangles` or `Quads`; take it out".into()
                );
            }
        };
        Ok(Some(Count {
            of: counted(settings.scatter.as_ref()),
            most,
            target: source.place.as_ref().ok().copied(),
        }))
    }
}
