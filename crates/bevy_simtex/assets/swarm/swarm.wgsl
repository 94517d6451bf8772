import simtex::hash::random;

struct Dart { place: vec3f, velocity: vec3f }

@group(1) @binding(0) var<storage, read_write> darts: array<Dart>;
@group(1) @binding(1) var<uniform> pace: f32;

// Lorenz's equations, with y up.
fn wind(at: vec3f) -> vec3f {
    return vec3f(10.0 * (at.z - at.x), at.x * at.z - 8.0 / 3.0 * at.y, at.x * (28.0 - at.y) - at.z);
}

fn carried(place: vec3f, time: f32) -> Dart {
    let velocity = wind(place + 0.5 * time * wind(place));
    return Dart(place + time * velocity, velocity);
}

// Each dart starts at random, and flies until the wind has drawn it in.
@compute @workgroup_size(64)
fn launch(@builtin(global_invocation_id) id: vec3u) {
    let index = i32(id.x);
    let start = vec3f(random(vec3i(index, 0, 0)), random(vec3i(index, 1, 0)), random(vec3i(index, 2, 0)));
    var dart = Dart(50.0 * start - vec3f(25.0, 0.0, 25.0), vec3f());
    for (var turn = 0; turn < 400; turn++) {
        dart = carried(dart.place, 0.01);
    }
    darts[id.x] = dart;
}

@compute @workgroup_size(64)
fn fly(@builtin(global_invocation_id) id: vec3u) {
    darts[id.x] = carried(darts[id.x].place, min(pace * crt.delta, 0.01));
}
