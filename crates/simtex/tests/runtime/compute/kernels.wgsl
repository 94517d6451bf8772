struct Agent { place: vec3f, age: u32, heading: vec2i }
struct Params { gain: u32 }

@group(1) @binding(0) var<storage, read_write> own: array<u32>;
@group(1) @binding(1) var<storage, read> numbers: array<u32>;
@group(1) @binding(2) var<storage, read_write> agents: array<Agent>;
@group(1) @binding(3) var<storage, read> crowd: array<Agent>;
@group(1) @binding(4) var<storage, read_write> tally: array<atomic<u32>>;
@group(1) @binding(5) var<uniform> params: Params;
@group(1) @binding(6) var picture: texture_storage_2d<rgba16float, write>;

var<workgroup> hoard: array<vec4f, 3072>;

@compute @workgroup_size(4) fn index(@builtin(global_invocation_id) id: vec3u) { own[id.x] = id.x; }
@compute @workgroup_size(4) fn add_one(@builtin(global_invocation_id) id: vec3u) { own[id.x] += 1u; }
@compute @workgroup_size(4) fn follow(@builtin(global_invocation_id) id: vec3u) { own[id.x] = 2u * numbers[id.x]; }
@compute @workgroup_size(4) fn shift(@builtin(global_invocation_id) id: vec3u) {
    own[id.x] = previous[(id.x + 1u) % arrayLength(&own)];
}
@compute @workgroup_size(1) fn note() {
    let in = crt_fragment(vec3i());
    own[in.zone] = 10u * own[in.zone] + u32(in.data.x) + params.gain * crt.turn;
}
@compute @workgroup_size(4) fn age(@builtin(global_invocation_id) id: vec3u) { agents[id.x].age += 1u; }
@compute @workgroup_size(4) fn ages(@builtin(global_invocation_id) id: vec3u) { own[id.x] = crowd[id.x].age; }
@compute @workgroup_size(64) fn count(@builtin(global_invocation_id) id: vec3u) {
    atomicAdd(&tally[0], 1u);
    atomicMax(&tally[1], id.x + 1u);
}
@compute @workgroup_size(1, 2) fn count_rows(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    atomicAdd(&tally[0], 1u);
    atomicMax(&tally[1], id.y + 1u);
    atomicMax(&tally[2], groups.y);
}
@compute @workgroup_size(8) fn count_together() {
    workgroupBarrier();
    atomicAdd(&tally[0], 1u);
    atomicMax(&tally[1], crt.threads.x);
}
@compute @workgroup_size(4) fn stray(@builtin(global_invocation_id) id: vec3u) {
    own[4u + id.x * 0x0fffffffu] = numbers[0x7ffffff0u - id.x] + 7u;
}
@compute @workgroup_size(4) fn deposit(@builtin(global_invocation_id) id: vec3u) {
    own[id.x] += 1u;
    textureStore(picture, vec2u(2u * id.x, 0u), vec4f(f32(own[id.x])));
}
@compute @workgroup_size(4, 4) fn ramp(@builtin(global_invocation_id) id: vec3u) {
    crt_store(vec3i(id), vec4f(f32(id.x + 10u * crt.mip)));
}
@compute @workgroup_size(4, 4) fn halve(@builtin(global_invocation_id) id: vec3u) {
    let level = i32(crt.mip) - 1;
    crt_store(vec3i(id), textureLoad(previous, 2u * id.xy, level) + textureLoad(previous, 2u * id.xy + vec2u(1u, 0u), level));
}
@compute @workgroup_size(4, 4) fn dot(@builtin(global_invocation_id) id: vec3u) {
    if id.x == u32(crt_fragment(vec3i(id)).data.x) { crt_store(vec3i(id), vec4f(1.0)); }
}
@compute @workgroup_size(1) fn greedy() { hoard[own[0]] = vec4f(); }

@vertex fn corners(in: CrtVertex) -> Fragment {
    return crt_place(in, vec2f((f32(in.index / 4u) + crt_grid(in).x) / 8.0, crt_grid(in).y));
}
@vertex fn wedges(in: CrtVertex) -> Fragment {
    let corner = in.index % 3u;
    return crt_place(in, vec2f((f32(in.index / 3u) + f32(corner == 1u)) / 8.0, 4.0 * f32(corner == 2u)));
}
@fragment fn mark(in: Fragment) -> @location(0) vec4f { return vec4f(f32(crt.count)); }
@fragment fn show(in: Fragment) -> @location(0) vec4f { return vec4f(f32(numbers[crt_texel(in).x])); }
@fragment fn turns(in: Fragment) -> @location(0) vec4f { return vec4f(f32(crt.turn)); }
