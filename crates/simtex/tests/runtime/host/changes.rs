//! Settings that change while the simulation runs.

use simtex::glam::{Vec2, Vec4};
use simtex::*;

use crate::rig::*;

#[test]
fn no_setting_but_size_and_format_wipes_the_state() {
    let edits: [fn(&mut Rig); 9] = [
        |rig| rig.edit::<SimTexture>("t").mips = Mips::Auto,
        |rig| rig.edit::<SimTexture>("t").mips = Mips::Off,
        |rig| rig.edit::<SimTexture>("t").sampler = Sampler::new(Wrap::Mirror, Filter::Point),
        |rig| *rig.edit("t") = Initialization::from_color(Vec4::splat(100.0)),
        |rig| rig.edit::<SimMaterial>("t").set_param("value", Vec4::ONE),
        |rig| *rig.edit("t") = Zones::new([Zone::default()]).with_wrap(true),
        |rig| rig.world().resource_mut::<Options>().reference ^= true,
        |rig| {
            let texture = rig.entity("t");
            rig.world().entity_mut(texture).insert(Output::default()).remove::<Updates>();
        },
        |rig| {
            let material = SimMaterial::new("basic.wgsl")
                .with_pass("follow")
                .with_input("source", Input::Previous(rig.entity("t")));
            rig.world().spawn((SimTexture::new(TextureSize::D2(4, 4)), material));
        },
    ];
    // An odd number of frames leaves the result in the other buffer.
    for head_start in [1, 2] {
        for first in 0..edits.len() {
            let mut rig = Rig::single(COUNTER);
            rig.run(head_start);
            for (edit, frames) in edits[first..].iter().zip(head_start + 1..) {
                edit(&mut rig);
                assert_eq!(rig.run(1).red("t"), frames as f64, "from edit {first}");
            }
        }
    }
}

#[test]
fn dropping_the_second_buffer_keeps_the_result() {
    let mut rig = Rig::single(COUNTER);
    rig.run(3).edit::<SimTexture>("t").double_buffered = false;
    rig.fail(&["double_buffered"]);
    assert_eq!(rig.red("t"), 3.0);
    rig.edit::<SimTexture>("t").double_buffered = true;
    assert_eq!(rig.run(1).red("t"), 4.0);
}

#[test]
fn the_zone_list_can_grow_in_every_frame() {
    let mut rig = Rig::single(
        r#"size: D2(4096, 1), format: R32Float, zone_space: Pixel, material: (shader: "basic.wgsl", pass: "data")"#,
    );
    for count in [1, 70, 300, 4096] {
        let zone = |x: u16| {
            Zone::new(Vec2::new(f32::from(x) + 0.5, 0.5), Vec2::ONE)
                .with_data(Vec4::splat((x + count).into()))
        };
        rig.edit::<Zones>("t").list = (0..count).map(zone).collect();
        assert!(
            rig.run(1).reds("t")[..count.into()]
                .iter()
                .zip(count..)
                .all(|(&red, expected)| red == f64::from(expected))
        );
    }
}

#[test]
fn a_reader_follows_a_resized_input_and_pauses_at_a_despawned_one() {
    let mut rig = Rig::new(&format!(
        r#"(textures: {{"a": ({COUNTER}), "b": ({}), "other": ({COUNTER})}})"#,
        follower(r#"Texture("a")"#)
    ));
    rig.run(5).edit::<SimTexture>("a").size = TextureSize::D2(9, 9);
    assert_eq!(rig.run(2).red("b"), 2.0);

    let input = rig.entity("a");
    rig.world().despawn(input);
    let errors = rig.fail(&["\"b\"", "despawned"]);
    assert_eq!(errors[0].texture(), Some(rig.entity("b")));
    assert_eq!([rig.run(2).red("b"), rig.red("other")], [2.0, 10.0]);

    let other = Input::Texture(rig.entity("other"));
    rig.edit::<SimMaterial>("b").inputs.insert("source".into(), other);
    assert_eq!(rig.run(1).red("b"), 11.0);
}

#[test]
fn instances_of_one_scene_share_a_shader_and_keep_their_own_params() {
    let scene =
        Scene::parse(single(r#"size: D2(2, 2), material: (shader: "basic.wgsl")"#), "test.ron").unwrap();
    let mut rig = Rig::single("size: D2(1, 1)");
    let roots = [(); 5].map(|()| rig.0.spawn(&scene));
    let textures = roots.map(|root| rig.world().get::<SceneInstance>(root).unwrap().output());
    for base in [10.0, 20.0] {
        for (&texture, index) in textures.iter().zip(0u8..) {
            rig.world()
                .get_mut::<SimMaterial>(texture)
                .unwrap()
                .set_param("value", Vec4::splat(base + f32::from(index)));
        }
        rig.run(1);
        for (&texture, index) in textures.iter().zip(0u8..) {
            assert_eq!(
                rig.0.read(texture).unwrap().get(0, 0, 0),
                Some([(base + f32::from(index)).into(); 4])
            );
        }
    }
}
