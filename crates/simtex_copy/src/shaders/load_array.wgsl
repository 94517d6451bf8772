@group(1) @binding(0) var source: texture_2d_array<Scalar>;

fn load(at: vec3i) -> Texel {
    return textureLoad(source, at.xy, at.z, 0);
}
