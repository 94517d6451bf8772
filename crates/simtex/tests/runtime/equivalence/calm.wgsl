// Passes whose disturbances travel and then die away, so that most of a texture is at rest most of the time.

struct Params { spark: vec2f }
@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var source: texture_2d<f32>;
@group(1) @binding(2) var source_sampler: sampler;

const LOSS = 0.1875;

fn faded(value: vec4f) -> vec4f {
    return max(value - LOSS, vec4f(0.0));
}

// A few texels that the params keep lit.
fn spark(in: Fragment) -> vec4f {
    return vec4f(0.5 * f32(distance(in.position.xy, params.spark) < 2.0));
}

fn sampled(in: Fragment) -> vec4f {
    return textureSampleLevel(source, source_sampler, in.uv + vec2f(2.5, -1.0) * crt.texel_size.xy, 0.0);
}

fn around(in: Fragment) -> vec4f {
    let across = max(previous_load(in, vec2i(2, 0)), previous_load(in, vec2i(-1, 0)));
    return max(across, max(previous_load(in, vec2i(0, 1)), previous_load(in, vec2i(0, -3))));
}

@fragment fn spread(in: Fragment) -> @location(0) vec4f { return max(faded(max(around(in), sampled(in))), spark(in)); }
@fragment fn leap(in: Fragment) -> @location(0) vec4f { return faded(previous_load(in, vec2i(-41, 35))); }
@fragment fn stain(in: Fragment) -> @location(0) vec4f { return faded(around(in)); }

@fragment fn holes(in: Fragment) -> @location(0) vec4f {
    if (crt_texel(in).x + crt_texel(in).y) % 5 == 0 { discard; }
    return faded(previous_load(in, vec2i(1, 1))) * (0.5 + 0.5 * in.local_uv.x);
}

// Walks through values that only their bits tell apart: 0.5 or more, -0, a NaN, and there it stays.
@fragment fn rot(in: Fragment) -> @location(0) vec4f {
    let bits = bitcast<u32>(previous_load(in, vec2i(0, 0)).r);
    let next = select(select(bits, 0x80000000u, bits >= 0x3f000000u && bits < 0x7f000000u), 0x7fc00000u, bits == 0x80000000u);
    return vec4f(bitcast<f32>(next));
}

@fragment fn follow(in: Fragment) -> @location(0) vec4f { return max(faded(sampled(in)), spark(in)); }
@fragment fn mirror(in: Fragment) -> @location(0) vec4f { return faded(textureSampleLevel(source, source_sampler, 1.0 - in.uv, 0.0)); }

@fragment fn slope(in: Fragment) -> @location(0) vec4f {
    let last = vec2i(textureDimensions(source)) - 1;
    let left = textureLoad(source, clamp(crt_texel(in).xy - vec2i(1, 0), vec2i(0), last), 0);
    return faded(abs(left - textureLoad(source, clamp(crt_texel(in).xy + vec2i(1, 2), vec2i(0), last), 0)));
}

@fragment fn dab(in: Fragment) -> @location(0) vec4f { return vec4f(1.0 - 0.5 * in.local_uv.x); }
@fragment fn drop(in: Fragment) -> @location(0) vec4f { return min(previous_load(in, vec2i(0, 0)) + 0.75, vec4f(1.0)); }
