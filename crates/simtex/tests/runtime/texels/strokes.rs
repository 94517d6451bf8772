//! Zones along a line.

use simtex::glam::{DVec2, Vec2};
use simtex::*;

use crate::rig::*;

const SIZE: DVec2 = DVec2::new(37.0, 22.0);
const SHADER: &str = "
    import simtex::brush::stroke_distance;
    @fragment fn f(in: Fragment) -> @location(0) vec4f {
        return vec4f(max(1.0 - stroke_distance(in), 0.0), crt_zone_size(in), 1.0);
    }";

fn distance_to_line(point: DVec2, from: DVec2, to: DVec2) -> f64 {
    let along = (point - from).dot(to - from) / from.distance_squared(to).max(1e-12);
    point.distance(from.lerp(to, along.clamp(0.0, 1.0)))
}

#[test]
fn a_stroke_has_round_ends_in_either_space_and_across_the_border() {
    let texture =
        r#"size: D2(37, 22), format: Rgba32Float, init: (mode: Realtime), material: (shader: "s.wgsl")"#;
    let (mut rig, mut random) = (Rig::single(texture).with("s.wgsl", SHADER), fastrand::Rng::with_seed(2));
    for case in 0..40 {
        let mut point = || DVec2::new(random.f64(), random.f64()) * SIZE;
        let (from, other, width) = (point(), point(), 2.0 + 6.0 * random.f64());
        let to = [other, other, other.with_y(from.y), other.with_x(from.x), from][case % 5];
        let (space, unit) = [(ZoneSpace::Pixel, DVec2::ONE), (ZoneSpace::Normalized, SIZE)][case % 2];
        let zone = Zone::line((from / unit).as_vec2(), (to / unit).as_vec2(), (width / unit.x) as f32);
        *rig.edit("t") = Zones::new([zone]).with_space(space);
        for ([x, y, _], found) in places([37, 22, 1]).zip(rig.run(1).texels("t").iter()) {
            let distance = distance_to_line(DVec2::new(x.into(), y.into()) + 0.5, from, to);
            let size = DVec2::new(from.distance(to) + width, width) * found[3];
            assert_near(
                found,
                [(1.0 - 2.0 * distance / width).max(0.0), size.x, size.y, found[3]],
                0.01,
                (case, x, y),
            );
        }
    }
}

#[test]
fn an_emitter_moves_shrinks_and_turns_a_line_as_it_does_a_rectangle() {
    let stamp = |zone| {
        let emitter = Emitter::new(1.0, zone).with_vary_size(0.5).with_vary_rotation(90.0);
        emitter.stamp(3, TextureSize::D2(40, 10), ZoneSpace::Normalized)
    };
    let line = stamp(Zone::line(Vec2::ZERO, Vec2::new(0.5, 0.0), 0.1));
    let rectangle = stamp(Zone::default().with_size(Vec2::new(0.5, 0.1)));
    let (from, to, size) = (line.from.unwrap(), line.to.unwrap(), rectangle.size.unwrap());
    let along = 40.0 * size.x * Vec2::from_angle(rectangle.rotation.to_radians());
    assert!(from.midpoint(to).abs_diff_eq(rectangle.center.unwrap(), 1e-6));
    assert!(((to - from) * Vec2::new(40.0, 10.0)).abs_diff_eq(along, 1e-4));
    assert_eq!((line.width, line.center, line.rotation), (Some(size.y), None, 0.0));
}
