//! A material: its shader, params, inputs, samplers and pass settings.

use std::collections::BTreeMap;

use super::keyword::{keyword, unknown};
use super::scope::Scope;
use super::value::value;
use crate::scene::names::placeholder;
use crate::scene::syntax::Node;
use crate::{Channels, Input, PassSettings, Sampler, Scatter, ScatterMesh, SimMaterial};

pub(super) fn material(node: Node, scope: &Scope) -> Option<SimMaterial> {
    node.fields(|fields| {
        let shader = fields.require("shader").and_then(|node| scope.file(node));
        let mut material = SimMaterial::new(shader.unwrap_or_default());
        material.pass = fields.take("pass").and_then(Node::string);
        fields.set("params", &mut material.params, |node| by_name(node, value));
        fields.set("inputs", &mut material.inputs, |node| by_name(node, |node| input(node, scope)));
        fields.set("samplers", &mut material.samplers, |node| by_name(node, sampler));
        fields.set("passes", &mut material.passes, |node| by_name(node, pass_settings));
        Some(material)
    })
}

fn by_name<T>(node: Node, read: impl Fn(Node) -> Option<T>) -> Option<BTreeMap<String, T>> {
    let entries = node.map(Node::string)?;
    Some(entries.filter_map(|(name, _, node)| read(node.labelled(&name)).map(|read| (name, read))).collect())
}

pub(super) fn input(node: Node, scope: &Scope) -> Option<Input> {
    let texture = |usage| node.arguments(usage).and_then(|[name]| scope.texture(name)).map(placeholder);
    let file = |usage| node.arguments(usage).and_then(|[path]| scope.file(path));
    match node.name() {
        Some("Texture") => texture("Texture(\"name\")").map(Input::Texture),
        Some("Previous") => texture("Previous(\"name\")").map(Input::Previous),
        Some("Image") => file("Image(\"path\")").map(Input::Image),
        Some("Raw") => file("Raw(\"path\")").map(Input::Raw),
        Some(_) => unknown(node, &["Texture", "Previous", "Image", "Raw"]),
        None => {
            node.expected("`Texture(\"name\")`, `Previous(\"name\")`, `Image(\"path\")` or `Raw(\"path\")`")
        }
    }
}

pub(super) fn sampler(node: Node) -> Option<Sampler> {
    node.fields(|fields| {
        let mut sampler = Sampler::default();
        fields.set("wrap", &mut sampler.wrap, keyword);
        fields.set("filter", &mut sampler.filter, keyword);
        fields.set("anisotropy", &mut sampler.anisotropy, Node::whole);
        Some(sampler)
    })
}

fn pass_settings(node: Node) -> Option<PassSettings> {
    node.fields(|fields| {
        let mut settings = PassSettings::default();
        fields.set("blend", &mut settings.blend, keyword);
        fields.set("channels", &mut settings.channels, channels);
        settings.scatter = fields.take("scatter").and_then(scatter);
        Some(settings)
    })
}

fn channels(node: Node) -> Option<Channels> {
    node.string()?.chars().try_fold(Channels::NONE, |channels, letter| match letter.to_ascii_lowercase() {
        'r' => Some(channels | Channels::R),
        'g' => Some(channels | Channels::G),
        'b' => Some(channels | Channels::B),
        'a' => Some(channels | Channels::A),
        _ => node.expected("some of the letters \"rgba\""),
    })
}

fn scatter(node: Node) -> Option<Scatter> {
    node.fields(|fields| {
        let vertex = fields.require("vertex").and_then(Node::string);
        let mesh = fields.require("mesh").and_then(mesh);
        Some(Scatter { vertex: vertex?, mesh: mesh? })
    })
}

fn mesh(node: Node) -> Option<ScatterMesh> {
    match node.name() {
        Some("Grid") => {
            node.wholes("Grid(across, down)").map(|[across, down]| ScatterMesh::Grid(across, down))
        }
        Some("Points") => node.wholes("Points(count)").map(|[count]| ScatterMesh::Points(count)),
        _ => unknown(node, &["Grid", "Points"]),
    }
}
