// Repeatable random numbers from integers.
//
// Only integer arithmetic is used, so every GPU gives the same bits; `fract(sin(x))` does not.
// A key is a `vec3i`, such as `crt_texel(in)` or `vec3i(cell, seed)`.

/// Scrambles 32 bits, one to one: a step of the PCG generator and its output permutation.
fn hash(value: u32) -> u32 {
    let state = value * 747796405u + 2891336453u;
    let word = ((state >> ((state >> 28u) + 4u)) ^ state) * 277803737u;
    return (word >> 22u) ^ word;
}

/// Scrambles a key into 32 bits.
fn hash_key(key: vec3i) -> u32 {
    let bits = bitcast<vec3u>(key);
    return hash(bits.x + hash(bits.y + hash(bits.z)));
}

/// Turns hashed bits into a number in [0, 1). Takes 24 bits, as more could round up to 1.
fn unit_float(bits: u32) -> f32 {
    return f32(bits >> 8u) / 16777216.0;
}

/// A number in [0, 1) for a key.
fn random(key: vec3i) -> f32 {
    return unit_float(hash_key(key));
}

/// Two independent numbers in [0, 1) for a key.
fn random2(key: vec3i) -> vec2f {
    let x = hash_key(key);
    return vec2f(unit_float(x), unit_float(hash(x)));
}

/// Three independent numbers in [0, 1) for a key.
fn random3(key: vec3i) -> vec3f {
    let x = hash_key(key);
    let y = hash(x);
    return vec3f(unit_float(x), unit_float(y), unit_float(hash(y)));
}

/// A unit vector for a key, spread evenly over the circle.
fn random_direction(key: vec3i) -> vec2f {
    let angle = radians(360.0) * random(key);
    return vec2f(cos(angle), sin(angle));
}

/// A unit vector for a key, spread evenly over the sphere.
fn random_direction_3d(key: vec3i) -> vec3f {
    let pick = random2(key);
    let angle = radians(360.0) * pick.x;
    let z = 2.0 * pick.y - 1.0;
    return vec3f(sqrt(max(1.0 - z * z, 0.0)) * vec2f(cos(angle), sin(angle)), z);
}
