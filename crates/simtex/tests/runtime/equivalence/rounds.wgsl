// Each result depends on all that a member can read, so that one wrong read shows.

@group(1) @binding(0) var first: texture_2d<f32>;
@group(1) @binding(1) var second: texture_2d<f32>;

fn stir(in: Fragment, own: vec4f) -> vec4f {
    let at = crt_texel(in).xy;
    let coarse = textureLoad(second, vec2i(0), textureNumLevels(second) - 1u);
    let read = textureLoad(first, at.yx, 0) + 0.7 * textureLoad(second, at, 0) + 0.3 * coarse;
    return fract(1.3 * own.gbar + read + 0.01 * in.position.x + 0.1 * f32(crt.update + 3u * crt.step));
}

@fragment fn start(in: Fragment) -> @location(0) vec4f { return vec4f(in.uv, 0.3, 0.6); }
@fragment fn plain(in: Fragment) -> @location(0) vec4f { return stir(in, vec4f(0.5)); }
@fragment fn near(in: Fragment) -> @location(0) vec4f { return stir(in, previous_load(in, vec2i(1, -1))); }
@fragment fn still(in: Fragment) -> @location(0) vec4f { return 0.5 * textureLoad(first, crt_texel(in).xy, 0); }

struct Both { @location(0) own: vec4f, @location(1) other: vec4f }

@fragment fn both(in: Fragment) -> Both {
    return Both(stir(in, previous_load(in, vec2i(0, 1))), stir(in, previous_load(in, vec2i(-1, 0))));
}
