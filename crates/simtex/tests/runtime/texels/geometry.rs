//! Where a fragment lies, and what it is told of that.

use crate::rig::*;

const SHADER: &str = "
    @fragment fn place(in: Fragment) -> @location(0) vec4f { return vec4f(in.uv, in.local_uv); }
    @fragment fn size(in: Fragment) -> @location(0) vec4f { return vec4f(crt_zone_size(in), 0.0, 0.0); }
    @fragment fn number(in: Fragment) -> @location(0) vec4f { return vec4f(in.position.x - 0.5); }
    @fragment fn moved(in: Fragment) -> @location(0) vec4f {
        var other = in;
        other.position.x -= 6.0;
        return previous_load(other, vec2i(1, 0));
    }
    @vertex fn diagonal(in: CrtVertex) -> Fragment { return crt_place(in, vec2f(f32(in.index) / f32(crt.count))); }
    @vertex fn marked(in: CrtVertex) -> Fragment {
        var out = crt_place(in, crt_grid(in));
        out.data = vec4f(f32(in.index));
        return out;
    }
    @fragment fn one(in: Fragment) -> @location(0) vec4f { return vec4f(1.0); }
    @fragment fn data(in: Fragment) -> @location(0) vec4f { return in.data; }";

fn rig(fields: &str, pass: &str, settings: &str) -> Rig {
    let material = format!(r#"(shader: "s.wgsl", pass: "{pass}", passes: {{"{pass}": ({settings})}})"#);
    Rig::single(&format!("format: Rgba32Float, {fields}, material: {material}")).with("s.wgsl", SHADER)
}

#[test]
fn a_point_on_an_edge_belongs_to_the_texel_after_it() {
    for side in [4, 7, 10, 49] {
        let scatter = format!(r#"blend: Replace, scatter: (vertex: "diagonal", mesh: Points({side}))"#);
        let found = rig(&format!("size: D2({side}, {side})"), "one", &scatter).run(1).reds("t");
        let expected: Vec<_> = places([side, side, 1]).map(|[x, y, _]| f64::from(x == y)).collect();
        assert_eq!(found, expected, "{side}");
    }
}

#[test]
fn a_thin_zone_has_the_coordinates_of_its_texels() {
    let fields = "size: D2(64, 64), zone_space: Pixel, zones: [(center: (32.5, 32.5), size: (40, 0.05), rotation: 45)]";
    let texels = rig(fields, "place", "").run(1).texels("t");
    let drawn: Vec<_> = places([64, 64, 1]).zip(texels.iter()).filter(|(_, texel)| texel[0] != 0.0).collect();
    assert_eq!(drawn.len(), 29);
    for ([x, y, _], found) in drawn {
        let [u, v] = [x, y].map(|at| (f64::from(at) + 0.5) / 64.0);
        let along = 0.5 + (f64::from(x) - 32.0) * 2f64.sqrt() / 40.0;
        assert_eq!(found[..2], [u, v]);
        assert_near(found, [u, v, along, 0.5], 1e-3, (x, y));
    }
}

#[test]
fn a_zone_knows_its_size_in_texels() {
    for settings in ["", r#"scatter: (vertex: "marked", mesh: Grid(2, 2))"#] {
        let fields = "size: D2(8, 4), zones: [(center: (0, 0), size: (0.5, 1.5), rotation: 10)]";
        assert_eq!(
            rig(fields, "size", settings).run(1).texels("t").iter().next(),
            Some([4.0, 6.0, 0.0, 0.0])
        );
    }
}

#[test]
fn a_load_through_a_moved_fragment_wraps() {
    for (wrap, expected) in
        [("Clamp", [0.0; 4]), ("Repeat", [3.0, 0.0, 1.0, 2.0]), ("Mirror", [3.0, 3.0, 2.0, 1.0])]
    {
        let fields = format!(
            r#"size: D2(4, 1), double_buffered: true, sampler: (wrap: {wrap}),
               init: (material: (shader: "s.wgsl", pass: "number"))"#
        );
        assert_eq!(rig(&fields, "moved", "").run(1).reds("t"), expected, "{wrap}");
    }
}

#[test]
fn a_triangle_takes_its_data_from_its_first_vertex() {
    let scatter = r#"scatter: (vertex: "marked", mesh: Grid(2, 1))"#;
    assert_eq!(rig("size: D2(4, 1)", "data", scatter).run(1).reds("t"), [0.0, 3.0, 1.0, 4.0]);
}
