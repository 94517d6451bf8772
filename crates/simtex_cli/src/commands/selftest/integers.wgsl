// Passes for textures of integers.

@fragment
fn scramble(in: Fragment) -> @location(0) vec4u {
    return previous_load(in, vec2i(0, 0)) * 1664525u + 1013904223u;
}

@fragment
fn remainder(in: Fragment) -> @location(0) vec4i {
    return vec4i((crt_texel(in).x - 7) % (crt_texel(in).y + 2));
}
