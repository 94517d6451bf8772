import simtex::hash::random;

/// Red is above this wherever something grows.
const ALIVE = 0.02;

@fragment
fn land(in: Fragment) -> @location(0) vec4f {
    return vec4f(vec3f(0.55, 0.5, 0.3) + vec3f(0.35, 0.3, 0.27) * cos(6.283 * in.data.x + vec3f(0.0, 1.6, 3.4)), 1.0);
}

/// A bare texel looks at one neighbour, and takes a slightly darker shade of what grows there.
@fragment
fn grow(in: Fragment) -> @location(0) vec4f {
    let here = previous_load(in, vec2i(0));
    let angle = 6.283 * random(vec3i(crt_texel(in).xy, i32(crt.update)));
    let neighbour = previous_load(in, vec2i(round(1.3 * vec2f(cos(angle), sin(angle)))));
    return select(here, vec4f(0.93 * neighbour.rgb, 1.0), here.r < ALIVE && neighbour.r > 1.2 * ALIVE);
}
