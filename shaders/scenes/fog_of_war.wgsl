// The passes of `simtex::fog_of_war`. Places are in texels.

import simtex::brush::{stroke_direction, stroke_offsets};
import simtex::color::luminance;

@group(1) @binding(0) var<uniform> eye: vec2f;
@group(1) @binding(1) var<uniform> range: f32;
@group(1) @binding(2) var<uniform> softness: f32;
@group(1) @binding(3) var<uniform> memory: f32;
@group(1) @binding(4) var<uniform> color: vec4f;

@group(1) @binding(20) var source: texture_2d<f32>;
@group(1) @binding(21) var source_sampler: sampler;
@group(1) @binding(22) var solid: texture_2d<f32>;
@group(1) @binding(23) var visible: texture_2d<f32>;
@group(1) @binding(24) var explored: texture_2d<f32>;
@group(1) @binding(25) var bilinear: sampler;

@fragment
fn block(in: Fragment) -> @location(0) vec4f {
    return vec4f(f32(textureSampleLevel(source, source_sampler, in.uv, 0.0).r > 0.5));
}

// Walks through every texel that the line touches, as Amanatides and Woo do, so no wall is too thin or too slanted to
// block it. The texels at its two ends do not block: a wall's face is seen, and a viewer at a wall can see.
fn is_clear(center: vec2f, viewer: vec2f) -> bool {
    var texel = vec2i(floor(center));
    let way = viewer - center;
    let heading = vec2i(sign(way));
    // How much of the line lies between two crossings of each axis, and up to the next.
    let between = 1.0 / max(abs(way), vec2f(1e-6));
    var next = 0.5 * between;
    let apart = abs(vec2i(floor(viewer)) - texel);
    for (var crossed = 1; crossed < apart.x + apart.y; crossed++) {
        let axis = select(vec2i(0, 1), vec2i(1, 0), next.x < next.y);
        texel += heading * axis;
        next += between * vec2f(axis);
        if any(texel < vec2i(0)) || any(texel >= vec2i(crt.size.xy)) {
            break;
        }
        if textureLoad(solid, texel, 0).r > 0.5 {
            return false;
        }
    }
    return true;
}

fn sight(in: Fragment, viewer: vec2f, radius: f32) -> f32 {
    let inside = radius - distance(in.position.xy, viewer);
    if inside <= 0.0 || !is_clear(in.position.xy, viewer) {
        return 0.0;
    }
    return smoothstep(0.0, max(softness * radius, 1e-3), inside);
}

// A stamp: a viewer in the middle of the zone, who sees as far as its edge. On a line the viewer is at the end.
@fragment
fn look(in: Fragment) -> @location(0) vec4f {
    let along = stroke_direction(in);
    let radius = 0.5 * min(crt_zone_size(in).x, crt_zone_size(in).y);
    let offset = radius * stroke_offsets(in).zw;
    return vec4f(sight(in, in.position.xy - offset.x * along - offset.y * vec2f(-along.y, along.x), radius));
}

@fragment
fn watch(in: Fragment) -> @location(0) vec4f {
    return vec4f(max(textureLoad(source, crt_texel(in).xy, 0).r, sight(in, eye * crt.size.xy, range)));
}

@fragment
fn remember(in: Fragment) -> @location(0) vec4f {
    return max(previous_load(in, vec2i(0, 0)), textureLoad(visible, crt_texel(in).xy, 0));
}

// Four taps hide the steps of a shadow's edge.
fn softly(field: texture_2d<f32>, uv: vec2f) -> f32 {
    var sum = 0.0;
    for (var i = 0; i < 4; i++) {
        let offset = 1.4 * (vec2f(vec2i(i & 1, i >> 1u)) - 0.5) / vec2f(textureDimensions(field));
        sum += 0.25 * textureSampleLevel(field, bilinear, uv + offset, 0.0).r;
    }
    return sum;
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let map = textureSampleLevel(source, source_sampler, in.uv, 0.0).rgb;
    let remembered = mix(color.rgb, mix(map, vec3f(luminance(map)), 0.6), memory * softly(explored, in.uv));
    return vec4f(mix(remembered, map, softly(visible, in.uv)), 1.0);
}
