// Floats are blended as they are. `mix_integer.wgsl` tells what `base` is for.

fn gap(texel: Texel, base: Texel) -> vec4f {
    return texel;
}

fn shift(base: Texel, by: vec4f) -> Texel {
    return by;
}
