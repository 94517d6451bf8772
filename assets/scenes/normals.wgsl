// Derives from a height field what shading needs: its normal, and in alpha its curvature.

import simtex::water::normal_from_slope;

@group(1) @binding(0) var height: texture_2d<f32>;

// Wraps, as the waves do.
fn height_at(texel: vec2i) -> f32 {
    let size = vec2i(textureDimensions(height));
    let inside = texel + select(vec2i(0), size, texel < vec2i(0)) - select(vec2i(0), size, texel >= size);
    return textureLoad(height, inside, 0).r;
}

@fragment
fn normals(in: Fragment) -> @location(0) vec4f {
    let texel = crt_texel(in).xy;
    let before = vec2f(height_at(texel - vec2i(1, 0)), height_at(texel - vec2i(0, 1)));
    let after = vec2f(height_at(texel + vec2i(1, 0)), height_at(texel + vec2i(0, 1)));
    let curvature = dot(before + after, vec2f(1.0)) - 4.0 * height_at(texel);
    return vec4f(normal_from_slope(0.5 * (after - before)), curvature);
}
