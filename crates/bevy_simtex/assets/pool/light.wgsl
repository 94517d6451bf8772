// What the waves do to light: normals for the surface, and caustics for the floor.
import simtex::stencil::texture_gradient;
import simtex::water::{WATER_IOR, normal_from_slope, refract_to_floor};

const SIDE = 4.0;
const DEPTH = 0.7;

@group(1) @binding(0) var waves: texture_2d<f32>;
@group(1) @binding(1) var normals: texture_2d<f32>;
@group(1) @binding(2) var normals_sampler: sampler;
@group(1) @binding(3) var tiles: texture_2d<f32>;
@group(1) @binding(4) var caustics: texture_2d<f32>;

@fragment
fn normal_map(in: Fragment) -> @location(0) vec4f {
    let slope = texture_gradient(waves, crt_texel(in).xy, 0u) * crt.size.xy / SIDE;
    return vec4f(0.5 + 0.5 * normal_from_slope(slope), 1.0);
}

// Moves each point of the surface to where its sunlight lands.
@vertex
fn refract_sun(in: CrtVertex) -> Fragment {
    let start = crt_grid(in);
    let normal = normalize(2.0 * textureSampleLevel(normals, normals_sampler, start, 0.0).xyz - 1.0);
    let way = refract_to_floor(vec3f(0.0, 0.0, -1.0), normal, DEPTH, WATER_IOR);
    var out = crt_place(in, start + way.xy / SIDE);
    out.uv = start;
    return out;
}

// A texel is as bright as the patch of surface whose light it gets is large.
@fragment
fn gather(in: Fragment) -> @location(0) vec4f {
    let area = abs(determinant(mat2x2f(dpdx(in.uv), dpdy(in.uv))));
    return vec4f(min(area * crt.size.x * crt.size.y, 5.0));
}

@fragment
fn lit_floor(in: Fragment) -> @location(0) vec4f {
    let texel = crt_texel(in).xy;
    let light = 0.3 + 0.6 * textureLoad(caustics, texel, 0).r;
    return vec4f(textureLoad(tiles, texel, 0).rgb * light, 1.0);
}
