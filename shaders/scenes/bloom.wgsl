// The passes of `simtex::bloom`. They filter by hand, since the source may ask for none, or have a format without any.

import simtex::stencil::{texture_load_clamped, wrap_texel};

@group(1) @binding(0) var<uniform> threshold: f32;
@group(1) @binding(1) var<uniform> strength: f32;
@group(1) @binding(2) var source: texture_2d<f32>;
@group(1) @binding(3) var core: texture_2d<f32>;
@group(1) @binding(4) var halo: texture_2d<f32>;
@group(1) @binding(5) var haze: texture_2d<f32>;

// The light above the threshold, in its own hue.
fn excess(light: vec3f) -> vec3f {
    let peak = max(light.r, max(light.g, light.b));
    return max(light, vec3f(0.0)) * max(peak - threshold, 0.0) / max(peak, 1e-6);
}

// The mean over this texel's area, so that a small light does not flicker as it moves. An odd side makes that
// area less than two texels wide, and it can touch three.
@fragment
fn pick(in: Fragment) -> @location(0) vec4f {
    let scale = vec2f(textureDimensions(source)) * crt.texel_size.xy;
    let low = floor(in.position.xy) * scale;
    var sum = vec3f(0.0);
    for (var i = 0; i < 9; i++) {
        let corner = floor(low) + vec2f(vec2i(i % 3, i / 3));
        let overlap = saturate(min(corner + 1.0, low + scale) - max(corner, low));
        sum += overlap.x * overlap.y * excess(texture_load_clamped(source, vec2i(corner)).rgb);
    }
    return vec4f(sum / (scale.x * scale.y), 0.0);
}

fn glow(unwrapped: vec2i) -> vec4f {
    let texel = wrap_texel(unwrapped, vec2i(textureDimensions(core)));
    return (textureLoad(core, texel, 0) + textureLoad(halo, texel, 0) + textureLoad(haze, texel, 0)) / 3.0;
}

@fragment
fn add(in: Fragment) -> @location(0) vec4f {
    let place = in.uv * vec2f(textureDimensions(core)) - 0.5;
    let first = vec2i(floor(place));
    let t = fract(place);
    let top = mix(glow(first), glow(first + vec2i(1, 0)), t.x);
    let bottom = mix(glow(first + vec2i(0, 1)), glow(first + vec2i(1, 1)), t.x);
    return textureLoad(source, crt_texel(in).xy, 0) + strength * mix(top, bottom, t.y);
}
