//! Checks that what a texture initialises from fits its format.

use glam::DVec4;
use simtex_image::ValueRange;
use simtex_shader::Scalar;

use super::resolver::Resolver;
use crate::assets::Image;
use crate::device::Layout;
use crate::report::{Warning, WarningKind};

/// Filters and denoisers overshoot by less than an 8-bit step, which is no loss.
const TOLERANCE: f64 = 1.0 / 512.0;

/// A float that does not fit is clipped, as in any pass. An integer is refused.
pub(super) fn check_color(resolver: &mut Resolver<'_, '_>, color: DVec4, target: &Layout) -> Option<()> {
    let Some(misfit) = misfit(color.trunc(), target).filter(|_| target.scalar() != Scalar::Float) else {
        return Some(());
    };
    resolver.check_at("init", Err(format!("`color` has {misfit}; use a wider `format`")))
}

/// An image's integers must fit. Floats that do not are clipped, with a warning.
pub(super) fn check_image(
    resolver: &mut Resolver<'_, '_>,
    image: &Image,
    color: DVec4,
    target: &Layout,
) -> Option<()> {
    let is_float = target.scalar() == Scalar::Float;
    let misfit = |end: [f64; 4]| {
        let scaled = DVec4::from(end) * color;
        let rounded = if is_float {
            scaled - scaled.clamp(DVec4::splat(-TOLERANCE), DVec4::splat(TOLERANCE))
        } else {
            scaled.trunc()
        };
        misfit(rounded, target).and(misfit(scaled, target))
    };
    let Some(misfit) = image.range.and_then(|range| misfit(range.high).or(misfit(range.low))) else {
        return Some(());
    };
    let found =
        format!("{}{} has {misfit}", image.path, if color == DVec4::ONE { "" } else { " times `color`" });
    if !is_float {
        return resolver.check_at("init", Err(format!("{found}; use a wider `format`")));
    }
    let message =
        format!("init: {found}, so it is clipped; use a wider `format`, or scale it with `init.color`");
    resolver.findings.warnings.push(Warning::new(WarningKind::Image, message).about(&image.path));
    Some(())
}

fn misfit(color: DVec4, target: &Layout) -> Option<String> {
    let range = ValueRange::of_format(target.format);
    let channel = range.first_outside(color.to_array())?;
    let (value, low, high) = (color[channel], range.low[channel], range.high[channel]);
    let value = if value.fract() == 0.0 { value.to_string() } else { (value as f32).to_string() };
    Some(format!("the value {value}, but {:?} holds {low} to {high}", target.format))
}
