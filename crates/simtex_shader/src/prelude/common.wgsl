// The part of the prelude that is the same for every target.

struct CrtUniforms {
    size: vec3f,
    time: f32,
    texel_size: vec3f,
    delta: f32,
    frame: u32,
    update: u32,
    layer: u32,
    count: u32,
    grid: vec2u,
    origin: vec2i,
    clock: vec2u,
    step: u32,
    steps: u32,
    step_time: f32,
    mip: u32,
    turn: u32,
    kernel_zone: u32,
    threads: vec3u,
    kernel_data: vec4f,
    kernel_first_group: vec3u,
}

@group(0) @binding(0) var<uniform> crt: CrtUniforms;

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
    @location(1) uvw: vec3f,
    @location(2) local_uv: vec2f,
    @location(3) local_uvw: vec3f,
    @location(4) direction: vec3f,
    @location(5) @interpolate(flat) layer: u32,
    @location(6) @interpolate(flat) zone: u32,
    @location(7) @interpolate(flat) data: vec4f,
}

struct CrtVertex {
    @builtin(vertex_index) index: u32,
    @location(0) corner_edge_x: vec4f,
    @location(1) edge_y_local_corner: vec4f,
    @location(2) local_edges: vec4f,
    @location(3) data: vec4f,
    @location(4) local_w: vec2f,
    @location(5) zone: u32,
    @location(6) zone_size: vec2f,
}

// Set by each entry point, since `Fragment` cannot gain a member: shaders may construct one.
var<private> crt_zone_extent: vec2f;

fn crt_zone_size(in: Fragment) -> vec2f {
    return crt_zone_extent;
}

fn crt_clip_position(uv: vec2f) -> vec4f {
    return vec4f(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y, 0.0, 1.0);
}

fn crt_uvw(uv: vec2f) -> vec3f {
    return vec3f(uv, select(0.5, (f32(crt.layer) + 0.5) / crt.size.z, crt_has_depth));
}

fn crt_local_w(in: CrtVertex) -> f32 {
    return in.local_w.x * (f32(crt.layer) + 0.5) + in.local_w.y;
}

// The point `t` of the zone, where (0, 0) and (1, 1) are opposite corners.
fn crt_place(in: CrtVertex, t: vec2f) -> Fragment {
    let pixel = in.corner_edge_x.xy + t.x * in.corner_edge_x.zw + t.y * in.edge_y_local_corner.xy;
    let uv = pixel / crt.size.xy;
    let local_uv = in.edge_y_local_corner.zw + t.x * in.local_edges.xy + t.y * in.local_edges.zw;
    return Fragment(
        crt_clip_position(uv),
        uv,
        crt_uvw(uv),
        local_uv,
        vec3f(local_uv, crt_local_w(in)),
        crt_direction(crt.layer, uv),
        crt.layer,
        in.zone,
        in.data,
    );
}

// This vertex's place in a scatter pass's grid, from 0 to 1.
fn crt_grid(in: CrtVertex) -> vec2f {
    let row = crt.grid.x + 1u;
    let down = in.index / row;
    // Each of a mesh's quads is a grid of one cell.
    let place = vec2u(in.index % row, select(down, down % 2u, crt.grid.y == 1u));
    return vec2f(place) / vec2f(max(crt.grid, vec2u(1u)));
}

struct CrtModelVertex {
    @location(8) position: vec3f,
    @location(9) normal: vec3f,
    @location(10) uv: vec2f,
}

// Set by the entry point of a pass that draws a model. No other pass has a buffer for it.
var<private> crt_model_vertex: CrtModelVertex;

fn crt_model(in: CrtVertex) -> CrtModelVertex {
    return crt_model_vertex;
}

fn crt_texel(in: Fragment) -> vec3i {
    $FIXED let texel = vec2i(in.position.xy);
    $MOVED let texel = vec2i(floor(in.position.xy));
    return vec3i(texel, select(0, i32(in.layer), crt_has_layers));
}

// What a zone over all of the texture would give this texel.
fn crt_fragment(texel: vec3i) -> Fragment {
    let position = vec4f(vec2f(texel.xy) + 0.5, 0.0, 1.0);
    let uv = position.xy / crt.size.xy;
    let layer = select(0u, u32(max(texel.z, 0)), crt_has_layers);
    let uvw = vec3f(uv, select(0.5, (f32(layer) + 0.5) / crt.size.z, crt_has_depth));
    return Fragment(position, uv, uvw, uv, uvw, crt_direction(layer, uv), layer, crt.kernel_zone, crt.kernel_data);
}

// Larger than any texture, and small enough for an f32 to divide exactly.
const crt_far = 1 << 20;

// `texel + offset` modulo `period`. Integer division is slow, and on GL undefined below zero, so it
// only shortens far offsets, in a branch that a constant offset folds away.
fn crt_modulo(texel: vec3i, offset: vec3i, period: vec3i, reciprocal: vec3f) -> vec3i {
    var near = offset;
    let distance = vec3u(abs(offset));
    if any(distance > vec3u(crt_far)) {
        near = sign(offset) * vec3i(distance % vec3u(period));
    }
    let at = texel + near;
    return at - period * vec3i(floor((vec3f(at) + 0.5) * reciprocal));
}

fn crt_repeat(texel: vec3i, offset: vec3i) -> vec3i {
    return crt_modulo(texel, offset, vec3i(crt.size), crt.texel_size);
}

fn crt_mirror(texel: vec3i, offset: vec3i) -> vec3i {
    let period = 2 * vec3i(crt.size);
    let at = crt_modulo(texel, offset, period, 0.5 * crt.texel_size);
    return min(at, period - 1 - at);
}

// An offset can cross only the edge that it points to. A constant one folds away the other edge, and the
// clamp that keeps the sum from overflowing.
fn crt_clamp(texel: vec3i, offset: vec3i, size: vec3i) -> vec3i {
    let at = texel + clamp(offset, vec3i(-crt_far), vec3i(crt_far));
    return select(min(at, size - 1), max(at, vec3i(0)), offset < vec3i(0));
}
