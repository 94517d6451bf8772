// The passes of `simtex::slime`: Jones's model of Physarum, in which agents also shun a crowd.
//
// In each step an agent turns, moves and counts itself in its texel. The trail then takes in those counts.

import simtex::brush::stroke_distance;
import simtex::color::tonemap;
import simtex::hash::{random, random3};

struct Agent {
    place: vec2f,
    heading: f32,
}

@group(1) @binding(0) var<uniform> count: f32;
@group(1) @binding(1) var<uniform> speed: f32;
@group(1) @binding(2) var<uniform> sight: f32;
@group(1) @binding(3) var<uniform> angle: f32;
@group(1) @binding(4) var<uniform> agility: f32;
@group(1) @binding(5) var<uniform> crowding: f32;
@group(1) @binding(6) var<uniform> lifetime: f32;
@group(1) @binding(7) var<uniform> seed: i32;
@group(1) @binding(8) var<uniform> color: vec4f;
@group(1) @binding(9) var<uniform> background: vec4f;
@group(1) @binding(10) var<uniform> variety: f32;

@group(1) @binding(20) var<storage, read_write> agents: array<Agent>;
@group(1) @binding(21) var<storage, read_write> counter: array<atomic<u32>>;
@group(1) @binding(22) var<storage, read> visits: array<u32>;
@group(1) @binding(23) var trail: texture_2d<f32>;
@group(1) @binding(24) var trail_sampler: sampler;
@group(1) @binding(25) var food: texture_2d<f32>;
@group(1) @binding(26) var food_sampler: sampler;
@group(1) @binding(27) var tint: texture_2d<f32>;
@group(1) @binding(28) var tint_sampler: sampler;

// As the group's period.
const STEP = 1.0 / 60.0;
// The standard deviation by which a trail spreads in a step, as a share of `sight`.
const SPREAD = 0.035;
// Half floats end soon after.
const MAX_TRAIL = 5000.0;

// ---- The agents

@compute @workgroup_size(64)
fn spawn(@builtin(global_invocation_id) id: vec3u) {
    let pick = random3(vec3i(i32(id.x), seed, 0));
    agents[id.x] = Agent(pick.xy, pick.z);
}

// One width along a heading, in uv.
fn toward(heading: f32) -> vec2f {
    let size = vec2f(textureDimensions(trail));
    let turned = radians(360.0) * (heading - round(heading));
    return vec2f(cos(turned), sin(turned)) * size.x / size;
}

// How good it smells so many turns to the side. A trail gives 1 at the strength `crowding`, and less on either side.
fn appeal(agent: Agent, aside: f32) -> f32 {
    let place = fract(agent.place + sight * toward(agent.heading + aside));
    let strength = textureSampleLevel(trail, trail_sampler, place, 0.0).r / max(crowding, 0.01);
    return 2.0 * strength / (1.0 + strength * strength) + textureSampleLevel(food, food_sampler, place, 0.0).r;
}

@compute @workgroup_size(64)
fn walk(@builtin(global_invocation_id) id: vec3u) {
    let agent = agents[id.x];
    // Agents differ. The clumsy ones fly off at bends, and spin fine threads between the strands.
    let skill = mix(1.0, random(vec3i(i32(id.x), 0, 2)), variety);
    let left = appeal(agent, -angle / 360.0);
    let right = appeal(agent, angle / 360.0);
    let side = select(sign(right - left), 0.0, appeal(agent, 0.0) > max(left, right));
    // Turns of uneven size keep the agents from moving in step.
    let share = 0.5 + random(vec3i(i32(id.x), i32(crt.update), 1));
    let heading = fract(agent.heading + side * share * skill * skill * agility / 360.0 * STEP);
    let place = fract(agent.place + speed * STEP * toward(heading));
    agents[id.x] = Agent(place, heading);

    // `fract` can round up to 1.
    let size = textureDimensions(trail);
    let texel = min(vec2u(place * vec2f(size)), size - 1u);
    atomicAdd(&counter[texel.y * size.x + texel.x], 1u);
}

// ---- The trail

@fragment
fn spread(in: Fragment) -> @location(0) vec4f {
    // Within a texel, filtering gives two taps a variance as large as their offset.
    let deviation = SPREAD * sight * crt.size.x;
    let offset = min(deviation, deviation * deviation) * crt.texel_size.xy;
    let flipped = offset * vec2f(1.0, -1.0);
    let around = previous_sample(in.uv + offset) + previous_sample(in.uv - offset)
        + previous_sample(in.uv + flipped) + previous_sample(in.uv - flipped);
    let texel = crt_texel(in);
    let density = f32(visits[texel.y * i32(crt.size.x) + texel.x]) * crt.size.x * crt.size.y / count;
    return vec4f(min(mix(density, 0.25 * around.r, exp(-STEP / max(lifetime, 1e-3))), MAX_TRAIL));
}

// A stamp: a trail of the strength that the agents like best.
@fragment
fn lure(in: Fragment) -> @location(0) vec4f {
    return vec4f(crowding * (1.0 - smoothstep(0.0, 1.0, stroke_distance(in))));
}

// ---- The picture

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let strength = textureSampleLevel(trail, trail_sampler, in.uv, 0.0).r;
    let own = max(color.rgb * textureSampleLevel(tint, tint_sampler, in.uv, 0.0).rgb, vec3f(0.01));
    // Faint trails take a deeper shade of the colour.
    let hue = pow(own, vec3f(mix(2.0, 0.8, 1.0 - exp(-0.25 * strength))));
    let glow = tonemap(hue * strength * (0.07 + 0.022 * strength));
    return vec4f(mix(background.rgb, vec3f(1.0), glow), 1.0);
}
