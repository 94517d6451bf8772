//! Rewrites a scene's loose spellings as RON that `ron` reads, and records where each entry came from.
//!
//! | Written | Rewritten |
//! |---|---|
//! | Comments, `#![..]`, any white space, `Some(..)`, a field that is `None` | Left out |
//! | `Name(a: 1)`, unless it is a variant | `(a:1,)` |
//! | `(1, 2)` | `[1,2,]` |
//! | `Cube[4]` | `Cube(4,)` |
//! | `2.0`, `1e3`, `0x2` | `2`, `1000`, `2` |
//! | `(a: 1)` or `{a: 1}` in a param | `{"a":1,}` |
//! | `"new\rain"` as a path | `"new\\rain"` |
//! | `Expr("2 * side")`, or any other formula | A value of the type that is wanted there |

use std::collections::HashSet;
use std::fmt::Write;

use super::formula;
use super::place::Place;
use crate::scene::schema::Formula;
use crate::scene::schema::field::Shape;
use crate::scene::schema::formula::pointer;
use crate::scene::syntax::Node;
use crate::settings::{MAX_TEXTURES, MAX_ZONES};

/// A name that no field or variant has. It stands for what `ron` could not even cut into tokens.
const UNKNOWN: &str = "X";

/// An entry of the strict text: any key, the value and a comma.
#[derive(Clone, Copy)]
struct Span {
    start: u32,
    value: u32,
    end: u32,
    /// Where the entry starts in the author's text.
    source: u32,
}

/// What `ron` was reading when it stopped.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    /// Where the entry starts in the author's text.
    pub(super) source: usize,
    pub(super) is_key: bool,
    /// Nothing of the value has been taken yet.
    pub(super) is_start: bool,
}

#[derive(Default)]
pub(super) struct Strict<'a> {
    pub(super) text: String,
    /// In the order of both texts, so an entry comes before those inside it.
    spans: Vec<Span>,
    /// The entries that are left out because of an error, by their start in the author's text.
    pub(super) removed: HashSet<usize>,
    /// The fields that have been `None`, each with the name of the struct that it is in.
    absent: HashSet<(&'static str, &'a str)>,
    /// Those that were set aside, each with its pointer.
    pub(super) formulas: Vec<(String, Formula)>,
    /// The values whose brackets are open, from the root on.
    open: Vec<Place<'a>>,
    is_past_limit: bool,
}

impl<'a> Strict<'a> {
    /// `None` if nothing is left to read, or if a list is too long to go on.
    pub(super) fn of(root: Place<'a>) -> Option<Self> {
        let mut strict = Self::default();
        strict.entry(root, false)?;
        // No comma may follow the root.
        strict.text.pop();
        (!strict.is_past_limit).then_some(strict)
    }

    /// The innermost entry around an offset of the strict text.
    pub(super) fn spot(&self, at: usize) -> Spot {
        let started = self.spans.partition_point(|span| span.start as usize <= at);
        let around = self.spans[..started].iter().rfind(|span| at < span.end as usize);
        let span = around.unwrap_or(&self.spans[0]);
        let value = span.value as usize;
        Spot { source: span.source as usize, is_key: at < value, is_start: at == value }
    }

    /// Overwrites an entry with spaces.
    pub(super) fn blank(&mut self, place: &Place) {
        if let Some(Span { start, end, .. }) = self.span(place) {
            self.text.replace_range(start as usize..end as usize, &" ".repeat((end - start) as usize));
        }
    }

    /// The text up to a value and then an unknown name, on which `ron` lists the names that it expects.
    pub(super) fn probe(&self, place: &Place) -> String {
        let before = self.span(place).map_or("", |span| &self.text[..span.value as usize]);
        format!("{before}{UNKNOWN}")
    }

    fn span(&self, place: &Place) -> Option<Span> {
        let index = self.spans.binary_search_by_key(&place.offset(), |span| span.source as usize);
        index.ok().map(|index| self.spans[index])
    }

    // The size of a file is limited, and no token grows more than a few times.
    fn len(&self) -> u32 {
        self.text.len() as u32
    }

    /// Writes an entry, or nothing if it has an error.
    fn entry(&mut self, place: Place<'a>, in_struct: bool) -> Option<()> {
        let (index, start) = (self.spans.len(), self.len());
        self.spans.push(Span { start, value: start, end: start, source: place.offset() as u32 });

        let written =
            place.key.map_or(Some(()), |key| self.key(key, place.within, in_struct)).and_then(|()| {
                self.spans[index].value = self.len();
                if place.node.bracket().is_none() {
                    return self.leaf(place);
                }
                self.open.push(place);
                let written = match formula::stand_in(place) {
                    Some(stand_in) => self.set_aside(place, &stand_in),
                    None => self.group(place),
                };
                self.open.pop();
                written
            });
        if written.is_some() {
            self.text.push(',');
            self.spans[index].end = self.len();
        } else {
            self.text.truncate(start as usize);
            self.spans.truncate(index);
            self.removed.insert(place.offset());
        }
        written
    }

    fn set_aside(&mut self, place: Place, stand_in: &str) -> Option<()> {
        self.formulas.push((pointer(self.open.iter().skip(1).map(Place::step)), formula::read(place)?));
        self.text += stand_in;
        Some(())
    }

    fn key(&mut self, key: Node, within: &Shape, in_struct: bool) -> Option<()> {
        match key.word() {
            _ if matches!(within, Shape::Value) => self.string(&key.member_name()?),
            None if key.is_string() && !in_struct => self.string(&key.string()?),
            Some(_) if !in_struct => self.word(key),
            word => self.name(word.unwrap_or(UNKNOWN)),
        }
        self.text.push(':');
        Some(())
    }

    fn leaf(&mut self, Place { node, shape, .. }: Place) -> Option<()> {
        match shape {
            Shape::Value if matches!(node.text(), "true" | "false") => self.text += node.text(),
            Shape::Value | Shape::Channel => match node.as_number() {
                Some(number) => _ = write!(self.text, "{number:?}"),
                None if matches!(shape, Shape::Channel) => return node.expected("a number"),
                None => return node.expected("a number, `true`, `false`, a list or a struct"),
            },
            // Not a value that `Vector` could name in an error.
            Shape::Color(_) if node.text() != "None" => self.text.push('0'),
            Shape::Signed => match node.as_number() {
                Some(number) if f64::from(number as i32) == number => {
                    _ = write!(self.text, "{}", number as i32)
                }
                _ => return node.expected(format_args!("a whole number from {} to {}", i32::MIN, i32::MAX)),
            },
            Shape::Path if node.is_string() => self.string(&node.path()),
            _ if node.is_string() => self.string(&node.string()?),
            _ => self.word(node),
        }
        Some(())
    }

    fn word(&mut self, node: Node) {
        match (node.as_whole(), node.text()) {
            // Both an integer and a float read this, and the float keeps its sign.
            (Some(0), text) if text.starts_with('-') => self.text += "-0",
            (Some(whole), _) => _ = write!(self.text, "{whole}"),
            (None, text) => match node.as_number() {
                Some(number) => _ = write!(self.text, "{number:?}"),
                None => self.name(text),
            },
        }
    }

    fn name(&mut self, name: &str) {
        let is_plain = name.starts_with(|first: char| first.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        self.text += if is_plain { name } else { UNKNOWN };
    }

    fn string(&mut self, string: &str) {
        self.text.push('"');
        for letter in string.chars() {
            if matches!(letter, '"' | '\\') {
                self.text.push('\\');
            }
            self.text.push(letter);
        }
        self.text.push('"');
    }

    fn group(&mut self, place: Place<'a>) -> Option<()> {
        self.check_length(place)?;
        let Some((name, open, close)) = brackets(place)? else {
            // A value of no type. `ron` will say which one it expects.
            self.text += if matches!(place.shape, Shape::Color(_)) { "0" } else { UNKNOWN };
            return Some(());
        };
        name.into_iter().for_each(|name| self.name(name));
        self.text.push(open);
        let (diagnostics, mut members) = (place.node.document().diagnostic_count(), HashSet::new());
        let in_struct = open == '(' && place.is_keyed;
        for child in place.children() {
            if let Some(key) = child.key {
                // Every struct of a kind has the same fields, so `ron` need only see one `None` to check a name.
                if let Shape::Struct(name, _) = place.shape.written()
                    && in_struct
                    && child.node.text() == "None"
                    && !self.absent.insert((name, key.text()))
                {
                    continue;
                }
                if matches!(place.shape, Shape::Value) && !members.insert(key.member_name()?) {
                    return key.repeated();
                }
            }
            if self.entry(child, in_struct).is_none() && !child.is_removable() || self.is_past_limit {
                return None;
            }
        }
        self.text.push(close);
        // After an error among arguments or components, their count would be blamed too.
        (place.node.document().diagnostic_count() == diagnostics || place.is_keyed || place.is_list())
            .then_some(())
    }

    fn check_length(&mut self, Place { node, shape, .. }: Place) -> Option<()> {
        let (limit, things) = match *shape {
            Shape::Textures(_) => (MAX_TEXTURES, "textures"),
            Shape::List(things, _) => (MAX_ZONES, things),
            _ => return Some(()),
        };
        if node.text().len() <= limit || node.len() <= limit {
            return Some(());
        }
        self.is_past_limit = true;
        node.fail(format_args!("{} {things} are more than the limit of {limit}; use fewer", node.len()))
    }
}

/// A group's strict name and brackets, or `Some(None)` if no type is written in its way.
fn brackets(place: Place<'_>) -> Option<Option<(Option<&str>, char, char)>> {
    let Place { node, shape, within, is_keyed, .. } = place;
    let name = node.name();
    // A copy's size holds whole numbers, so no comma in it is a decimal one.
    if !is_keyed && !place.is_list() && !matches!(within, Shape::Enum(_)) || matches!(shape, Shape::Value) {
        node.blame_paired_digits()?;
    }
    Some(match (shape, node.bracket()) {
        (Shape::List(..), bracket) => {
            let is_lone_command = name.is_some() && node.leading_string().is_some();
            if is_keyed || bracket == Some('{') || is_lone_command {
                return node.expected("a list in `[..]`");
            }
            Some((None, '[', ']'))
        }
        (Shape::Channel, _) => return node.expected("a number"),
        (Shape::Value, _) if is_keyed => Some((None, '{', '}')),
        (Shape::Color(_), bracket) if is_keyed || bracket == Some('{') => None,
        (Shape::Value | Shape::Color(_), _) if matches!(name, Some("Srgb" | "Srgba")) => {
            Some((name, '(', ')'))
        }
        (Shape::Value | Shape::Color(_), _) => Some((None, '[', ']')),
        (_, Some('{')) if is_keyed => Some((None, '{', '}')),
        (_, Some('[')) if is_keyed => None,
        (_, Some('(')) if is_keyed || node.is_empty() => {
            Some((name.filter(|_| place.is_variant()), '(', ')'))
        }
        _ if node.is_empty() => Some((None, '[', ']')),
        // `ron` would take these words for values.
        _ if matches!(name, Some("Some" | "None" | "true" | "false" | "inf" | "NaN")) => {
            Some((None, '[', ']'))
        }
        _ if name.is_some() => Some((name, '(', ')')),
        _ => Some((None, '[', ']')),
    })
}
