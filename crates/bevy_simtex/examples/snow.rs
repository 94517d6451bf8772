//! Endless snow. A walker pushes a snowball, and their tracks dent the ground and slowly fill. Only a window of
//! texels round the walker exists, and it scrolls along. The left and right arrows steer.

mod screenshot;

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use bevy::render::render_resource::AsBindGroup;
use bevy::shader::ShaderRef;
use bevy_simtex::prelude::*;

// In metres.
const WINDOW: f32 = 10.0;
const TEXEL: f32 = 1.0 / 64.0;
const SPEED: f32 = 1.6;
const STRIDE: f32 = 0.42;
const BALL: Vec3 = vec3(0.62, 0.2, -0.25);
/// The window moves by whole cells of the mesh, so that its vertices keep their places in the snow.
const TEXELS_PER_CELL: i32 = 2;
const HAZE: LinearRgba = LinearRgba::rgb(0.74, 0.79, 0.87);

#[derive(Asset, AsBindGroup, Reflect, Clone)]
struct Ground {
    #[texture(0)]
    #[sampler(1)]
    picture: Handle<Image>,
    #[uniform(2)]
    haze: LinearRgba,
}

impl Material for Ground {
    fn vertex_shader() -> ShaderRef {
        "snow/ground.wgsl".into()
    }

    fn fragment_shader() -> ShaderRef {
        "snow/ground.wgsl".into()
    }

    fn enable_prepass() -> bool {
        false
    }

    fn enable_shadows() -> bool {
        false
    }
}

#[derive(Component, Default)]
struct Walker {
    distance: f32,
    steps: u32,
    ball: Option<Vec3>,
}

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, SimtexPlugin, MaterialPlugin::<Ground>::default(), screenshot::plugin))
        .insert_resource(ClearColor(HAZE.into()))
        .add_systems(Startup, setup)
        .add_systems(Update, (walk, leave_tracks).chain())
        .run()
}

fn plane() -> Plane3d {
    Plane3d::new(Vec3::Y, Vec2::splat(WINDOW / 2.0))
}

fn setup(mut commands: Commands, assets: Res<AssetServer>, images: Res<Assets<Image>>) {
    let picture = images.reserve_handle();
    let cells = (WINDOW / TEXEL) as u32 / TEXELS_PER_CELL as u32;
    commands.spawn((
        SimSceneRoot::new(assets.load("snow/snow.simtex.ron")).with("ground", SimImage(picture.clone())),
        Mesh3d(assets.add(plane().mesh().subdivisions(cells - 1).build())),
        MeshMaterial3d(assets.add(Ground { picture, haze: HAZE })),
    ));
    let part = |mesh: Mesh, color: Color, place: Vec3| {
        let material =
            MeshMaterial3d(assets.add(StandardMaterial { perceptual_roughness: 0.9, ..color.into() }));
        (Mesh3d(assets.add(mesh)), material, Transform::from_translation(place))
    };
    let eye = Transform::from_xyz(-3.0, 3.4, 2.6).looking_at(vec3(0.0, 0.0, 1.5), Vec3::Y);
    let parts = children![
        part(Capsule3d::new(0.2, 0.4).into(), Color::srgb(0.85, 0.2, 0.15), Vec3::Y * 0.35),
        part(Sphere::new(0.15).into(), Color::srgb(0.95, 0.75, 0.6), Vec3::Y * 0.86),
        part(Sphere::new(0.3).into(), Color::WHITE, BALL),
        (Camera3d::default(), Tonemapping::None, eye),
    ];
    commands.spawn((Walker::default(), Transform::default(), Visibility::default(), parts));
    let sun = Transform::from_xyz(-0.72, 0.5, -0.48).looking_at(Vec3::ZERO, Vec3::Y);
    commands.spawn((DirectionalLight { illuminance: 1800.0, ..default() }, sun));
    commands.insert_resource(GlobalAmbientLight { brightness: 900.0, color: HAZE.into(), ..default() });
}

fn walk(walker: Single<(&mut Walker, &mut Transform)>, keys: Res<ButtonInput<KeyCode>>, time: Res<Time>) {
    let (mut walker, mut place) = walker.into_inner();
    let steering = f32::from(keys.pressed(KeyCode::ArrowLeft)) - f32::from(keys.pressed(KeyCode::ArrowRight));
    place.rotate_y((1.5 * steering + 0.5 * (1.2 * walker.distance).sin()) * time.delta_secs());
    let step = place.forward() * SPEED * time.delta_secs();
    place.translation += step;
    walker.distance += step.length();
}

fn leave_tracks(
    walker: Single<(&mut Walker, &Transform)>,
    ground: Single<(&mut SimSceneRoot, &mut Transform), Without<Walker>>,
) {
    let ((mut walker, place), (mut snow, mut window)) = (walker.into_inner(), ground.into_inner());
    let cells = (place.translation - window.translation).xz() / (TEXELS_PER_CELL as f32 * TEXEL);
    let by = cells.as_ivec2() * TEXELS_PER_CELL;
    if by != IVec2::ZERO {
        window.translation += vec3(by.x as f32, 0.0, by.y as f32) * TEXEL;
        snow.requests("tracks").scroll(by);
        snow.requests("ground").scroll(by);
    }

    // Scrolls run before stamps, so these are placed in the window as it is now.
    let mut press = |from: Vec3, to: Vec3, width: f32, depth: f32| {
        let [from, to] = [from, to].map(|point| plane().uv_at(&GlobalTransform::from(*window), point));
        let stroke = Zone::line(from, to, width / WINDOW).with_pass("press");
        snow.requests("tracks").stamp(stroke.with_data(Vec4::X * depth));
    };
    // A stroke from where the ball was leaves no gaps, however long the frame took.
    let ball = place.transform_point(BALL);
    press(walker.ball.replace(ball).unwrap_or(ball), ball, 0.62, 0.08);
    if walker.distance > walker.steps as f32 * STRIDE {
        walker.steps += 1;
        let heel = place.transform_point(Vec3::X * if walker.steps.is_multiple_of(2) { 0.12 } else { -0.12 });
        press(heel, heel + place.forward() * 0.16, 0.23, 0.11);
    }
}
