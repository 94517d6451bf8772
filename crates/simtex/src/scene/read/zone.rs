//! Zones and emitters.

use glam::{Vec2, Vec4};

use crate::scene::syntax::Node;
use crate::settings::MAX_ZONES;
use crate::{Emitter, Zone};

pub(super) fn zone_list(node: Node) -> Option<Vec<Zone>> {
    within_limit(node, "zones")?.list(zone)
}

pub(super) fn emitter_list(node: Node) -> Option<Vec<Emitter>> {
    within_limit(node, "emitters")?.list(emitter)
}

pub(super) fn within_limit<'a>(node: Node<'a>, what: &str) -> Option<Node<'a>> {
    match node.len() {
        0..=MAX_ZONES => Some(node),
        count => node.fail(format_args!("{count} {what} are more than the limit of {MAX_ZONES}; use fewer")),
    }
}

pub(super) fn zone(node: Node) -> Option<Zone> {
    node.fields(|fields| {
        let mut zone = Zone::default();
        (zone.center, zone.center_z) = fields.take("center").and_then(plane_and_depth).unwrap_or_default();
        (zone.size, zone.size_z) = fields.take("size").and_then(plane_and_depth).unwrap_or_default();
        fields.set("rotation", &mut zone.rotation, Node::float);
        zone.pass = fields.take("pass").and_then(Node::string);
        fields.set("swap", &mut zone.swap, Node::boolean);
        fields.set("data", &mut zone.data, data);
        Some(zone)
    })
}

fn emitter(node: Node) -> Option<Emitter> {
    node.fields(|fields| {
        let mut emitter = Emitter::new(1.0, Zone::default());
        fields.set("rate", &mut emitter.rate, Node::number);
        fields.set("seed", &mut emitter.seed, Node::whole);
        fields.set("zone", &mut emitter.zone, zone);
        fields.set("vary_size", &mut emitter.vary_size, Node::float);
        fields.set("vary_rotation", &mut emitter.vary_rotation, Node::float);
        fields.set("vary_data", &mut emitter.vary_data, data);
        Some(emitter)
    })
}

fn plane_and_depth(node: Node) -> Option<(Option<Vec2>, Option<f32>)> {
    node.floats(2..=3).map(|numbers| (Some(Vec2::from_slice(&numbers)), numbers.get(2).copied()))
}

fn data(node: Node) -> Option<Vec4> {
    let mut numbers = node.floats(1..=4)?;
    numbers.resize(4, 0.0);
    Some(Vec4::from_slice(&numbers))
}
