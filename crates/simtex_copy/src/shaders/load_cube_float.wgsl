fn load(at: vec3i) -> Texel {
    return textureSampleLevel(source, unfiltered, direction(at, 0.5), 0.0);
}
