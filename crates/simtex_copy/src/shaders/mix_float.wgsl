// Floats are blended as they are. `mix_integer.wgsl` tells what `base` is for.

fn difference(texel: Texel, base: Texel) -> vec4f {
    return texel;
}

fn offset(base: Texel, by: vec4f) -> Texel {
    return by;
}
