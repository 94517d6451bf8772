//! A pool whose surface takes its normals from a wave simulation. A ball makes waves with stamps, and floats
//! on them by reading the water's height. Space tosses the ball, and P pauses.

mod screenshot;

use std::f32::consts::FRAC_PI_2;

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::math::Affine2;
use bevy::prelude::*;
use bevy_simtex::prelude::*;

// In metres. The water lies at y = 0, around the origin.
const SIDE: f32 = 4.0;
const DEPTH: f32 = 0.7;
const RIM: f32 = 0.1;
const DECK: f32 = 12.0;
const RADIUS: f32 = 0.25;
const GRAVITY: f32 = 9.8;

#[derive(Component, Clone)]
struct Waves;

#[derive(Component, Default)]
struct Ball {
    upward_speed: f32,
    /// The latest height of the water under it that the GPU has sent.
    water_level: f32,
    /// Where it last pressed the water down, and how far.
    dent: (Vec2, f32),
}

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, SimtexPlugin, screenshot::plugin))
        .add_systems(Startup, (spawn_pool, spawn_ball))
        .add_systems(Update, (read_keys, float, make_waves).chain())
        .run()
}

fn spawn_pool(
    mut commands: Commands,
    assets: Res<AssetServer>,
    images: Res<Assets<Image>>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let [normals, floor, tiles, paving, sky, skylight] = std::array::from_fn(|_| images.reserve_handle());
    commands.spawn(
        SimSceneRoot::new(assets.load("pool/pool.simtex.ron"))
            .with("waves", Waves)
            .with("normals", SimImage(normals.clone()))
            .with("floor", SimImage(floor.clone()))
            .with("tiles", SimImage(tiles.clone()))
            .with("paving", SimImage(paving.clone()))
            .with("sky", SimImage(sky.clone()))
            .with("skylight", SimImage(skylight.clone())),
    );
    let mut spawn = |mesh: Mesh, material: StandardMaterial, place: Transform| {
        commands.spawn((Mesh3d(meshes.add(mesh)), MeshMaterial3d(materials.add(material)), place));
    };

    // These tangents make a normal map's red and green run along the texture's x and y.
    let square = Mesh::from(Plane3d::new(Vec3::Y, Vec2::splat(SIDE / 2.0)))
        .with_inserted_attribute(Mesh::ATTRIBUTE_TANGENT, vec![[1.0, 0.0, 0.0, -1.0]; 4]);
    let water = StandardMaterial {
        normal_map_texture: Some(normals),
        base_color: Color::srgb(0.75, 0.95, 1.0),
        perceptual_roughness: 0.05,
        specular_transmission: 1.0,
        reflectance: 0.9,
        thickness: 0.08,
        ior: 1.333,
        ..default()
    };
    spawn(square.clone(), water, Transform::IDENTITY);
    spawn(square, StandardMaterial { unlit: true, ..floor.into() }, Transform::from_xyz(0.0, -DEPTH, 0.0));

    // A rectangle on which the image repeats once for each side of the pool.
    let mut cover = |size: Vec2, image: &Handle<Image>, place: Transform| {
        let uv_transform = Affine2::from_scale(size / SIDE);
        let material = StandardMaterial { uv_transform, perceptual_roughness: 0.8, ..image.clone().into() };
        spawn(Rectangle::from_size(size).into(), material, place);
    };
    for side in 0..4 {
        let turn = Transform::from_rotation(Quat::from_rotation_y(side as f32 * FRAC_PI_2));
        let wall = Transform::from_xyz(0.0, (RIM - DEPTH) / 2.0, -SIDE / 2.0);
        cover(vec2(SIDE, RIM + DEPTH), &tiles, turn * wall);
        let deck = Transform::from_xyz(DECK / 2.0, RIM, -(SIDE + DECK) / 2.0).looking_to(-Vec3::Y, -Vec3::Z);
        cover(vec2(SIDE + DECK, DECK), &paving, turn * deck);
    }

    commands.spawn((
        Camera3d::default(),
        Transform::from_xyz(1.7, 2.1, 3.7).looking_at(vec3(0.15, -0.25, 0.2), Vec3::Y),
        Tonemapping::AcesFitted,
        EnvironmentMapLight { diffuse_map: skylight, specular_map: sky, intensity: 1000.0, ..default() },
    ));
    commands.spawn((
        DirectionalLight { illuminance: 3000.0, ..default() },
        Transform::from_xyz(-0.6, 2.0, 1.0).looking_at(Vec3::ZERO, Vec3::Y),
    ));
}

fn spawn_ball(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    commands.spawn((
        Ball::default(),
        Mesh3d(meshes.add(Sphere::new(RADIUS))),
        MeshMaterial3d(materials.add(Color::srgb(1.0, 0.45, 0.1))),
        Transform::from_xyz(0.0, 1.0, 0.0),
    ));
}

fn read_keys(keys: Res<ButtonInput<KeyCode>>, mut ball: Single<&mut Ball>, mut time: ResMut<Time<Virtual>>) {
    if keys.just_pressed(KeyCode::Space) {
        ball.upward_speed = 5.0;
    }
    if keys.just_pressed(KeyCode::KeyP) {
        time.toggle();
    }
}

/// Tows the ball in a figure of eight, and lets it rise and fall with the water.
fn float(ball: Single<(&mut Ball, &mut Transform)>, mut answers: MessageReader<Readback>, time: Res<Time>) {
    let (mut ball, mut transform) = ball.into_inner();
    if let Some([height, ..]) = answers.read().last().and_then(|answer| answer.texels.get(0, 0, 0)) {
        ball.water_level = height as f32;
    }
    let (seconds, step) = (time.elapsed_secs(), time.delta_secs().min(0.05));
    let submerged = (0.5 + (ball.water_level - transform.translation.y) / (2.0 * RADIUS)).clamp(0.0, 1.0);
    ball.upward_speed += step * (GRAVITY * (2.0 * submerged - 1.0) - 8.0 * submerged * ball.upward_speed);
    let y = transform.translation.y + step * ball.upward_speed;
    transform.translation = vec3(1.2 * (0.4 * seconds).sin(), y, 0.8 * (0.8 * seconds).sin());
}

/// Moves the ball's dent in the water along with it, and asks for the height there.
fn make_waves(
    ball: Single<(&mut Ball, &Transform)>,
    waves: Single<(&SimTexture, &mut Requests), With<Waves>>,
) {
    let ((mut ball, transform), (texture, mut requests)) = (ball.into_inner(), waves.into_inner());
    let place = transform.translation.xz() / SIDE + 0.5;
    let depth = 0.4 * (RADIUS - transform.translation.y).clamp(0.0, 2.0 * RADIUS);
    let (old_place, old_depth) = std::mem::replace(&mut ball.dent, (place, depth));
    for (place, depth) in [(old_place, -old_depth), (place, depth)] {
        let zone = Zone::new(place, Vec2::splat(2.4 * RADIUS / SIDE));
        requests.stamp(zone.with_pass("push").with_data(Vec4::X * depth));
    }
    requests.read(Region::texel((place * texture.size.extent().xy().as_vec2()).as_uvec2()));
}
