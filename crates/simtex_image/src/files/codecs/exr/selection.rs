//! Choosing the picture among the parts and channels of an EXR file.

use exr::meta::attribute::SampleType;
use exr::meta::header::Header;

use super::{FILE, SIGNED_ATTRIBUTE};
use crate::ImageError;
use crate::picture::{Channels, Pixel};
use crate::scalar::Scalar;

/// The channels that make the picture.
pub(super) struct Selection {
    /// The index of their part.
    pub(super) part: usize,
    /// A layout that holds all their values.
    pub(super) pixel: Pixel,
    /// For each channel of `pixel`: the part's channel that fills it, and that one's type.
    sources: Vec<Option<(usize, Scalar)>>,
}

impl Selection {
    /// Takes the first part with colour or luminance, or else the first with a single channel.
    pub(super) fn new(parts: &[Header]) -> Result<Self, ImageError> {
        let find = |choose: fn(&Header) -> Option<Choice>| {
            parts.iter().enumerate().find_map(|(index, part)| Some(Self::typed(index, part, choose(part)?)))
        };
        find(by_name).or_else(|| find(lone_channel)).ok_or_else(|| {
            let names: Vec<_> = parts.iter().flat_map(channel_names).take(16).collect();
            ImageError::Unsupported {
                file: FILE,
                cause: format!("its channels are {names:?}"),
                mend: "name them R, G, B and A, or Y for grey",
            }
        })
    }

    /// The channel of `pixel` that a channel of the part fills, and the type that it has in the file.
    pub(super) fn target(&self, channel: usize) -> Option<(usize, Scalar)> {
        self.sources.iter().enumerate().find_map(|(slot, source)| {
            source.and_then(|(index, scalar)| (index == channel).then_some((slot, scalar)))
        })
    }

    fn typed(index: usize, part: &Header, (channels, sources): Choice) -> Self {
        let signed = part.own_attributes.other.keys().any(|name| *name == *SIGNED_ATTRIBUTE);
        let scalar_of = |channel: usize| match part.channels.list[channel].sample_type {
            SampleType::F16 => Scalar::F16,
            SampleType::F32 => Scalar::F32,
            SampleType::U32 if signed => Scalar::I32,
            SampleType::U32 => Scalar::U32,
        };
        let sources: Vec<_> =
            sources.into_iter().map(|source| source.map(|at| (at, scalar_of(at)))).collect();
        let scalar = sources.iter().flatten().map(|&(_, scalar)| scalar).reduce(common_type);
        Self { part: index, pixel: Pixel { channels, scalar: scalar.unwrap_or(Scalar::F32) }, sources }
    }
}

/// A set of channels, and where in a part each of them is.
type Choice = (Channels, Vec<Option<usize>>);

/// Channels such as `R`, or, where there are none, those of the first layer such as `Combined.R`.
fn by_name(part: &Header) -> Option<Choice> {
    let names: Vec<_> = channel_names(part).map(|name| name.to_ascii_uppercase()).collect();
    let first_layer =
        |suffix| names.iter().find(|name| name.ends_with(suffix)).map(|name| &name[..name.len() - 1]);
    [Some(""), first_layer(".R"), first_layer(".Y")].into_iter().flatten().find_map(|layer| {
        let find = |channel| names.iter().position(|name| name.strip_prefix(layer) == Some(channel));
        match ["R", "G", "B", "A", "Y"].map(find) {
            [None, None, None, _, None] => None,
            [None, None, None, None, grey] | [grey, None, None, None, None] => {
                Some((Channels::Grey, vec![grey]))
            }
            [None, None, None, alpha, grey] => Some((Channels::GreyAlpha, vec![grey, alpha])),
            [red, green, blue, None, _] => Some((Channels::Rgb, vec![red, green, blue])),
            [red, green, blue, alpha, _] => Some((Channels::Rgba, vec![red, green, blue, alpha])),
        }
    })
}

/// A depth or height map, whatever its channel is called.
fn lone_channel(part: &Header) -> Option<Choice> {
    (part.channels.list.len() == 1).then(|| (Channels::Grey, vec![Some(0)]))
}

fn channel_names(part: &Header) -> impl Iterator<Item = String> {
    part.channels.list.iter().map(|channel| channel.name.to_string())
}

/// A type that holds each value of both.
fn common_type(a: Scalar, b: Scalar) -> Scalar {
    match (a, b) {
        _ if a == b => a,
        (Scalar::F16 | Scalar::F32, Scalar::F16 | Scalar::F32) => Scalar::F32,
        _ => Scalar::F64,
    }
}
