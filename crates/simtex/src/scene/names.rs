//! The names in one scene file, and the placeholder entities that stand for them until it is spawned.

use std::collections::HashMap;

use bevy_ecs::entity::Entity;
use simtex_shader::text;

use super::syntax::clip;

/// Comparing names is slow enough that a scene with more bytes of them gets no suggestions.
const MAX_SEARCHED_BYTES: usize = 1 << 17;

/// What a name stands for, with its place among the file's others of that kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Named {
    Texture(usize),
    /// Its place counts on from the last texture.
    Buffer(usize),
    Group(usize),
    Effect(usize),
    Input(usize),
    /// Something inside an effect, such as `glow/mask`. The effect's own file tells what.
    Inner,
}

impl Named {
    /// The field of a file that declares it.
    pub fn field(self) -> &'static str {
        match self {
            Self::Texture(_) | Self::Inner => "textures",
            Self::Buffer(_) => "buffers",
            Self::Group(_) => "groups",
            Self::Effect(_) => "effects",
            Self::Input(_) => "inputs",
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Texture(_) | Self::Inner => "a texture",
            Self::Buffer(_) => "a buffer",
            Self::Group(_) => "a group",
            Self::Effect(_) => "an effect",
            Self::Input(_) => "an input",
        }
    }
}

/// The names of the textures in the file's order, then the buffers, and then all others. A name's place in that order is its index.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    list: Vec<(String, Named)>,
    indices: HashMap<String, usize>,
}

impl Names {
    /// Of names that clash, the first is the one that is found.
    pub fn push(&mut self, name: &str, named: Named) {
        self.indices.entry(name.to_owned()).or_insert(self.list.len());
        self.list.push((name.to_owned(), named));
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, Named)> {
        self.list.iter().map(|(name, named)| (name.as_str(), *named))
    }

    pub fn name(&self, index: usize) -> &str {
        &self.list[index].0
    }

    pub fn named(&self, index: usize) -> Named {
        self.list.get(index).map_or(Named::Inner, |&(_, named)| named)
    }

    pub fn index(&self, name: &str) -> Option<usize> {
        self.indices.get(name).copied()
    }

    pub fn find(&self, name: &str) -> Option<Named> {
        self.index(name).map(|index| self.named(index))
    }

    /// For a name such as `glow/mask`: the effect's place among the effects, and the name within it.
    pub fn within_effect<'a>(&self, name: &'a str) -> Option<(usize, &'a str)> {
        let (effect, rest) = name.split_once('/')?;
        if let Named::Effect(effect) = self.find(effect)? { Some((effect, rest)) } else { None }
    }

    /// The message about a name that stands where a texture should.
    pub fn no_texture(&self, name: &str) -> String {
        let short = clip(name);
        match self.find(name) {
            Some(Named::Input(_)) => {
                format!("\"{short}\" is a declared input; read it as `Input(\"{short}\")`")
            }
            Some(Named::Group(_)) => {
                format!("\"{short}\" is a group, and only a texture can stand here; name one")
            }
            _ => {
                let known = self.iter().filter(|(_, named)| !matches!(named, Named::Input(_) | Named::Inner));
                let has_buffers = self.iter().any(|(_, named)| matches!(named, Named::Buffer(_)));
                let kind = if has_buffers { "texture or buffer" } else { "texture" };
                format!("there is no {kind} \"{short}\"; {}", advice(name, known.map(|(name, _)| name)))
            }
        }
    }
}

/// The end of a message about a name that is none of these.
pub(crate) fn advice<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<_> = known.into_iter().collect();
    let is_small = known.iter().copied().map(str::len).sum::<usize>() <= MAX_SEARCHED_BYTES;
    if is_small { text::suggest(name, known) } else { "check the spelling".to_owned() }
}

/// The message about a param, an input or a preset that is not among those that a scene declares.
pub(crate) fn undeclared<'a>(
    kind: &str,
    name: &str,
    declared: impl IntoIterator<Item = &'a String>,
) -> String {
    format!("declares no {kind} `{}`; {}", clip(name), advice(name, declared.into_iter().map(String::as_str)))
}

/// Stands for the name with this index.
pub(crate) fn placeholder(index: usize) -> Entity {
    u32::try_from(index).ok().and_then(Entity::from_raw_u32).unwrap_or(Entity::PLACEHOLDER)
}

/// The index of the name that a [`placeholder`] stands for.
pub(crate) fn index_of(placeholder: Entity) -> usize {
    placeholder.index_u32() as usize
}
