// Lights the wall and the paint on it.

import simtex::noise::fbm;
import simtex::water::{highlight, normal_from_slope};

@group(1) @binding(0) var paint: texture_2d<f32>;
@group(1) @binding(1) var paint_sampler: sampler;
@group(1) @binding(2) var wall: texture_2d<f32>;

// An init pass: rough plaster under a lamp.
@fragment
fn plaster(in: Fragment) -> @location(0) vec4f {
    let grain = fbm(in.position.xy / 7.0, 3u) - fbm((in.position.xy - 1.0) / 7.0, 3u);
    let lamp = 1.0 - 0.55 * pow(distance(in.uv, vec2f(0.4, 0.3)), 2.0);
    return vec4f(vec3f(0.86, 0.83, 0.77) * lamp * (1.0 + 0.16 * grain + 0.06 * fbm(5.0 * in.uv, 4u)), 1.0);
}

fn paint_at(in: Fragment, offset: vec2f) -> vec4f {
    return textureSampleLevel(paint, paint_sampler, in.uv + offset * crt.texel_size.xy, 0.0);
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let east = paint_at(in, vec2f(0.8, 0.0));
    let west = paint_at(in, vec2f(-0.8, 0.0));
    let south = paint_at(in, vec2f(0.0, 0.8));
    let north = paint_at(in, vec2f(0.0, -0.8));
    let here = 0.25 * (east + west + south + north);
    let normal = normal_from_slope(3.0 * vec2f(east.a - west.a, south.a - north.a) / (0.6 + here.a));
    let lamp = normalize(vec3f(-0.45, -0.55, 0.7));

    let colour = exp(-here.rgb / max(here.a, 1e-3)) * (0.5 + 0.65 * dot(normal, lamp));
    let gloss = 0.6 * highlight(normal, lamp, vec3f(0.0, 0.0, 1.0), 70.0);
    let shadow = 1.0 - 0.3 * smoothstep(0.0, 0.6, paint_at(in, vec2f(-1.0, -1.6)).a);
    let bare = textureLoad(wall, crt_texel(in).xy, 0).rgb * shadow;
    return vec4f(mix(bare, colour + gloss, smoothstep(0.04, 0.16, here.a)), 1.0);
}
