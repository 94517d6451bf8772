//! Where a value stands in a scene, as far as that changes how it may be spelt.

use crate::scene::syntax::{Entry, Node};

/// The few kinds of value whose spelling depends on their type. The schema alone knows all the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Any,
    Scene,
    Textures,
    Timeline,
    /// One frame of the timeline.
    Commands,
    /// Any other list, which may have round brackets and a name. It holds so many things at most.
    List(&'static str),
    Params,
    /// Its members' names need no quotes, and `None` is no value.
    Param,
    /// A vector that may be written as `Srgb(..)`.
    Color,
    Channel,
    /// A vector of whole numbers that may be negative.
    Offset,
    Inputs,
    Packages,
    /// An enum with struct variants, so the name before its fields matters.
    Variant,
    /// A backslash in it is a separator.
    Path,
}

impl Role {
    fn of_field(self, name: &str) -> Self {
        match (self, name) {
            (Self::Scene, "textures") => Self::Textures,
            (Self::Scene, "timeline") => Self::Timeline,
            (_, "textures") => Self::List("textures"),
            (_, "zones") => Self::List("zones"),
            (_, "emitters") => Self::List("emitters"),
            (_, "faces") => Self::List("faces"),
            (_, "params") => Self::Params,
            (_, "color" | "data" | "vary_data") => Self::Color,
            (_, "inputs") => Self::Inputs,
            (_, "texture" | "mesh") => Self::Variant,
            (_, "packages") => Self::Packages,
            (_, "shader" | "path") => Self::Path,
            _ => Self::Any,
        }
    }

    fn of_argument(variant: &str, index: usize) -> Self {
        match (variant, index) {
            ("Image" | "Raw" | "Model", 0) => Self::Path,
            ("SetParam" | "SetInitParam", 2) => Self::Param,
            ("SetInput", 2) => Self::Variant,
            ("Scroll", 1) => Self::Offset,
            ("SetZones", 1) => Self::List("zones"),
            _ => Self::Any,
        }
    }

    pub(super) fn is_list(self) -> bool {
        matches!(self, Self::Commands | Self::List(_))
    }
}

/// A value with its key and role. Its node carries the field and the texture that messages name.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub(super) key: Option<Node<'a>>,
    pub(super) node: Node<'a>,
    pub(super) role: Role,
    /// The role of the value that holds it.
    pub(super) within: Role,
    /// Its brackets hold `key: value` entries.
    pub(super) is_keyed: bool,
}

impl<'a> Place<'a> {
    pub(super) fn root(node: Node<'a>, role: Role) -> Self {
        Self::new(None, node, role, Role::Any)
    }

    fn new(key: Option<Node<'a>>, node: Node<'a>, role: Role, within: Role) -> Self {
        let is_keyed = match node.bracket() {
            None => false,
            Some(_) if node.has_keys() => true,
            // `Cube{4}` holds an argument.
            Some('{') => node.name().is_none() || node.is_empty() || role == Role::Param,
            // A struct whose first field is mangled is still a struct.
            Some(_) => {
                matches!(role, Role::Any | Role::Scene) && (node.has_any_key() || node.lacks_first_colon())
            }
        };
        Self { key, node, role, within, is_keyed }
    }

    /// Where its entry starts in the text.
    pub(super) fn offset(&self) -> usize {
        self.key.unwrap_or(self.node).offset()
    }

    /// Its neighbours mean the same without it, which those of an argument or a component do not.
    pub(super) fn is_removable(&self) -> bool {
        self.key.is_some() || self.within.is_list()
    }

    /// The values in its brackets. Any that has a key and should not, or the reverse, is reported.
    pub(super) fn children(self) -> impl Iterator<Item = Self> {
        let entries = self.node.entries().filter_map(move |entry| entry.checked(self.is_keyed));
        entries.enumerate().map(move |(index, entry)| self.child(index, entry))
    }

    fn child(&self, index: usize, Entry { key, value }: Entry<'a>) -> Self {
        let (node, role) = match (self.role, key) {
            (Role::Param, _) => (value, Role::Param),
            (Role::Color, _) => (value, Role::Channel),
            (Role::Textures, Some(key)) => (value.labelled("").of_texture(key.unquoted()), Role::Any),
            (Role::Timeline, _) => (value, Role::Commands),
            (Role::Commands, _) => (value, Role::Variant),
            (Role::Params, Some(key)) => (value.labelled(key.unquoted()), Role::Param),
            (Role::Inputs, Some(key)) => (value.labelled(key.unquoted()), Role::Variant),
            (Role::Packages, Some(key)) => (value.labelled(key.unquoted()), Role::Path),
            (role, Some(key)) => (value.labelled(key.unquoted()), role.of_field(key.text())),
            (Role::Variant, None) => {
                // A command's further arguments are about the texture that its first one names.
                let texture = self.node.leading_string().filter(|_| index > 0);
                let node = texture.map_or(value, |name| value.of_texture(name.unquoted()));
                (node, Role::of_argument(self.node.name().unwrap_or_default(), index))
            }
            (_, None) => (value, Role::Any),
        };
        Self::new(key, node, role, self.role)
    }
}
