// Three fields in one pass, each of which trails the one before.

@group(1) @binding(0) var<uniform> keep: f32;

struct Next {
    @location(0) first: vec4f,
    @location(1) second: vec4f,
    @location(2) third: vec4f,
}

@fragment
fn circle(in: Fragment) -> Next {
    let first = previous_load(in, vec2i(0, 0));
    let second = previous_second_load(in, vec2i(0, 0));
    let third = previous_third_load(in, vec2i(0, 0));
    return Next(mix(third, first, keep) + 0.01, mix(first, second, keep), mix(second, third, keep));
}
