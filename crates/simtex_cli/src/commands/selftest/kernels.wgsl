struct Bead { place: vec3u, weight: f32 }

@group(1) @binding(0) var<storage, read_write> own: array<Bead>;
@group(1) @binding(1) var<storage, read> beads: array<Bead>;
@group(1) @binding(2) var<storage, read_write> tally: array<atomic<u32>>;
@group(1) @binding(3) var<storage, read> tallies: array<u32>;

var<workgroup> row: array<f32, 8>;

@compute @workgroup_size(4, 4)
fn ramp(@builtin(global_invocation_id) id: vec3u) {
    crt_store(vec3i(id), vec4f(f32(id.x + 8u * id.y + 64u * id.z)));
}

@compute @workgroup_size(4, 4)
fn shade_even_columns(@builtin(global_invocation_id) id: vec3u) {
    if id.x % 2u == 0u {
        crt_store(vec3i(id), vec4f(f32(id.y) / 8.0));
    }
}

@compute @workgroup_size(8)
fn turn_rows(@builtin(global_invocation_id) id: vec3u) {
    row[id.x] = textureLoad(previous, id.xy, 0).r;
    workgroupBarrier();
    crt_store(vec3i(id), vec4f(row[7u - id.x]));
}

@compute @workgroup_size(4)
fn string(@builtin(global_invocation_id) id: vec3u) {
    own[id.x] = Bead(id, f32(id.x));
}

@compute @workgroup_size(4)
fn join(@builtin(global_invocation_id) id: vec3u) {
    own[id.x] = Bead(id, previous[id.x].weight + previous[(id.x + 1u) % 8u].weight);
}

@compute @workgroup_size(64)
fn count(@builtin(global_invocation_id) id: vec3u) {
    atomicAdd(&tally[id.x % 8u], 1u);
}

@fragment
fn weights(in: Fragment) -> @location(0) vec4f {
    return vec4f(beads[crt_texel(in).x].weight);
}

@fragment
fn counts(in: Fragment) -> @location(0) vec4f {
    return vec4f(f32(tallies[crt_texel(in).x]));
}

@vertex
fn put(in: CrtVertex) -> Fragment {
    return crt_place(in, vec2f((f32(in.index) + 0.5) / 8.0, 0.5));
}

@fragment
fn mark(in: Fragment) -> @location(0) vec4f {
    return vec4f(f32(crt.count));
}
