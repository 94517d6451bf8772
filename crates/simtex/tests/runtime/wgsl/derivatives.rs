//! Derivatives where a 2×2 block straddles the edge of a triangle or a zone.

use crate::rig::*;

const SHADER: &str = "
    struct Lamp { power: u32, place: vec3f, turn: mat2x2f }
    struct Params { first: f32, lamps: array<Lamp, 2>, ramp: array<f32> }
    @group(1) @binding(0) var<storage> params: Params;
    @group(1) @binding(1) var<storage> gain: vec2i;
    @fragment fn flat_(in: Fragment) -> @location(0) vec4f { return vec4f(params.first); }
    @fragment fn slopes(in: Fragment) -> @location(0) vec4f {
        let lamps = params.lamps;
        var by_branch = 0.0;
        if crt_texel(in).x % 2 == 1 { by_branch = params.lamps[crt_texel(in).x % 2].turn[1].x; }
        return vec4f(
            dpdxFine(params.ramp[crt_texel(in).x]),
            dpdyFine(in.position.y * params.first * f32(gain.y)),
            dpdxFine(in.position.x * (lamps[1].place.z + f32(lamps[0].power))),
            dpdxFine(by_branch),
        );
    }";

#[test]
fn a_value_from_a_storage_buffer_has_a_derivative_at_every_edge() {
    let ramp: Vec<String> = (0..16).map(|x| (3 * x + 1).to_string()).collect();
    let params = format!(
        r#"{{"first": 2, "gain": (0, -4), "lamps": [(power: 5), (place: (1, 2, 6), turn: [1, 2, 7, 4])], "ramp": [{}]}}"#,
        ramp.join(", ")
    );
    // The second zone covers the texels 9 to 14, whose first and last blocks are cut in half.
    let zones = r#"[(center: (4, 4), size: (8, 8), pass: "slopes"),
                    (center: (12, 12), size: (6, 6), pass: "slopes", params: {"first": 0.5})]"#;
    let mut rig = Rig::single(&format!(
        r#"size: D2(16, 16), format: Rgba32Float, zone_space: Pixel, zones: {zones},
           material: (shader: "s.wgsl", params: {params})"#
    ))
    .with("s.wgsl", SHADER);
    for (texel, [x, y, _]) in rig.run(1).texels("t").iter().zip(places([16, 16, 1])) {
        let expected = match (x, y) {
            (0..=7, 0..=7) => [3.0, -8.0, 11.0, 7.0],
            (9..=14, 9..=14) => [3.0, -2.0, 11.0, 7.0],
            _ => [0.0; 4],
        };
        assert_near(texel, expected, 1e-4, [x, y]);
    }
    let texture = rig.entity("t");
    assert_eq!(simtex::inspect::params(rig.world(), texture).len(), 4);
}
