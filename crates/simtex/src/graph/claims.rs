//! Settles who draws each texture, and who sets its pace: itself, or a writer and a group that claim it.

use bevy_ecs::entity::EntityHashMap;
use bevy_ecs::prelude::*;

use super::links::{Links, Traits};
use crate::report::{Error, Labels};

const GONE: &str = "was despawned or disabled, or is no simulated texture or buffer; take it out";

/// A texture or a group, while the graph is derived. It names others by their indices.
pub(super) struct Vertex<'a> {
    pub entity: Entity,
    pub links: &'a Links,
    /// The texture that it is an output of.
    pub writer: Option<usize>,
    /// The group that it, or its writer, is a member of.
    pub group: Option<usize>,
    pub errors: Vec<Error>,
}

pub(super) struct Claims<'a> {
    pub vertices: Vec<Vertex<'a>>,
    labels: &'a Labels<'a, 'a>,
    indices: EntityHashMap<usize>,
}

impl<'a> Claims<'a> {
    pub fn settle(entities: impl Iterator<Item = (Entity, &'a Links)>, labels: &'a Labels<'a, 'a>) -> Self {
        let vertex =
            |(entity, links)| Vertex { entity, links, writer: None, group: None, errors: Vec::new() };
        let mut vertices: Vec<_> = entities.map(vertex).collect();
        vertices.sort_unstable_by_key(|vertex| vertex.entity.index_u32());
        let indices = vertices.iter().zip(0..).map(|(vertex, index)| (vertex.entity, index)).collect();
        let mut claims = Self { vertices, labels, indices };
        // Where two claim one texture, the claim that has stood longer wins.
        let mut by_age: Vec<usize> = (0..claims.vertices.len()).collect();
        by_age.sort_by_key(|&index| claims.age(index));
        by_age.iter().for_each(|&writer| claims.claim_outputs(writer));
        by_age.iter().for_each(|&group| claims.claim_members(group));
        for index in by_age {
            claims.vertices[index].group = claims.vertices[claims.drawer(index)].group;
            claims.check_settings(index);
        }
        claims
    }

    /// The index of a simulated texture.
    pub fn texture(&self, entity: Entity) -> Option<usize> {
        self.indices.get(&entity).copied().filter(|&index| self.is_texture(index))
    }

    pub fn is_texture(&self, index: usize) -> bool {
        self.vertices[index].links.traits.is_texture
    }

    /// The owner of the job that updates a texture: its writer or itself.
    pub fn drawer(&self, index: usize) -> usize {
        self.vertices[index].writer.unwrap_or(index)
    }

    /// The owner of the loop that this job is in.
    pub fn pacer(&self, index: usize) -> usize {
        self.vertices[index].group.unwrap_or(self.drawer(index))
    }

    pub fn share_group(&self, a: usize, b: usize) -> bool {
        self.vertices[a].group.is_some() && self.vertices[a].group == self.vertices[b].group
    }

    pub fn starts_each_round(&self, index: usize) -> bool {
        self.vertices[index].group.is_some() && self.vertices[index].links.traits.starts_each_round
    }

    pub fn age(&self, index: usize) -> u64 {
        self.vertices[index].links.changed_at.unwrap_or(0)
    }

    pub fn name(&self, index: usize) -> String {
        self.labels.quoted(self.vertices[index].entity)
    }

    pub fn fail(&mut self, index: usize, message: impl std::fmt::Display) {
        self.vertices[index].errors.push(Error::setting(message));
    }

    fn claim_outputs(&mut self, writer: usize) {
        for &output in &self.vertices[writer].links.outputs {
            match self.check_output(writer, output) {
                Ok(index) => self.vertices[index].writer = Some(writer),
                Err(cause) => self.fail(writer, format!("the output {} {cause}", self.labels.quoted(output))),
            }
        }
    }

    fn check_output(&self, writer: usize, output: Entity) -> Result<usize, String> {
        let (index, noun) = (self.texture(output).ok_or(GONE)?, self.labels.noun(output));
        match self.vertices[index].writer {
            _ if index == writer && noun == "buffer" => Err("is the buffer itself; take it out".into()),
            _ if index == writer => Err("is the texture itself, which `@location(0)` fills".into()),
            Some(other) if other == writer => Err(format!("is given twice; give each a {noun} of its own")),
            Some(other) => Err(format!(
                "is an output of {} already, and a {noun} has one writer; give each a {noun} of its own",
                self.name(other)
            )),
            None if !self.vertices[index].links.outputs.is_empty() => {
                Err("has a material of its own; remove that".into())
            }
            None => Ok(index),
        }
    }

    fn claim_members(&mut self, group: usize) {
        let Some(members) = &self.vertices[group].links.members else { return };
        if self.is_texture(group) {
            return self
                .fail(group, "it is both a texture and a group; put the `SimGroup` on an entity of its own");
        }
        for &member in members {
            match self.check_member(group, members, member) {
                Ok(index) => self.vertices[index].group = Some(group),
                Err(cause) => self.fail(group, format!("the member {} {cause}", self.labels.quoted(member))),
            }
        }
    }

    fn check_member(&self, group: usize, members: &[Entity], member: Entity) -> Result<usize, String> {
        let index = self.texture(member).ok_or(match self.indices.contains_key(&member) {
            true => "is a group, and groups do not nest; list its textures in its place",
            false => GONE,
        })?;
        match self.vertices[index] {
            Vertex { group: Some(other), .. } if other == group => {
                Err("is listed twice; list it once".into())
            }
            Vertex { group: Some(other), .. } => Err(format!(
                "is in the group {} already, and a texture is in one at most; make the two one group",
                self.name(other)
            )),
            Vertex { writer: Some(writer), .. } if !members.contains(&self.vertices[writer].entity) => {
                Err(format!("is an output of {0}, and updates with it; make {0} a member", self.name(writer)))
            }
            _ => Ok(index),
        }
    }

    /// A texture that is claimed leaves some of its settings to the claimant.
    fn check_settings(&mut self, index: usize) {
        let Traits { has_work, has_pace, .. } = self.vertices[index].links.traits;
        let message = match self.vertices[index] {
            Vertex { writer: Some(writer), .. } if has_work || has_pace => format!(
                "it is an output of {}, which draws it; take out its own `material`, `zones`, `emitters` and `update`",
                self.name(writer)
            ),
            Vertex { group: Some(group), .. } if has_pace => format!(
                "update: it is a member of the group {}, so it can set only `steps`; move `mode`, `period` and \
                 `max_catch_up` to the group",
                self.name(group)
            ),
            _ => return,
        };
        self.fail(index, message);
    }
}
