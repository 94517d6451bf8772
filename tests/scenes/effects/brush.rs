//! `simtex::brush`, on a slanted line.

use simtex::glam::{DVec2, DVec4, dvec4, vec2};
use simtex::{Zone, Zones};

use super::applying;
use crate::rig::{Field, assert_below};

#[test]
fn a_stroke_knows_its_ends_and_its_direction() {
    let (from, to, radius) = (vec2(0.25, 0.75), vec2(0.625, 0.25), 0.125);
    let along = (to - from).normalize().as_dvec2();
    let offset = |uv: DVec2, end: DVec2| DVec2::new(along.dot(uv - end), along.perp_dot(uv - end)) / radius;
    let offsets = |uv| (offset(uv, from.as_dvec2()), offset(uv, to.as_dvec2()));
    let models: [(&str, &dyn Fn(DVec2) -> DVec4); 2] = [
        ("lib::stroke_offsets(in)", &|uv| offsets(uv).into()),
        ("vec4f(lib::stroke_direction(in), 0.0, 0.0)", &|_| dvec4(along.x, along.y, 0.0, 0.0)),
    ];
    for (call, model) in models {
        let mut rig = applying("brush", call, &Field::by_uv([32, 32], |_| DVec4::ZERO));
        *rig.get("t") = Zones::new([Zone::line(from, to, 2.0 * radius as f32)]);
        rig.run(1);
        let (drawn, expected) = (rig.read("t"), Field::by_uv([32, 32], model));
        assert!(drawn.at(14, 16, 0) != DVec4::ZERO, "the line is not drawn");
        let error = drawn.max(
            |[x, y, _], texel| if texel == DVec4::ZERO { 0.0 } else { texel.distance(expected.at(x, y, 0)) },
        );
        assert_below(call, error, 0.02);
    }
}
