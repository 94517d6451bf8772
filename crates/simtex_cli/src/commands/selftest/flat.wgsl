// Passes for 2D textures of floats.

struct Params { gain: f32, turn: mat2x2f, steps: array<vec4f, 2>, lift: vec3f }
@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var source: texture_2d<f32>;
@group(1) @binding(2) var source_sampler: sampler;

@fragment fn ramp(in: Fragment) -> @location(0) vec4f { return vec4f(f32(crt_texel(in).x + 8 * crt_texel(in).y)); }
@fragment fn across(in: Fragment) -> @location(0) vec4f { return vec4f(in.uv.x); }
@fragment fn local(in: Fragment) -> @location(0) vec4f { return vec4f(in.local_uv.x); }
@fragment fn data(in: Fragment) -> @location(0) vec4f { return in.data; }
@fragment fn clock(in: Fragment) -> @location(0) vec4f { return vec4f(f32(crt.frame + 10 * crt.update)); }
@fragment fn count(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i(0, 0)) + 1.0; }
@fragment fn shift(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i(1, 0)); }
@fragment fn follow(in: Fragment) -> @location(0) vec4f { return textureLoad(source, crt_texel(in).xy, 0); }

@fragment
fn ground(in: Fragment) -> @location(0) vec4f {
    let place = crt.origin + crt_texel(in).xy;
    return vec4f(f32(place.x + 8 * place.y));
}

@fragment
fn spread(in: Fragment) -> @location(0) vec4f {
    return max(previous_load(in, vec2i(0, 0)), previous_load(in, vec2i(-1, 0)));
}

@fragment
fn between(in: Fragment) -> @location(0) vec4f {
    return previous_sample(in.uv + vec2f(0.5, 0.0) * crt.texel_size.xy);
}

@fragment
fn coarse(in: Fragment) -> @location(0) vec4f {
    return textureSampleLevel(source, source_sampler, in.uv, 3.0);
}

@fragment
fn checker(in: Fragment) -> @location(0) vec4f {
    if ((crt_texel(in).x ^ crt_texel(in).y) & 1) == 1 {
        discard;
    }
    return previous_load(in, vec2i(0, 0)) + 1.0;
}

@fragment
fn tuned(in: Fragment) -> @location(0) vec4f {
    return vec4f(params.gain + params.turn[1].x + params.steps[1].z + params.lift.y);
}

// Four points on each texel of the diagonal.
@vertex
fn diagonal(in: CrtVertex) -> Fragment {
    return crt_place(in, vec2f(f32(in.index / 4) + 0.5) / 8.0);
}

@vertex
fn left_half(in: CrtVertex) -> Fragment {
    return crt_place(in, crt_grid(in) * vec2f(0.5, 1.0));
}

@fragment fn one(in: Fragment) -> @location(0) vec4f { return vec4f(1.0); }
