@fragment fn direction(in: Fragment) -> @location(0) vec4f { return vec4f(in.direction, f32(in.layer)); }
@fragment fn depth(in: Fragment) -> @location(0) vec4f { return vec4f(in.uvw.z, in.local_uvw.z, crt.size.z, f32(crt_texel(in).z)); }
@fragment fn opposite(in: Fragment) -> @location(0) vec4f { return previous_sample(-in.direction); }
@fragment fn behind(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec3i(0, 0, 1)); }
@fragment fn last_layer(in: Fragment) -> @location(0) vec4f { return previous_sample(in.uv, 1u); }
@fragment fn down(in: Fragment) -> @location(0) vec4i { return previous_load(in, vec2i(0)) - 3; }
