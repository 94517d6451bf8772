// Spray paint that knows nothing of UVs: each texel asks how far its point of the model is from the nozzle.

import simtex::color::{hsv_to_rgb, srgb_to_linear};
import simtex::hash::random;

@group(1) @binding(0) var surface: texture_2d<f32>;

// Lays each triangle where its UVs put it, and carries its place on the model along.
@vertex
fn unfold(in: CrtVertex) -> Fragment {
    let vertex = crt_model(in);
    var out = crt_place(in, vertex.uv);
    out.uvw = vertex.position;
    return out;
}

@fragment
fn place(in: Fragment) -> @location(0) vec4f {
    return vec4f(in.uvw, 1.0);
}

// `data` holds the point that is hit, and the hue.
@fragment
fn spray(in: Fragment) -> @location(0) vec4f {
    let texel = crt_texel(in).xy;
    let reach = distance(textureLoad(surface, texel, 0).xyz, in.data.xyz) / 0.085;
    let droplet = step(random(vec3i(texel, i32(crt.frame * 8u + in.zone))), exp(-reach * reach));
    return vec4f(srgb_to_linear(hsv_to_rgb(vec3f(in.data.w, 0.9, 1.0))), 0.8 * droplet);
}
