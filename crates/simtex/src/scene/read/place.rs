//! A value in the text, together with the shape that the schema expects of it.

use std::borrow::Cow;

use crate::scene::schema::field::Shape;
use crate::scene::syntax::{Entry, Node};

/// A value with its key and shape. Its node carries the field and the texture that messages name.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub(super) key: Option<Node<'a>>,
    /// Among the values in the same brackets.
    position: usize,
    pub(super) node: Node<'a>,
    pub(super) shape: &'static Shape,
    /// The shape of the value that holds it.
    pub(super) within: &'static Shape,
    /// Its brackets hold `key: value` entries.
    pub(super) is_keyed: bool,
}

impl<'a> Place<'a> {
    pub(super) fn root(node: Node<'a>, shape: &'static Shape) -> Self {
        Self { key: None, position: 0, node, shape, within: &Shape::Plain, is_keyed: is_keyed(node, shape) }
    }

    /// Where its entry starts in the text.
    pub(super) fn offset(&self) -> usize {
        self.key.unwrap_or(self.node).offset()
    }

    pub(super) fn is_list(&self) -> bool {
        matches!(self.shape, Shape::List(..))
    }

    pub(super) fn is_variant(&self) -> bool {
        matches!(self.shape, Shape::Enum(_))
    }

    /// Its neighbours mean the same without it, which those of an argument or a component do not.
    pub(super) fn is_removable(&self) -> bool {
        self.key.is_some() || matches!(self.within, Shape::List(..))
    }

    /// The step of a path that leads to it from the value that holds it.
    pub(super) fn step(&self) -> Cow<'a, str> {
        match self.key {
            None => self.position.to_string().into(),
            Some(key) => match key.as_whole() {
                Some(frame) => frame.to_string().into(),
                None => key.as_string().unwrap_or(key.text().into()),
            },
        }
    }

    /// The values in its brackets. Any that has a key and should not, or the reverse, is reported.
    pub(super) fn children(self) -> impl Iterator<Item = Self> {
        let entries = self.node.entries().filter_map(move |entry| entry.checked(self.is_keyed));
        entries.enumerate().map(move |(position, entry)| self.child(position, entry))
    }

    fn child(&self, position: usize, Entry { key, value }: Entry<'a>) -> Self {
        let name = self.node.name();
        let node = match (self.shape, key) {
            (Shape::Value | Shape::Color(_) | Shape::Frames(_), _) => value,
            (Shape::Textures(_), Some(key)) => value.labelled("").of_texture(key.unquoted()),
            (_, Some(key)) => value.labelled(key.unquoted()),
            (_, None) if position > 0 && matches!(self.shape.part(name, None, 0), Shape::TextureName) => {
                self.node.leading_string().map_or(value, |texture| value.of_texture(texture.unquoted()))
            }
            (_, None) => value,
        };
        let shape = self.shape.part(name, key.map(Node::text), position);
        Self { key, position, node, shape, within: self.shape, is_keyed: is_keyed(node, shape) }
    }
}

fn is_keyed(node: Node, shape: &Shape) -> bool {
    match node.bracket() {
        None => false,
        Some(_) if node.has_keys() => true,
        // `Cube{4}` holds an argument.
        Some('{') => node.name().is_none() || node.is_empty() || matches!(shape, Shape::Value),
        // A struct whose first field is mangled is still a struct.
        Some(_) => {
            let has_items =
                matches!(shape, Shape::Value | Shape::Color(_) | Shape::List(..) | Shape::Enum(_));
            !has_items && (node.has_any_key() || node.lacks_first_colon())
        }
    }
}
