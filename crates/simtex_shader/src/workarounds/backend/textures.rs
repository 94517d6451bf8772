//! Reads of textures that naga translates to GLSL wrongly, or that a driver gets wrong.

use naga::{Expression, ImageQuery, ScalarKind};

use super::rewriter::{Site, Value};

/// The bounds check of a `textureLoad` hands its level to `textureSize` as it is, which takes only an `int`.
pub(super) fn sign_levels(site: &mut Site, expression: &Expression) -> Option<Value> {
    let Expression::ImageLoad { image, coordinate, array_index, sample, level: Some(level) } = *expression
    else {
        return None;
    };
    (site.kind(level)? == ScalarKind::Uint).then(|| {
        let level = Some(site.formula("i32(a)", &[level]));
        site.append(Expression::ImageLoad { image, coordinate, array_index, sample, level })
    })
}

/// `textureSampleBaseClampToEdge` is written without its clamp.
pub(super) fn clamp_to_edge(site: &mut Site, expression: &Expression) -> Option<Value> {
    let Expression::ImageSample { image, sampler, coordinate, clamp_to_edge: true, .. } = *expression else {
        return None;
    };
    let formula = "
        let margin = 0.5 / vec2f(textureDimensions(b));
        textureSampleLevel(b, c, clamp(a, margin, 1.0 - margin), 0.0)";
    Some(site.formula(formula, &[coordinate, image, sampler]))
}

/// Asked for a level's size, Mesa's software drivers give neighbouring texels the size that the first asked for.
pub(super) fn halve_sizes(site: &mut Site, expression: &Expression) -> Option<Value> {
    let Expression::ImageQuery { image, query: ImageQuery::Size { level: Some(level) } } = *expression else {
        return None;
    };
    if site.is_constant(level, |_| true) {
        return None;
    }
    let base = site.append(Expression::ImageQuery { image, query: ImageQuery::Size { level: None } });
    Some(site.formula("max(a >> U(min(u32(b), 31u)), U(1u))", &[base, level]))
}
