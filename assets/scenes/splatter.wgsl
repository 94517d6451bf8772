// Rough plaster under a lamp.

import simtex::noise::fbm;

@fragment
fn plaster(in: Fragment) -> @location(0) vec4f {
    let grain = fbm(in.position.xy / 7.0, 3u) - fbm((in.position.xy - 1.0) / 7.0, 3u);
    let lamp = 1.0 - 0.55 * pow(distance(in.uv, vec2f(0.4, 0.3)), 2.0);
    return vec4f(vec3f(0.86, 0.83, 0.77) * lamp * (1.0 + 0.16 * grain + 0.06 * fbm(5.0 * in.uv, 4u)), 1.0);
}
