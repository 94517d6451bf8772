// The camp around the fire. Lengths are in metres, y points up, and the fire is at the origin.

import simtex::color::tonemap;
import simtex::hash::random3;
import simtex::noise::{cellular_3d, fbm_3d};

@group(1) @binding(0) var scenery: texture_2d<f32>;
@group(1) @binding(1) var flames: texture_2d<f32>;
@group(1) @binding(2) var flames_sampler: sampler;
@group(1) @binding(3) var light: texture_2d<f32>;

const EYE = vec3f(0.0, 1.15, -3.6);
const LAMP = vec3f(0.0, 0.6, 0.0);
const TAU = radians(360.0);

// Which of `count` equal sectors round the fire `place` is in (w), and the place turned into the first of them.
fn in_sector(place: vec3f, count: f32) -> vec4f {
    let sector = round(atan2(place.z, place.x) * count / TAU - 0.3);
    let angle = atan2(place.z, place.x) - (sector + 0.3) * TAU / count;
    return vec4f(length(place.xz) * cos(angle), place.y, length(place.xz) * sin(angle), (sector + count) % count);
}

fn to_logs(place: vec3f) -> f32 {
    let own = in_sector(place, 7.0);
    let along = normalize(vec3f(-0.5, 0.2 + 0.02 * (own.w % 3.0), 0.0));
    let from_foot = own.xyz - vec3f(0.56, 0.05, 0.0);
    return max(length(from_foot - along * dot(from_foot, along)) - 0.062, abs(dot(from_foot, along) - 0.25) - 0.25);
}

fn to_stones(place: vec3f) -> f32 {
    let own = in_sector(place, 19.0);
    let pick = random3(vec3i(i32(own.w), 0, 0));
    return length((own.xyz - vec3f(0.8 + 0.06 * pick.x, 0.02, 0.0)) * vec3f(1.0, 1.0 + 0.5 * pick.y, 1.0)) * 0.7 - 0.07 - 0.02 * pick.z;
}

fn to_trees(place: vec3f) -> f32 {
    let own = in_sector(place, 41.0);
    let pick = random3(vec3i(i32(own.w), 1, 0));
    let trunk = length(own.xz - vec2f(3.9 + 3.5 * pick.x, 0.03 * place.y * (pick.y - 0.5))) - 0.09 - 0.09 * pick.z - 0.1 * exp(-5.0 * place.y);
    return min(max(trunk, -place.z), 0.25);
}

fn to_camp(place: vec3f) -> f32 {
    return min(min(place.y, to_logs(place)), min(to_stones(place), to_trees(place)));
}

fn to_rough_camp(place: vec3f) -> f32 {
    return to_camp(place) + 0.035 * fbm_3d(8.0 * place, 4u);
}

// Red is the firelight that a place returns, green its embers, and blue the moonlight. Alpha is 1 in front of the fire.
@fragment
fn camp(in: Fragment) -> @location(0) vec4f {
    let screen = (in.uv - vec2f(0.5, 0.33)) * crt.size.xy / crt.size.y;
    let ray = normalize(vec3f(screen.x, -screen.y, 1.5));
    var place = EYE;
    for (var i = 0; i < 90 && to_camp(place) > 0.001; i++) {
        place += ray * to_camp(place);
    }
    let mist = 1.0 - exp(-0.006 * dot(place - EYE, place - EYE));
    let step = vec2f(0.004, 0.0);
    let normal = normalize(vec3f(to_rough_camp(place + step.xyy), to_rough_camp(place + step.yxy), to_rough_camp(place + step.yyx)) - to_rough_camp(place));

    let to_lamp = normalize(LAMP - place);
    var unshaded = 1.0;
    for (var way = 0.04; way < 0.5; way += 0.04) {
        unshaded = min(unshaded, saturate(0.5 + 6.0 * to_stones(place + way * to_lamp) / way));
    }
    let is_log = to_logs(place) < 0.003;
    let ash = mix(0.06, 0.3, smoothstep(0.5, 0.9, length(place.xz)));
    let albedo = select(select(ash, 0.45, to_stones(place) < 0.003), 0.06, is_log) * (1.0 + fbm_3d(19.0 * place, 3u));
    let lit = albedo * (0.04 + unshaded * saturate(dot(normal, to_lamp))) / (0.3 + dot(LAMP - place, LAMP - place));
    let cracks = cellular_3d(22.0 * place);
    let embers = exp(-9.0 * (cracks.y - cracks.x)) * (1.0 - smoothstep(0.15, 0.5, length(place.xz) + 0.3 * fbm_3d(6.0 * place, 2u)));
    return vec4f(lit, embers, mix(albedo * (0.5 + 0.5 * normal.y), 1.3, mist), f32(is_log) * (1.0 - smoothstep(-0.3, -0.12, place.z)));
}

// Each spark rises from the fire, sways and goes out, over and over.
fn sparks(screen: vec2f) -> f32 {
    var sum = 0.0;
    for (var i = 0; i < 40; i++) {
        let cycles = 0.45 * crt.time + 0.618 * f32(i);
        let pick = random3(vec3i(i, i32(cycles), 0));
        let age = fract(cycles);
        let place = vec2f((pick.x - 0.5) * (0.15 + 0.6 * age) + 0.04 * age * sin(9.0 * age + TAU * pick.y), 0.7 - (0.5 + 0.5 * pick.z) * age);
        let apart = (screen - place) * vec2f(600.0, 190.0);
        sum += (1.0 - age) * pick.y * exp(-dot(apart, apart));
    }
    return sum;
}

@fragment
fn night(in: Fragment) -> @location(0) vec4f {
    let seen = textureLoad(scenery, crt_texel(in).xy, 0);
    let firelight = 11.0 * textureLoad(light, vec2i(2, 0), 0).rgb;
    let screen = (in.uv - vec2f(0.5, 0.0)) * crt.size.xy / crt.size.y;
    let uv = vec2f(0.5 + screen.x / 0.64, 1.0 + (screen.y - 0.83) / 0.96);
    let flame = textureSampleLevel(flames, flames_sampler, uv, 0.0) * f32(all(abs(uv - 0.5) < vec2f(0.5))) * (1.0 - 0.85 * seen.a);
    let lit = firelight * (0.8 * seen.r + 1.5 * seen.g) + vec3f(0.006, 0.012, 0.026) * seen.b;
    return vec4f(flame.rgb + (1.0 - flame.a) * tonemap(lit) + 5.0 * firelight * sparks(screen), 1.0);
}
