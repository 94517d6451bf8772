// Completes a `Counter` of `plan/steps.rs` with the first number of a buffer.

// It starts with the pass's `crt`, of which only two members matter here.
struct Counter {
    before_count: array<u32, 11>,
    count: u32,
    before_threads: array<u32, 12>,
    threads: u32,
    after_threads: array<u32, 11>,
    arguments: vec4u,
    most: u32,
    workgroup_width: u32,
    vertices: vec2u,
}

const GROUPS_IN_A_ROW = 4096u;

@group(0) @binding(0) var<storage, read_write> counter: Counter;
@group(0) @binding(1) var<storage, read> counted: array<u32>;

@compute @workgroup_size(1)
fn complete() {
    let count = min(counted[0], counter.most);
    if counter.workgroup_width > 0u {
        let groups = (count + counter.workgroup_width - 1u) / counter.workgroup_width;
        counter.threads = count;
        counter.arguments = vec4u(min(groups, GROUPS_IN_A_ROW), (groups + GROUPS_IN_A_ROW - 1u) / GROUPS_IN_A_ROW, 1u, 0u);
    } else {
        counter.count = count * counter.vertices.y;
        counter.arguments = vec4u(count * counter.vertices.x, 1u, 0u, 0u);
    }
}
