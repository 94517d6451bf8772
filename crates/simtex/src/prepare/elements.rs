//! Settles what each buffer is an array of, and checks that every pass sees it so.
//!
//! Only the passes can tell, so this comes after they are bound. Nothing that binds a pass depends on it.

use std::sync::Arc;

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;
use simtex_image::Texels;
use simtex_shader::{Binding, BindingKind, Element, Scalar};
use wgpu::TextureFormat;

use super::storage::{Budget, Storage};
use super::{Allocation, Bound, Prepared, Program};
use crate::graph::Graph;
use crate::report::{Error, Health, Labels};
use crate::settings::{Initialization, SimBuffer};

/// One pass's view of a buffer.
struct Use<'a> {
    user: Entity,
    pass: &'a str,
    /// Missing for a count.
    binding: Option<(&'a Binding, &'a Element)>,
    writes: bool,
}

#[derive(Default)]
struct Uses<'a> {
    known: Vec<Use<'a>>,
    /// Of those that are loading or broken.
    awaits_writer: bool,
    awaits_reader: bool,
}

pub(crate) fn find_elements(
    graph: Res<Graph>,
    prepared: Query<Ref<Prepared>>,
    buffers: Query<(Entity, Ref<Initialization>), With<SimBuffer>>,
    mut resources: Query<(&mut Storage, &mut Health)>,
    mut budget: Budget,
    labels: Labels,
    // With this, it looks again until the last buffer's traces are gone, or the memory has been granted.
    mut is_unsettled: Local<bool>,
) {
    let has_news = || graph.is_changed() || prepared.iter().any(|prepared| prepared.is_changed());
    if !*is_unsettled && (buffers.is_empty() || !has_news()) {
        return;
    }
    budget.count(resources.iter().map(|(storage, _)| storage));
    for (mut storage, mut health) in &mut resources {
        (health.elements, health.lacks_element) = (Vec::new(), false);
        if storage.allocation.is_some_and(|held| !held.layout.is_buffer) {
            (storage.element, storage.values) = (None, None);
        }
    }
    let (mut all, mut errors) = (gather(&graph, &prepared, &buffers), Vec::new());
    for (buffer, init) in &buffers {
        let (uses, Ok((mut storage, mut health))) =
            (all.remove(&buffer).unwrap_or_default(), resources.get_mut(buffer))
        else {
            continue;
        };
        let Some(held) = storage.allocation.filter(|held| held.layout.is_buffer && health.storage.is_none())
        else {
            continue;
        };
        let Some(element) = uses.choose(storage.element.as_deref()) else {
            health.lacks_element = true;
            continue;
        };
        let count = held.layout.size.extent().x;
        let is_new = storage.element.as_deref() != Some(&element) || held.stride != element.stride;
        let adopted =
            budget.grant(&mut storage, Allocation { stride: element.stride, ..held }).and_then(|()| {
                storage.element = Some(Arc::new(element));
                let is_edited =
                    std::mem::replace(&mut storage.values_from, init.last_changed()) != init.last_changed();
                storage.values.take_if(|values| is_new || is_edited || values.size()[1] > count);
                pack_values(&mut storage, &init, count)
            });
        errors.extend(adopted.err().map(|error| (buffer, error)));
        for (used, held) in uses.known.iter().filter_map(|used| Some((used, storage.element.as_deref()?))) {
            let checked = used.check(held, count, || labels.quoted(buffer));
            errors.extend(checked.err().map(|cause| {
                (used.user, Error::setting(cause).within(format_args!("pass `{}`", used.pass)))
            }));
        }
    }
    *is_unsettled = !errors.is_empty();
    for (entity, error) in errors {
        if let Some((_, mut health)) =
            resources.get_mut(entity).ok().filter(|(_, it)| !it.elements.contains(&error))
        {
            health.elements.push(error);
        }
    }
}

fn gather<'a>(
    graph: &Graph,
    prepared: &'a Query<Ref<Prepared>>,
    buffers: &Query<(Entity, Ref<Initialization>), With<SimBuffer>>,
) -> EntityHashMap<Uses<'a>> {
    let mut all: EntityHashMap<Uses> = buffers.iter().map(|(buffer, _)| (buffer, Uses::default())).collect();
    for node in &graph.resources {
        let user = node.entity;
        if let Some(resolved) =
            prepared.get(user).ok().and_then(|prepared| prepared.into_inner().resolved.as_ref())
        {
            for (buffer, used) in resolved.programs().flat_map(|program| uses_of(program, user)) {
                all.entry(buffer).or_default().known.push(used);
            }
            continue;
        }
        for job in graph.jobs_of(user).iter().chain([&node.init]) {
            job.writes.iter().for_each(|&it| _ = all.entry(it).and_modify(|uses| uses.awaits_writer = true));
            job.reads
                .iter()
                .for_each(|it| _ = all.entry(it.resource).and_modify(|uses| uses.awaits_reader = true));
        }
    }
    all
}

fn uses_of(program: &Program, user: Entity) -> impl Iterator<Item = (Entity, Use<'_>)> {
    program.passes.iter().flat_map(move |bound| {
        let pass = &bound.key.pass;
        let bindings = pass.used.iter().zip(&bound.bindings).filter_map(move |(&index, filled)| {
            let declared = &pass.declared[index];
            let BindingKind::Buffer { element, is_writable } = &declared.kind else { return None };
            let buffer = match filled {
                Bound::Input(source) => source.entity()?,
                Bound::Target(target) => {
                    target.checked_sub(1).map_or(user, |output| program.outputs[output].entity)
                }
                Bound::Params | Bound::Sampler(_) => return None,
            };
            Some((
                buffer,
                Use { user, pass: &pass.name, binding: Some((declared, element)), writes: *is_writable },
            ))
        });
        let counted = Use { user, pass: &pass.name, binding: None, writes: false };
        bindings.chain(bound.count.as_ref().map(|count| (count.buffer, counted)))
    })
}

fn pack_values(storage: &mut Storage, init: &Initialization, count: u32) -> Result<(), Error> {
    let Some(element) =
        storage.element.as_ref().filter(|_| storage.values.is_none() && !init.values.is_empty())
    else {
        return Ok(());
    };
    let bytes = element
        .pack(&init.values, count)
        .map_err(|cause| Error::setting(format!("init: `values`{cause}")))?;
    let size = [element.stride / 4, bytes.len() as u32 / element.stride, 1];
    storage.values =
        Some(Arc::new(Texels::new(TextureFormat::R32Uint, size, bytes).map_err(Error::setting)?));
    Ok(())
}

impl Uses<'_> {
    /// A writer's element, or else a reader's. While one of those is awaited, the element that is `held` stands.
    fn choose(&self, held: Option<&Element>) -> Option<Element> {
        let first = |writes| {
            self.known.iter().filter(|used| used.writes == writes).find_map(|used| Some(used.binding?.1))
        };
        match (first(true), first(false)) {
            (Some(written), _) => Some(written.clone()),
            _ if self.awaits_writer => held.cloned(),
            (_, Some(read)) => Some(read.clone()),
            _ if self.awaits_reader => held.cloned(),
            _ => Some(held.cloned().unwrap_or_default()),
        }
    }
}

impl Use<'_> {
    fn check(&self, held: &Element, count: u32, buffer: impl Fn() -> String) -> Result<(), String> {
        let Some((Binding { name, declaration, .. }, element)) = self.binding else {
            return match held.words().first().is_some_and(|word| word.scalar == Scalar::Uint) {
                true => Ok(()),
                false => Err(format!(
                    "its count is the first `u32` of {}, which starts with another type: {held}",
                    buffer()
                )),
            };
        };
        if !element.fits(held) {
            Err(format!(
                "`{name}` and {} lay out their elements differently; declare both with one type\n  {declaration}\n  \
                 `{name}`: {element}\n  {0}: {held}",
                buffer()
            ))
        } else if element.least_count > count {
            Err(format!(
                "`{name}` has {} elements, and {} only {count}; raise its `count`\n  {declaration}",
                element.least_count,
                buffer()
            ))
        } else {
            Ok(())
        }
    }
}
