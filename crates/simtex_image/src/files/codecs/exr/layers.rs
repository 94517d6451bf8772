//! The layers of an EXR file, and the choice of one. A layer is the channels of one part whose names agree up to
//! the last dot.

use std::collections::BTreeMap;

use exr::meta::header::Header;

use super::FILE;
use crate::ImageError;
use crate::picture::Channels;

/// What renderers call the finished picture, in lower case. The earlier name wins.
const FINISHED: [&str; 9] =
    ["", "composite.combined", "combined", "beauty", "rgba", "rgb", "finalimage", "image", "c"];
/// An error lists no more names than this.
const MAX_LISTED: usize = 24;

/// Channels that make a picture together.
#[derive(Clone)]
pub(super) struct Layer {
    name: String,
    pub(super) part: usize,
    pub(super) channels: Channels,
    /// For each of `channels`, its index in the part.
    pub(super) sources: Vec<Option<usize>>,
    kind: Kind,
}

/// In the order in which they serve as the default.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Color,
    Vector,
    /// A layer of one channel, such as a depth.
    Scalar,
    /// One channel by its full name. It is read only on request.
    Channel,
}

/// The layer whose name ends in `wanted`, or without that the finished picture.
pub(super) fn choose(parts: &[Header], wanted: Option<&str>) -> Result<Layer, ImageError> {
    let all: Vec<Layer> = parts.iter().enumerate().flat_map(|(index, part)| layers_of(index, part)).collect();
    let whole = || all.iter().filter(|layer| layer.kind != Kind::Channel);
    let Some(wanted) = wanted else {
        let rank = |layer: &&Layer| {
            let finished = FINISHED.iter().position(|name| ends_in_word(&layer.name, name));
            (layer.kind, finished.unwrap_or(FINISHED.len()))
        };
        return whole().min_by_key(rank).cloned().ok_or_else(|| ImageError::Unsupported {
            file: FILE,
            cause: format!("its channels are {:?}", names(all.iter())),
            fix: "name them R, G, B and A, or choose one with `layer`",
        });
    };
    let lower = wanted.to_lowercase();
    let rules: [&dyn Fn(&Layer) -> bool; 4] = [
        &|layer| layer.name == wanted,
        &|layer| layer.kind != Kind::Channel && ends_in_word(&layer.name, &lower),
        &|layer| ends_in_word(&layer.name, &lower),
        &|layer| layer.kind != Kind::Channel && layer.name.to_lowercase().ends_with(&lower),
    ];
    let mut matches = rules.iter().map(|rule| all.iter().filter(|layer| rule(layer)).collect::<Vec<_>>());
    match matches.find(|found| !found.is_empty()).as_deref() {
        Some(&[layer]) => Ok(layer.clone()),
        Some(several) => {
            Err(ImageError::AmbiguousLayer { wanted: wanted.into(), names: names(several.iter().copied()) })
        }
        None => Err(ImageError::NoSuchLayer { wanted: wanted.into(), names: names(whole()) }),
    }
}

/// `end` is in lower case.
fn ends_in_word(name: &str, end: &str) -> bool {
    name.to_lowercase().strip_suffix(end).is_some_and(|rest| rest.is_empty() || rest.ends_with('.'))
}

fn names<'a>(layers: impl Iterator<Item = &'a Layer>) -> Vec<String> {
    layers.take(MAX_LISTED).map(|layer| layer.name.clone()).collect()
}

fn layers_of(index: usize, part: &Header) -> Vec<Layer> {
    let part_name = part.own_attributes.layer_name.as_ref().map(ToString::to_string).unwrap_or_default();
    // Some programs repeat the part's name in its channels, and some do not.
    let full_name = |name: &str| match name {
        "" => part_name.clone(),
        _ if part_name.is_empty() || name.starts_with(&part_name) => name.to_owned(),
        _ => format!("{part_name}.{name}"),
    };
    let layer = |name: &str, (kind, channels, sources)| Layer {
        name: full_name(name),
        part: index,
        channels,
        sources,
        kind,
    };

    let mut lone = Vec::new();
    let mut groups = BTreeMap::<String, Vec<(String, usize)>>::new();
    for (at, channel) in part.channels.list.iter().enumerate() {
        let name = channel.name.to_string();
        let (group, role) = name.rsplit_once('.').unwrap_or(("", &name));
        groups.entry(group.to_owned()).or_default().push((role.to_ascii_uppercase(), at));
        lone.push(layer(&name, (Kind::Channel, Channels::Grey, vec![Some(at)])));
    }
    groups.iter().filter_map(|(name, roles)| Some(layer(name, arrange(roles)?))).chain(lone).collect()
}

/// What a layer's channels are, by the last word of their names.
fn arrange(roles: &[(String, usize)]) -> Option<(Kind, Channels, Vec<Option<usize>>)> {
    let find =
        |names: &[&str]| roles.iter().find(|(role, _)| names.contains(&role.as_str())).map(|&(_, at)| at);
    let color = [["R", "RED"], ["G", "GREEN"], ["B", "BLUE"], ["A", "ALPHA"]].map(|names| find(&names));
    let [x, y, z, w, u, v] = ["X", "Y", "Z", "W", "U", "V"].map(|name| find(&[name]));
    let (kind, channels, sources) = match color {
        [None, None, None, alpha] if x.and(y).is_some() => match w.or(alpha) {
            None => (Kind::Vector, Channels::Rgb, vec![x, y, z]),
            last => (Kind::Vector, Channels::Rgba, vec![x, y, z, last]),
        },
        [None, None, None, None] if y.is_some() => (Kind::Color, Channels::Grey, vec![y]),
        [None, None, None, alpha] if y.is_some() => (Kind::Color, Channels::GreyAlpha, vec![y, alpha]),
        [None, None, None, alpha] if u.and(v).is_some() => {
            (Kind::Vector, Channels::Rgb, vec![u, v, w.or(alpha)])
        }
        [None, None, None, _] if roles.len() == 1 => (Kind::Scalar, Channels::Grey, vec![Some(roles[0].1)]),
        [None, None, None, _] => return None,
        [grey, None, None, None] => (Kind::Color, Channels::Grey, vec![grey]),
        [red, green, blue, None] => (Kind::Color, Channels::Rgb, vec![red, green, blue]),
        rgba => (Kind::Color, Channels::Rgba, rgba.to_vec()),
    };
    Some((kind, channels, sources))
}
