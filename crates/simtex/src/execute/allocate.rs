//! Brings each texture's GPU objects in line with its storage and resolved settings.

use std::sync::Arc;

use bevy_ecs::prelude::*;
use bevy_ecs::query::QueryData;

use super::factory::Owner;
use super::gpu_buffer::GpuBuffer;
use super::gpu_texture::GpuTexture;
use super::memory::Memory;
use super::{Backend, GpuResources, HostViews};
use crate::graph::Span;
use crate::host::HostTexture;
use crate::plan::{Planned, TextureSlot};
use crate::prepare::{Allocation, Destroyed, Prepared, Role, Storage};
use crate::report::{Error, Health};
use crate::schedule::Due;

#[derive(QueryData)]
#[query_data(mutable)]
pub(crate) struct Texture {
    entity: Entity,
    name: Option<&'static Name>,
    prepared: &'static Prepared,
    planned: &'static Planned,
    storage: &'static mut Storage,
    resources: &'static mut GpuResources,
    health: &'static mut Health,
}

pub(crate) fn allocate(mut textures: Query<Texture>, mut backend: ResMut<Backend>, mut due: ResMut<Due>) {
    let _span = tracing::info_span!("simtex allocate").entered();
    let backend = &mut *backend;
    backend.pipelines.collect();
    for mut texture in &mut textures {
        let owner = Owner::new(texture.entity, texture.name);
        let held = texture.resources.allocation;
        if let Some(wanted) = texture.storage.allocation.filter(|&wanted| held != Some(wanted))
            && let Err(error) = texture.reallocate(owner, wanted, backend)
        {
            (texture.storage.allocation, texture.storage.refused) = (held, Some((wanted, error.clone())));
            texture.health.storage = Some(error);
        }
        if texture.storage.element.as_ref().map(Arc::as_ptr)
            != texture.resources.element.as_ref().map(Arc::as_ptr)
        {
            texture.resources.element.clone_from(&texture.storage.element);
        }
        if let Err(error) = texture.update_materials(owner, backend) {
            texture.health.gpu = Some(error);
        }
        due.images.extend(backend.images_without_mips.drain(..).map(|image| (texture.entity, image)));
    }
}

impl TextureItem<'_, '_> {
    /// Keeps the slot with the texels for the step that carries them over. A failure changes nothing.
    fn reallocate(
        &mut self,
        owner: Owner<'_>,
        wanted: Allocation,
        backend: &mut Backend,
    ) -> Result<(), Error> {
        let factory = &backend.factory;
        let earlier = self.resources.allocation.filter(|earlier| wanted.continues(earlier));
        let keeps_a = earlier.is_some_and(|earlier| wanted.keeps_primary(&earlier));
        let snapshot =
            |span, purpose| (TextureSlot::Snapshot(span), purpose, wanted.has_snapshot(span), wanted.layout);
        let mut slots: [Option<Memory>; TextureSlot::COUNT] = Default::default();
        for (slot, purpose, is_needed, layout) in [
            (TextureSlot::A, "A", !keeps_a, wanted.layout),
            (TextureSlot::B, "B", wanted.double_buffered, wanted.back_layout()),
            snapshot(Span::Frame, "snapshot"),
            snapshot(Span::Round, "round snapshot"),
        ] {
            let mut usage = wgpu::TextureUsages::empty();
            usage.set(
                wgpu::TextureUsages::STORAGE_BINDING,
                wanted.copies.is_storage && !matches!(slot, TextureSlot::Snapshot(_)),
            );
            let make = || match layout.is_buffer {
                true => GpuBuffer::new(factory, owner, purpose, layout.texels(), wanted.stride)
                    .map(Memory::Buffer),
                false => GpuTexture::with_usage(factory, owner, purpose, layout, usage)
                    .map(|it| Memory::Texture(it.into())),
            };
            slots[slot.index()] = is_needed.then(make).transpose()?;
        }
        let words = wanted.layout.packed_bytes() / 4;
        self.resources.packed = wanted
            .copies
            .is_packed
            .then(|| GpuBuffer::new(factory, owner, "packed texels", words, 4))
            .transpose()?;

        if keeps_a {
            slots[0] = self.resources.slots[0].take().map(|a| match a {
                Memory::Texture(texture) => Memory::Texture(texture.with_layout(wanted.layout).into()),
                buffer => buffer,
            });
        }
        let front = earlier.and_then(|_| self.resources.slots[self.planned.front().index()].take());
        backend.retired.extend(front.map(|front| (self.entity, front)));
        (self.resources.slots, self.resources.allocation) = (slots, Some(wanted));
        Ok(())
    }

    fn update_materials(&mut self, owner: Owner<'_>, backend: &mut Backend) -> Result<(), Error> {
        let program = |role| self.prepared.resolved.as_ref().and_then(|resolved| resolved.program(role));
        let pending = [Role::Initialization, Role::Update].map(|role| {
            let warm_up = &mut self.resources.materials[role as usize].warm_up;
            program(role).is_some_and(|program| warm_up.poll(owner, program, backend).is_pending())
        });
        self.health.compiling = pending.contains(&true);
        if self.health.compiling {
            return Ok(());
        }
        let update = Role::Update as usize;
        if self.resources.revision != self.prepared.revision {
            let made_from = std::mem::replace(&mut self.resources.revision, self.prepared.revision);
            let was_broken = self.health.gpu.take().is_some();
            if was_broken || made_from < self.prepared.structure_revision {
                for role in [Role::Initialization, Role::Update] {
                    self.resources.materials[role as usize].rebuild(owner, program(role), backend)?;
                }
            } else if let Some(program) = program(Role::Update) {
                self.resources.materials[update].write_params(owner, program, backend)?;
            }
        }
        match program(Role::Update).filter(|_| self.health.gpu.is_none()) {
            // A stamp may name a pass that nothing has drawn with before.
            Some(program) => self.resources.materials[update].catch_up(owner, program, backend),
            None => Ok(()),
        }
    }
}

/// Keeps the views of the host's textures, for as long as the textures stay the same, and finds destroyed ones.
pub(crate) fn view_host_textures(
    mut hosted: Query<(&HostTexture, Option<&Name>, &mut HostViews, &mut Destroyed)>,
    backend: Res<Backend>,
) {
    for (host, name, mut views, mut destroyed) in &mut hosted {
        let owner = Owner { entity: None, name: name.map_or("host texture", Name::as_str) };
        let wanted = host.texture().zip(host.layout());
        let viewed = views.0.as_ref().and_then(|viewed| viewed.texture().ok());
        if viewed.map(|viewed| (&viewed.texture, viewed.layout)) != wanted {
            views.0 = wanted.map(|(texture, layout)| {
                Memory::Texture(GpuTexture::around(texture.clone(), owner, layout).into())
            });
        }
        // wgpu has no way to ask, and would refuse the whole submission that reads one. It refuses a view too.
        let probe = |texture: &wgpu::Texture| {
            backend.factory.guard(owner, || texture.create_view(&Default::default()))
        };
        let refusal = host.texture().and_then(|texture| probe(texture).err());
        destroyed.set_if_neq(Destroyed(refusal.is_some_and(|error| error.to_string().contains("destroyed"))));
    }
}
