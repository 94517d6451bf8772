//! Spray paint on a model, across its UV seams. The can wanders by itself; hold the left button to aim it.

mod screenshot;

use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::prelude::*;
use bevy_simtex::prelude::*;

const RING: Torus = Torus { minor_radius: 0.45, major_radius: 1.0 };
const SIZE: TextureSize = TextureSize::D2(1024, 512);
const PUFFS_A_FRAME: u8 = 6;

#[derive(Component)]
struct Paint;

fn main() -> AppExit {
    App::new()
        .add_plugins((DefaultPlugins, SimtexPlugin, screenshot::plugin))
        .add_systems(Startup, setup)
        .add_systems(Update, spray)
        .run()
}

fn setup(
    mut commands: Commands,
    images: Res<Assets<Image>>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let (mesh, image) =
        (meshes.add(RING.mesh().major_resolution(96).minor_resolution(48)), images.reserve_handle());
    let shader = |pass: &str| SimMaterial::new("spray.wgsl").with_pass(pass);

    // Drawn once: where on the model each texel lies, and then the same with a margin round the UV islands.
    let unfold = PassSettings::default().with_scatter("unfold", simtex::ScatterMesh::Model);
    let unfolded = shader("place").with_pass_settings("place", unfold);
    let unfolded = commands.spawn((SimTexture::new(SIZE), SimMesh(mesh.clone()), unfolded)).id();
    let padded = SimMaterial::new("simtex::seams").with_input("source", Input::Texture(unfolded));
    let surface = commands.spawn((SimTexture::new(SIZE), padded)).id();

    commands.spawn((
        Paint,
        SimTexture::new(SIZE).with_format(TextureFormat::Rgba8UnormSrgb),
        Initialization::from_color(vec4(0.7, 0.7, 0.7, 1.0)),
        Updates::new(Mode::OnDemand),
        shader("spray")
            .with_input("surface", Input::Texture(surface))
            .with_pass_settings("spray", PassSettings::default().with_blend(Blend::Alpha)),
        SimImage(image.clone()),
    ));

    let material = StandardMaterial { perceptual_roughness: 0.3, ..image.into() };
    commands.spawn((Mesh3d(mesh), MeshMaterial3d(materials.add(material))));
    let from = |x, y, z| Transform::from_xyz(x, y, z).looking_at(vec3(0.0, -0.15, 0.0), Vec3::Y);
    commands.spawn((Camera3d::default(), Tonemapping::AcesFitted, from(0.0, 2.3, 2.7)));
    commands.spawn((DirectionalLight { illuminance: 4000.0, ..default() }, from(-1.0, 2.0, 1.5)));
}

fn spray(
    mut paint: Single<&mut Requests, With<Paint>>,
    camera: Single<(&Camera, &GlobalTransform)>,
    window: Single<&Window>,
    buttons: Res<ButtonInput<MouseButton>>,
    time: Res<Time>,
) {
    let cursor = window.cursor_position().filter(|_| buttons.pressed(MouseButton::Left));
    let ray = cursor.and_then(|cursor| camera.0.viewport_to_world(camera.1, cursor).ok());
    for puff in (0..PUFFS_A_FRAME).filter(|_| time.delta_secs() > 0.0) {
        let seconds = time.elapsed_secs() - time.delta_secs() * f32::from(puff) / f32::from(PUFFS_A_FRAME);
        let point = ray.map_or_else(|| wander(seconds), hit);
        paint.stamp(Zone::default().with_data(point.extend((seconds / 3.0).fract())));
    }
}

/// A spiral round the ring.
fn wander(seconds: f32) -> Vec3 {
    let across = Vec2::from_angle(14.0 * seconds) * RING.minor_radius;
    Quat::from_rotation_y(2.1 * seconds) * vec3(RING.major_radius + across.x, across.y, 0.0)
}

/// Where a ray meets the ring, or a point far away. A game would ask its physics or `MeshRayCast`.
fn hit(ray: Ray3d) -> Vec3 {
    let gap = |at: Vec3| vec2(at.xz().length() - RING.major_radius, at.y).length() - RING.minor_radius;
    (0..40).fold(ray.origin, |at, _| at + ray.direction * gap(at).min(1.0))
}
