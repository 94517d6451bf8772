// One of Bevy's own shaders. It lifts each vertex by the picture's alpha, and hides the window's rim in haze.
#import bevy_pbr::mesh_functions::get_world_from_local
#import bevy_pbr::view_transformations::position_world_to_clip

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var picture: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var picture_sampler: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var<uniform> haze: vec4f;

struct Lifted {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
}

@vertex
fn vertex(@builtin(instance_index) instance: u32, @location(0) position: vec3f, @location(2) uv: vec2f) -> Lifted {
    let height = textureSampleLevel(picture, picture_sampler, uv, 0.0).a;
    let world = get_world_from_local(instance) * vec4f(position.x, height, position.z, 1.0);
    return Lifted(position_world_to_clip(world.xyz), uv);
}

@fragment
fn fragment(in: Lifted) -> @location(0) vec4f {
    let snow = vec4f(textureSample(picture, picture_sampler, in.uv).rgb, 1.0);
    return mix(snow, haze, smoothstep(0.36, 0.5, distance(in.uv, vec2f(0.5))));
}
