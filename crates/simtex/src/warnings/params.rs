//! Params that a pass reads, and that nothing sets.

use bevy_ecs::prelude::*;

use crate::graph::Graph;
use crate::prepare::{Prepared, Program};
use crate::report::{Health, Warning, WarningKind};
use crate::settings::{Initialization, Mode, Requests, SimMaterial, Updates};

type Textures<'a> = (Ref<'a, Prepared>, &'a Initialization, Option<&'a SimMaterial>, &'a mut Health);

/// Only passes that run count: those of the init, of stamps, and of updates unless those wait to be asked for.
pub(super) fn warn_of_unset_params(
    mut textures: Query<Textures>,
    paces: Query<(Ref<Updates>, &Requests)>,
    graph: Res<Graph>,
) {
    for a_loop in &graph.loops {
        let Ok((pace, requests)) = paces.get(a_loop.owner) else { continue };
        let (is_asked, has_ticks) = (requests.updates > 0, pace.mode != Mode::OnDemand);
        for target in graph.targets_in(a_loop) {
            let Ok((prepared, init, material, mut health)) = textures.get_mut(target) else { continue };
            let is_news = prepared.is_changed() || pace.is_changed() || is_asked;
            let Some(resolved) = prepared.resolved.as_ref().filter(|_| is_news) else { continue };
            let mut found = Vec::new();
            if let Some((program, material)) = resolved.fill.program().zip(init.material.as_ref()) {
                found.extend(unset(program, material, "init material", |_| true));
            }
            if let Some((program, material)) = resolved.material.as_ref().zip(material) {
                let updates = |pass| (is_asked || has_ticks) && pass < resolved.update_passes;
                found.extend(unset(program, material, "material", |pass| {
                    updates(pass) || program.passes[pass].is_stamped
                }));
            }
            health.warnings.replace(WarningKind::UnsetParam, found);
        }
    }
}

fn unset(
    program: &Program,
    material: &SimMaterial,
    place: &str,
    runs: impl Fn(usize) -> bool,
) -> Vec<Warning> {
    let passes = program.passes.iter().enumerate().filter(|&(index, _)| runs(index));
    let read = passes.map(|(_, bound)| &bound.key.pass).flat_map(|pass| {
        let inputs = || pass.declared.iter().filter(|binding| material.inputs.contains_key(&binding.name));
        let is_input =
            move |param| inputs().filter_map(|it| it.kind.layout()).any(|it| it.params().contains(param));
        pass.params_read().filter(move |param| !is_input(param)).map(|param| (&pass.name, param))
    });
    read.filter(|(_, param)| {
        !material.params.contains_key(&param.name) && !program.zone_params.contains(&param.name)
    })
    .map(|(pass, param)| {
        let message = format!(
            "{place}: the param `{}` is not set, so `{pass}` reads zero; set it in `params`\n  {}",
            param.name, param.declaration
        );
        Warning::new(WarningKind::UnsetParam, message).about(format_args!("{place} {}", param.name))
    })
    .collect()
}
