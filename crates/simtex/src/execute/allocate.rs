//! Brings each texture's GPU objects in line with its storage and resolved settings.

use bevy_ecs::prelude::*;
use bevy_ecs::query::QueryData;
use simtex_copy::Place;

use super::factory::guarded;
use super::surface::Surface;
use super::{Backend, HostSurface, Resident};
use crate::plan::{Buffer, Planned};
use crate::prepare::Role;
use crate::prepare::{Allocation, Prepared, Storage};
use crate::status::Health;
use crate::{Error, HostEncoder, HostTexture, Library, Stats};

#[derive(QueryData)]
#[query_data(mutable)]
pub(crate) struct Texture {
    name: Option<&'static Name>,
    prepared: &'static Prepared,
    planned: &'static Planned,
    storage: &'static mut Storage,
    resident: &'static mut Resident,
    health: &'static mut Health,
    stats: &'static mut Stats,
}

pub(crate) fn allocate(
    mut textures: Query<Texture>,
    mut backend: ResMut<Backend>,
    mut host: Option<ResMut<HostEncoder>>,
    library: Res<Library>,
    mut library_revision: Local<u64>,
) {
    for mut texture in &mut textures {
        if let Some(wanted) =
            texture.storage.allocation.filter(|&wanted| texture.resident.allocation != Some(wanted))
            && let Err(error) = texture.reallocate(wanted, &mut backend, host.as_deref_mut())
        {
            *texture.storage = Storage { allocation: texture.resident.allocation, refused: Some(wanted) };
            texture.stats.memory = texture.resident.allocation.map_or(0, |held| held.bytes());
            texture.health.storage = Some(error);
        }
        if let Err(error) = texture.update_materials(&mut backend, host.as_deref_mut()) {
            texture.health.gpu = Some(error);
        }
    }
    if std::mem::replace(&mut *library_revision, library.revision()) != library.revision() {
        backend.pipelines.trim();
    }
}

impl TextureItem<'_, '_> {
    /// Texels that survive end up in buffer A, as the planner expects. A failure changes nothing.
    fn reallocate(
        &mut self,
        wanted: Allocation,
        backend: &mut Backend,
        host: Option<&mut HostEncoder>,
    ) -> Result<(), Error> {
        let Backend { factory, copier, encoder, .. } = backend;
        let label = self.name.map_or("simtex", Name::as_str);
        let earlier = self.resident.allocation.filter(|earlier| wanted.continues(earlier));
        let keeps_a = earlier.is_some_and(|earlier| earlier.layout.mip_count == wanted.layout.mip_count);
        let needs = [
            (!keeps_a, wanted.layout),
            (wanted.double_buffered, wanted.layout.base()),
            (wanted.has_snapshot, wanted.layout),
        ];
        let create =
            || needs.map(|(is_needed, layout)| is_needed.then(|| Surface::new(factory, layout, label)));
        let mut surfaces = guarded(factory.gpu.device(), create)?;

        let front = self.planned.front();
        let a = surfaces[0].as_ref().or(self.resident.surface(Buffer::A));
        if let (Some(from), Some(to)) = (self.resident.surface(front), a)
            && earlier.is_some()
            && from.texture != to.texture
        {
            let (from, to, size) =
                (Place::new(&from.texture), Place::new(&to.texture), wanted.layout.size.extent());
            copier.copy_region(encoder.or(host, factory), from, to, size.to_array()).map_err(Error::gpu)?;
        }
        if keeps_a {
            surfaces[0] = self.resident.surfaces[0].take();
        }
        (self.resident.surfaces, self.resident.allocation) = (surfaces, Some(wanted));
        Ok(())
    }

    fn update_materials(
        &mut self,
        backend: &mut Backend,
        mut host: Option<&mut HostEncoder>,
    ) -> Result<(), Error> {
        let program = |role| self.prepared.resolved.as_ref().and_then(|resolved| resolved.program(role));
        if self.resident.revision != self.prepared.revision {
            self.resident.revision = self.prepared.revision;
            self.health.gpu = None;
            for role in [Role::Initialization, Role::Update] {
                self.resident.materials[role as usize].rebuild(
                    program(role),
                    backend,
                    host.as_deref_mut(),
                )?;
            }
        } else if let Some(program) = program(Role::Update).filter(|_| self.health.gpu.is_none()) {
            // A stamp may name a pass that nothing has drawn with before.
            self.resident.materials[Role::Update as usize].catch_up(program, backend, host)?;
        }
        Ok(())
    }
}

/// Keeps the views of the host's textures, for as long as the textures stay the same.
pub(crate) fn view_host_textures(mut hosted: Query<(&HostTexture, &mut HostSurface), Changed<HostTexture>>) {
    for (host, mut surface) in &mut hosted {
        let wanted = host.texture().zip(host.layout());
        if surface.0.as_ref().map(|surface| (&surface.texture, surface.layout)) != wanted {
            surface.0 = wanted.map(|(texture, layout)| Surface::around(texture.clone(), layout));
        }
    }
}
