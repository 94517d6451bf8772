// The passes of `simtex::distance`: Rong and Tan's jump flooding, for both sides of the outline at once.
//
// Each texel keeps the nearest inside texel that it has heard of in xy, and the nearest outside one in zw.

@group(1) @binding(0) var<uniform> threshold: f32;
@group(1) @binding(1) var source: texture_2d<f32>;
@group(1) @binding(2) var nearest: texture_2d<i32>;

const NONE = vec2i(-1);

// The way to `found`, across a seam if that is shorter. With nothing found it is longer than any other.
fn way(in: Fragment, found: vec2i) -> vec2f {
    let direct = abs(vec2f(found - crt_texel(in).xy));
    let shortest = select(direct, min(direct, crt.size.xy - direct), crt_repeats.xy);
    return select(shortest, crt.size.xy, found.x < 0);
}

fn nearer(in: Fragment, one: vec2i, other: vec2i) -> vec2i {
    let to_one = way(in, one);
    let to_other = way(in, other);
    return select(one, other, dot(to_other, to_other) < dot(to_one, to_one));
}

@fragment
fn start(in: Fragment) -> @location(0) vec4i {
    let texel = crt_texel(in).xy;
    return select(vec4i(NONE, texel), vec4i(texel, NONE), textureLoad(source, texel, 0).r > threshold);
}

// Asks the eight texels that are `data.x` away.
@fragment
fn jump(in: Fragment) -> @location(0) vec4i {
    var best = vec4i(NONE, NONE);
    for (var y = -1; y <= 1; y++) {
        for (var x = -1; x <= 1; x++) {
            let heard = previous_load(in, vec2i(x, y) * i32(in.data.x));
            best = vec4i(nearer(in, best.xy, heard.xy), nearer(in, best.zw, heard.zw));
        }
    }
    return best;
}

// One of the two is the texel itself.
@fragment
fn finish(in: Fragment) -> @location(0) vec4f {
    let found = textureLoad(nearest, crt_texel(in).xy, 0);
    let signed = length(way(in, found.xy)) - length(way(in, found.zw));
    return vec4f(signed - 0.5 * sign(signed));
}
