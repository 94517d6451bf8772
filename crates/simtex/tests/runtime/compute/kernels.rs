//! What a compute pass writes, and how many threads it has.

use simtex::wgpu::TextureSampleType;
use simtex::*;

use super::rig;
use crate::rig::{GPU, Rig, assert_near};

#[test]
fn a_store_gives_the_bits_of_a_fragment_pass_in_every_format_and_shape() {
    let mut rig = Rig::single("size: D2(1, 1)");
    let renderable = FORMATS.iter().copied().filter(|&format| GPU.supports(format, FormatUse::Render));
    for (index, format) in renderable.enumerate() {
        // Some values are past each end of what the format holds, and none lies half way between two of its values.
        let (scalar, value) = match format.sample_type(None, None) {
            Some(TextureSampleType::Uint) => ("u32", "vec4u(vec3u(at) * 7u, u32(at.x) % 4u)"),
            Some(TextureSampleType::Sint) => ("i32", "vec4i(at * 7 - 20, -at.x)"),
            _ => ("f32", "vec4f(vec3f(at) * 0.4127 - 0.7319, f32(at.x) * 0.2113)"),
        };
        let shader = format!(
            "fn value(at: vec3i) -> vec4<{scalar}> {{ return {value}; }}
            @fragment fn under(in: Fragment) -> @location(0) vec4<{scalar}> {{ return vec4<{scalar}>(1); }}
            @fragment fn drawn(in: Fragment) -> @location(0) vec4<{scalar}> {{
                if crt_texel(in).x == 2 {{ discard; }}
                return value(crt_texel(in));
            }}
            @compute @workgroup_size(4, 2) fn stored(@builtin(global_invocation_id) id: vec3u) {{
                if id.x != 2u {{ crt_store(vec3i(id), value(vec3i(id))); }}
            }}"
        );
        rig.write(&format!("{scalar}.wgsl"), shader);
        for size in ["D2(7, 3)", ["Cube(5)", "D3(5, 3, 4)", "Array(5, 5, 6)"][index % 3]] {
            let material = |pass| format!(r#"material: (shader: "{scalar}.wgsl", pass: "{pass}")"#);
            let texture = |pass| {
                format!(
                    r#""{pass}": (size: {size}, format: {format:?}, init: ({}), {})"#,
                    material("under"),
                    material(pass)
                )
            };
            let scene = format!("(textures: {{{}, {}}})", texture("drawn"), texture("stored"));
            let root = rig.0.spawn(&Scene::parse(scene, "test.ron").unwrap());
            let [drawn, stored] =
                ["drawn", "stored"].map(|name| rig.run(1).texels(name).iter().collect::<Vec<_>>());
            // An adapter may encode sRGB a step off.
            let tolerance = if format.is_srgb() { 0.009 } else { 0.0 };
            stored
                .into_iter()
                .zip(drawn)
                .for_each(|(stored, drawn)| assert_near(stored, drawn, tolerance, (format, size)));
            rig.world().despawn(root);
        }
    }
}

#[test]
fn kernels_in_a_row_copy_packed_texels_once_each_way() {
    let mut rig = rig(
        r#"(textures: {"t": (size: D2(5, 1), format: Rgba8UnormSrgb, $dot), zones: [(data: [1]), (data: [3])])})"#,
    );
    assert_eq!(rig.run(1).reds("t"), [0.0, 1.0, 0.0, 1.0, 0.0]);
    let plan = inspect::plan(rig.world());
    assert_eq!(
        ["to a buffer", "from a buffer", "dispatch, `dot`"].map(|words| plan.matches(words).count()),
        [1, 1, 1],
        "{plan}"
    );
    assert_eq!(rig.counts("t").dispatches, 2);
}

#[test]
fn a_kernel_draws_mips() {
    for format in ["Rgba16Float", "R16Float"] {
        let mut rig = rig(&format!(
            r#"(textures: {{"t": (size: D2(4, 4), format: {format}, mips: Manual, double_buffered: true, $ramp),
                zones: [(), (pass: "halve", swap: true, repeat: 2, mip: Expr("turn + 1"))])}})"#
        ));
        let texture = rig.run(1).entity("t");
        let mut reds = |mip| {
            rig.0
                .read_region(texture, Region::default().with_mip(mip))
                .unwrap()
                .iter()
                .map(|it| it[0])
                .collect::<Vec<_>>()
        };
        assert_eq!((reds(1), reds(2)), (vec![1.0, 5.0, 1.0, 5.0], vec![6.0]));
    }
}

#[test]
fn the_first_stamp_of_a_kernel_keeps_the_texels_and_their_mips() {
    let mut rig = rig(
        r#"(textures: {"t": (size: D2(4, 2), mips: Manual, init: (color: (3, 0, 0)), update: (mode: OnDemand), $turns))},
        timeline: {1: [GenerateMips("t")], 2: [Stamp("t", (pass: "dot", data: [2]))]})"#,
    );
    assert_eq!(rig.run(3).reds("t")[..4], [3.0, 3.0, 1.0, 3.0]);
    assert_eq!(
        rig.0.read_region(rig.entity("t"), Region::default().with_mip(1)).unwrap().get(0, 0, 0).unwrap()[0],
        3.0
    );
}

#[test]
fn a_kernel_stores_to_the_base_after_the_mips_have_been_made() {
    let mut rig =
        rig(r#"(textures: {"t": (size: D2(4, 4), format: Rgba16Float, mips: Auto, init: (color: (3, 0, 0)),
            update: (mode: OnLoad), $dot), zones: [(data: [1])])},
        timeline: {1: [Stamp("t", (data: [2]))]})"#);
    assert_eq!(rig.run(2).reds("t")[..4], [3.0, 1.0, 1.0, 3.0]);
}

#[test]
fn a_zone_gives_a_kernel_its_data_params_index_and_turns() {
    let mut rig = rig(
        r#"(buffers: {"b": (count: 5, $note, params: {"gain": 1}, passes: {"note": (threads: 1)}),
            zones: [(data: [5]), (repeat: 3, data: [1], params: {"gain": 2}), (repeat: 3, data: [Expr("turn")])])},
        textures: {"t": (size: D2(2, 1), $turns, passes: {"turns": (blend: Add)}), zones: [(repeat: 4), (first_turn: 10)])})"#,
    );
    assert_eq!(rig.run(1).numbers("b"), [5, 135, 0, 2, 4]);
    assert_eq!(rig.red("t"), 1.0 + 2.0 + 3.0 + 10.0);
}

#[test]
fn threads_past_their_number_run_only_for_a_barrier_and_a_split_does_not_show() {
    let rows = 2 * GPU.device().limits().max_compute_workgroups_per_dimension.min(1 << 16) + 5;
    let mut rig = rig(&format!(
        r#"(buffers: {{
            "lone": (count: 2, $count, passes: {{"count": (threads: (70, 2))}})),
            "none": (count: 2, $count, passes: {{"count": (threads: 0)}})),
            "together": (count: 2, $count_together, passes: {{"count_together": (threads: 11)}})),
            "split": (count: 3, $count_rows, passes: {{"count_rows": (threads: (1, {rows}))}})),
        }})"#
    ));
    rig.run(1);
    assert_eq!(["lone", "none", "together"].map(|name| rig.numbers(name)), [[140, 70], [0, 0], [16, 11]]);
    assert_eq!(rig.numbers("split"), [rows, rows, rows.div_ceil(2)]);
}

#[test]
fn the_gpu_counts_threads_within_their_most() {
    let mut rig = rig(r#"(buffers: {"n": (count: 1),
        "b": (count: 2, init: (mode: Realtime), $count, passes: {"count": (threads: Count("n"))})),
        "few": (count: 2, init: (mode: Realtime), $count, passes: {"count": (threads: 100)}, counts: {"count": "n"})),
        "own": (count: 2, init: (values: [3]), $count, passes: {"count": (threads: Count("own"))}))})"#);
    rig.run(1);
    // The last is more than one row of workgroups.
    for count in [0, 1, 65, 64 * 4096 + 70] {
        rig.ask("n").write_elements(0, &[count]);
        assert_eq!(rig.run(1).numbers("b"), [count, count]);
        assert_eq!(rig.numbers("few"), [count.min(100); 2]);
    }
    assert_eq!(rig.numbers("own")[0], 3 << 5);
}

#[test]
fn the_gpu_counts_quads_and_triangles_in_each_zone() {
    let mut rig = rig(r#"(buffers: {"n": (count: 1, init: (values: [2]))}, textures: {
        "quads": (size: D2(16, 1), $mark, passes: {"mark": (scatter: (vertex: "corners", mesh: Quads(Count("n"))))}),
            zones: [(center: (0.25, 0.5), size: (0.5, 1)), (center: (0.75, 0.5), size: (0.5, 1))]),
        "triangles": (size: D2(8, 1), $mark, passes: {"mark": (scatter: (vertex: "wedges", mesh: Triangles(Count("n"))))})),
    })"#);
    let marked = |value| (0..8).map(move |x| if x < 2 { value } else { 0.0 });
    assert_eq!(rig.run(1).reds("quads"), marked(8.0).chain(marked(8.0)).collect::<Vec<_>>());
    assert_eq!(rig.reds("triangles"), marked(6.0).collect::<Vec<_>>());
}

#[test]
fn a_buffers_pass_writes_a_texture_of_any_size() {
    let mut rig = rig(r#"(buffers: {"b": (count: 2, $deposit, outputs: {"picture": "t"}))},
        textures: {"t": (size: D2(5, 1), init: (color: (9, 0, 0)))})"#);
    assert_eq!(rig.run(3).reds("t"), [3.0, 9.0, 3.0, 9.0, 9.0]);
}

#[test]
fn an_index_past_the_end_touches_no_other_buffer() {
    let mut rig = rig(r#"(buffers: {"before": (count: 4, init: ($index))),
        "b": (count: 4, $stray, inputs: {"numbers": Buffer("before")})), "after": (count: 4, init: ($index)))})"#);
    rig.run(2);
    assert_eq!(["before", "after"].map(|name| rig.numbers(name)), [[0, 1, 2, 3]; 2]);
}
