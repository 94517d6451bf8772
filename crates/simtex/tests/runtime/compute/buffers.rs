//! A buffer runs as a texture does.

use simtex::*;

use super::{SHADER, expanded, rig};

#[test]
fn modes_periods_and_pausing_hold_for_a_buffer() {
    let mut rig = rig(r#"(buffers: {
        "steps": (count: 2, update: (steps: 3), $add_one)),
        "slow": (count: 2, update: (period: 0.05), $add_one)),
        "asked": (count: 2, init: (values: [10]), update: (mode: OnDemand), $add_one)),
        "afresh": (count: 2, init: (mode: Realtime, values: [5, 6]), $add_one)),
    }, timeline: {2: [Update("asked", 2)]})"#);
    rig.run(7);
    assert_eq!(
        ["steps", "slow", "asked", "afresh"].map(|name| rig.numbers(name)),
        [[21, 21], [2, 2], [12, 2], [6, 7]]
    );
    rig.world().resource_mut::<Clock>().paused = true;
    assert_eq!(rig.run(2).numbers("steps"), [21, 21]);
}

#[test]
fn previous_is_late_by_a_frame_and_a_group_steps_its_buffers_together() {
    let mut rig = rig(r#"(buffers: {
        "a": (count: 1, $add_one)),
        "late": (count: 1, $follow, inputs: {"numbers": Previous("a")})),
        "x": (count: 1, init: (values: [1]), $follow, inputs: {"numbers": Previous("y")})),
        "y": (count: 1, init: (values: [3]), $follow, inputs: {"numbers": Buffer("x")})),
    }, groups: {"both": (buffers: ["x", "y"], update: (steps: 2))})"#);
    rig.run(2);
    assert_eq!(["late", "x", "y"].map(|name| rig.numbers(name)[0]), [2, 3 << 7, 3 << 8]);
}

#[test]
fn a_pass_that_fills_its_buffer_swaps_without_a_copy() {
    let mut rig = rig(r#"(buffers: {"b": (count: 5, double_buffered: true, init: ($index)), $shift))})"#);
    assert_eq!(rig.run(3).numbers("b"), [3, 4, 0, 1, 2]);
    assert_eq!(rig.get::<Stats>("b").total.copied_texels, 0);

    // With fewer threads, the last element keeps its value.
    let settings = PassSettings::default().with_threads(4);
    rig.edit::<SimMaterial>("b").passes.insert("shift".into(), settings);
    assert_eq!(rig.run(2).numbers("b"), [0, 1, 2, 2, 2]);
}

#[test]
fn a_pass_is_skipped_unless_its_inputs_change_or_it_reads_what_it_writes() {
    let mut rig = rig(r#"(buffers: {
        "source": (count: 2, init: (values: [1, 2])),
        "still": (count: 2, $follow, inputs: {"numbers": Buffer("source")})),
        "busy": (count: 2, $add_one)),
    }, textures: {"t": (size: D2(2, 1), $show, inputs: {"numbers": Buffer("still")}))})"#);
    rig.run(3);
    assert_eq!(["still", "busy"].map(|name| rig.counts(name).dispatches), [0, 1]);
    assert_eq!(rig.counts("t").render_passes, 0);
    rig.ask("source").write_elements(1, &[20_u32]);
    assert_eq!(rig.run(1).reds("t"), [2.0, 40.0]);
}

#[test]
fn values_fill_structs_and_the_element_may_come_from_a_reader() {
    let mut rig = rig(r#"(buffers: {
        "given": (count: 3, init: (values: [(age: 7), (place: (1, 2, 3), age: 8, heading: (-1, 1))])),
        "ages": (count: Expr("given.count"), $ages, inputs: {"crowd": Buffer("given")})),
    })"#);
    assert_eq!(rig.run(1).numbers("ages"), [7, 8, 0]);
    let given = rig.0.read_elements(rig.entity("given")).unwrap();
    assert_eq!(given.values().nth(1).unwrap().to_string(), "(place: [1, 2, 3], age: 8, heading: [-1, 1])");
    assert_eq!(rig.get::<Stats>("given").memory, 3 * 32);

    // The padding is left out.
    let file = given.to_npy();
    let fields = "[('place', '<f4', (3,)), ('age', '<u4'), ('heading', '<i4', (2,))]";
    assert!(String::from_utf8_lossy(&file).contains(fields));
    let words: Vec<u32> = bytemuck::pod_collect_to_vec(&file[file.len() - 2 * 24..][..24]);
    assert_eq!(words, [1.0_f32.to_bits(), 2.0_f32.to_bits(), 3.0_f32.to_bits(), 8, u32::MAX, 1]);
}

#[test]
fn a_reload_keeps_the_elements_unless_their_size_changes() {
    let mut rig = rig(r#"(buffers: {"b": (count: 2, $age))})"#);
    rig.run(2).write("k.wgsl", SHADER.replace("age += 1u", "age += 10u"));
    assert_eq!(rig.run(1).elements::<[u32; 8]>("b")[1][3], 12);
    rig.write("k.wgsl", SHADER.replace(", heading: vec2i", ""));
    assert_eq!(rig.run(1).elements::<[u32; 4]>("b")[1][3], 1);
}

#[test]
fn a_state_brings_the_elements_back_and_fits_no_others() {
    let scene = r#"(buffers: {"b": (count: 3, $age))})"#;
    let mut first = rig(scene);
    let buffer = first.run(4).entity("b");
    let state = SavedState::from_bytes(&first.0.save(buffer).unwrap().to_bytes()).unwrap();

    let mut second = rig(scene);
    second.0.load(second.entity("b"), &state).unwrap();
    assert_eq!(second.run(1).elements::<[u32; 8]>("b")[2][3], 5);

    let mut other = rig(&scene.replace("$age", "$add_one"));
    other.0.load(other.entity("b"), &state).unwrap();
    other.fail(&["3 elements of 32 bytes", "3 elements of 4 bytes"]);
}

#[test]
fn counts_follow_params_and_an_effect_takes_a_buffer_for_an_input() {
    let inner = r#"(inputs: {"from": ()},
        buffers: {"twice": (count: Expr("from.count"), $follow, inputs: {"numbers": Input("from")}))})"#;
    let outer = r#"(params: {"n": (kind: Int, default: 2)}, buffers: {"b": (count: Param("n"), init: ($index)))},
        effects: {"e": (scene: "inner.ron", inputs: {"from": Buffer("b")})})"#;
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in
        [("inner.ron", expanded(inner)), ("outer.ron", expanded(outer)), ("k.wgsl", SHADER.into())]
    {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let mut rig = crate::rig::Rig(Simulation::new(&crate::rig::GPU));
    let root = rig.0.spawn(&Scene::open(folder.path().join("outer.ron")).unwrap());
    assert_eq!(rig.run(1).numbers("e/twice"), [0, 2]);
    rig.world().get_mut::<SceneInstance>(root).unwrap().set("n", 4).unwrap();
    assert_eq!(rig.run(1).numbers("e/twice"), [0, 2, 4, 6]);
}

#[test]
fn a_scene_of_buffers_is_written_and_captured_whole() {
    let text = expanded(
        r#"(textures: {"t": (size: D2(8, 1), $mark, passes: {"mark": (scatter: (vertex: "corners", mesh: Quads(Count("n"))))}))},
            buffers: {"n": (count: 1, init: (values: [3])), "b": (count: 2, $count, passes: {"count": (threads: Like("t"))}))},
            groups: {"g": (textures: ["t"], buffers: ["b"])})"#,
    );
    let file = SceneFile::parse(&text, "test.ron").unwrap();
    assert_eq!(SceneFile::parse(file.to_ron().unwrap(), "test.ron").unwrap(), file);

    let mut first = rig(&text);
    let captured =
        Scene::capture(first.run(1).world()).unwrap().to_file("test.ron").unwrap().to_ron().unwrap();
    let mut second = rig(&captured);
    assert_eq!(second.run(1).numbers("b"), [8, 8]);
    assert_eq!(second.reds("t"), [12.0, 12.0, 12.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    assert_eq!(second.get::<SimGroup>("g").textures.len(), 2);
}

#[test]
fn black_stands_for_a_buffer_that_is_not_given() {
    let scene = |default| {
        format!(
            r#"(inputs: {{"from": ({default})}}, buffers: {{"b": (count: 1, init: (values: [5]), $follow, inputs: {{"numbers": Input("from")}}))}})"#
        )
    };
    let mut rig = rig(&scene("default: Color(0, 0, 0)"));
    assert_eq!((rig.run(1).numbers("b"), rig.0.take_warnings().len()), (vec![0], 0));
    super::rig_without_gpu(&scene("default: Color(1, 0, 0)")).fail(&["input `numbers`", "only a buffer"]);

    let mut library = Library::new(Files::default().blocking());
    library.insert("k.wgsl", SHADER);
    let checked = Scene::parse(expanded(&scene("")), "test.ron").unwrap().check_with(library);
    assert_eq!(checked, Checked::default());
}
