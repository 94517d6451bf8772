//! A texture's own fields, and when it initialises and updates.

use glam::Vec4;

use super::keyword::{format, keyword, unknown};
use super::material::{input, material, sampler};
use super::scope::Scope;
use super::zone::{emitter_list, zone_list};
use crate::scene::instance::Blueprint;
use crate::scene::syntax::Node;
use crate::{DeclaredAt, Emitters, Face, Initialization, SimTexture, TextureSize, Updates, Zones};

pub(super) fn texture(node: Node, declared_at: DeclaredAt, scope: &Scope) -> Option<Blueprint> {
    node.fields(|fields| {
        let size = fields.require("size").and_then(size);
        // Without a size the other fields are still read, for their own faults.
        let mut texture = SimTexture::new(size.unwrap_or(TextureSize::D2(1, 1)));
        fields.set("format", &mut texture.format, format);
        fields.set("mips", &mut texture.mips, keyword);
        fields.set("sampler", &mut texture.sampler, sampler);
        fields.set("double_buffered", &mut texture.double_buffered, Node::boolean);
        let initialization = fields.take("init").and_then(|node| initialization(node, scope));
        let updates = fields.take("update").and_then(updates);
        let material = fields.take("material").map(|node| material(node, scope));

        let mut zones = Zones::default();
        fields.set("zones", &mut zones.list, zone_list);
        fields.set("zone_space", &mut zones.space, keyword);
        fields.set("wrap_zones", &mut zones.wrap, Node::boolean);
        fields.set("faces", &mut zones.faces, |node| Some(node.list(keyword::<Face>)?.into_iter().collect()));
        let emitters = fields.take("emitters").and_then(emitter_list);

        // A texture that was not read whole must not be blamed again for lacking a material.
        let material = material.map_or(Some(None), |read| read.map(Some))?;
        (!fields.has_unread()).then(|| Blueprint {
            declared_at,
            texture,
            initialization: initialization.unwrap_or_default(),
            updates: updates.unwrap_or_default(),
            material,
            zones,
            emitters: Emitters(emitters.unwrap_or_default()),
        })
    })
}

fn size(node: Node) -> Option<TextureSize> {
    match node.name() {
        Some("D2") => node.wholes("D2(width, height)").map(|[x, y]| TextureSize::D2(x, y)),
        Some("Cube") => node.wholes("Cube(side)").map(|[side]| TextureSize::Cube(side)),
        Some("D3") => node.wholes("D3(width, height, depth)").map(|[x, y, z]| TextureSize::D3(x, y, z)),
        Some("Array") => {
            node.wholes("Array(width, height, layers)").map(|[x, y, z]| TextureSize::Array(x, y, z))
        }
        Some(_) if node.bracket().is_some() => unknown(node, &["D2", "Cube", "D3", "Array"]),
        _ => node.expected("`D2(width, height)`, `Cube(side)`, `D3(..)` or `Array(..)`"),
    }
}

fn initialization(node: Node, scope: &Scope) -> Option<Initialization> {
    node.fields(|fields| {
        let mut init = Initialization::default();
        fields.set("mode", &mut init.mode, keyword);
        init.color = fields.take("color").and_then(color);
        init.texture = fields.take("texture").and_then(|node| input(node, scope));
        init.material = fields.take("material").and_then(|node| material(node, scope));
        Some(init)
    })
}

fn color(node: Node) -> Option<Vec4> {
    let mut channels = node.floats(3..=4)?;
    channels.resize(4, 1.0);
    Some(Vec4::from_slice(&channels))
}

fn updates(node: Node) -> Option<Updates> {
    node.fields(|fields| {
        let mut updates = Updates::default();
        fields.set("mode", &mut updates.mode, keyword);
        fields.set("period", &mut updates.period, Node::number);
        fields.set("steps", &mut updates.steps, Node::whole);
        fields.set("max_catch_up", &mut updates.max_catch_up, Node::whole);
        Some(updates)
    })
}
