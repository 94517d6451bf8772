//! Which texture reads which.

use bevy_ecs::prelude::*;

use super::{name, sleep};
use crate::graph::Graph;
use crate::prepare::Storage;
use crate::report::Stats;
use crate::settings::{ImageFile, Initialization, Input, SimMaterial, texture_or_row};

/// The textures and buffers, in the order in which the latest frame updated them.
pub fn order(world: &World) -> Vec<Entity> {
    super::check_world(world);
    let jobs = world.get_resource::<Graph>().into_iter().flat_map(|graph| &graph.jobs);
    jobs.flat_map(|job| job.writes.clone())
        .filter(|&texture| texture_or_row(world, texture).is_some())
        .collect()
}

/// The textures in [`order`], each with its settings and what it reads.
pub fn graph(world: &World) -> String {
    let mut text = String::new();
    for texture in order(world) {
        text += &format!("{:?}: {}\n", name(world, texture), summary(world, texture).join(", "));
        for (binding, input) in inputs(world, texture) {
            let read = match input {
                Input::Texture(read) => format!("Texture({:?})", name(world, *read)),
                Input::Previous(read) => format!("Previous({:?})", name(world, *read)),
                Input::Buffer(read) => format!("Buffer({:?})", name(world, *read)),
                file => format!("{file:?}"),
            };
            text += &format!("  {binding} <- {read}\n");
        }
        for (member, output) in outputs(world, texture) {
            text += &format!("  {member} -> {:?}\n", name(world, output));
        }
        text.extend(sleep(world, texture).map(|verdict| format!("  {verdict}\n")));
    }
    text
}

/// The same graph for Graphviz. `Previous` inputs are dashed, outputs are bold, and a group is a box.
pub fn dot(world: &World) -> String {
    let mut text = "digraph simtex {\n    rankdir=LR;\n    node [shape=box];\n".to_owned();
    for texture in order(world) {
        let lines: Vec<_> = [name(world, texture)].into_iter().chain(summary(world, texture)).collect();
        let id = texture.index_u32();
        text += &format!("    t{id} [label={}];\n", quoted(&lines.join("\n")));
        for (binding, input) in inputs(world, texture) {
            let from = match input {
                Input::Texture(read) | Input::Previous(read) | Input::Buffer(read) => {
                    format!("t{}", read.index_u32())
                }
                Input::Color(color) => quoted(&format!("Color{}", color.0)),
                Input::Image(path) | Input::Raw(path) | Input::File(ImageFile { path, .. }) => {
                    let node = quoted(&format!("file {path}"));
                    text += &format!("    {node} [shape=note, label={}];\n", quoted(path));
                    node
                }
            };
            let style = if matches!(input, Input::Previous(_)) { ", style=dashed" } else { "" };
            text += &format!("    {from} -> t{id} [label={}{style}];\n", quoted(&binding));
        }
        for (member, output) in outputs(world, texture) {
            text +=
                &format!("    t{id} -> t{} [label={}, style=bold];\n", output.index_u32(), quoted(member));
        }
        if let Some(group) = group(world, texture) {
            let (cluster, label) = (group.index_u32(), quoted(&name(world, group)));
            text += &format!("    subgraph cluster_{cluster} {{ label={label}; t{id}; }}\n");
        }
    }
    text + "}\n"
}

fn summary(world: &World, texture: Entity) -> Vec<String> {
    let Some(settings) = texture_or_row(world, texture) else { return Vec::new() };
    let mut parts = vec![match world.get::<Storage>(texture).and_then(|storage| storage.element.as_ref()) {
        Some(element) => format!("{} elements of {} bytes", settings.size.extent().x, element.stride),
        None => format!("{:?} {:?}", settings.size, settings.format),
    }];
    parts.extend(settings.double_buffered.then(|| "double-buffered".to_owned()));
    parts.extend((settings.rounding == crate::settings::Rounding::Dither).then(|| "dithered".to_owned()));
    parts.extend((settings.mip_count() > 1).then(|| format!("{} mips", settings.mip_count())));
    parts.extend(world.get::<Stats>(texture).map(|stats| format!("{} KiB", stats.memory.div_ceil(1024))));
    parts.extend(group(world, texture).map(|group| format!("in the group {:?}", name(world, group))));
    parts
}

fn group(world: &World, texture: Entity) -> Option<Entity> {
    let graph = world.get_resource::<Graph>()?;
    let its_loop = &graph.loops[graph.resource(texture)?.updated_in];
    its_loop.is_lockstep.then_some(its_loop.owner)
}

fn outputs(world: &World, texture: Entity) -> impl Iterator<Item = (&str, Entity)> {
    let outputs = world.get::<SimMaterial>(texture).into_iter().flat_map(|material| &material.outputs);
    outputs.map(|(member, &output)| (member.as_str(), output))
}

fn inputs(world: &World, texture: Entity) -> Vec<(String, &Input)> {
    let init = world.get::<Initialization>(texture).into_iter().flat_map(Initialization::inputs);
    let material = world.get::<SimMaterial>(texture).into_iter().flat_map(|material| &material.inputs);
    let counts = world.get::<SimMaterial>(texture).into_iter().flat_map(|material| &material.counts);
    init.map(|input| ("init".to_owned(), input))
        .chain(material.map(|(name, input)| (name.clone(), input)))
        .chain(counts.map(|(pass, input)| (format!("count of {pass}"), input)))
        .collect()
}

/// A string that Graphviz shows as it is written.
fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n");
    format!("\"{}\"", escaped.replace(char::is_control, " "))
}
