//! A pool whose surface takes its normals from a wave simulation. A ball makes waves with stamps, and floats
//! on them by reading the water's height. Space tosses the ball, and P pauses.

mod screenshot;

use std::f32::consts::FRAC_PI_2;

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::light::{NotShadowCaster, Skybox};
use bevy::math::Affine2;
use bevy::prelude::*;
use bevy_simtex::prelude::*;

// In metres. The water lies at y = 0, around the origin.
const SIDE: f32 = 4.0;
const DEPTH: f32 = 0.7;
const RIM: f32 = 0.12;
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

fn spawn_pool(mut commands: Commands, images: Res<Assets<Image>>, assets: Res<AssetServer>) {
    let [normals, floor, tiles, sky, skylight] = std::array::from_fn(|_| images.reserve_handle());
    commands.spawn(
        SimSceneRoot::new(assets.load("pool/pool.simtex.ron"))
            .with("waves", Waves)
            .with("normals", SimImage(normals.clone()))
            .with("floor", SimImage(floor.clone()))
            .with("tiles", SimImage(tiles.clone()))
            .with("sky", SimImage(sky.clone()))
            .with("skylight", SimImage(skylight.clone())),
    );

    // These tangents make a normal map's red and green run along the texture's x and y.
    let square = Mesh::from(Plane3d::new(Vec3::Y, Vec2::splat(SIDE / 2.0)))
        .with_inserted_attribute(Mesh::ATTRIBUTE_TANGENT, vec![[1.0, 0.0, 0.0, -1.0]; 4]);
    let square = Mesh3d(assets.add(square));
    let water = StandardMaterial {
        normal_map_texture: Some(normals),
        base_color: Color::srgb(0.75, 0.95, 1.0),
        perceptual_roughness: 0.05,
        specular_transmission: 1.0,
        thickness: 0.3,
        ior: 1.333,
        ..default()
    };
    commands.spawn((square.clone(), MeshMaterial3d(assets.add(water)), NotShadowCaster));
    let floor = StandardMaterial { reflectance: 0.0, ..floor.into() };
    commands.spawn((square, MeshMaterial3d(assets.add(floor)), Transform::from_xyz(0.0, -DEPTH, 0.0)));
    spawn_sides(&mut commands, &assets, tiles);

    commands.spawn((
        Camera3d::default(),
        Transform::from_xyz(2.6, 1.9, 4.3).looking_at(vec3(0.0, 0.05, 0.2), Vec3::Y),
        Tonemapping::AcesFitted,
        Skybox { image: Some(sky.clone()), brightness: 1000.0, ..default() },
        EnvironmentMapLight { diffuse_map: skylight, specular_map: sky, intensity: 1000.0, ..default() },
    ));
    commands.spawn((
        DirectionalLight { illuminance: 3000.0, ..default() },
        Transform::from_xyz(-1.0, 2.0, 0.6).looking_at(Vec3::ZERO, Vec3::Y),
    ));
}

fn spawn_sides(commands: &mut Commands, assets: &AssetServer, tiles: Handle<Image>) {
    let (height, width) = (DEPTH + RIM, 0.6);
    let wall = Mesh3d(assets.add(Rectangle::new(SIDE, height).into()));
    let uv_transform = Affine2::from_scale(vec2(1.0, height / SIDE));
    let tiles = MeshMaterial3d(assets.add(StandardMaterial { uv_transform, ..tiles.into() }));
    let slab = Mesh3d(assets.add(Cuboid::new(SIDE + width, 0.06, width).into()));
    let stone = MeshMaterial3d(assets.add(StandardMaterial::from(Color::srgb(0.85, 0.76, 0.64))));
    for side in 0..4 {
        let turn = Transform::from_rotation(Quat::from_rotation_y(side as f32 * FRAC_PI_2));
        let wall_place = Transform::from_xyz(0.0, RIM - height / 2.0, -SIDE / 2.0);
        let slab_place = Transform::from_xyz(width / 2.0, RIM + 0.03, -(SIDE + width) / 2.0);
        commands.spawn((wall.clone(), tiles.clone(), turn * wall_place));
        commands.spawn((slab.clone(), stone.clone(), turn * slab_place));
    }
}

fn spawn_ball(mut commands: Commands, assets: Res<AssetServer>) {
    commands.spawn((
        Ball::default(),
        Mesh3d(assets.add(Sphere::new(RADIUS).into())),
        MeshMaterial3d(assets.add(StandardMaterial::from(Color::srgb(0.95, 0.25, 0.1)))),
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
    ball.upward_speed += step * (GRAVITY * (2.5 * submerged - 1.0) - 3.0 * submerged * ball.upward_speed);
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
    let depth = 0.3 * (RADIUS - transform.translation.y).clamp(0.0, 2.0 * RADIUS);
    let (old_place, old_depth) = std::mem::replace(&mut ball.dent, (place, depth));
    for (place, depth) in [(old_place, -old_depth), (place, depth)] {
        let zone = Zone::new(place, Vec2::splat(2.4 * RADIUS / SIDE));
        requests.stamp(zone.with_pass("push").with_data(Vec4::X * depth));
    }
    requests.read(Region::texel((place * texture.size.extent().xy().as_vec2()).as_uvec2()));
}
