// Copies each instance's rectangle to the same place in the attachment. `Scalar` is put in front of this file.

@group(0) @binding(0) var source: texture_2d<Scalar>;

@vertex
fn corner(@builtin(vertex_index) index: u32, @location(0) rect: vec4u) -> @builtin(position) vec4f {
    let texel = mix(vec2f(rect.xy), vec2f(rect.zw), vec2f(vec2u(index & 1u, index >> 1u)));
    let uv = texel / vec2f(textureDimensions(source));
    return vec4f(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y, 0.0, 1.0);
}

@fragment
fn copy(@builtin(position) position: vec4f) -> @location(0) vec4<Scalar> {
    return textureLoad(source, vec2i(position.xy), 0);
}
