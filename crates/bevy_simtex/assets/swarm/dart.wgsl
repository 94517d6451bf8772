// One of Bevy's own shaders. It puts each mesh where its dart is, points it forward and colours it by its speed.
#import bevy_pbr::mesh_functions::get_tag
#import bevy_pbr::view_transformations::position_world_to_clip

// The same as in swarm.wgsl.
struct Dart { place: vec3f, velocity: vec3f }

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<storage, read> darts: array<Dart>;

struct Shaded {
    @builtin(position) position: vec4f,
    @location(0) color: vec3f,
}

@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) position: vec3f, @location(1) normal: vec3f) -> Shaded {
    let dart = darts[get_tag(instance)];
    let forward = normalize(dart.velocity);
    let side = normalize(cross(forward, vec3f(0.0, 0.0, 1.0)));
    let turn = mat3x3f(side, forward, cross(side, forward));
    let color = mix(vec3f(0.05, 0.45, 1.0), vec3f(1.0, 0.45, 0.08), smoothstep(30.0, 150.0, length(dart.velocity)));
    let light = 0.6 + 0.4 * dot(turn * normal, normalize(vec3f(-0.4, 0.7, 0.6)));
    return Shaded(position_world_to_clip(dart.place + turn * position), light * color);
}

@fragment
fn fragment(in: Shaded) -> @location(0) vec4f {
    return vec4f(in.color, 1.0);
}
