//! Brings one mirror up to date: settings are copied when they change, and requests are moved.

use std::collections::HashMap;

use bevy::ecs::change_detection::Tick;
use bevy::ecs::component::Mutable;
use bevy::ecs::entity::EntityHashSet;
use bevy::prelude::*;
use simtex::inspect::Awake;
use simtex::{
    DeclaredAt, Emitters, HostTexture, Initialization, Input, Output, Requests, SimBuffer, SimGroup,
    SimMaterial, SimModel, SimPaused, SimTexture, Stats, Status, Updates, Zones,
};

use super::extract::Owners;
use super::inputs::Source;
use super::mirrors::{Mirrors, put, toggle};
use super::outputs::Target;
use crate::image::Slot;
use crate::{InputImage, SimInputs};

/// What holds for all pairs in one frame.
pub(super) struct Extraction {
    pub since: Tick,
    pub now: Tick,
    /// Entities map differently now, so settings that have not changed must be copied too.
    pub remaps: bool,
    pub were_enabled: EntityHashSet,
    /// What [`Mirrors::images`] held, less those that a texture has named in this frame.
    pub former_images: HashMap<AssetId<Image>, Entity>,
    pub owners: Owners,
}

/// On a mirror: its original's [`SimInputs`], with the render-world entity for each image.
#[derive(Component, Clone, Default, PartialEq)]
struct ImageInputs(Vec<(Slot, Entity)>);

/// An entity of the main world, and its mirror.
pub(super) struct Pair<'a> {
    main: &'a mut World,
    render: &'a mut World,
    mirrors: &'a mut Mirrors,
    extraction: &'a mut Extraction,
    original: Entity,
    mirror: Entity,
    /// Its change ticks do not tell all that has to be copied.
    copies_all: bool,
}

impl<'a> Pair<'a> {
    pub fn new(
        original: Entity,
        main: &'a mut World,
        render: &'a mut World,
        mirrors: &'a mut Mirrors,
        extraction: &'a mut Extraction,
    ) -> Self {
        let mirror = mirrors.get_or_spawn(original, render);
        let was_skipped = mirrors.enabled.contains(&original) && !extraction.were_enabled.contains(&original);
        Self {
            copies_all: extraction.remaps || was_skipped,
            main,
            render,
            mirrors,
            extraction,
            original,
            mirror,
        }
    }

    pub fn resource(&mut self, target: Option<Target>) {
        let images = self.image_inputs();
        self.copy::<DeclaredAt>(|| None);
        self.copy_with::<Initialization>(|| Some(default()), |init| images.fill_init(init));
        self.copy::<Updates>(|| Some(default()));
        self.copy_with::<SimMaterial>(|| None, |material| images.fill(material));
        self.copy::<SimModel>(|| None);
        self.copy::<Zones>(|| Some(default()));
        self.copy::<Emitters>(|| Some(default()));
        // Last, or the defaults of the components that they require would pass for copies.
        self.copy::<SimTexture>(|| None);
        self.copy::<SimBuffer>(|| None);
        self.move_requests();
        self.show_as(target);
        let is_shown = target.is_some() || self.main.get::<Output>(self.original).is_some();
        toggle::<Output>(self.render, self.mirror, is_shown);
        toggle::<Awake>(self.render, self.mirror, self.main.get::<Awake>(self.original).is_some());
    }

    pub fn group(&mut self) {
        self.copy::<DeclaredAt>(|| None);
        self.copy::<Updates>(|| Some(default()));
        self.copy::<SimGroup>(|| None);
        self.move_requests();
    }

    /// Names and pauses any mirror, and takes from it the roles that its original has lost.
    pub fn settle_role(&mut self) {
        self.copy_name();
        let mut lineage =
            std::iter::successors(Some(self.original), |&e| Some(self.main.get::<ChildOf>(e)?.0));
        let is_enabled = self.mirrors.enabled.contains(&self.original);
        let is_paused = !is_enabled || lineage.any(|entity| self.main.get::<SimPaused>(entity).is_some());
        toggle::<SimPaused>(self.render, self.mirror, is_paused);
        if self.mirrors.lingering.contains(&self.original) {
            // Its asset keeps the last contents, and may have another owner by now.
            self.render.entity_mut(self.mirror).remove::<Target>();
            return;
        }

        let is_resource = is_resource(self.main, self.original);
        if is_resource && !is_enabled {
            self.image_inputs_while_disabled();
        }
        // A scene's textures wait on an empty one for as long as they lack an input or its size.
        if self.main.get::<HostTexture>(self.original).is_some() {
            self.copy::<HostTexture>(|| None);
        }
        let mut mirror = self.render.entity_mut(self.mirror);
        if mirror.contains::<Source>()
            && (is_resource || self.main.get::<InputImage>(self.original).is_none())
        {
            mirror.remove::<(Source, HostTexture)>();
        }
        let is_group = self.main.get::<SimGroup>(self.original).is_some();
        if is_group && !is_resource {
            mirror.remove::<(SimTexture, SimBuffer, SimMaterial, Target)>();
        } else if is_resource && !is_group {
            mirror.remove::<SimGroup>();
        } else if !is_resource && mirror.contains::<Requests>() {
            mirror
                .remove_with_requires::<(SimTexture, SimBuffer, SimGroup, SimMaterial, Target, ImageInputs)>(
                );
            if let Ok(mut original) = self.main.get_entity_mut(self.original) {
                original.remove::<(Status, Stats)>();
            }
        }
    }

    fn copy<C>(&mut self, absent: impl FnOnce() -> Option<C>)
    where
        C: Component<Mutability = Mutable> + Clone + PartialEq,
    {
        self.copy_with(absent, |_| {});
    }

    /// `absent` is what the mirror gets if the original has no such component. `finish` sees a mapped copy.
    fn copy_with<C>(&mut self, absent: impl FnOnce() -> Option<C>, finish: impl FnOnce(&mut C))
    where
        C: Component<Mutability = Mutable> + Clone + PartialEq,
    {
        let Ok(original) = self.main.get_entity(self.original) else { return };
        let is_there = self.render.get::<C>(self.mirror).is_some();
        let Extraction { since, now, .. } = *self.extraction;
        let is_changed = original.get_change_ticks::<C>().is_none_or(|at| at.is_changed(since, now));
        if is_there && !is_changed && !self.copies_all {
            return;
        }
        match original.get::<C>().cloned().or_else(absent) {
            Some(mut component) => {
                Component::map_entities(&mut component, &mut self.mirrors.render_mapper(self.render));
                finish(&mut component);
                put(self.render, self.mirror, component);
            }
            None if is_there => _ = self.render.entity_mut(self.mirror).remove::<C>(),
            None => {}
        }
    }

    /// Errors call an entity without a name by its id, which must be the one that the game knows.
    fn copy_name(&mut self) {
        if self.main.get::<Name>(self.original).is_some() {
            self.copy::<Name>(|| None);
        } else if self.render.get::<Name>(self.mirror).is_none() {
            put(self.render, self.mirror, Name::new(self.original.to_string()));
        }
    }

    fn image_inputs(&mut self) -> ImageInputs {
        let wanted = self.main.get::<SimInputs>(self.original).cloned().unwrap_or_default();
        let wanted =
            ImageInputs(wanted.0.into_iter().map(|(slot, image)| (slot, self.image(&image))).collect());
        if self.render.get::<ImageInputs>(self.mirror).map_or(&[][..], |old| &old.0) != wanted.0 {
            self.copies_all = true;
            put(self.render, self.mirror, wanted.clone());
        }
        wanted
    }

    /// A disabled texture's mirror keeps its settings, and so the images that they name must stay.
    fn image_inputs_while_disabled(&mut self) {
        if let Some(ImageInputs(named)) = self.render.get(self.mirror) {
            let is_named = |_: &_, image: &mut Entity| named.iter().any(|(_, entity)| entity == image);
            self.mirrors.images.extend(self.extraction.former_images.extract_if(is_named));
        }
    }

    /// The render-world entity that is read for an image.
    fn image(&mut self, image: &Handle<Image>) -> Entity {
        if let Some(&owner) = self.extraction.owners.get(&Target::Image(image.id())) {
            return self.mirrors.get_or_spawn(owner, self.render);
        }
        let entity = *self.mirrors.images.entry(image.id()).or_insert_with(|| {
            self.extraction.former_images.remove(&image.id()).unwrap_or_else(|| {
                let name = image.path().map_or_else(|| image.id().to_string(), ToString::to_string);
                self.render.spawn(Name::new(name)).id()
            })
        });
        let source = Source::new(image.id(), self.main, self.render);
        put(self.render, entity, source);
        entity
    }

    fn move_requests(&mut self) {
        let Some(mut asked) = self.main.get_mut::<Requests>(self.original) else { return };
        // A cancellation leaves them empty.
        let is_changed = asked.last_changed().is_newer_than(self.extraction.since, self.extraction.now);
        if is_changed || self.copies_all || !asked.is_empty() {
            let asked = std::mem::take(asked.bypass_change_detection());
            self.mirrors.ask(self.original, asked, self.render);
        }
    }

    fn show_as(&mut self, target: Option<Target>) {
        let former = self.render.get::<Target>(self.mirror).copied();
        if former == target {
            return;
        }
        // It goes on writing to that memory, so the asset that it leaves cannot keep it.
        if let Some(former) = former {
            former.withdraw(self.render);
        }
        match target {
            Some(target) => put(self.render, self.mirror, target),
            None => _ = self.render.entity_mut(self.mirror).remove::<Target>(),
        }
    }
}

pub(super) fn is_resource(world: &World, entity: Entity) -> bool {
    world.get::<SimTexture>(entity).is_some() || world.get::<SimBuffer>(entity).is_some()
}

impl ImageInputs {
    fn fill(&self, material: &mut SimMaterial) {
        for (slot, image) in &self.0 {
            if let Slot::Material(name) = slot {
                material.inputs.insert(name.clone(), Input::Texture(*image));
            }
        }
    }

    fn fill_init(&self, init: &mut Initialization) {
        for (slot, image) in &self.0 {
            match (slot, &mut init.material) {
                (Slot::InitMaterial(name), Some(material)) => {
                    material.inputs.insert(name.clone(), Input::Texture(*image));
                }
                (Slot::InitMaterial(name), None) => {
                    error_once!(
                        "`SimInputs` fills the init input `{name}` of a texture without an init material"
                    );
                }
                (Slot::InitTexture, _) => init.texture = Some(Input::Texture(*image)),
                (Slot::Material(_), _) => {}
            }
        }
    }
}
