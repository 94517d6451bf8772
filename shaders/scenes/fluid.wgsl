// The passes of `simtex::fluid`: Stam's stable fluids on a staggered grid, with one pass for each stage of a step.
//
// Red is the flow through a cell's left side and green that through its top, which makes the divergence of the
// pressure's gradient exactly the 5-point Laplacian. The outermost cells are not fluid: they are a wall, or outside.

import simtex::brush::{stroke_direction, stroke_distance, stroke_offsets};
import simtex::noise::gradient_noise_3d;
import simtex::stencil::{shrink, texture_load_clamped};

@group(1) @binding(0) var<uniform> extent: f32;
@group(1) @binding(1) var<uniform> open: u32;
@group(1) @binding(2) var<uniform> wind: vec2f;
@group(1) @binding(3) var<uniform> buoyancy: f32;
@group(1) @binding(4) var<uniform> swirl: f32;
@group(1) @binding(5) var<uniform> viscosity: f32;
@group(1) @binding(6) var<uniform> drag: f32;
@group(1) @binding(7) var<uniform> lifetime: f32;
@group(1) @binding(8) var<uniform> plume: f32;
@group(1) @binding(9) var<uniform> plume_at: vec2f;
@group(1) @binding(10) var<uniform> color: vec4f;
@group(1) @binding(11) var<uniform> background: vec4f;

@group(1) @binding(20) var walls: texture_2d<f32>;
@group(1) @binding(21) var walls_sampler: sampler;
@group(1) @binding(22) var wall_velocity: texture_2d<f32>;
@group(1) @binding(23) var wall_velocity_sampler: sampler;
@group(1) @binding(24) var source: texture_2d<f32>;
@group(1) @binding(25) var source_sampler: sampler;
@group(1) @binding(26) var cells: texture_2d<f32>;
@group(1) @binding(27) var flow: texture_2d<f32>;
@group(1) @binding(28) var pressure: texture_2d<f32>;
@group(1) @binding(29) var dye: texture_2d<f32>;
@group(1) @binding(30) var stirring: texture_2d<f32>;
@group(1) @binding(31) var bilinear: sampler;

// As the group's period.
const STEP = 1.0 / 60.0;
const RIGHT = vec2i(1, 0);
const DOWN = vec2i(0, 1);
// The most that the flow and the dye may come to, in widths a second and in thickness.
const MAX_SPEED = 25.0;
const MAX_DYE = 16.0;

// ---- The cells

// Red is 1 in a wall, green is 1 outside an open edge, and the rest is a wall's velocity.
@fragment
fn classify(in: Fragment) -> @location(0) vec4f {
    let is_edge = any(in.position.xy < vec2f(1.0)) || any(in.position.xy > crt.size.xy - 1.0);
    if textureSampleLevel(walls, walls_sampler, in.uv, 0.0).r > 0.5 || (is_edge && open == 0u) {
        return vec4f(1.0, 0.0, textureSampleLevel(wall_velocity, wall_velocity_sampler, in.uv, 0.0).xy);
    }
    return vec4f(0.0, f32(is_edge), 0.0, 0.0);
}

fn cell(texel: vec2i) -> vec4f {
    return texture_load_clamped(cells, texel);
}

// A side that touches a wall moves with it.
fn held_by_walls(texel: vec2i, free: vec2f) -> vec4f {
    let here = cell(texel);
    let left = cell(texel - RIGHT);
    let above = cell(texel - DOWN);
    let touching = here.r + vec2f(left.r, above.r);
    return vec4f(select(free, (here.zw + vec2f(left.z, above.w)) / max(touching, vec2f(1.0)), touching > vec2f(0.0)), 0.0, 0.0);
}

// ---- Advection

fn read(field: texture_2d<f32>, uv: vec2f) -> vec4f {
    return textureSampleLevel(field, bilinear, uv, 0.0);
}

fn velocity_at(uv: vec2f) -> vec2f {
    let half = 0.5 / vec2f(textureDimensions(flow));
    return vec2f(read(flow, uv + vec2f(half.x, 0.0)).x, read(flow, uv + vec2f(0.0, half.y)).y);
}

// Where the fluid at `uv` was a step ago, by the midpoint rule.
fn upstream(uv: vec2f) -> vec2f {
    let to_uv = STEP / (extent * crt.size.xy / crt.size.x);
    return uv - to_uv * velocity_at(uv - 0.5 * to_uv * velocity_at(uv));
}

// A Catmull-Rom spline, which blurs far less than bilinear filtering. Its corner taps weigh next to nothing, and are
// left out. It is kept within the four nearest texels, or it would overshoot and grow.
fn read_sharply(field: texture_2d<f32>, uv: vec2f) -> vec4f {
    let size = vec2f(textureDimensions(field));
    let first = floor(uv * size - 0.5);
    let t = uv * size - 0.5 - first;
    let before = -0.5 * t * (1.0 - t) * (1.0 - t);
    let after = -0.5 * t * t * (1.0 - t);
    let inner = 1.0 - before - after;
    let middle = (first + 0.5 + t * (0.5 + t * (2.0 - 1.5 * t)) / inner) / size;
    let low = (first - 0.5) / size;
    let high = (first + 2.5) / size;
    let sum = inner.x * inner.y * read(field, middle)
        + inner.y * (before.x * read(field, vec2f(low.x, middle.y)) + after.x * read(field, vec2f(high.x, middle.y)))
        + inner.x * (before.y * read(field, vec2f(middle.x, low.y)) + after.y * read(field, vec2f(middle.x, high.y)));

    let a = texture_load_clamped(field, vec2i(first));
    let b = texture_load_clamped(field, vec2i(first) + RIGHT);
    let c = texture_load_clamped(field, vec2i(first) + DOWN);
    let d = texture_load_clamped(field, vec2i(first) + RIGHT + DOWN);
    let total = 1.0 - (1.0 - inner.x) * (1.0 - inner.y);
    return clamp(sum / total, min(min(a, b), min(c, d)), max(max(a, b), max(c, d)));
}

// ---- 1. The flow carries itself along, and forces act on it

// The spin at a cell's top left corner, in metres a second across one cell.
fn spin(texel: vec2i) -> f32 {
    let own = texture_load_clamped(flow, texel);
    return own.y - texture_load_clamped(flow, texel - RIGHT).y - own.x + texture_load_clamped(flow, texel - DOWN).x;
}

// Vorticity confinement: a push round the nearest eddy gives back the spin that the grid smears away.
fn confinement(texel: vec2i) -> vec2f {
    let toward = vec2f(abs(spin(texel + RIGHT)) - abs(spin(texel - RIGHT)), abs(spin(texel + DOWN)) - abs(spin(texel - DOWN)));
    // An eddy's spin across one cell grows with the cell, and on a coarse grid the push would swamp the flow.
    let strength = min(crt.size.x / 128.0, 1.0);
    return strength * spin(texel) * vec2f(toward.y, -toward.x) / (length(toward) + 1e-3 * extent);
}

// What a step of viscosity adds. Strong viscosity looks further than one cell, which keeps it stable.
fn diffusion(in: Fragment) -> vec2f {
    let rate = max(viscosity, 0.0) * STEP * pow(crt.size.x / extent, 2.0);
    let reach = max(sqrt(5.0 * rate), 1.0);
    let texel = crt_texel(in).xy;
    let own = textureLoad(flow, texel, 0).xy;
    var sum = vec2f(0.0);
    for (var side = -1; side <= 1; side += 2) {
        // A wall that the flow runs along is only half a cell away, so it drags twice as hard.
        let beside = vec2f(1.0, 1.0 + cell(texel + side * RIGHT).r);
        let beyond = vec2f(1.0 + cell(texel + side * DOWN).r, 1.0);
        sum += beside * (read(flow, in.uv + vec2f(side * RIGHT) * reach * crt.texel_size.xy).xy - own);
        sum += beyond * (read(flow, in.uv + vec2f(side * DOWN) * reach * crt.texel_size.xy).xy - own);
    }
    return sum * rate / (reach * reach);
}

@fragment
fn push(in: Fragment) -> @location(0) vec4f {
    let texel = crt_texel(in).xy;
    let to_left = vec2f(0.5 * crt.texel_size.x, 0.0);
    let to_top = vec2f(0.0, 0.5 * crt.texel_size.y);
    var moved = vec2f(
        read_sharply(flow, upstream(in.uv - to_left) + to_left).x,
        read_sharply(flow, upstream(in.uv - to_top) + to_top).y,
    );
    moved += diffusion(in) + read(stirring, in.uv).xy;
    moved += STEP * (16.0 * swirl * confinement(texel) - vec2f(0.0, buoyancy * saturate(read(dye, in.uv - to_top).a)));
    // What blows in from outside has the speed of the wind.
    let outward = sign(floor(abs(2.0 * in.uv - 1.0) + 4.0 * crt.texel_size.xy)) * sign(in.uv - 0.5);
    let settling = select(max(drag, 0.0), 20.0, open != 0u && dot(outward, moved) < 0.0);
    let gust = shrink(vec4f((moved - wind) * exp(-settling * STEP), 0.0, 0.0), vec4f(1e-4 * extent * STEP)).xy;
    return held_by_walls(texel, clamp(wind + gust, vec2f(-MAX_SPEED * extent), vec2f(MAX_SPEED * extent)));
}

// ---- 2. The pressure that keeps it from compressing
//
// Red is the latest estimate and green the one before. Blue is the cell's outflow, and alpha is the number of its
// neighbours that are no wall, or 0 where there is no fluid and the pressure stays 0.

@fragment
fn diverge(in: Fragment) -> @location(0) vec4f {
    let texel = crt_texel(in).xy;
    if cell(texel).r + cell(texel).g > 0.0 {
        return vec4f(0.0);
    }
    let own = textureLoad(flow, texel, 0).xy;
    let outflow = textureLoad(flow, texel + RIGHT, 0).x - own.x + textureLoad(flow, texel + DOWN, 0).y - own.y;
    let free = 4.0 - cell(texel + RIGHT).r - cell(texel - RIGHT).r - cell(texel + DOWN).r - cell(texel - DOWN).r;
    // The last step's pressure is nearly right. In a box its level is free to drift, unless a little is let out.
    let guess = shrink(0.98 * previous_load(in, vec2i(0, 0)), vec4f(1e-9)).r;
    return vec4f(guess, guess, outflow, free);
}

// Turn `data.x` of `data.y`: a Jacobi step with Chebyshev's acceleration, by which n passes do the work of about n²/3.
@fragment
fn relax(in: Fragment) -> @location(0) vec4f {
    let here = previous_load(in, vec2i(0, 0));
    let around = previous_load(in, RIGHT).r + previous_load(in, -RIGHT).r + previous_load(in, DOWN).r + previous_load(in, -DOWN).r;
    // A full step would keep a chequerboard for ever.
    let jacobi = mix(here.r, (around - here.b) / max(here.a, 1.0), 0.9);
    // All but the smoothest errors shrink by cosh(3), which is 10.
    let angle = 3.0 / in.data.y;
    let weight = select(2.0 * cosh(angle) * cosh(in.data.x * angle) / cosh((in.data.x + 1.0) * angle), 1.0, in.data.x == 0.0);
    return vec4f(mix(here.g, jacobi, weight) * sign(here.a), here.r, here.ba);
}

// ---- 3. The flow is pushed from high pressure to low

@fragment
fn project(in: Fragment) -> @location(0) vec4f {
    let texel = crt_texel(in).xy;
    let before = vec2f(texture_load_clamped(pressure, texel - RIGHT).r, texture_load_clamped(pressure, texel - DOWN).r);
    return held_by_walls(texel, textureLoad(flow, texel, 0).xy + before - textureLoad(pressure, texel, 0).r);
}

// ---- 4. The dye drifts and thins

struct Dye {
    @location(0) dye: vec4f,
    @location(1) stirring: vec4f,
}

// It flickers, or it would rise in a straight line for a long way.
fn plume_rate(in: Fragment) -> f32 {
    let place = (in.uv - plume_at) * crt.size.xy / (0.05 * crt.size.x);
    if dot(place, place) >= 1.0 {
        return 0.0;
    }
    let flicker = 1.0 + 1.5 * gradient_noise_3d(vec3f(1.5 * place, 3.0 * (crt.step_time % 1000.0)));
    return 9.0 * plume * max(flicker, 0.0) * (1.0 - smoothstep(0.2, 1.0, length(place)));
}

@fragment
fn carry(in: Fragment) -> Dye {
    let origin = upstream(in.uv);
    let is_inside = all(abs(origin - 0.5) <= 0.5 - 0.5 * crt.texel_size.xy);
    let aged = STEP / max(lifetime, STEP);
    var next = read_sharply(previous, origin) * f32(is_inside) * exp(-aged);
    // The last of it goes altogether, and keeps its colour until then.
    next *= saturate(1.0 - 0.002 * aged / max(next.a, 1e-6));
    let added = textureSampleLevel(source, source_sampler, in.uv, 0.0);
    next += STEP * (max(added.a, 0.0) * vec4f(added.rgb, 1.0) + plume_rate(in) * vec4f(color.rgb, 1.0));
    let in_wall = read(cells, in.uv).r > 0.9;
    return Dye(select(next * MAX_DYE / max(next.a, MAX_DYE), vec4f(0.0), in_wall), vec4f(0.0));
}

// A stamp: dye of the colour in `data`, or else of `color`. Along a line it also stirs the fluid that way.
@fragment
fn puff(in: Fragment) -> Dye {
    let direction = stroke_direction(in);
    let ends = stroke_offsets(in);
    let way = distance(ends.xy, ends.zw);
    // Short lines overlap, so each gives only its share, and a stroke is the same however it is cut up.
    let amount = select(saturate(way), 1.0, way < 1e-4) * (1.0 - smoothstep(0.2, 1.0, stroke_distance(in)));
    let tint = select(color.rgb, in.data.rgb, any(in.data.rgb > vec3f(0.0)));
    return Dye(1.5 * amount * vec4f(tint, 1.0), vec4f(0.6 * extent * amount * step(1e-4, way) * direction, 0.0, 0.0));
}

// ---- The picture

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let here = read(dye, in.uv);
    let cover = 1.0 - exp(-1.5 * here.a);
    // Dye is brighter where there is less of it towards the lamp, at the top left.
    let to_lamp = vec2f(-0.004, -0.007) * crt.size.x * crt.texel_size.xy;
    let veil = read(dye, in.uv + to_lamp).a + 0.5 * read(dye, in.uv + 4.0 * to_lamp).a - 1.5 * here.a;
    let lit = here.rgb / max(here.a, 1e-4) * 0.75 * exp2(clamp(-1.6 * veil / (0.6 + here.a), -1.4, 0.5));
    let over = mix(vec4f(background.rgb, 1.0) * background.a, vec4f(lit, 1.0), cover);
    let wall = textureSampleLevel(walls, walls_sampler, in.uv, 0.0).r;
    return mix(over, vec4f(0.12, 0.11, 0.1, 1.0), saturate(0.5 + (wall - 0.5) / max(fwidth(wall), 1e-4)));
}
