//! Words `ron`'s errors for a scene's author, and quotes what the author wrote.

use ron::Error;
use simtex_shader::text;

use super::place::Place;
use super::spelling;
use super::strict::Spot;
use crate::scene::schema::field::{Aspect, Shape};
use crate::scene::syntax::{Node, clip};

/// How variants are written. serde knows their arguments' types, but has no names for them.
const USAGES: &[&str] = &[
    "D2(width, height)",
    "Cube(side)",
    "D3(width, height, depth)",
    "Array(width, height, layers)",
    "Texture(\"name\")",
    "Previous(\"name\")",
    "Image(\"path\")",
    "Raw(\"path\")",
    "File(path: \"path\")",
    "Input(\"name\")",
    "Color(r, g, b)",
    "Grid(across, down)",
    "Points(count)",
    "Triangles(count)",
    "Quads(count)",
    "Model(\"path\")",
    "Initialize(\"texture\")",
    "Update(\"texture\", count)",
    "SetParam(\"texture\", \"param\", value)",
    "SetInitParam(\"texture\", \"param\", value)",
    "SetInput(\"texture\", \"name\", input)",
    "SetZones(\"texture\", [zones])",
    "Stamp(\"texture\", (zone))",
    "GenerateMips(\"texture\")",
    "CopyAll(\"from\", \"to\")",
    "Scroll(\"texture\", (dx,dy))",
    "Set(\"param\", value)",
    "Copy(from: (texture: \"a\"), to: (texture: \"b\"))",
];

/// How the names of wgpu's other formats start, and why each is of no use here.
const UNRENDERABLE: &[(&[&str], &str)] = &[
    (&["depth", "stencil"], "is a depth or stencil format; use a colour format such as `R32Float`"),
    (&["bc", "dxt", "etc", "eac", "astc"], "is compressed, so no pass can draw to it; use `Rgba8Unorm`"),
    (&["rgb9e5", "r64", "nv12", "p010"], "is a format that no pass can draw to; use `Rgba16Float`"),
];

/// An error of `ron`'s, and the entry in which it stopped.
pub(super) struct Failure<'a> {
    pub(super) error: Error,
    pub(super) spot: Spot,
    pub(super) place: Place<'a>,
    pub(super) parent: Option<Place<'a>>,
}

/// Reports the failure, unless it follows from an earlier one. `variants` finds the names that may stand there.
pub(super) fn explain(failure: Failure, variants: impl FnOnce() -> &'static [&'static str]) -> Option<()> {
    let Failure { error, spot, place, parent } = failure;
    let node = place.key.filter(|_| spot.is_key).unwrap_or(place.node);
    if let Some(parent) = parent.filter(|parent| parent.is_variant() || !parent.is_keyed) {
        check_usage(parent)?;
    }
    match error {
        Error::NoSuchStructField { .. } if node.is_string() => node.expected("a field's name without quotes"),
        Error::NoSuchStructField { expected, .. } => {
            let suggestion = spelling::suggest(node.text(), expected);
            node.fail(format_args!("unknown field `{}`; {suggestion}", clip(node.text())))
        }
        Error::DuplicateStructField { .. } => node.repeated(),
        Error::MissingStructField { field, .. } => missing_field(place, field),
        Error::NoSuchEnumVariant { expected, .. } => unknown_variant(node, place.shape, expected),
        Error::ExpectedIdentifier | Error::SuggestRawIdentifier(_) if !spot.is_key => {
            unknown_variant(node, place.shape, variants())
        }
        Error::ExpectedNamedStructLike(_) | Error::ExpectedDifferentStructName { .. } => {
            node.expected("fields in `(..)`")
        }
        Error::Message(_) if spot.is_key => node.repeated(),
        Error::Message(message) => node.fail(message),
        Error::InvalidValueForType { expected, .. } => node.expected(expected),
        Error::ExpectedDifferentLength { expected, .. } => {
            check_usage(place)?;
            if node.text().contains(", ") {
                place.children().try_for_each(|item| item.node.blame_decimal_comma())?;
            }
            node.expected(expected)
        }
        // `ron` stopped in front of an argument too many.
        Error::ExpectedStructLikeEnd if spot.is_start => node.expected("`)`"),
        error => {
            if !spot.is_start && !spot.is_key {
                check_usage(place)?;
            }
            node.expected(wanted(
                &error,
                node,
                if spot.is_key { &Shape::Whole(u64::MAX) } else { place.shape },
            ))
        }
    }
}

/// What should stand where `ron` met a value of another type.
fn wanted(error: &Error, node: Node, shape: &Shape) -> String {
    let whole = || {
        let most = if let Shape::Whole(most) = *shape { most } else { u32::MAX.into() };
        format!("a whole number from 0 to {most}")
    };
    match (error, node.word()) {
        (Error::ExpectedString, Some(word)) => format!("text in quotes, as in \"{}\"", clip(word)),
        (Error::ExpectedString, None) => "text in quotes".to_owned(),
        (Error::ExpectedBoolean, _) => "`true` or `false`".to_owned(),
        (Error::ExpectedFloat | Error::FloatUnderscore, _) => "a number".to_owned(),
        (Error::ExpectedArray, _) => "a list in `[..]`".to_owned(),
        (Error::ExpectedMap, _) => "a map in `{..}`".to_owned(),
        (Error::ExpectedInteger | Error::IntegerOutOfBounds | Error::InvalidIntegerDigit { .. }, _) => {
            whole()
        }
        (Error::ExpectedStructLike, _) => format!("`{}(..)`", clip(node.name().unwrap_or_default())),
        // `ron` took the start of the value, and misses the comma or bracket that it then expects.
        _ if node.as_number().is_some() => whole(),
        _ => node.name().map_or_else(|| "another value".to_owned(), |name| format!("`{}` alone", clip(name))),
    }
}

fn usage(name: &str) -> Option<&'static str> {
    USAGES.iter().copied().find(|usage| usage.split('(').next() == Some(name))
}

/// Fails if this is a variant with the wrong number or kind of arguments.
fn check_usage(place: Place) -> Option<()> {
    let node = place.node;
    let Some(usage) = node.name().and_then(usage).filter(|_| !place.is_list()) else { return Some(()) };
    let (count, has_keys) = (usage.split(", ").count(), usage.contains(':'));
    if node.has_keys() == has_keys && (has_keys || node.len() == count) {
        return Some(());
    }
    // Only commands, which name a texture, take fractions: `D2(4,4,4)` has no decimal comma.
    if let Some(extra) = place.children().nth(count).filter(|_| node.leading_string().is_some()) {
        extra.node.blame_decimal_comma()?;
    }
    node.expected(format_args!("`{usage}`"))
}

/// A field that is misspelt, mangled or wrong is one error, not also a missing field.
fn missing_field(place: Place, field: &str) -> Option<()> {
    let node = place.node;
    let others = place.children().filter(|child| child.key.is_some_and(|key| key.text() != field));
    let others: Vec<_> = others.map(|child| child.node.offset()..child.node.end()).collect();
    let diagnostics = node.document().diagnostics_in(node.offset()..node.end());
    if diagnostics.iter().all(|at| others.iter().any(|other| other.contains(at))) {
        node.fail::<()>(format_args!("the field `{field}` is missing; add it"));
    }
    None
}

fn unknown_variant(node: Node, shape: &Shape, names: &[&str]) -> Option<()> {
    let word = clip(node.name().unwrap_or(node.unquoted()));
    let folded = word.to_lowercase();
    let unrenderable = UNRENDERABLE.iter().find(|(starts, _)| starts.iter().any(|s| folded.starts_with(s)));
    if let Some((_, reason)) = unrenderable.filter(|_| shape.aspect() == Some(Aspect::Format)) {
        return node.fail(format_args!("`{word}` {reason}"));
    }
    // A name that is near a right one gets a suggestion, and a value of another kind the forms that fit.
    let is_named = node.name().is_some()
        && (node.bracket().is_some() || text::nearest(&word, names.iter().copied()).is_some());
    let fitting = names.iter().filter(|&&name| !is_named || name == word);
    let usages: Vec<_> = fitting.filter_map(|name| usage(name)).map(|usage| format!("`{usage}`")).collect();
    match &usages[..] {
        [] => node.fail(format_args!(
            "unknown value `{}`; {}",
            clip(node.text()),
            spelling::suggest(&word, names)
        )),
        [usage] => node.expected(usage),
        [usages @ .., last] => node.expected(format_args!("{} or {last}", usages.join(", "))),
    }
}
