// A round vent of the colour in the zone's `data`. Alpha is the dye that it gives in a second.

import simtex::brush::stroke_distance;
import simtex::noise::gradient_noise;

@fragment
fn vent(in: Fragment) -> @location(0) vec4f {
    let flicker = 1.0 + gradient_noise(4.0 * in.local_uv + vec2f(f32(in.zone) * 9.0, 6.0 * crt.time));
    return vec4f(in.data.rgb, 10.0 * flicker * (1.0 - smoothstep(0.3, 1.0, stroke_distance(in))));
}
