//! How the channels of an EXR layer fill a picture's pixels.

use exr::meta::attribute::SampleType;
use exr::meta::header::Header;

use super::SIGNED_ATTRIBUTE;
use super::layers::Layer;
use crate::picture::Pixel;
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
    /// The channel of `pixel` that a channel of the part fills, and the type that it has in the file.
    pub(super) fn target(&self, channel: usize) -> Option<(usize, Scalar)> {
        self.sources.iter().enumerate().find_map(|(slot, source)| {
            source.and_then(|(index, scalar)| (index == channel).then_some((slot, scalar)))
        })
    }

    pub(super) fn new(part: &Header, Layer { part: index, channels, sources, .. }: Layer) -> Self {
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

/// A type that holds each value of both.
fn common_type(a: Scalar, b: Scalar) -> Scalar {
    match (a, b) {
        _ if a == b => a,
        (Scalar::F16 | Scalar::F32, Scalar::F16 | Scalar::F32) => Scalar::F32,
        _ => Scalar::F64,
    }
}
