// Conway's Life. A cell is alive at 255. Once dead it counts down to 0, which leaves a trail.

import simtex::color::tonemap;
import simtex::hash::random;

@group(1) @binding(0) var cells: texture_2d<u32>;
@group(1) @binding(1) var lamps: texture_2d<f32>;
@group(1) @binding(2) var lamps_sampler: sampler;

const ALIVE = 255u;

@fragment
fn generation(in: Fragment) -> @location(0) vec4u {
    // The living among the nine cells, this one included.
    var living = 0;
    for (var y = -1; y <= 1; y++) {
        for (var x = -1; x <= 1; x++) {
            living += i32(previous_load(in, vec2i(x, y)).r == ALIVE);
        }
    }
    let cell = previous_load(in, vec2i(0, 0)).r;
    let lives = living == 3 || (living == 4 && cell == ALIVE);
    return vec4u(select(cell * 15u / 16u, ALIVE, lives));
}

// For the brush: brings every other cell to life, at random.
@fragment
fn sow(in: Fragment) -> @location(0) vec4u {
    return vec4u(select(0u, ALIVE, random(vec3i(crt_texel(in).xy, i32(crt.frame))) < 0.5));
}

// Each cell's light: gold while it lives, then pink, then blue.
@fragment
fn kindle(in: Fragment) -> @location(0) vec4f {
    let cell = textureLoad(cells, crt_texel(in).xy, 0).r;
    let warmth = f32(cell) / f32(ALIVE);
    let ember = mix(vec3f(0.03, 0.2, 0.9), vec3f(0.6, 0.03, 0.25), smoothstep(0.3, 0.9, warmth)) * warmth;
    return vec4f(select(ember, vec3f(3.0, 1.5, 0.4), cell == ALIVE), 1.0);
}

// A board of round lamps. Their mips, blurred a little more, are the glow.
@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let count = vec2f(textureDimensions(lamps));
    let place = in.uv * count;
    let bulb = 1.0 - smoothstep(0.34, 0.48, length(fract(place) - 0.5));
    var light = bulb * (textureLoad(lamps, vec2i(place), 0).rgb + vec3f(0.01, 0.013, 0.026));
    for (var i = 0; i < 6; i++) {
        let mip = f32(i) / 2.0;
        let offset = 0.6 * exp2(mip) * vec2f(cos(2.4 * f32(i)), sin(2.4 * f32(i))) / count;
        light += 0.03 * textureSampleLevel(lamps, lamps_sampler, in.uv + offset, mip).rgb;
    }
    return vec4f(tonemap(light + vec3f(0.003, 0.004, 0.009)), 1.0);
}
