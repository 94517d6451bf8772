// The optics of a water surface.
//
// x and y run as in the texture, and z points up out of the water. Directions have length 1.
// Heights, depths and positions share one unit of length.

/// The index of refraction of water for yellow light.
const WATER_IOR: f32 = 1.333;

/// The index of refraction of water for red, green and blue light (656, 546 and 486 nm).
const WATER_IOR_RGB: vec3f = vec3f(1.3311, 1.3345, 1.3371);

/// Roughly what clear water absorbs of red, green and blue light, per metre.
const WATER_ABSORPTION: vec3f = vec3f(0.35, 0.06, 0.01);

/// The upward normal of a surface whose height rises by `slope` per unit along x and y.
fn normal_from_slope(slope: vec2f) -> vec3f {
    return normalize(vec3f(-slope, 1.0));
}

/// A normal as a normal map holds it: each axis from 0 to 1, with green up the picture as in glTF.
fn normal_to_map(normal: vec3f) -> vec3f {
    return 0.5 + vec3f(0.5, -0.5, 0.5) * normal;
}

/// The normal that a texel of such a map stands for, even after filtering.
fn normal_from_map(texel: vec3f) -> vec3f {
    return normalize((texel - 0.5) * vec3f(1.0, -1.0, 1.0));
}

/// The share of unpolarised light that the surface reflects, by Fresnel's equations; the rest passes.
/// `cosine` is that of the angle to the normal. From under water, pass `1.0 / WATER_IOR`.
fn fresnel(cosine: f32, ior: f32) -> f32 {
    let incoming = saturate(cosine);
    let outgoing_squared = 1.0 - (1.0 - incoming * incoming) / (ior * ior);
    if outgoing_squared <= 0.0 {
        return 1.0;
    }
    let outgoing = sqrt(outgoing_squared);
    let across = (incoming - ior * outgoing) / (incoming + ior * outgoing);
    let along = (ior * incoming - outgoing) / (ior * incoming + outgoing);
    return 0.5 * (across * across + along * along);
}

/// The way from where a ray that travels along `direction` (z < 0) enters the surface to where it meets
/// a level floor `depth` below. Add its xy to the position; its length is the distance through water.
fn refract_to_floor(direction: vec3f, normal: vec3f, depth: f32, ior: f32) -> vec3f {
    let bent = refract(direction, normal, 1.0 / ior);
    // A ray that runs level would never land.
    return bent * depth / max(-bent.z, 0.001);
}

/// The share of each colour that is left after a way of length `travelled`, by the Beer-Lambert law.
fn transmittance(absorption: vec3f, travelled: f32) -> vec3f {
    return exp(-absorption * travelled);
}

/// The glint of a light, 1 at its centre (Blinn-Phong). A higher `sharpness` makes it smaller.
fn highlight(normal: vec3f, to_light: vec3f, to_eye: vec3f, sharpness: f32) -> f32 {
    let between = to_light + to_eye;
    let alignment = dot(normal, between) / max(length(between), 1e-6);
    return pow(clamp(alignment, 1e-6, 1.0), sharpness);
}
