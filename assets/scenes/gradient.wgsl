// A round gradient.

@group(1) @binding(0) var<uniform> middle: vec3f;
@group(1) @binding(1) var<uniform> corners: vec3f;

@fragment
fn outward(in: Fragment) -> @location(0) vec4f {
    return vec4f(mix(middle, corners, 2.0 * dot(in.uv - 0.5, in.uv - 0.5)), 1.0);
}
