// Each texel takes the light from a little below it, and dims it. Blue fades first and red last.
import simtex::noise::fbm_3d;

@fragment
fn burn(in: Fragment) -> @location(0) vec4f {
    let place = vec3f(in.uv * vec2f(9.0, 4.0) + vec2f(0.0, 1.5 * crt.time), 0.7 * crt.time);
    let gust = fbm_3d(place, 3u);
    if in.uv.y > 0.985 {
        return vec4f(vec3f(6.0, 3.0, 1.5) * (1.0 + gust), 1.0);
    }
    let below = previous_sample(in.uv + vec2f(0.015 * gust, 0.012)).rgb;
    let cooling = max(0.1, 1.0 + 3.0 * fbm_3d(1.7 * place + 9.0, 2u));
    return vec4f(max(below * exp(-cooling * vec3f(0.06, 0.11, 0.25)) - 0.012, vec3f(0.0)), 1.0);
}
