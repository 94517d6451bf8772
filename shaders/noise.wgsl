// Smooth noise with features about one unit across. Scale the point to change their size. The
// `seeded_` functions give another pattern for each seed, and the same as the others for a seed of 0.

import simtex::hash::{random, random3, random_direction, random_direction_3d};

/// Random values at whole coordinates, blended smoothly. In [0, 1].
fn value_noise(p: vec2f) -> f32 {
    return _value_slice(vec3i(vec2i(floor(p)), 0), _fade(vec3f(fract(p), 0.0)).xy);
}

/// `value_noise` in three dimensions.
fn value_noise_3d(p: vec3f) -> f32 {
    let cell = vec3i(floor(p));
    let t = _fade(fract(p));
    return mix(_value_slice(cell, t.xy), _value_slice(cell + vec3i(0, 0, 1), t.xy), t.z);
}

/// Random slopes at whole coordinates, where it is 0: less blocky than `value_noise`. In [-1, 1].
fn gradient_noise(p: vec2f) -> f32 {
    return tiling_noise(p, vec2i(0));
}

/// `gradient_noise` in three dimensions.
fn gradient_noise_3d(p: vec3f) -> f32 {
    return tiling_noise_3d(p, vec3i(0));
}

/// `gradient_noise` that repeats every `period` units. An axis whose period is 0 does not repeat.
fn tiling_noise(p: vec2f, period: vec2i) -> f32 {
    return seeded_noise(p, period, 0u);
}

/// `tiling_noise` in three dimensions. With time as z, it makes an animation that loops.
fn tiling_noise_3d(p: vec3f, period: vec3i) -> f32 {
    return seeded_noise_3d(p, period, 0u);
}

/// `tiling_noise` with a seed.
fn seeded_noise(p: vec2f, period: vec2i, seed: u32) -> f32 {
    let cell = vec2i(floor(p));
    let f = fract(p);
    let t = _fade(vec3f(f, 0.0));
    var sum = 0.0;
    for (var i = 0; i < 4; i++) {
        let corner = vec2i(i & 1, i >> 1u);
        let slope = random_direction(_key(vec3i(cell + corner, 0), vec3i(period, 0), seed));
        let weight = mix(1.0 - t.xy, t.xy, vec2f(corner));
        sum += weight.x * weight.y * dot(slope, f - vec2f(corner));
    }
    // Unit slopes reach at most half of the cell's diagonal.
    return sum * 2.0 / sqrt(2.0);
}

/// `seeded_noise` in three dimensions.
fn seeded_noise_3d(p: vec3f, period: vec3i, seed: u32) -> f32 {
    let cell = vec3i(floor(p));
    let f = fract(p);
    let t = _fade(f);
    var sum = 0.0;
    for (var i = 0; i < 8; i++) {
        let corner = vec3i(i & 1, (i >> 1u) & 1, i >> 2u);
        let slope = random_direction_3d(_key(cell + corner, period, seed));
        let weight = mix(1.0 - t, t, vec3f(corner));
        sum += weight.x * weight.y * weight.z * dot(slope, f - vec3f(corner));
    }
    return sum * 2.0 / sqrt(3.0);
}

/// Layers of `gradient_noise`, each twice as fine and half as strong as the last. In [-1, 1].
fn fbm(p: vec2f, octaves: u32) -> f32 {
    return tiling_fbm(p, vec2i(0), octaves);
}

/// `fbm` in three dimensions.
fn fbm_3d(p: vec3f, octaves: u32) -> f32 {
    return tiling_fbm_3d(p, vec3i(0), octaves);
}

/// `fbm` that repeats every `period` units.
fn tiling_fbm(p: vec2f, period: vec2i, octaves: u32) -> f32 {
    return seeded_fbm(p, period, octaves, 0u);
}

/// `tiling_fbm` in three dimensions.
fn tiling_fbm_3d(p: vec3f, period: vec3i, octaves: u32) -> f32 {
    return seeded_fbm_3d(p, period, octaves, 0u);
}

/// `tiling_fbm` with a seed.
fn seeded_fbm(p: vec2f, period: vec2i, octaves: u32, seed: u32) -> f32 {
    var sum = 0.0;
    var total = 0.0;
    for (var i = 0u; i < min(octaves, _MAX_OCTAVES); i++) {
        let scale = 1i << i;
        sum += seeded_noise(p * f32(scale) + f32(i) * _OCTAVE_SHIFT.xy, period * scale, seed) / f32(scale);
        total += 1.0 / f32(scale);
    }
    return sum / max(total, 1.0);
}

/// `seeded_fbm` in three dimensions.
fn seeded_fbm_3d(p: vec3f, period: vec3i, octaves: u32, seed: u32) -> f32 {
    var sum = 0.0;
    var total = 0.0;
    for (var i = 0u; i < min(octaves, _MAX_OCTAVES); i++) {
        let scale = 1i << i;
        sum += seeded_noise_3d(p * f32(scale) + f32(i) * _OCTAVE_SHIFT, period * scale, seed) / f32(scale);
        total += 1.0 / f32(scale);
    }
    return sum / max(total, 1.0);
}

/// With one random point in each unit cell: the distances to the nearest (x) and the second nearest
/// (y) in the cells around `p`, and a number in [0, 1) that belongs to the nearest (z).
fn cellular(p: vec2f) -> vec3f {
    return tiling_cellular(p, vec2i(0));
}

/// `cellular` in three dimensions.
fn cellular_3d(p: vec3f) -> vec3f {
    return tiling_cellular_3d(p, vec3i(0));
}

/// `cellular` that repeats every `period` units.
fn tiling_cellular(p: vec2f, period: vec2i) -> vec3f {
    return seeded_cellular(p, period, 0u);
}

/// `tiling_cellular` in three dimensions.
fn tiling_cellular_3d(p: vec3f, period: vec3i) -> vec3f {
    return seeded_cellular_3d(p, period, 0u);
}

/// `tiling_cellular` with a seed.
fn seeded_cellular(p: vec2f, period: vec2i, seed: u32) -> vec3f {
    let cell = vec2i(floor(p));
    var found = vec3f(_FAR, _FAR, 0.0);
    for (var i = 0; i < 9; i++) {
        let offset = vec2i(i % 3, i / 3) - 1;
        let site = random3(_key(vec3i(cell + offset, 0), vec3i(period, 0), seed));
        found = _keep_nearest(found, distance(vec2f(offset) + site.xy, fract(p)), site.z);
    }
    return found;
}

/// `seeded_cellular` in three dimensions.
fn seeded_cellular_3d(p: vec3f, period: vec3i, seed: u32) -> vec3f {
    let cell = vec3i(floor(p));
    var found = vec3f(_FAR, _FAR, 0.0);
    for (var i = 0; i < 27; i++) {
        let offset = vec3i(i % 3, (i / 3) % 3, i / 9) - 1;
        let key = _key(cell + offset, period, seed);
        found = _keep_nearest(found, distance(vec3f(offset) + random3(key), fract(p)), random(~key));
    }
    return found;
}

// Names that start with an underscore are not part of the library's promise.

// Finer octaves are lost in the precision of the point.
const _MAX_OCTAVES: u32 = 16u;
// Keeps the octaves from all being 0 at the same points.
const _OCTAVE_SHIFT: vec3f = vec3f(17.31, 5.73, 11.19);
const _FAR: f32 = 8.0;

// Has no slope and no curvature at either end, so lighting shows no grid.
fn _fade(t: vec3f) -> vec3f {
    return t * t * t * (t * (t * 6.0 - 15.0) + 10.0);
}

fn _value_slice(cell: vec3i, t: vec2f) -> f32 {
    let top = mix(random(cell), random(cell + vec3i(1, 0, 0)), t.x);
    let bottom = mix(random(cell + vec3i(0, 1, 0)), random(cell + vec3i(1, 1, 0)), t.x);
    return mix(top, bottom, t.y);
}

// Each seed moves the lattice to a far part of the keys' range, where it meets no other seed's.
fn _key(cell: vec3i, period: vec3i, seed: u32) -> vec3i {
    return _repeat(cell, period) + bitcast<vec3i>(seed * vec3u(0x9e3779b1u, 0x85ebca6bu, 0xc2b2ae35u));
}

// GLSL leaves `%` of a negative number undefined, so those are mirrored to divide, and mirrored back.
fn _repeat(cell: vec3i, period: vec3i) -> vec3i {
    let mirror = cell >> vec3u(31u);
    let repeats = ((cell ^ mirror) / max(period, vec3i(1))) ^ mirror;
    return cell - repeats * max(period, vec3i(0));
}

fn _keep_nearest(found: vec3f, reach: f32, id: f32) -> vec3f {
    if reach < found.x {
        return vec3f(reach, found.x, id);
    }
    return vec3f(found.x, min(found.y, reach), found.z);
}
