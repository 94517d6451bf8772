@group(1) @binding(0) var source: texture_3d<Scalar>;

fn load(at: vec3i) -> Texel {
    return textureLoad(source, at, 0);
}
