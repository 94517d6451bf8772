// The pass of `simtex::levels`.

struct Params {
    gamma: f32,
    linked: u32,
}

@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var source: texture_2d<f32>;
@group(1) @binding(2) var range: texture_2d<f32>;

@fragment
fn stretch(in: Fragment) -> @location(0) vec4f {
    var least = textureLoad(range, vec2i(0, 0), 0);
    var greatest = textureLoad(range, vec2i(1, 0), 0);
    if params.linked != 0u {
        least = vec4f(vec3f(min(least.r, min(least.g, least.b))), least.a);
        greatest = vec4f(vec3f(max(greatest.r, max(greatest.g, greatest.b))), greatest.a);
    }
    let value = textureLoad(source, crt_texel(in).xy, 0);
    let varies = greatest > least;
    let share = saturate((value - least) / select(vec4f(1.0), greatest - least, varies));
    // `pow` is inexact, and not defined at 0.
    let curved = pow(max(share, vec4f(1e-30)), vec4f(1.0 / max(params.gamma, 0.01)));
    return select(value, select(curved, share, vec4(params.gamma == 1.0) | (share == vec4f(0.0))), varies);
}
