// OpenGL only lets a shader see a cube as a cube, which has no `textureLoad`: texels are found by direction.

@group(1) @binding(0) var source: texture_cube<Scalar>;
@group(1) @binding(1) var unfiltered: sampler;

// The direction of the point that lies `within` a texel, from 0 to 1. `at.z` is the face.
fn direction(at: vec3i, within: f32) -> vec3f {
    let p = (vec2f(at.xy) + within) / f32(uniforms.face_size) * 2.0 - 1.0;
    switch at.z {
        case 0: { return vec3f(1.0, -p.y, -p.x); }
        case 1: { return vec3f(-1.0, -p.y, p.x); }
        case 2: { return vec3f(p.x, 1.0, p.y); }
        case 3: { return vec3f(p.x, -1.0, -p.y); }
        case 4: { return vec3f(p.x, -p.y, 1.0); }
        default: { return vec3f(-p.x, -p.y, -1.0); }
    }
}
