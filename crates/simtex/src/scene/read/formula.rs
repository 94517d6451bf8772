//! Tells a formula from the value that it stands for, and reads it.

use super::place::Place;
use super::spelling;
use crate::scene::schema::field::{Aspect, Shape};
use crate::scene::schema::{Ease, Formula};
use crate::scene::syntax::{Node, clip};

const CURVE_FIELDS: [&str; 3] = ["keys", "ease", "repeat"];

/// If a formula stands here, the strict text of a value that can take its place for `ron`.
pub(super) fn stand_in(place: Place) -> Option<String> {
    let node = place.node;
    let name = node.name().filter(|_| node.bracket().is_some())?;
    let is_formula = match (place.shape, name) {
        (Shape::Like(..), "Like") => !node.has_keys() && !node.is_empty(),
        (Shape::Like(_, Shape::Vector(..)) | Shape::Whole(_), "Count") => true,
        (Shape::Like(_, Shape::Vector(..)), _) => is_scalar(node),
        (Shape::Bool | Shape::Float | Shape::Whole(_) | Shape::Signed | Shape::Channel, _) => is_scalar(node),
        // A name before the bracket of a vector or a struct means nothing, so these must not look like either.
        (Shape::Value | Shape::Color(_) | Shape::Vector(..), "Param" | "Expr") => {
            node.leading_string().is_some() || node.len() == 1 && place.children().any(is_bare_name)
        }
        (Shape::Value, "Curve") => is_curve(place),
        (Shape::Color(_) | Shape::Vector(..), "Curve") => node.has_keys(),
        (Shape::Value | Shape::Color(_), "Srgb" | "Srgba") => {
            !place.is_keyed && place.children().any(|channel| is_scalar(channel.node))
        }
        _ => false,
    };
    is_formula.then(|| match *place.shape {
        Shape::Like(_, Shape::Vector(..)) => "1".to_owned(),
        Shape::Like(Aspect::Size, _) => "D2(1,1)".to_owned(),
        Shape::Like(Aspect::Format, _) => "Rgba16Float".to_owned(),
        Shape::Like(Aspect::Sampler, _) => "()".to_owned(),
        Shape::Bool => "true".to_owned(),
        Shape::Color(count) | Shape::Vector(count, _) => format!("[{}]", "1,".repeat(count)),
        _ => "1".to_owned(),
    })
}

fn is_scalar(node: Node) -> bool {
    node.bracket().is_some() && matches!(node.name(), Some("Param" | "Expr" | "Curve"))
}

fn is_bare_name(Place { key, node, .. }: Place) -> bool {
    key.is_none()
        && node.as_number().is_none()
        && node.word().is_some_and(|word| word.parse::<bool>().is_err())
}

/// It has an `ease`, which no struct's member could be, or else a curve's fields with pairs for keys.
fn is_curve(place: Place) -> bool {
    let is_named = |field: &Place, name| field.key.is_some_and(|key| key.unquoted() == name);
    let has_pairs = |field: Place| {
        is_named(&field, "keys")
            && field.children().all(|key| key.node.len() == 2 && !key.is_keyed)
            && field.node.bracket().is_some()
    };
    place.children().any(|field| is_bare_name(Place::root(field.node, field.shape)))
        || place.children().any(has_pairs)
            && place.children().all(|field| CURVE_FIELDS.iter().any(|name| is_named(&field, name)))
}

/// The formula that stands here. What is wrong with it is reported.
pub(super) fn read(place: Place) -> Option<Formula> {
    let node = place.node;
    let arguments: Vec<_> = place.children().take(5).collect();
    let text = |argument: &Place| match argument.node.word() {
        Some(word) => argument.node.expected(format_args!("text in quotes, as in \"{}\"", clip(word))),
        None => argument.node.string().map(String::from),
    };
    match (node.name()?, &arguments[..]) {
        ("Curve", _) if place.is_keyed => curve(place),
        ("Curve", _) => node.expected("`Curve(keys: [(seconds, value)])`"),
        ("Param", [name]) if !place.is_keyed => text(name).map(Formula::Param),
        ("Param", _) => node.expected("`Param(\"name\")`"),
        ("Count", [name]) if !place.is_keyed => text(name).map(Formula::Count),
        ("Count", _) => node.expected("`Count(\"buffer\")`"),
        ("Expr", [expression]) if !place.is_keyed => text(expression).map(Formula::Expr),
        ("Expr", _) => node.expected("`Expr(\"expression\")`"),
        ("Like", [name]) => Some(Formula::Like(text(name)?, None)),
        ("Like", [name, scale]) => Some(Formula::Like(text(name)?, Some(Box::new(number(scale)?)))),
        ("Like", [_, _, extra, ..]) => {
            extra.node.blame_decimal_comma()?;
            node.expected("`Like(\"name\")` or `Like(\"name\", scale)`")
        }
        _ => arguments.iter().map(number).collect::<Option<_>>().map(Formula::Srgb),
    }
}

/// An argument that is a number, or a formula for one.
fn number(place: &Place) -> Option<Formula> {
    if is_scalar(place.node) { read(*place) } else { literal(place.node).map(Formula::Number) }
}

fn literal(node: Node) -> Option<f64> {
    node.as_number().or_else(|| node.expected("a number"))
}

fn curve(place: Place) -> Option<Formula> {
    let (mut keys, mut ease, mut repeat) = (None, None, None);
    for field in place.children() {
        let (key, node) = (field.key?, field.node);
        let is_repeated = match key.unquoted() {
            _ if node.text() == "None" => false,
            "keys" => keys.replace(curve_keys(field)?).is_some(),
            "ease" => ease.replace(curve_ease(node)?).is_some(),
            "repeat" => repeat
                .replace(node.text().parse().ok().or_else(|| node.expected("`true` or `false`"))?)
                .is_some(),
            other => {
                let suggestion = spelling::suggest(other, &CURVE_FIELDS);
                return key.fail(format_args!("unknown field `{}`; {suggestion}", clip(other)));
            }
        };
        if is_repeated {
            return key.repeated();
        }
    }
    let keys = keys.or_else(|| place.node.fail("the field `keys` is missing; add it"))?;
    Some(Formula::Curve { keys, ease: ease.unwrap_or_default(), repeat: repeat.unwrap_or_default() })
}

fn curve_keys(list: Place) -> Option<Vec<(f64, f64)>> {
    if list.node.bracket().is_none() || list.is_keyed {
        return list.node.expected("a list in `[..]`");
    }
    let key = |key: Place| match key.children().take(3).collect::<Vec<_>>()[..] {
        [time, value] if !key.is_keyed => Some((literal(time.node)?, literal(value.node)?)),
        _ => key.node.blame_paired_digits().and_then(|()| key.node.expected("`(seconds, value)`")),
    };
    list.children().map(key).collect()
}

fn curve_ease(node: Node) -> Option<Ease> {
    ron::from_str(node.text()).ok().or_else(|| {
        let suggestion = spelling::suggest(node.unquoted(), &["Linear", "Smooth", "Step"]);
        node.fail(format_args!("unknown value `{}`; {suggestion}", clip(node.text())))
    })
}
