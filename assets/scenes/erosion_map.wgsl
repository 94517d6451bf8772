// An island to start from, and a view of it from above in the evening sun.

import simtex::color::tonemap;
import simtex::noise::fbm;
import simtex::stencil::texture_gradient;

@group(1) @binding(0) var ground: texture_2d<f32>;
@group(1) @binding(1) var water: texture_2d<f32>;
// The slope, the height and the water's depth.
@group(1) @binding(2) var survey: texture_2d<f32>;
@group(1) @binding(3) var survey_sampler: sampler;

const SUN = vec3f(-0.66, -0.46, 0.59);

@fragment
fn island(in: Fragment) -> @location(0) vec4f {
    let place = (in.uv - 0.5) * vec2f(3.5, 2.0);
    let dome = 1.0 - length((in.uv - 0.5) * vec2f(2.45, 2.6));
    return vec4f(crt.size.y * (0.2 * dome + 0.16 * fbm(1.7 * place + 7.0, 7u)));
}

@fragment
fn measure(in: Fragment) -> @location(0) vec4f {
    let texel = crt_texel(in).xy;
    return vec4f(texture_gradient(ground, texel, 0u), textureLoad(ground, texel, 0).r, textureLoad(water, texel, 0).r);
}

fn survey_at(uv: vec2f) -> vec4f {
    return textureSampleLevel(survey, survey_sampler, uv, 0.0);
}

// 0 in the shadow of a ridge, and 1 in the open.
fn sunshine(uv: vec2f, height: f32) -> f32 {
    var open = 1.0;
    for (var far = 2.0; far < 60.0; far *= 1.5) {
        let ridge = survey_at(uv + far * SUN.xy / vec2f(textureDimensions(survey))).z;
        open = min(open, 0.5 + 5.0 * (height + far * SUN.z - ridge) / far);
    }
    return saturate(open);
}

@fragment
fn shade(in: Fragment) -> @location(0) vec4f {
    let here = survey_at(in.uv);
    let normal = normalize(vec3f(-here.xy, 1.0));
    var soil = mix(vec3f(0.6, 0.5, 0.3), vec3f(0.055, 0.12, 0.03), smoothstep(0.2, 1.2, here.z));
    soil = mix(soil, vec3f(0.17, 0.125, 0.09), smoothstep(1.0, 1.9, length(here.xy) + here.z / 40.0));
    soil = mix(soil, vec3f(0.85), smoothstep(29.0, 35.0, here.z - 6.0 * length(here.xy)));

    let sun = sunshine(in.uv, max(here.z, 0.0));
    let light = vec3f(2.0, 1.55, 1.05) * sun * saturate(dot(normal, SUN)) + vec3f(0.36, 0.5, 0.75) * (0.4 + 0.6 * normal.z);
    // Water swallows red first. Streams are too shallow to show by that.
    let sea = mix(vec3f(0.004, 0.035, 0.09) * (0.6 + 0.4 * sun), soil * light, exp(-here.w * vec3f(0.9, 0.25, 0.2)));
    let stream = smoothstep(0.012, 0.06, here.w) * smoothstep(0.0, 0.4, here.z);
    return vec4f(tonemap(mix(sea, vec3f(0.025, 0.15, 0.24) * (0.5 + sun), stream)), 1.0);
}
