//! What a Bevy user expects to be able to write.

use bevy::asset::uuid_handle;
use bevy::ecs::entity::EntityHashMap;
use bevy::mesh::VertexAttributeValues;
use bevy::prelude::*;
use bevy::world_serialization::serde::WorldDeserializer;
use bevy_simtex::prelude::*;
use serde::de::DeserializeSeed;

use crate::files::ADD;
use crate::game::{Game, bare_plugins, counter, floats, viewer};
use crate::scenes::{PATH, find, pond};

#[test]
fn bevys_colours_are_params_and_init_colours() {
    let mut game = Game::new();
    let tint = "
        struct Tints { opaque: vec3f, clear: vec4f }
        @group(1) @binding(0) var<uniform> tints: Tints;
        @fragment fn tint(in: Fragment) -> @location(0) vec4f { return vec4f(tints.opaque.g + tints.clear.a); }";
    game.files.write("tint.wgsl", tint);
    let grey = Color::srgb(0.5, 0.5, 0.5);
    let material = SimMaterial::new("tint.wgsl")
        .with_param("opaque", grey)
        .with_param("clear", LinearRgba::new(0.0, 0.0, 0.0, 0.25));
    let drawn = game.spawn((floats(1), material, Updates::new(Mode::OnLoad)));
    let filled = game.spawn((floats(1), Initialization::from(grey)));
    let linear = ((0.5_f64 + 0.055) / 1.055).powf(2.4);
    assert!((game.value(drawn) - linear - 0.25).abs() < 1e-6 && (game.value(filled) - linear).abs() < 1e-6);
}

#[test]
fn a_shader_comes_from_a_string_and_is_replaced_by_another() {
    let mut game = Game::new();
    game.world().resource_mut::<SimSources>().insert("made/up.wgsl", ADD);
    let texture = game.spawn((floats(4), SimMaterial::new("made/up.wgsl").with_pass("increment")));
    game.edit::<Requests>(texture).update(2);
    assert_eq!(game.value(texture), 2.0);
    game.world().resource_mut::<SimSources>().insert("made/up.wgsl", ADD.replace("+ 1.0", "* 0.0"));
    game.until(|game| {
        game.play(1);
        game.value(texture) == 0.0
    });
    assert_eq!(game.errors, []);
}

#[test]
fn the_components_are_written_in_bsn() {
    let mut game = Game::new();
    game.files.write(PATH, pond(1, "view"));
    let image = game.reserve_image();
    let handle = image.clone();
    let texture = bsn! {
        SimTexture { size: {TextureSize::D2(2, 3)}, double_buffered: true }
        SimMaterial { shader: "add.wgsl", pass: {Some("increment".to_owned())} }
        Updates { steps: 3 }
        Zones Emitters Initialization SimInputs
        SimImage({handle})
    };
    let texture = game.world().spawn_scene(texture).unwrap().id();
    let root = game.world().spawn_scene(bsn! { SimSceneRoot { scene: PATH } }).unwrap().id();
    let view = find(&mut game, root, "view");
    game.until_running(&[texture]);
    game.play(2);
    assert_eq!([game.value(texture), game.value(view)], [6.0, 2.0]);
    assert_eq!(game.world().resource::<Assets<Image>>().get(&image).unwrap().size(), uvec2(2, 3));
}

/// Takes these entities through RON text into a new game that has the same files.
pub fn save_and_load(game: &mut Game, entities: &[Entity]) -> (Game, EntityHashMap<Entity>) {
    let registry = game.world().resource::<AppTypeRegistry>().clone();
    let registry = registry.read();
    let saved =
        DynamicWorldBuilder::from_world(game.world(), &registry).extract_entities(entities.iter().copied());
    let text = saved.build().serialize(&registry).unwrap();

    let mut game = Game::on(game.files.clone(), bare_plugins(), |_| {});
    // Entities must be mapped, not just happen to match.
    (0..9).for_each(|_| _ = game.spawn(()));
    let loader = WorldDeserializer { type_registry: &registry, load_from_path: &mut game.server() };
    let loaded = loader.deserialize(&mut ron::Deserializer::from_str(&text).unwrap()).unwrap();
    let mut map = EntityHashMap::default();
    loaded.write_to_world(game.world(), &mut map).unwrap();
    (game, map)
}

#[test]
fn a_world_with_textures_is_saved_and_loaded_by_reflection() {
    const PICTURE: Handle<Image> = uuid_handle!("6f0c6a0e-52c1-4a55-8f1d-0b7d5a3c9e21");
    let mut game = Game::new();
    game.files.write(PATH, pond(7, "view"));
    let init = Initialization::from_color(Vec4::splat(100.0));
    let source =
        game.spawn((counter(1.0), init, Zones::new([Zone::default(), Zone::default().with_swap(true)])));
    let reader = game.spawn((viewer(source), SimImage(PICTURE), Name::new("reader")));
    let root = game.spawn(SimSceneRoot::new(game.server().load(PATH)));
    let of_scene = ["water", "view"].map(|name| find(&mut game, root, name));
    game.until_running(&[reader]);
    let (mut game, map) = save_and_load(&mut game, &[source, reader, root, of_scene[0], of_scene[1]]);
    assert_eq!(
        find(&mut game, map[&root], "view"),
        map[&of_scene[1]],
        "the scene takes its saved textures back"
    );
    game.until_running(&[map[&reader]]);
    game.play(3);
    assert_eq!([reader, of_scene[1]].map(|texture| game.value(map[&texture])), [106.0, 21.0]);
    assert!(game.world().resource::<Assets<Image>>().contains(&PICTURE));
    assert_eq!(game.errors, []);
}

#[test]
fn a_place_on_a_shape_has_the_uv_of_bevys_mesh() {
    fn check(shape: impl SimSurface + Into<Mesh> + Copy) {
        let turn = Quat::from_euler(EulerRot::XYZ, 0.3, 1.0, -2.0);
        let place =
            Transform::from_xyz(5.0, -1.0, 2.0).with_rotation(turn).with_scale(Vec3::splat(2.0)).into();
        let mesh: Mesh = shape.into();
        let Some(VertexAttributeValues::Float32x2(uvs)) = mesh.attribute(Mesh::ATTRIBUTE_UV_0) else {
            panic!()
        };
        for (&corner, &uv) in
            mesh.attribute(Mesh::ATTRIBUTE_POSITION).unwrap().as_float3().unwrap().iter().zip(uvs)
        {
            let zone = shape.zone_at(&place, place.transform_point(corner.into()), 3.0);
            assert!(zone.center.unwrap().abs_diff_eq(uv.into(), 1e-5), "{zone:?} against {uv:?}");
            assert!(zone.size.unwrap().abs_diff_eq(vec2(3.0 / 12.0, 3.0 / 8.0), 1e-5), "{zone:?}");
        }
    }
    check(Rectangle::new(6.0, 4.0));
    [Vec3::Y, Vec3::Z, vec3(1.0, -2.0, 3.0)]
        .into_iter()
        .for_each(|normal| check(Plane3d::new(normal, vec2(3.0, 2.0))));
}
