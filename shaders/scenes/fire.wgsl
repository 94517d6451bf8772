// The passes of `simtex::fire`. The solver is that of `simtex::fluid`, in three dimensions.
//
// y points down, and z away from the eye. Velocities are in widths of the volume a second, through a cell's left, top
// and near sides. The outermost cells are open air, but for the ground. The gas is fuel, heat and smoke.

import simtex::brush::stroke_distance;
import simtex::color::tonemap;
import simtex::noise::seeded_fbm_3d;
import simtex::stencil::shrink;

@group(1) @binding(0) var<uniform> extent: f32;
@group(1) @binding(1) var<uniform> fuel: f32;
@group(1) @binding(2) var<uniform> radius: f32;
@group(1) @binding(3) var<uniform> burn_time: f32;
@group(1) @binding(4) var<uniform> smoke: f32;
@group(1) @binding(5) var<uniform> turbulence: f32;
@group(1) @binding(6) var<uniform> wind: vec2f;
@group(1) @binding(7) var<uniform> color: vec4f;
@group(1) @binding(8) var<uniform> background: vec4f;

@group(1) @binding(20) var fuel_map: texture_2d<f32>;
@group(1) @binding(21) var fuel_map_sampler: sampler;
@group(1) @binding(22) var poured: texture_2d<f32>;
@group(1) @binding(23) var air: texture_2d<f32>;
@group(1) @binding(24) var gas: texture_2d<f32>;
@group(1) @binding(25) var pressure: texture_2d<f32>;
@group(1) @binding(26) var eddies: texture_3d<f32>;
@group(1) @binding(27) var volume: texture_3d<f32>;
@group(1) @binding(28) var bilinear: sampler;
@group(1) @binding(29) var repeating: sampler;

// As the group's period.
const STEP = 1.0 / 60.0;
// How fast the hottest gas gains speed upwards, in metres a second squared.
const LIFT = 13.0;
const MAX_SPEED = 20.0;
// The light that a width of thick smoke stops, as an optical depth.
const EXTINCTION = 22.0;
const X = vec3i(1, 0, 0);
const Y = vec3i(0, 1, 0);
const Z = vec3i(0, 0, 1);

// ---- Slices side by side

fn cells_of(flat: vec2f) -> vec3f {
    let side = round(sqrt(flat.x));
    return vec3f(side, flat.y, side);
}

fn cells() -> vec3f {
    return cells_of(crt.size.xy);
}

fn cell_of(in: Fragment) -> vec3i {
    let slice = floor(in.position.x / cells().x);
    return vec3i(vec3f(in.position.x - slice * cells().x, in.position.y, slice));
}

fn load(field: texture_2d<f32>, cell: vec3i) -> vec4f {
    let count = vec3i(cells());
    let inside = clamp(cell, vec3i(0), count - 1);
    return textureLoad(field, vec2i(inside.z * count.x + inside.x, inside.y), 0);
}

// `place` is in cells, whose centres are at half-integers.
fn read(field: texture_2d<f32>, place: vec3f) -> vec4f {
    let flat = vec2f(textureDimensions(field));
    let count = cells_of(flat);
    let inside = clamp(place, vec3f(0.5), count - 0.5);
    let near = vec2f(floor(inside.z - 0.5) * count.x + inside.x, inside.y);
    let far = near + vec2f(count.x, 0.0);
    return mix(textureSampleLevel(field, bilinear, near / flat, 0.0), textureSampleLevel(field, bilinear, far / flat, 0.0), fract(inside.z - 0.5));
}

// The same with the blur of the filtering taken back, to second order. It is kept within its neighbours, or it would grow.
fn read_sharply(field: texture_2d<f32>, place: vec3f) -> vec4f {
    let blurred = read(field, place);
    let t = fract(place - 0.5);
    var sharp = blurred;
    var least = blurred;
    var greatest = blurred;
    for (var i = 0; i < 3; i++) {
        let axis = vec3f(vec3i(0, 1, 2) == vec3i(i));
        let before = read(field, place - axis);
        let after = read(field, place + axis);
        sharp -= 0.5 * dot(t * (1.0 - t), axis) * (before + after - 2.0 * blurred);
        least = min(least, min(before, after));
        greatest = max(greatest, max(before, after));
    }
    return clamp(sharp, least, greatest);
}

fn is_outermost(cell: vec3i) -> bool {
    return any(cell == vec3i(0)) || any(cell == vec3i(cells()) - 1);
}

// Nothing flows through the top of the lowest cells.
fn above_ground(cell: vec3i, flow: vec3f) -> vec4f {
    return vec4f(flow * f32(cell.y < i32(cells().y) - 1), 0.0);
}

// Where the air at a cell's centre was a step ago.
fn upstream(cell: vec3i) -> vec3f {
    let far_sides = vec3f(load(air, cell + X).x, load(air, cell + Y).y, load(air, cell + Z).z);
    return vec3f(cell) + 0.5 - STEP * cells().x * 0.5 * (load(air, cell).xyz + far_sides);
}

// ---- Noise

// An init pass: four noises that tile, each from about -1 to 1.
@fragment
fn stir(in: Fragment) -> @location(0) vec4f {
    var noises: vec4f;
    for (var i = 0u; i < 4u; i++) {
        noises[i] = 2.5 * seeded_fbm_3d(4.0 * in.uvw + 0.3 * f32(i), vec3i(4), 2u, i);
    }
    return noises;
}

// The noises at a place in widths. They rise through it, as fast as the flames of a fire of this size do.
fn eddy(place: vec3f, seconds: f32, pace: f32) -> vec4f {
    let risen = (seconds % 1000.0) * pace * sqrt(LIFT / extent);
    return textureSampleLevel(eddies, repeating, place + fract(risen * vec3f(0.13, 1.0, 0.21)), 0.0);
}

// ---- 1. The air carries itself along, and heat lifts it

fn spin(cell: vec3i) -> vec3f {
    let own = load(air, cell).xyz;
    let x = own - load(air, cell - X).xyz;
    let y = own - load(air, cell - Y).xyz;
    let z = own - load(air, cell - Z).xyz;
    return vec3f(y.z - z.y, z.x - x.z, x.y - y.x);
}

// Vorticity confinement. `project` has left the strength of each cell's spin in alpha.
fn confinement(cell: vec3i) -> vec3f {
    let after = vec3f(load(air, cell + X).a, load(air, cell + Y).a, load(air, cell + Z).a);
    let toward = after - vec3f(load(air, cell - X).a, load(air, cell - Y).a, load(air, cell - Z).a);
    // On a coarse grid the full push would swamp the flow.
    return min(cells().x / 48.0, 1.0) * cross(toward / (length(toward) + 1e-3), spin(cell));
}

@fragment
fn push(in: Fragment) -> @location(0) vec4f {
    let cell = cell_of(in);
    let heat = load(gas, cell).g;
    let jostle = 2.2 * turbulence * eddy(1.1 * vec3f(cell) / cells().x, crt.step_time, 0.2).xyz;
    let force = heat * LIFT / extent * (jostle - vec3f(Y)) + 9.0 * turbulence * sqrt(LIFT / extent) * confinement(cell);
    let breeze = vec3f(wind.x, 0.0, wind.y) / extent;
    let drag = select(0.35, 3.0, is_outermost(cell) && cell.y > 0) * sqrt(LIFT / extent);
    let gust = (read(air, upstream(cell)).xyz + STEP * force - breeze) * exp(-drag * STEP);
    return above_ground(cell, clamp(breeze + shrink(vec4f(gust, 0.0), vec4f(1e-4)).xyz, vec3f(-MAX_SPEED), vec3f(MAX_SPEED)));
}

// ---- 2. The pressure: its latest estimate, the one before, the cell's outflow, and how many neighbours count

@fragment
fn diverge(in: Fragment) -> @location(0) vec4f {
    let cell = cell_of(in);
    if is_outermost(cell) {
        return vec4f(0.0);
    }
    let outflow = vec3f(load(air, cell + X).x, load(air, cell + Y).y, load(air, cell + Z).z) - load(air, cell).xyz;
    let guess = shrink(0.95 * previous_load(in, vec2i(0, 0)), vec4f(1e-9)).r;
    return vec4f(guess, guess, outflow.x + outflow.y + outflow.z, select(6.0, 5.0, cell.y == i32(cells().y) - 2));
}

fn either_side(in: Fragment, offset: vec2i) -> f32 {
    return previous_load(in, offset).r + previous_load(in, -offset).r;
}

// Turn `data.x` of `data.y`: a Jacobi step with Chebyshev's acceleration.
@fragment
fn relax(in: Fragment) -> @location(0) vec4f {
    let here = previous_load(in, vec2i(0, 0));
    let around = either_side(in, vec2i(1, 0)) + either_side(in, vec2i(0, 1)) + either_side(in, vec2i(i32(cells().x), 0));
    let jacobi = mix(here.r, (around - here.b) / max(here.a, 1.0), 0.9);
    let angle = 3.0 / in.data.y;
    let weight = select(2.0 * cosh(angle) * cosh(in.data.x * angle) / cosh((in.data.x + 1.0) * angle), 1.0, in.data.x == 0.0);
    return vec4f(mix(here.g, jacobi, weight) * sign(here.a), here.r, here.ba);
}

// ---- 3. The air is pushed from high pressure to low

@fragment
fn project(in: Fragment) -> @location(0) vec4f {
    let cell = cell_of(in);
    let before = vec3f(load(pressure, cell - X).r, load(pressure, cell - Y).r, load(pressure, cell - Z).r);
    let flow = load(air, cell).xyz + before - load(pressure, cell).r;
    return vec4f(above_ground(cell, flow).xyz, length(spin(cell)));
}

// ---- 4. The gas drifts, burns and cools

// A stamp: fuel, halfway into the volume.
@fragment
fn pour(in: Fragment) -> @location(0) vec4f {
    return vec4f(1.0 - smoothstep(0.4, 1.0, stroke_distance(in)));
}

@fragment
fn soak(in: Fragment) -> @location(0) vec4f {
    return max(previous_load(in, vec2i(0, 0)) - 5.0 * STEP, vec4f(0.0));
}

fn supply(cell: vec3i) -> f32 {
    let place = (vec3f(cell) + 0.5) / cells().x;
    let height = cells().y / cells().x - place.y;
    let bed = 1.0 - smoothstep(0.5, 1.0, length(vec3f((place.xz - 0.5) / max(radius, 0.01), (height - 0.05) / 0.1)));
    let patches = saturate(0.65 + 1.1 * eddy(1.4 * place, crt.step_time, 0.12).a);
    let ground = fuel * bed * patches * saturate(textureSampleLevel(fuel_map, fuel_map_sampler, place.xz, 0.0).r);
    return max(ground, textureLoad(poured, cell.xy, 0).r * (1.0 - smoothstep(0.03, 0.1, abs(place.z - 0.5))));
}

@fragment
fn burn(in: Fragment) -> @location(0) vec4f {
    let cell = cell_of(in);
    let carried = read_sharply(previous, upstream(cell));
    let share = STEP / max(burn_time, STEP);
    let fresh = supply(cell);
    let left = max(max(carried.r - share, 0.0), fresh);
    // Gas cools from the moment that it leaves the bed, and leaves its smoke as it burns out, well above it.
    let heat = max(carried.g * exp(-0.9 * share), saturate(2.5 * fresh));
    let soot = carried.b * exp(-0.5 * share) + 4.0 * max(smoke, 0.0) * min(carried.r, share) * saturate(1.0 - 2.0 * left) * smoothstep(0.1, 0.6, 1.0 - f32(cell.y) / cells().y);
    let is_outside = is_outermost(cell) && cell.y < i32(cells().y) - 1;
    return select(shrink(vec4f(left, heat, soot, 0.0), vec4f(0.0, 0.02, 0.02, 0.0) * share), vec4f(0.0), is_outside);
}

// ---- The volume and its picture

@fragment
fn unfold(in: Fragment) -> @location(0) vec4f {
    const TO_SUN = normalize(vec3f(-0.55, -0.75, -0.35));
    const STRIDE = 0.045;
    let place = in.uvw * crt.size;
    var shade = 0.0;
    for (var i = 0.5; i < 6.0; i += 1.0) {
        shade += read(gas, place + i * STRIDE * crt.size.x * TO_SUN).b;
    }
    return vec4f(read(gas, place).rgb, exp(-EXTINCTION * STRIDE * shade));
}

// Most of a flame's light comes from the thin sheet in which the fuel meets the air. This is the light of all the
// mixtures that are leaner than `left`.
fn light_up_to(left: f32) -> f32 {
    let past_edge = max(left - 0.03, 0.0);
    return 0.07 * past_edge + 0.09 * (1.0 - (1.0 + 28.0 * past_edge) * exp(-28.0 * past_edge));
}

// The mean light on the way between two samples. Taking it from that sum, no stride can miss the sheet.
fn flame_light(before: f32, after: f32, heat: f32) -> vec3f {
    let low = min(before, after);
    let high = max(before, after) + 0.002;
    let sheet = (light_up_to(high) - light_up_to(low)) / (high - low);
    // Like a glowing body, a flame gets brighter with heat, and gains its weaker colours.
    let glow = smoothstep(0.2, 0.95, heat);
    let peak = max(max(color.r, color.g), max(color.b, 1e-3));
    return mix(14.0, 150.0, glow * glow) * sheet * peak * pow(max(color.rgb / peak, vec3f(1e-3)), vec3f(mix(1.5, 0.85, glow)));
}

// The volume, with noise bending the place, which adds detail that is finer than a cell.
fn detailed(uvw: vec3f) -> vec4f {
    let coarse = eddy(uvw * vec3f(1.7, 1.2, 1.7), crt.time, 0.4).xyz;
    let fine = eddy(uvw * vec3f(4.3, 2.2, 4.3), crt.time, 0.8).yzw;
    let here = textureSampleLevel(volume, bilinear, uvw + (coarse + 0.4 * fine) * vec3f(0.022, 0.04, 0.022), 0.0);
    // Gas fades out before it meets a side of the volume.
    let inward = min(uvw, 1.0 - uvw);
    return vec4f(here.rgb * smoothstep(0.0, 0.1, min(inward.x, inward.z)) * smoothstep(0.0, 0.15, uvw.y), here.a);
}

@fragment
fn march(in: Fragment) -> @location(0) vec4f {
    let stride = 0.5 / f32(textureDimensions(volume).z);
    var flames = vec3f(0.0);
    var fumes = vec3f(0.0);
    var clear = 1.0;
    var last = 0.0;
    // Fuel has to mix with air before it shines, so a flame is clear at its foot.
    let foot = pow(smoothstep(0.0, 0.13, 1.0 - in.uv.y), 2.0);
    for (var z = 0.5 * stride; z < 1.0 && clear > 0.01; z += stride) {
        let here = detailed(vec3f(in.uv, z));
        let stopped = 1.0 - exp(-EXTINCTION * here.b * stride * foot);
        flames += clear * stride * flame_light(last, here.r, here.g) * foot;
        fumes += clear * stopped * (vec3f(0.008, 0.009, 0.011) + vec3f(0.055, 0.052, 0.05) * here.a + 0.5 * color.rgb * here.g * here.g * here.g);
        clear *= (1.0 - stopped) * exp(-3.0 * stride * foot * smoothstep(0.02, 0.09, here.r));
        last = here.r;
    }
    // A sensor's channels leak into each other, which turns the brightest light white.
    let glow = tonemap(flames + 0.03 * (flames.r + flames.g + flames.b));
    let peak = max(glow.r, max(glow.g, glow.b));
    let behind = vec4f(fumes, 1.0 - clear) + clear * background.a * vec4f(background.rgb, 1.0);
    return vec4f(glow, peak) + (1.0 - peak) * behind;
}
