// Passes for cubes, volumes and arrays.

@fragment fn layer(in: Fragment) -> @location(0) vec4f { return vec4f(f32(in.layer + 1)); }
@fragment fn opposite(in: Fragment) -> @location(0) vec4f { return previous_sample(-in.direction); }
@fragment fn sink(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec3i(0, 0, 1)); }
@fragment fn double(in: Fragment) -> @location(0) vec4f { return 2.0 * previous_load(in, vec2i(0, 0)); }
