@group(1) @binding(0) var source: texture_2d<Scalar>;

fn load(at: vec3i) -> Texel {
    return textureLoad(source, at.xy, 0);
}
