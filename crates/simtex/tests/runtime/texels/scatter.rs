use crate::rig::*;

const SHADER: &str = "
    @group(1) @binding(0) var source: texture_2d<f32>;
    // Point i lands on the texel that `source` names in its texel i, halved.
    @vertex fn gather(in: CrtVertex) -> Fragment {
        return crt_place(in, vec2f((floor(textureLoad(source, vec2u(in.index, 0), 0).x / 2.0) + 0.5) / 4.0, 0.5));
    }
    // Twice as wide as the zone, to show that it is clipped.
    @vertex fn stretch(in: CrtVertex) -> Fragment { return crt_place(in, crt_grid(in) * vec2f(2.0, 1.0)); }
    @fragment fn one(in: Fragment) -> @location(0) vec4f { return vec4f(1.0); }
    @fragment fn more(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i(0)) + 1.0; }";

#[test]
fn points_read_a_texture_to_find_their_place_and_add_up() {
    let mut rig = Rig::new(
        r#"(textures: {
            "t": (size: D2(4, 1), format: R32Float, material: (shader: "s.wgsl", inputs: {"source": Texture("places")},
                  passes: {"one": (blend: Add, scatter: (vertex: "gather", mesh: Points(5)))})),
            "places": (size: D2(5, 1), material: (shader: "basic.wgsl", pass: "place")),
        })"#,
    )
    .with("s.wgsl", SHADER);
    assert_eq!(rig.run(3).reds("t"), [6.0, 6.0, 3.0, 0.0]);
}

#[test]
fn a_grid_covers_each_texel_once_and_obeys_zones_and_swaps() {
    for (pass, blend) in [("one", "Add"), ("more", "Replace")] {
        let mut rig = Rig::single(&format!(
            r#"size: D2(8, 3), double_buffered: true, zone_space: Pixel,
               zones: [(center: (3, 1.5), size: (4, 3)), (center: (5, 1.5), size: (2, 3), swap: true)],
               material: (shader: "s.wgsl", pass: "{pass}",
                          passes: {{"{pass}": (blend: {blend}, scatter: (vertex: "stretch", mesh: Grid(7, 5)))}})"#
        ))
        .with("s.wgsl", SHADER);
        assert_eq!(rig.run(1).reds("t"), [0.0, 1.0, 1.0, 1.0, 2.0, 1.0, 0.0, 0.0].repeat(3), "{pass}");
    }
}

const PIECES: &str = "
    // Piece i fills column i.
    fn placed(in: CrtVertex, piece: u32, corner: vec2f, value: u32) -> Fragment {
        var out = crt_place(in, vec2f((f32(piece) + corner.x) / 4.0, corner.y));
        out.data = vec4f(f32(value));
        return out;
    }
    @vertex fn quad(in: CrtVertex) -> Fragment { return placed(in, in.index / 4u, crt_grid(in), in.index / 4u + crt.count); }
    // Every other one winds the other way.
    @vertex fn triangle(in: CrtVertex) -> Fragment {
        let corner = vec2u((in.index % 3u) & 1u, (in.index % 3u) >> 1u);
        return placed(in, in.index / 3u, vec2f(select(corner, corner.yx, in.index / 3u == 1u)) * vec2f(1.0, 4.0), in.index);
    }
    @fragment fn show(in: Fragment) -> @location(0) vec4f { return in.data + 1.0; }";

#[test]
fn quads_and_triangles_cover_each_texel_once_and_take_data_from_their_first_vertex() {
    for (vertex, mesh, expected) in [
        ("quad", "Quads(3)", [13.0, 14.0, 15.0, 0.0]),
        ("triangle", "Triangles(3)", [1.0, 4.0, 7.0, 0.0]),
        ("quad", "Quads(0)", [0.0; 4]),
    ] {
        let mut rig = Rig::single(&format!(
            r#"size: D2(4, 1), material: (shader: "s.wgsl", passes: {{"show": (blend: Add, scatter: (vertex: "{vertex}", mesh: {mesh}))}})"#
        ))
        .with("s.wgsl", PIECES);
        assert_eq!(rig.run(1).reds("t"), expected, "{mesh}");
    }
}
