// Lattice Boltzmann on nine velocities. Lengths are in texels and times in steps.
//
// Each texel holds how much air rests, and how much moves to each of its eight neighbours. The amounts are stored
// less those of still air, so that zeros are a calm and half floats are precise enough.

struct Params {
    viscosity: f32,
    // A force on all the air.
    push: vec2f,
    // A fan at the right edge brings the air to this velocity before it wraps round. Keep it below 0.15.
    wind: vec2f,
    // The fan's strength, from 0 to 1.
    fan: f32,
}

@group(1) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var solid: texture_2d<f32>;

struct Air {
    // The velocity, and then the air at rest.
    @location(0) centre: vec4f,
    @location(1) axes: vec4f,
    @location(2) diagonals: vec4f,
}

// The direction of each channel. Opposites are two apart.
const AXES = mat2x4f(1, 0, -1, 0, 0, 1, 0, -1);
const DIAGONALS = mat2x4f(1, -1, -1, 1, 1, 1, -1, -1);

// The xx, xy and yy of the momentum that these amounts carry.
fn flux(directions: mat2x4f, amounts: vec4f) -> vec3f {
    return amounts * mat3x4f(directions[0] * directions[0], directions[0] * directions[1], directions[1] * directions[1]);
}

// The amounts that have just this density less 1, momentum and flux.
fn spread(directions: mat2x4f, excess: f32, momentum: vec2f, flux: vec3f) -> vec4f {
    let x = directions[0];
    let y = directions[1];
    let along = x * x * flux.x + 2.0 * x * y * flux.y + y * y * flux.z;
    return excess + 3.0 * (directions * momentum) + 4.5 * along - 1.5 * (flux.x + flux.z);
}

@fragment
fn flow(in: Fragment) -> Air {
    // Each amount arrives from the neighbour behind it.
    let rest = previous_load(in, vec2i(0, 0)).z;
    let axes = vec4f(
        previous_axes_load(in, vec2i(-1, 0)).x, previous_axes_load(in, vec2i(0, -1)).y,
        previous_axes_load(in, vec2i(1, 0)).z, previous_axes_load(in, vec2i(0, 1)).w,
    );
    let diagonals = vec4f(
        previous_diagonals_load(in, vec2i(-1, -1)).x, previous_diagonals_load(in, vec2i(1, -1)).y,
        previous_diagonals_load(in, vec2i(1, 1)).z, previous_diagonals_load(in, vec2i(-1, 1)).w,
    );
    // A solid sends it back, which puts a wall halfway between two texels.
    if textureLoad(solid, crt_texel(in).xy, 0).r > 0.5 {
        return Air(vec4f(), axes.zwxy, diagonals.zwxy);
    }

    let excess = rest + dot(axes + diagonals, vec4f(1.0));
    let before = axes * AXES + diagonals * DIAGONALS;
    let stress = flux(AXES, axes) + flux(DIAGONALS, diagonals) - vec3f(1.0, 0.0, 1.0) * excess / 3.0 - before.xxy * before.xyy;

    // Collisions relax the stress. Eddies too small for the grid add viscosity, after Smagorinsky.
    let calm = 0.5 + 3.0 * params.viscosity;
    let time = 0.5 * (calm + sqrt(calm * calm + 0.3 * length(stress.xyyz)));
    let fan = params.fan * smoothstep(0.92, 1.0, in.uv.x);
    let kept = excess * (1.0 - fan);
    let after = mix(before + params.push, params.wind, fan);
    let carried = after.xxy * after.xyy + (1.0 - 1.0 / time) * stress;
    return Air(
        vec4f(0.5 * (before + after), spread(mat2x4f(), kept, after, carried).x * 4.0 / 9.0, 0.0),
        spread(AXES, kept, after, carried) / 9.0,
        spread(DIAGONALS, kept, after, carried) / 36.0,
    );
}
