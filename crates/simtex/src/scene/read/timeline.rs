//! The timeline's frames, and the commands in each.

use glam::UVec2;

use super::keyword::unknown;
use super::scope::Scope;
use super::value::value;
use super::zone::{within_limit, zone, zone_list};
use crate::scene::instance::Blueprint;
use crate::scene::names::placeholder;
use crate::scene::syntax::{Node, clip};
use crate::scene::timeline::{Action, Cue};
use crate::{Region, TextureCopy};

const COMMANDS: &[&str] = &["Initialize", "Update", "SetParam", "SetZones", "Stamp", "GenerateMips", "Copy"];

/// The cues in the order in which they play. `textures` has a gap for each one that could not be read.
pub(super) fn timeline(node: Node, textures: &[Option<Blueprint>], scope: &Scope) -> Option<Vec<Cue>> {
    let cue = |frame, node: Node| {
        let (texture, action) = command(node, scope)?;
        let is_bare = textures[texture].as_ref().is_some_and(|texture| texture.material.is_none());
        if is_bare && matches!(action, Action::SetParam(..) | Action::Stamp(_)) {
            let message = format_args!("`{}` needs a `material`; give the texture one", clip(node.text()));
            return node.of_texture(scope.names.name(texture)).fail(message);
        }
        Some(Cue { frame, texture, action })
    };
    let frames = node.map(Node::whole::<u64>)?;
    let mut cues: Vec<Cue> = frames
        .filter_map(|(frame, _, list)| {
            within_limit(list, "commands in one frame")?.list(|node| cue(frame, node))
        })
        .flatten()
        .collect();
    cues.sort_by_key(|cue| cue.frame);
    Some(cues)
}

/// The index of the texture that a command is for, and what it asks.
fn command(node: Node, scope: &Scope) -> Option<(usize, Action)> {
    let of = |name, read: &dyn Fn(&str) -> Option<Action>| {
        let texture = scope.texture(name)?;
        Some((texture, read(scope.names.name(texture))?))
    };
    match node.name() {
        Some("Initialize") => {
            let [name] = node.arguments("Initialize(\"texture\")")?;
            Some((scope.texture(name)?, Action::Initialize))
        }
        Some("GenerateMips") => {
            let [name] = node.arguments("GenerateMips(\"texture\")")?;
            Some((scope.texture(name)?, Action::GenerateMips))
        }
        Some("Update") => {
            let [name, count] = node.arguments("Update(\"texture\", count)")?;
            of(name, &|name| count.of_texture(name).whole().map(Action::Update))
        }
        Some("SetParam") => {
            let [name, param, new] = node.arguments("SetParam(\"texture\", \"param\", value)")?;
            of(name, &|name| {
                Some(Action::SetParam(param.of_texture(name).string()?, value(new.of_texture(name))?))
            })
        }
        Some("SetZones") => {
            let [name, zones] = node.arguments("SetZones(\"texture\", [zones])")?;
            of(name, &|name| zone_list(zones.of_texture(name)).map(Action::SetZones))
        }
        Some("Stamp") => {
            let [name, stamp] = node.arguments("Stamp(\"texture\", (zone))")?;
            of(name, &|name| zone(stamp.of_texture(name)).map(Action::Stamp))
        }
        Some("Copy") => copy(node, scope),
        _ => unknown(node, COMMANDS),
    }
}

fn copy(node: Node, scope: &Scope) -> Option<(usize, Action)> {
    node.fields(|fields| {
        let from = fields.require("from").and_then(|node| corner(node, scope));
        let to = fields.require("to").and_then(|node| corner(node, scope));
        let size = fields.take("size").and_then(|node| node.vector(2..=3, Node::whole::<u32>));
        let ((source, mut region), (destination, to)) = (from?, to?);
        if let Some(size) = size {
            region.size = Some(UVec2::from_slice(&size));
            region.layers = size.get(2).copied().or(region.layers);
        }
        let copy = TextureCopy::new(placeholder(source), region);
        Some((destination, Action::Copy(copy.with_origin(to.origin).with_layer(to.layer).with_mip(to.mip))))
    })
}

/// One end of a copy: a texture, and one layer of it from a corner on.
fn corner(node: Node, scope: &Scope) -> Option<(usize, Region)> {
    node.fields(|fields| {
        let texture = fields.require("texture").and_then(|node| scope.texture(node));
        let mut region = Region::default().with_layer(0);
        fields.set("layer", &mut region.layer, Node::whole);
        fields.set("mip", &mut region.mip, Node::whole);
        fields.set("origin", &mut region.origin, |node| {
            Some(UVec2::from_slice(&node.vector(2..=2, Node::whole)?))
        });
        Some((texture?, region))
    })
}
