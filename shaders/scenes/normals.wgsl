// The pass of `simtex::normals`.

import simtex::water::{normal_from_slope, normal_to_map};

struct Params {
    relief: f32,
    green_down: u32,
}

@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var source: texture_2d<f32>;

// The texel beside this one. It is written so that simtex sees how near that is, and can let the rest sleep.
fn beside(in: Fragment, offset: vec2i) -> f32 {
    let size = vec2i(textureDimensions(source));
    let texel = crt_texel(in).xy + offset;
    let across_seam = texel + select(vec2i(0), size, texel < vec2i(0)) - select(vec2i(0), size, texel >= size);
    return textureLoad(source, select(clamp(texel, vec2i(0), size - 1), across_seam, crt_repeats.xy), 0).r;
}

@fragment
fn normals(in: Fragment) -> @location(0) vec4f {
    let after = vec2f(beside(in, vec2i(1, 0)), beside(in, vec2i(0, 1)));
    let before = vec2f(beside(in, vec2i(-1, 0)), beside(in, vec2i(0, -1)));
    // At a clamped edge the two are only one texel apart.
    let at_edge = (in.position.xy < vec2f(1.0)) | (in.position.xy > crt.size.xy - 1.0);
    let apart = select(vec2f(2.0), vec2f(1.0), at_edge & !(crt_repeats.xy | crt_mirrors.xy));
    let flip = vec2f(1.0, select(1.0, -1.0, params.green_down != 0u));
    return vec4f(normal_to_map(normal_from_slope(flip * params.relief * crt.size.x * (after - before) / apart)), 1.0);
}
