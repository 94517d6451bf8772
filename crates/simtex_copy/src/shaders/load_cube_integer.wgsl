// WGSL cannot sample integers, but it can gather them. Just past a texel's centre, that texel is the `w` of
// the four that are gathered.
fn load(at: vec3i) -> Texel {
    let towards = direction(at, 0.75);
    return Texel(
        textureGather(0, source, unfiltered, towards).w,
        textureGather(1, source, unfiltered, towards).w,
        textureGather(2, source, unfiltered, towards).w,
        textureGather(3, source, unfiltered, towards).w,
    );
}
