//! Finds the textures that update as one: a writer with its outputs, or a group.

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;

use super::{Links, Placement};
use crate::report::{Error, Labels};

/// A texture or a group, while the graph is sorted.
pub(super) struct Vertex<'a> {
    pub entity: Entity,
    pub links: &'a Links,
    pub is_texture: bool,
    pub place: Placement,
    pub errors: Vec<Error>,
}

pub(super) struct Graph<'a> {
    pub vertices: Vec<Vertex<'a>>,
    pub labels: &'a Labels<'a, 'a>,
    indices: EntityHashMap<usize>,
}

impl<'a> Graph<'a> {
    pub fn new(mut vertices: Vec<Vertex<'a>>, labels: &'a Labels<'a, 'a>) -> Self {
        vertices.sort_unstable_by_key(|vertex| vertex.entity.index_u32());
        let indices = vertices.iter().zip(0..).map(|(vertex, index)| (vertex.entity, index)).collect();
        let mut graph = Self { vertices, labels, indices };
        // Where two claim one texture, the claim that has stood longer wins.
        let mut by_age: Vec<usize> = (0..graph.vertices.len()).collect();
        by_age.sort_by_key(|&index| graph.age(index));
        by_age.iter().for_each(|&writer| graph.claim_outputs(writer));
        by_age.iter().for_each(|&group| graph.claim_members(group));
        for index in 0..graph.vertices.len() {
            graph.vertices[index].place.group = graph.vertices[graph.drawer(index)].place.group;
        }
        graph
    }

    /// The index of a simulated texture.
    pub fn texture(&self, entity: Entity) -> Option<usize> {
        self.indices.get(&entity).copied().filter(|&index| self.vertices[index].is_texture)
    }

    /// The vertex whose update stage draws this one: its group, its writer or itself.
    pub fn unit(&self, index: usize) -> usize {
        self.vertices[index].place.unit().map_or(index, |unit| self.indices[&unit])
    }

    /// The texture whose passes draw this one: its writer or itself.
    pub fn drawer(&self, index: usize) -> usize {
        self.vertices[index].place.writer.map_or(index, |writer| self.indices[&writer])
    }

    pub fn share_group(&self, a: usize, b: usize) -> bool {
        let group = self.vertices[a].place.group;
        group.is_some() && group == self.vertices[b].place.group
    }

    pub fn age(&self, index: usize) -> u64 {
        self.vertices[index].links.changed_at
    }

    pub fn name(&self, index: usize) -> String {
        self.labels.quoted(self.vertices[index].entity)
    }

    fn claim_outputs(&mut self, writer: usize) {
        let Vertex { entity, links, .. } = self.vertices[writer];
        for &output in &links.outputs {
            match self.check_output(entity, output) {
                Ok(index) => self.vertices[index].place.writer = Some(entity),
                Err(cause) => self.refuse(writer, "output", output, &cause),
            }
        }
    }

    fn check_output(&self, writer: Entity, output: Entity) -> Result<usize, String> {
        let index = self
            .texture(output)
            .ok_or("was despawned or disabled, or is no simulated texture; take it out")?;
        let Vertex { links, place, .. } = &self.vertices[index];
        match place.writer {
            _ if output == writer => Err("is the texture itself, which `@location(0)` fills".into()),
            Some(other) if other == writer => Err("is given twice; give each a texture of its own".into()),
            Some(other) => Err(format!(
                "is an output of {} already, and a texture has one writer; give each a texture of its own",
                self.labels.quoted(other)
            )),
            None if !links.outputs.is_empty() => Err("has a material of its own; remove that".into()),
            None => Ok(index),
        }
    }

    fn claim_members(&mut self, group: usize) {
        let Vertex { entity, links, is_texture, .. } = self.vertices[group];
        let Some(members) = &links.members else { return };
        if is_texture {
            let message = "it is both a texture and a group; put the `SimGroup` on an entity of its own";
            return self.vertices[group].errors.push(Error::setting(message));
        }
        for &member in members {
            match self.check_member(entity, members, member) {
                Ok(index) => self.vertices[index].place.group = Some(entity),
                Err(cause) => self.refuse(group, "member", member, &cause),
            }
        }
    }

    fn check_member(&self, group: Entity, members: &[Entity], member: Entity) -> Result<usize, String> {
        let index = self.texture(member).ok_or(match self.indices.contains_key(&member) {
            true => "is a group, and groups do not nest; list its textures in its place",
            false => "was despawned or disabled, or is no simulated texture; take it out",
        })?;
        let name = |entity| self.labels.quoted(entity);
        match self.vertices[index].place {
            Placement { group: Some(other), .. } if other == group => {
                Err("is listed twice; list it once".into())
            }
            Placement { group: Some(other), .. } => Err(format!(
                "is in the group {} already, and a texture is in one at most; make the two one group",
                name(other)
            )),
            Placement { writer: Some(writer), .. } if !members.contains(&writer) => {
                Err(format!("is an output of {0}, and updates with it; make {0} a member", name(writer)))
            }
            _ => Ok(index),
        }
    }

    fn refuse(&mut self, claimant: usize, role: &str, claimed: Entity, cause: &str) {
        let message = format!("the {role} {} {cause}", self.labels.quoted(claimed));
        self.vertices[claimant].errors.push(Error::setting(message));
    }
}
