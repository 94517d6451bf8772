//! A game writes, reads and binds a buffer.

use simtex::bevy_ecs::message::Messages;
use simtex::glam::UVec2;
use simtex::*;

use super::rig;

/// As WGSL lays it out.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
struct Agent {
    place: [f32; 3],
    age: u32,
    heading: [i32; 2],
    padding: [u32; 2],
}

#[test]
fn elements_go_in_and_come_back_as_the_games_own_type() {
    let mut rig = rig(r#"(buffers: {"b": (count: 4, double_buffered: true, $age))})"#);
    let agent = |age| Agent { place: [1.0, 2.0, 3.0], age, heading: [-4, 5], ..Agent::default() };
    rig.run(1).ask("b").write_elements(1, &[agent(10), agent(20)]);
    rig.ask("b").write_elements(2, &[agent(30)]);
    let id = rig.ask("b").read_elements(1..=2);
    let answer = (0..100)
        .find_map(|_| rig.run(1).world().resource_mut::<Messages<Readback>>().drain().next())
        .unwrap();
    let elements = answer.elements().unwrap();
    assert_eq!((answer.id, answer.origin.x), (id, 1));
    assert_eq!(elements.to_vec::<Agent>().unwrap(), [agent(11), agent(31)]);
    let error = elements.to_vec::<[u32; 6]>().unwrap_err().to_string();
    assert!(
        error.contains("24 bytes") && error.contains("32 bytes") && error.contains("`heading` 2 x i32 at 16"),
        "{error}"
    );
}

#[test]
fn a_request_that_does_not_fit_is_dropped_with_its_cause() {
    let mut rig = rig(
        r#"(buffers: {"b": (count: 4, init: ($index))), "wide": (count: 4, $age))}, textures: {"t": (size: D2(4, 1))})"#,
    );
    let [b, wide, t] = ["b", "wide", "t"].map(|name| rig.entity(name));
    rig.run(1);
    let mut refuse = |name, ask: &dyn Fn(&mut Requests), words: &[&str]| {
        ask(&mut rig.ask(name));
        rig.fail(words);
    };
    refuse("b", &|it| it.write_elements(0, &[1_u16]), &["buffer \"b\"", "2 bytes", "4 bytes"]);
    refuse("b", &|it| it.write_elements(3, &[1_u32, 2]), &["2 elements from index 3", "buffer's 4"]);
    refuse("t", &|it| it.write_elements(0, &[1_u32]), &["it is a texture"]);
    refuse("b", &|it| it.copy_all(wide), &["32 bytes", "4 bytes"]);
    refuse("b", &|it| it.copy_all(t), &["only a buffer"]);
    refuse("b", &|it| it.copy_all(b), &["within itself"]);
    refuse("b", &|it| it.scroll([1, 0].into()), &["cannot scroll a buffer"]);
    refuse("b", &|it| _ = it.read_elements(4..), &["index 4"]);
    assert_eq!(rig.numbers("b"), [0, 1, 2, 3]);
}

#[test]
fn copies_and_writes_run_in_the_order_asked() {
    let mut rig = rig(r#"(buffers: {"a": (count: 4, init: ($index))), "b": (count: 4)})"#);
    let a = rig.run(1).entity("a");
    rig.ask("b").copy_all(a);
    rig.ask("a").write_elements(0, &[7_u32, 8]);
    rig.ask("b").copy(TextureCopy::new(a, Region::new(UVec2::X, UVec2::ONE)).with_origin(3 * UVec2::X));
    assert_eq!(rig.run(1).numbers("b"), [0, 1, 2, 8]);
}

#[test]
fn a_host_binds_one_buffer_and_a_steady_frame_creates_nothing() {
    let mut rig = rig(r#"(buffers: {"n": (count: 1),
        "b": (count: 5, double_buffered: true, init: ($index)), $shift)),
        "c": (count: 2, $count, passes: {"count": (threads: Count("n"))}))})"#);
    let buffer = rig.entity("b");
    rig.world().entity_mut(buffer).insert(Output::default());
    let bound = rig.run(1).get::<Output>("b").buffer().unwrap().clone();
    let mut created = 0;
    for frame in 0..8_u32 {
        created = if frame == 4 { inspect::objects_created(rig.world()) } else { created };
        rig.ask("n").write_elements(0, &[frame]);
        assert_eq!(rig.run(1).get::<Output>("b").buffer(), Some(&bound));
    }
    assert_eq!(inspect::objects_created(rig.world()), created);
    let gpu = &crate::rig::GPU;
    let bytes = simtex_copy::Copier::new(gpu.adapter(), gpu.device(), gpu.queue())
        .read_buffer_blocking(&bound, 0..20);
    assert_eq!(bytemuck::pod_collect_to_vec::<u8, u32>(&bytes.unwrap()), [4, 0, 1, 2, 3]);
}
