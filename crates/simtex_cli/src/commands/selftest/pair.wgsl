// A pass that fills two textures.

struct Pair { @location(0) own: vec4f, @location(1) other: vec4f }

@fragment
fn pair(in: Fragment) -> Pair {
    return Pair(vec4f(f32(crt_texel(in).x)), vec4f(f32(crt_texel(in).y)));
}
