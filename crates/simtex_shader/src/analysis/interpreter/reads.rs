//! Notes each read of a texture in its footprint.

use std::sync::Arc;

use naga::{Expression, Handle, ImageDimension, ImageQuery, SampleLevel, TypeInner};

use super::Interpreter;
use super::expressions::Frame;
use crate::analysis::context::Resource;
use crate::analysis::footprint::{Ruler, Span};
use crate::analysis::number::Number;
use crate::analysis::value::Value;

impl Interpreter<'_> {
    /// A load, sample or gather of `image`.
    pub(super) fn read(&mut self, frame: &Frame, read: Handle<Expression>, image: Handle<Expression>) {
        let Value::Resource(texture) = self.operand(frame, image) else { return };
        let expression = &frame.function.expressions[read];
        let at_own_level = match *expression {
            Expression::ImageLoad { level, .. } => self.is_own_level(frame, texture, level),
            Expression::ImageSample { level: SampleLevel::Zero, .. } => {
                self.is_own_level(frame, texture, None)
            }
            Expression::ImageSample { level: SampleLevel::Exact(level), .. } => {
                self.is_own_level(frame, texture, Some(level))
            }
            _ => false,
        };
        let fixed_level = match *expression {
            Expression::ImageSample { level: SampleLevel::Exact(level), .. } => {
                self.operand(frame, level).number().exact()
            }
            _ => None,
        };
        let levels = match *expression {
            Expression::ImageLoad { level: Some(level), .. }
            | Expression::ImageSample { level: SampleLevel::Exact(level), .. } => {
                self.operand(frame, level).number()
            }
            _ => Number::Any,
        };
        // An input's answer is for one that has a single level, where the level asked for makes no difference.
        let is_followed = at_own_level || matches!(texture, Resource::Input(_));
        let spans = self.spans(frame, expression, image, texture).filter(|_| is_followed);
        let far_read = spans.is_none().then(|| self.place(frame.function.expressions.get_span(read)));
        if let Some(footprint) = self.footprints.get_mut(&texture) {
            footprint.add(&spans.unwrap_or_default());
            footprint.sampled |= matches!(expression, Expression::ImageSample { .. });
            if !at_own_level {
                footprint.add_mips_from(fixed_level.map_or(1, |level| level.max(1.0) as u32));
                footprint.mips_read |= level_bits(levels);
            }
            footprint.far_read = footprint.far_read.take().or(far_read);
        }
    }

    /// The value of `textureDimensions` and its kin.
    pub(super) fn query(&mut self, frame: &Frame, image: Handle<Expression>, query: ImageQuery) -> Value {
        let Value::Resource(texture) = self.operand(frame, image) else { return Value::ANY };
        match query {
            ImageQuery::Size { level } if self.is_own_level(frame, texture, level) => {
                let side = |axis| match texture {
                    Resource::Input(index) => {
                        self.initial.input_side(index, axis).map_or(Number::Any, Number::exactly)
                    }
                    _ => self.initial.side(axis),
                };
                Value::vector(
                    if self.dimension(frame, image) == Some(ImageDimension::D3) { 3 } else { 2 },
                    side,
                )
            }
            ImageQuery::NumLayers if matches!(texture, Resource::Previous(_)) => {
                Value::Scalar(self.initial.side(2))
            }
            ImageQuery::Size { level: Some(_) } | ImageQuery::NumLevels => {
                self.footprints.entry(texture).and_modify(|footprint| footprint.add_mips_from(1));
                Value::ANY
            }
            _ => Value::ANY,
        }
    }

    /// The author's text for a read at `span`, or else for the innermost call that led to it.
    pub(super) fn place(&self, span: naga::Span) -> Arc<str> {
        let mut spans = self.calls.iter().copied().chain([span]).rev();
        let quoted = spans.find_map(|span| self.context.usage.places.get(&span.to_range()?));
        quoted.unwrap_or(&self.context.stages.place).clone()
    }

    /// Whether this is the level drawn of a `previous`, or the base level of an input.
    fn is_own_level(&self, frame: &Frame, texture: Resource, level: Option<Handle<Expression>>) -> bool {
        let own = if let Resource::Input(_) = texture { Number::ZERO } else { self.initial.level_drawn() };
        level.map_or(Number::ZERO, |level| self.operand(frame, level).number()) == own
    }

    fn dimension(&self, frame: &Frame, image: Handle<Expression>) -> Option<ImageDimension> {
        match *frame.info[image].ty.inner_with(&self.module.types) {
            TypeInner::Image { dim, .. } => Some(dim),
            _ => None,
        }
    }

    fn ruler(&self, texture: Resource, axis: usize) -> Option<Ruler> {
        let sides = match texture {
            Resource::Input(index) => {
                Some([self.initial.side(axis).exact()?, self.initial.input_side(index, axis)?])
            }
            _ => None,
        };
        Some(Ruler { axis, sides, with_neighbors: axis < 2 && self.context.usage.has_derivatives })
    }

    /// Where a read lands along each axis, if that is near.
    fn spans(
        &self,
        frame: &Frame,
        read: &Expression,
        image: Handle<Expression>,
        texture: Resource,
    ) -> Option<Vec<Span>> {
        let get = |operand| self.operand(frame, operand);
        let axes = match self.dimension(frame, image)? {
            ImageDimension::D2 => 0..2,
            ImageDimension::D3 => 0..3,
            // A read near the edge of a cube's face lands on another face.
            ImageDimension::Cube | ImageDimension::D1 => return None,
        };
        let loaded = |axis, index| self.ruler(texture, axis)?.loaded(index);
        let layer = |index: Option<_>| index.map(|index| loaded(2, get(index).number()));
        match *read {
            Expression::ImageLoad { coordinate, array_index, .. } => {
                let at = get(coordinate);
                axes.map(|axis| loaded(axis, at.lane(axis))).chain(layer(array_index)).collect()
            }
            Expression::ImageSample { sampler, coordinate, array_index, offset, .. } => {
                let repeats = |axis| match texture {
                    // Another sampler may filter anisotropically, far and wide.
                    Resource::Previous(index) => (get(sampler)
                        == Value::Resource(Resource::PreviousSampler(index)))
                    .then(|| self.context.repeats(index, axis)),
                    _ => Some(false),
                };
                let (at, shift) = (get(coordinate), offset.map_or(Value::Scalar(Number::ZERO), get));
                let sampled = |axis| {
                    self.ruler(texture, axis)?.sampled(at.lane(axis), shift.lane(axis), repeats(axis)?)
                };
                axes.map(sampled).chain(layer(array_index)).collect()
            }
            _ => None,
        }
    }
}

/// A bit for each level above the base that a number may name, or lie next to.
fn level_bits(level: Number) -> u32 {
    let Number::Range(range) = level else { return !1 };
    let [low, high] = [range.low.floor(), range.high.ceil()].map(|end| end.clamp(0.0, 31.0) as u32);
    (u32::MAX << low) & (u32::MAX >> (31 - high)) & !1
}
