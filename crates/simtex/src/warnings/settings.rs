//! Zones, stamps and emitters that do not land where they are meant to.

use std::collections::HashMap;

use bevy_ecs::prelude::*;

use super::Evidence;
use crate::geometry::Canvas;
use crate::report::{Health, Warning, WarningKind};
use crate::settings::{Emitters, Requests, SimTexture, Zone, ZoneSpace, Zones};

type PlacementChanged = Or<(Changed<SimTexture>, Changed<Zones>, Added<Health>)>;
type EmittersChanged = Or<(Changed<Emitters>, Added<Health>)>;

const STAMP: &str = "stamp";

pub(super) fn warn_of_zones(mut textures: Query<(&SimTexture, &Zones, &mut Health), PlacementChanged>) {
    for (texture, zones, mut health) in &mut textures {
        let canvas = Canvas::new(texture.size, zones);
        let outside = zones.list.iter().enumerate().find(|(_, zone)| canvas.is_outside(zone));
        let warning = outside.map(|(index, zone)| outside_warning(&format!("zones[{index}]"), zone, &canvas));
        health.warnings.replace(WarningKind::ZoneOutside, warning);
    }
}

/// A brush or a player may well leave the texture, so only stamps that have never been on it count.
pub(super) fn warn_of_stamps(
    mut textures: Query<(&SimTexture, &Zones, &Requests, &mut Evidence, &mut Health), Changed<Requests>>,
) {
    for (texture, zones, requests, mut evidence, mut health) in &mut textures {
        let Some(first) = requests.stamps.first().filter(|_| !evidence.has_stamped_inside) else {
            continue;
        };
        let canvas = Canvas::new(texture.size, zones);
        if requests.stamps.iter().all(|stamp| canvas.is_outside(stamp)) {
            health.warnings.add(outside_warning(STAMP, first, &canvas).about(STAMP));
        } else {
            evidence.has_stamped_inside = true;
        }
    }
}

fn outside_warning(place: &str, zone: &Zone, canvas: &Canvas) -> Warning {
    let center =
        zone.center.or(zone.from).into_iter().flat_map(|center| center.to_array()).chain(zone.center_z);
    let center = center.map(|number| number.to_string()).collect::<Vec<_>>().join(", ");
    let fix = match canvas.space {
        ZoneSpace::Normalized => {
            "the texture runs from 0 to 1; to count in texels, make the zone space `Pixel`".into()
        }
        ZoneSpace::Pixel if zone.mip > 0 => {
            format!("mip {} is {} texels; move the zone onto it", zone.mip, canvas.size.mip_extent(zone.mip))
        }
        ZoneSpace::Pixel => format!("the texture is {:?}; move the zone onto it", canvas.size),
    };
    let message = format!("{place}: the zone at ({center}) lies wholly outside, and draws nothing: {fix}");
    Warning::new(WarningKind::ZoneOutside, message)
}

pub(super) fn warn_of_seeds(mut textures: Query<(&Emitters, &mut Health), EmittersChanged>) {
    for (emitters, mut health) in &mut textures {
        let mut first_with = HashMap::new();
        let mut active = emitters.0.iter().enumerate().filter(|(_, emitter)| emitter.rate > 0.0);
        let warning = active.find_map(|(index, emitter)| {
            let first = first_with.insert(emitter.seed, index)?;
            let message = format!(
                "emitters[{first}] and emitters[{index}] both have `seed: {}`, so they stamp the same places; \
                 give each its own `seed`",
                emitter.seed
            );
            Some(Warning::new(WarningKind::SameSeed, message))
        });
        health.warnings.replace(WarningKind::SameSeed, warning);
    }
}
