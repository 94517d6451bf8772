//! A texture's settings as a whole, resolved again whenever they or what they name have changed.

use bevy_ecs::prelude::*;

use super::basis::{Basis, Edition, Settings, SettingsItem};
use super::resolver::{Findings, HeldFiles, Resolver, Surroundings};
use super::{Fill, MemoryLeft, Program, Sources, Storage};
use crate::assets::Library;
use crate::device::{Capabilities, Layout};
use crate::geometry::{Canvas, DrawList};
use crate::report::{Error, Health, Labels, WarningKind};
use crate::settings::{Emitter, MAX_UPDATES, MAX_ZONES, Mode, Requests, SimMaterial, Updates, Zone};

/// Which of a texture's two materials.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Initialization,
    Update,
}

/// All that a texture may have to draw.
pub(crate) struct ResolvedSettings {
    pub fill: Fill,
    pub material: Option<Program>,
    /// What one update draws.
    pub update: DrawList,
    /// So many of the material's passes, from the first on, are those of that list.
    pub update_passes: usize,
    pub canvas: Canvas,
}

impl ResolvedSettings {
    pub fn program(&self, role: Role) -> Option<&Program> {
        match role {
            Role::Initialization => self.fill.program(),
            Role::Update => self.material.as_ref(),
        }
    }

    /// That of its updates, and then that of its initialisation.
    pub fn programs(&self) -> impl Iterator<Item = &Program> {
        self.material.iter().chain(self.fill.program())
    }
}

/// A texture's resolved settings, and what it was made from.
#[derive(Component, Default)]
pub(crate) struct Prepared {
    /// Missing while the texture is loading or its settings are wrong.
    pub resolved: Option<ResolvedSettings>,
    /// Counts the changes, so that later stages can tell when what they derived is out of date.
    pub revision: u64,
    /// The latest revision that changed more than the values of params.
    pub structure_revision: u64,
    basis: Basis,
    last_good: HeldFiles,
}

impl Prepared {
    /// The program that stamps and updates.
    pub fn material(&self) -> Option<&Program> {
        self.resolved.as_ref()?.material.as_ref()
    }

    /// Follows a material of which only params have changed, without placing the zones again. False for any other
    /// change, and for params that do not fit.
    fn set_params(&mut self, material: &SimMaterial) -> bool {
        let is_alike = self.basis.material.as_ref() == Some(&without_params(material));
        let resolved = self.resolved.as_mut().filter(|_| is_alike);
        let differs =
            resolved.and_then(|held| held.material.as_mut()?.set_params(&material.params, &mut held.update));
        self.revision += u64::from(differs == Some(true));
        differs.is_some()
    }
}

fn without_params(material: &SimMaterial) -> SimMaterial {
    SimMaterial { params: Default::default(), ..material.clone() }
}

pub(crate) fn resolve_settings(
    mut textures: Query<(Settings, &Storage, &mut Prepared, &mut Health)>,
    mut library: ResMut<Library>,
    capabilities: Res<Capabilities>,
    memory_left: Res<MemoryLeft>,
    sources: Sources,
    labels: Labels,
    // The shaders that any texture last ran, so that a restart while one is broken has it too.
    mut last_run: Local<HeldFiles>,
) {
    let _span = tracing::info_span!("simtex prepare").entered();
    let (library, capabilities, memory_left) = (&mut *library, &*capabilities, memory_left.0);
    let mut world = Surroundings { library, capabilities, sources: &sources, labels: &labels, memory_left };
    for (settings, storage, mut prepared, mut health) in &mut textures {
        let layout = storage.allocation.filter(|_| health.storage.is_none()).map(|held| held.layout);
        let changed = settings.material.as_ref().filter(|material| material.is_changed());
        if prepared.basis.holds(&Edition::new(&settings, layout, &world), &world)
            && changed.is_none_or(|material| health.reload.is_empty() && prepared.set_params(material))
        {
            continue;
        }

        let (mut resolved, mut findings) = attempt(&mut world, &HeldFiles::default(), &settings, layout);
        health.reload.clear();
        let is_new = prepared.last_good.is_empty();
        let held = if is_new { &*last_run } else { &prepared.last_good };
        if resolved.is_none()
            && !(is_new && findings.errors.is_empty())
            && let (Some(fallback), earlier) = attempt(&mut world, held, &settings, layout)
        {
            resolved = Some(fallback);
            health.reload = std::mem::replace(&mut findings, earlier).errors;
        }
        if resolved.is_some() {
            last_run.take_shaders_of(&findings.files);
        }
        for kind in [WarningKind::Image, WarningKind::Model] {
            health.warnings.replace(kind, findings.warnings.extract_if(.., |warning| warning.kind() == kind));
        }
        let last_good =
            if resolved.is_some() { findings.files } else { std::mem::take(&mut prepared.last_good) };
        (health.settings, health.loading) = (findings.errors, findings.pending);
        *prepared = Prepared {
            resolved,
            revision: prepared.revision + 1,
            structure_revision: prepared.revision + 1,
            basis: Basis {
                edition: Edition::new(&settings, layout, &world),
                lookups: findings.lookups,
                material: settings.material.as_deref().map(without_params),
            },
            last_good,
        };
    }
}

pub(crate) fn check_paces(mut paces: Query<(&Updates, &mut Health)>) {
    for (updates, mut health) in &mut paces {
        health.pace = check_updates(updates).err().map(|message| Error::setting(message).within("update"));
    }
}

/// Binds the passes that this frame's stamps name, and drops the stamps whose pass cannot be.
pub(crate) fn bind_stamps(
    mut textures: Query<(&mut Requests, &mut Prepared, &mut Health)>,
    capabilities: Res<Capabilities>,
) {
    for (mut requests, mut prepared, mut health) in &mut textures {
        if requests.stamps.is_empty() {
            continue;
        }
        let Some(resolved) = &mut prepared.resolved else { continue };
        let mut first_error = None;
        requests.stamps.retain(|stamp| {
            let program =
                resolved.material.as_mut().ok_or_else(|| Error::request("the texture has no material"));
            let bound = program
                .and_then(|program| program.bind(stamp, &capabilities).map(|()| program.note_stamp(stamp)));
            bound.map_err(|error| first_error.get_or_insert(error)).is_ok()
        });
        health.dropped.extend(first_error.map(|error| Error::request(error).within("stamp")));
    }
}

fn attempt(
    world: &mut Surroundings<'_>,
    preferred: &HeldFiles,
    settings: &SettingsItem<'_, '_>,
    layout: Option<Layout>,
) -> (Option<ResolvedSettings>, Findings) {
    let (owner, model) = (settings.entity, settings.model);
    let mut resolver = Resolver { world, preferred, owner, model, findings: Findings::default() };
    if settings.init.material.as_ref().is_some_and(|material| !material.outputs.is_empty()) {
        resolver.fail(Error::setting(
            "init: an init pass fills one texture; give each output an `init` of its own",
        ));
        return (None, resolver.findings);
    }
    // With its storage refused it cannot run, but its other errors are worth finding in the same go.
    let target = layout.unwrap_or_else(|| Layout::from(&settings.memory));
    let resolved = resolve(&mut resolver, settings, target);
    let findings = resolver.findings;
    (resolved.filter(|_| layout.is_some() && findings.errors.is_empty() && !findings.pending), findings)
}

fn resolve(
    resolver: &mut Resolver<'_, '_>,
    settings: &SettingsItem<'_, '_>,
    target: Layout,
) -> Option<ResolvedSettings> {
    let fill = Fill::new(resolver, &settings.init, target);
    let canvas = Canvas::new(target.size, &settings.zones).with_mips(settings.memory.texture().mips);
    let Some(material) = &settings.material else {
        if !settings.emitters.0.is_empty() {
            resolver.fail(Error::setting("it has an emitter, but no material to stamp with"));
        }
        return Some(ResolvedSettings {
            fill: fill?,
            material: None,
            update: DrawList::default(),
            update_passes: 0,
            canvas,
        });
    };

    let no_previous = match target.is_buffer {
        true => "the buffer is single-buffered; set `double_buffered: true`",
        false => "the texture is single-buffered; set `double_buffered: true`",
    };
    let no_previous = (!settings.memory.texture().double_buffered).then_some(no_previous);
    let shader = resolver.shader(material)?;
    let mut program = Program::new(resolver, shader, material, target, no_previous)?;
    program.draws_tiles = resolver.world.capabilities.may_draw_tiles(target.size);
    let mut draw =
        |resolver: &mut Resolver<'_, '_>, list: &mut DrawList, zone: &Zone, place: (&str, usize)| {
            resolver.check(program.bind(zone, resolver.world.capabilities))?;
            let pushed = program.push(list, &canvas, zone, zone.swap);
            resolver.check_at(format_args!("{}[{}]", place.0, place.1), pushed)
        };

    let zones = &settings.zones.list;
    if zones.len() > MAX_ZONES {
        return resolver
            .check_at("zones", Err(format!("there are {}; the limit is {MAX_ZONES}", zones.len())));
    }
    let mut update = DrawList::default();
    let everything = zones.is_empty().then(Zone::default);
    for (index, zone) in zones.iter().chain(&everything).enumerate() {
        if draw(resolver, &mut update, zone, ("zones", index)).is_none() && resolver.has_enough_errors() {
            break;
        }
    }
    let update_passes = update.quads.iter().map(|quad| quad.pass + 1).max().unwrap_or(0);
    for (index, emitter) in settings.emitters.0.iter().enumerate() {
        resolver.check_at(format_args!("emitters[{index}]"), check_emitter(emitter));
        draw(resolver, &mut DrawList::default(), &emitter.zone, ("emitters", index));
    }
    for (index, emitter) in settings.emitters.0.iter().enumerate() {
        resolver.check_at(format_args!("emitters[{index}]"), program.check_emitter(emitter));
        program.note_stamp(&emitter.zone);
    }
    Some(ResolvedSettings { fill: fill?, material: Some(program), update, update_passes, canvas })
}

pub(crate) fn check_updates(
    &Updates { mode, period, steps, max_catch_up, .. }: &Updates,
) -> Result<(), String> {
    if mode == Mode::EachRound {
        Err("`EachRound` is a mode of `init`; take it out, since a member updates in every round anyway"
            .to_owned())
    } else if !(0.0..=f64::from(f32::MAX)).contains(&period) {
        Err(format!("`period` is {period}; it must be a finite number of seconds, 0 or more"))
    } else if u64::from(steps) > MAX_UPDATES {
        Err(format!("`steps` is {steps}; a texture can run at most {MAX_UPDATES} updates in a frame"))
    } else if max_catch_up == 0 {
        Err("`max_catch_up` is 0, which would drop every tick; it must be at least 1".to_owned())
    } else {
        Ok(())
    }
}

pub(crate) fn check_emitter(
    &Emitter { rate, vary_size, vary_rotation, vary_data, .. }: &Emitter,
) -> Result<(), String> {
    if !(rate.is_finite() && rate >= 0.0) {
        Err(format!("`rate` is {rate}; it must be a finite number of stamps a second, 0 or more"))
    } else if !(0.0..=1.0).contains(&vary_size) {
        Err(format!("`vary_size` is {vary_size}; it must be from 0 to 1"))
    } else if !(vary_rotation.is_finite() && vary_data.is_finite()) {
        Err(format!("`vary_rotation` is {vary_rotation} and `vary_data` {vary_data}; both must be finite"))
    } else {
        Ok(())
    }
}
