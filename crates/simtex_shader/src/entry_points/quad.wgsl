
// Nothing is interpolated. A rasteriser snaps vertices to its grid, which skews a thin zone's varyings, and
// a texel would depend on how its zone was cut into quads.
struct CrtVaryings {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) corner_local_corner: vec4f,
    // The change of `local_uv` over one texel along x, then y.
    @location(1) @interpolate(flat) local_slopes: vec4f,
    @location(2) @interpolate(flat) zone_size_local_w: vec3f,
    @location(3) @interpolate(flat) zone: u32,
    @location(4) @interpolate(flat) data: vec4f,
}

fn crt_pack(in: CrtVertex, pixel: vec2f) -> CrtVaryings {
    let edge_x = in.corner_edge_x.zw;
    let edge_y = in.edge_y_local_corner.xy;
    let area = edge_x.x * edge_y.y - edge_x.y * edge_y.x;
    let along_x = in.local_edges.xy * edge_y.y - in.local_edges.zw * edge_x.y;
    let along_y = in.local_edges.zw * edge_x.x - in.local_edges.xy * edge_y.x;
    return CrtVaryings(
        crt_clip_position(pixel / crt.size.xy),
        vec4f(in.corner_edge_x.xy, in.edge_y_local_corner.zw),
        vec4f(along_x, along_y) / area,
        vec3f(in.zone_size, crt_local_w(in)),
        in.zone,
        in.data,
    );
}

fn crt_strip_corner(in: CrtVertex) -> vec2u {
    return vec2u(in.index & 1u, in.index >> 1u);
}

@vertex
fn crt_vertex(in: CrtVertex) -> CrtVaryings {
    let t = vec2f(crt_strip_corner(in));
    return crt_pack(in, in.corner_edge_x.xy + t.x * in.corner_edge_x.zw + t.y * in.edge_y_local_corner.xy);
}

@vertex
fn crt_rect_vertex(in: CrtVertex, @location(7) rect: vec4u) -> CrtVaryings {
    return crt_pack(in, vec2f(rect.xy + crt_strip_corner(in) * (rect.zw - rect.xy)));
}

// Drivers drop the members that a pass does not read.
fn crt_unpack(in: CrtVaryings) -> Fragment {
    crt_zone_extent = in.zone_size_local_w.xy;
    let uv = in.position.xy / crt.size.xy;
    let offset = in.position.xy - in.corner_local_corner.xy;
    let exact = in.corner_local_corner.zw + offset.x * in.local_slopes.xy + offset.y * in.local_slopes.zw;
    // A covered texel may lie a sliver outside a turned zone. Those further out only run for derivatives,
    // which a clamp would spoil.
    let sliver = (abs(in.local_slopes.xy) + abs(in.local_slopes.zw)) / 128.0;
    let local_uv = select(exact, saturate(exact), abs(exact - saturate(exact)) < sliver);
    return Fragment(
        in.position,
        uv,
        crt_uvw(uv),
        local_uv,
        vec3f(local_uv, in.zone_size_local_w.z),
        crt_direction(crt.layer, uv),
        crt.layer,
        in.zone,
        in.data,
    );
}
