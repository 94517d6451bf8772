// Both sides of a race run this text. The hand-written one declares `previous` itself.

struct Agent { place: vec2f, heading: vec2f }

const TRAIL = 1024;

@group(1) @binding(0) var<storage, read_write> agents: array<Agent>;
@group(1) @binding(1) var<storage, read_write> deposits: array<atomic<u32>>;
@group(1) @binding(2) var sensed: texture_2d<f32>;
@group(1) @binding(3) var<storage, read> deposited: array<u32>;
@group(1) @binding(4) var result: texture_storage_2d<r32float, write>;
@group(1) @binding(5) var<storage, read_write> bins: array<atomic<u32>>;

fn hash(value: u32) -> u32 {
    let mixed = (value ^ (value >> 16u)) * 0x7feb352du;
    return ((mixed ^ (mixed >> 15u)) * 0x846ca68bu) >> 8u;
}

fn cell(place: vec2f) -> vec2i {
    return vec2i(floor(place)) & vec2(TRAIL - 1);
}

fn turned(heading: vec2f, side: f32) -> vec2f {
    return vec2f(0.96 * heading.x - 0.28 * side * heading.y, 0.96 * heading.y + 0.28 * side * heading.x);
}

@compute @workgroup_size(64)
fn spawn(@builtin(global_invocation_id) id: vec3u) {
    let place = vec2f(vec2u(hash(2u * id.x), hash(2u * id.x + 1u)) % u32(TRAIL));
    agents[id.x] = Agent(place, select(vec2f(1.0, 0.0), vec2f(0.0, 1.0), id.x % 2u == 0u));
}

@compute @workgroup_size(64)
fn walk(@builtin(global_invocation_id) id: vec3u) {
    var agent = agents[id.x];
    let left = textureLoad(sensed, cell(agent.place + 9.0 * turned(agent.heading, -1.0)), 0).r;
    let right = textureLoad(sensed, cell(agent.place + 9.0 * turned(agent.heading, 1.0)), 0).r;
    agent.heading = turned(agent.heading, select(-1.0, 1.0, right > left));
    agent.place += agent.heading;
    agents[id.x] = agent;
    let at = cell(agent.place);
    atomicAdd(&deposits[at.y * TRAIL + at.x], 1u);
}

@compute @workgroup_size(8, 8)
fn spread(@builtin(global_invocation_id) id: vec3u) {
    let at = vec2f(id.xy);
    let across = textureLoad(previous, cell(at + vec2f(1.0, 0.0)), 0) + textureLoad(previous, cell(at - vec2f(1.0, 0.0)), 0);
    let down = textureLoad(previous, cell(at + vec2f(0.0, 1.0)), 0) + textureLoad(previous, cell(at - vec2f(0.0, 1.0)), 0);
    textureStore(result, id.xy, 0.21875 * (across + down) + f32(deposited[id.y * u32(TRAIL) + id.x]));
}

@compute @workgroup_size(8, 8)
fn speckle(@builtin(global_invocation_id) id: vec3u) {
    textureStore(result, id.xy, vec4f(f32(hash(id.x + (id.y << 16u)) % 256u)));
}

var<workgroup> own_bins: array<atomic<u32>, 256>;

@compute @workgroup_size(16, 16)
fn tally(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) index: u32) {
    atomicAdd(&own_bins[u32(textureLoad(sensed, id.xy, 0).r) & 255u], 1u);
    workgroupBarrier();
    atomicAdd(&bins[index], atomicLoad(&own_bins[index]));
}
