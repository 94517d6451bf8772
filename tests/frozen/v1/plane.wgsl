struct Params { value: vec4f }
@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var source: texture_2d<f32>;
@group(1) @binding(2) var source_sampler: sampler;

@fragment fn fill(in: Fragment) -> @location(0) vec4f { return params.value; }
@fragment fn count(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i(0, 0)) + 1.0; }
@fragment fn shift(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i(-2, 0)); }
@fragment fn between(in: Fragment) -> @location(0) vec4f { return previous_sample(in.uv + vec2f(0.5 * crt.texel_size.x, 0.0)); }
@fragment fn direct(in: Fragment) -> @location(0) vec4f { return textureSampleLevel(previous, previous_sampler, 1.0 - in.uv, 0.0); }
@fragment fn data(in: Fragment) -> @location(0) vec4f { return in.data; }
@fragment fn local(in: Fragment) -> @location(0) vec4f { return vec4f(in.local_uv, f32(in.zone), 1.0); }
@fragment fn place(in: Fragment) -> @location(0) vec4f { return vec4f(vec2f(crt_texel(in).xy), in.position.x, in.uv.x); }
@fragment fn clock(in: Fragment) -> @location(0) vec4f { return vec4f(crt.time, crt.delta, f32(crt.frame), f32(crt.update)); }
@fragment fn follow(in: Fragment) -> @location(0) vec4f { return textureSampleLevel(source, source_sampler, in.uv, 9.0); }

@vertex fn pile(in: CrtVertex) -> Fragment { return crt_place(in, vec2f((f32(in.index / 2u) + 0.5) / f32(crt.count), 0.5)); }
@vertex fn half(in: CrtVertex) -> Fragment { return crt_place(in, crt_grid(in) * vec2f(1.0 / f32(crt.grid.x), 1.0)); }
