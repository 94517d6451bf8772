//! Samples whose mip is up to the adapter, and misspelt features.

use bevy_ecs::prelude::*;

use crate::prepare::Prepared;
use crate::report::{Health, Warning, WarningKind};

pub(super) fn warn_of_undefined_mips(mut textures: Query<(&Prepared, &mut Health), Changed<Prepared>>) {
    for (prepared, mut health) in &mut textures {
        let Some(resolved) = &prepared.resolved else { continue };
        let programs = || resolved.material.iter().chain(resolved.fill.program());
        let features = programs().flat_map(|program| program.shader().warnings());
        let features = features.map(|message| Warning::new(WarningKind::Shader, message).about(message));
        let warnings = programs().flat_map(|program| program.undefined_mips()).map(|place| {
            let message = format!(
                "neighbouring texels may not all reach this `textureSample`, so the mip that it reads is undefined; \
                 sample before the branch, or use `textureSampleLevel`\n  {place}"
            );
            Warning::new(WarningKind::Shader, message).about(place)
        });
        health.warnings.replace(WarningKind::Shader, warnings.chain(features));
    }
}
