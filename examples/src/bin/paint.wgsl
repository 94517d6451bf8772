// A soft dab in the colour that the stamp carries.
@fragment
fn dab(in: Fragment) -> @location(0) vec4f {
    let cover = 1.0 - smoothstep(0.6, 1.0, length(2.0 * in.local_uv - 1.0));
    return vec4f(in.data.rgb, cover);
}

// Wet paint spreads a little in each update.
@fragment
fn bleed(in: Fragment) -> @location(0) vec4f {
    let around = previous_load(in, vec2i(-1, 0)) + previous_load(in, vec2i(1, 0))
        + previous_load(in, vec2i(0, -1)) + previous_load(in, vec2i(0, 1));
    return mix(previous_load(in, vec2i(0, 0)), 0.25 * around, 0.5);
}
