
// A `Fragment`, with the size of its zone.
struct CrtVaryings {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
    @location(1) uvw: vec3f,
    @location(2) local_uv: vec2f,
    @location(3) local_uvw: vec3f,
    @location(4) direction: vec3f,
    @location(5) @interpolate(flat) layer: u32,
    @location(6) @interpolate(flat) zone: u32,
    @location(7) @interpolate(flat) data: vec4f,
    @location(8) @interpolate(flat) zone_size: vec2f,
}

// Moves a point to the centre of its texel, since each backend has its own rule for one on an edge.
fn crt_snap(position: vec4f) -> vec4f {
    let uv = 0.5 + vec2f(0.5, -0.5) * position.xy / position.w;
    // A point that was placed on a low edge may have been rounded to just short of it.
    let texel = floor((uv + 0x1p-21) * crt.size.xy);
    return vec4f(crt_clip_position((texel + 0.5) / crt.size.xy).xy * position.w, position.zw);
}

fn crt_pack(in: Fragment, is_point: bool) -> CrtVaryings {
    return CrtVaryings(
        select(in.position, crt_snap(in.position), is_point),
        in.uv,
        in.uvw,
        in.local_uv,
        in.local_uvw,
        in.direction,
        in.layer,
        in.zone,
        in.data,
        crt_zone_extent,
    );
}

fn crt_unpack(in: CrtVaryings) -> Fragment {
    crt_zone_extent = in.zone_size;
    return Fragment(in.position, in.uv, in.uvw, in.local_uv, in.local_uvw, in.direction, in.layer, in.zone, in.data);
}

fn crt_clip(in: Fragment) {
    if !(all(in.local_uv >= vec2f(0.0)) && all(in.local_uv < vec2f(1.0))) {
        discard;
    }
}
