// Every pass is a function of what it reads, whichever way its threads take turns.

struct Params { salt: u32 }

@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var<storage, read> numbers: array<u32>;
@group(1) @binding(2) var source: texture_2d<f32>;
@group(1) @binding(3) var<storage, read_write> own: array<u32>;
@group(1) @binding(4) var<storage, read_write> tally: array<atomic<u32>>;

fn stir(id: vec3u, value: u32) -> u32 {
    let read = numbers[id.x % arrayLength(&numbers)] + u32(255.0 * textureLoad(source, id.xy % textureDimensions(source), 0).r);
    return (31u * value + 7u * read + id.x + 3u * id.y + params.salt + crt.turn) % 251u;
}

fn colour(id: vec3u, under: vec4f) -> vec4f {
    return vec4f(f32(stir(id, u32(255.0 * under.r))) / 255.0, under.r, 0.0, 1.0);
}

@compute @workgroup_size(4) fn start(@builtin(global_invocation_id) id: vec3u) { own[id.x] = id.x + 3u; }
@compute @workgroup_size(4) fn fill(@builtin(global_invocation_id) id: vec3u) { own[id.x] = stir(id, 0u); }
@compute @workgroup_size(4) fn some(@builtin(global_invocation_id) id: vec3u) { if id.x % 3u == 0u { own[id.x] = stir(id, 1u); } }
@compute @workgroup_size(4) fn grow(@builtin(global_invocation_id) id: vec3u) { own[id.x] = stir(id, own[id.x]); }
@compute @workgroup_size(4) fn tick(@builtin(global_invocation_id) id: vec3u) { own[id.x] = stir(id, crt.frame + crt.update); }
@compute @workgroup_size(4) fn shift(@builtin(global_invocation_id) id: vec3u) {
    own[id.x] = stir(id, previous[(id.x + 1u) % arrayLength(&own)]);
}
@compute @workgroup_size(4) fn shift_some(@builtin(global_invocation_id) id: vec3u) {
    if id.x % 2u == 0u { own[id.x] = stir(id, previous[(id.x + 1u) % arrayLength(&own)]); }
}
@compute @workgroup_size(4) fn count(@builtin(global_invocation_id) id: vec3u) { atomicXor(&tally[id.x % 2u], stir(id, 2u) % 8u); }

@compute @workgroup_size(4, 2) fn store(@builtin(global_invocation_id) id: vec3u) { crt_store(vec3i(id), colour(id, vec4f())); }
@compute @workgroup_size(4, 2) fn store_some(@builtin(global_invocation_id) id: vec3u) {
    if (id.x + id.y) % 3u == 0u { crt_store(vec3i(id), colour(id, vec4f(0.5))); }
}
@compute @workgroup_size(4, 2) fn slide(@builtin(global_invocation_id) id: vec3u) {
    crt_store(vec3i(id), colour(id, previous_load(crt_fragment(vec3i(id)), vec2i(1, 0))));
}

@fragment fn paint(in: Fragment) -> @location(0) vec4f { return colour(vec3u(crt_texel(in)), vec4f(0.25)); }
@fragment fn smear(in: Fragment) -> @location(0) vec4f { return colour(vec3u(crt_texel(in)), previous_load(in, vec2i(0, 1))); }
@fragment fn mark(in: Fragment) -> @location(0) vec4f { return vec4f(f32(crt.count % 200u) / 255.0); }
@vertex fn put(in: CrtVertex) -> Fragment { return crt_place(in, fract(f32(in.index) * vec2f(0.37, 0.61) + 0.113)); }
