// Shows the wind, with smoke from both sides of the pillar and with threads that start level.

import simtex::color::tonemap;

// The wind's steps in a frame.
@group(1) @binding(0) var<uniform> steps: f32;
@group(1) @binding(1) var air: texture_2d<f32>;
@group(1) @binding(2) var air_sampler: sampler;
@group(1) @binding(3) var smoke: texture_2d<f32>;

// In radii. It stands a little off the middle, or the first eddy would take long to break away.
fn from_pillar(uv: vec2f) -> vec2f {
    return (uv - vec2f(0.15, 0.509)) * crt.size.xy / crt.size.y / 0.062;
}

@fragment
fn pillar(in: Fragment) -> @location(0) vec4f {
    return vec4f(step(length(from_pillar(in.uv)), 1.0));
}

fn travel(uv: vec2f) -> vec2f {
    return steps * textureSampleLevel(air, air_sampler, uv, 0.0).xy / vec2f(textureDimensions(air));
}

// Red and green are the two smokes. Blue is how far the air has sunk since it came in.
@fragment
fn drift(in: Fragment) -> @location(0) vec4f {
    let way = travel(in.uv - 0.5 * travel(in.uv));
    let carried = previous_sample(in.uv - way) * step(way.x, in.uv.x);
    let place = from_pillar(in.uv);
    let source = 1.0 - smoothstep(1.05, 1.3, length(place));
    let smokes = mix(0.997 * carried.rg, saturate(0.5 + vec2f(-2.0, 2.0) * place.y), source);
    return vec4f(smokes, carried.b + way.y, 0.0);
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let here = textureLoad(smoke, crt_texel(in).xy, 0);
    let level = 44.0 * (in.uv.y - here.b);
    let crowding = fwidth(level);
    let thread = saturate(1.0 - abs(fract(level) - 0.5) / crowding) / (1.0 + 12.0 * crowding);
    let glow = vec3f(2.6, 0.55, 0.08) * here.r * here.r + vec3f(0.05, 0.8, 2.2) * here.g * here.g;
    let light = vec3f(0.004, 0.006, 0.014) + glow + thread * (vec3f(0.1, 0.14, 0.22) + 2.0 * glow);

    let place = from_pillar(in.uv);
    let steel = vec3f(0.02, 0.024, 0.035) * (1.0 + 4.0 * pow(dot(place, place), 6.0));
    return vec4f(tonemap(mix(min(steel, vec3f(0.2)), light, smoothstep(1.02, 1.08, length(place)))), 1.0);
}
