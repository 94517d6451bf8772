//! A swarm of darts. A compute pass moves them in a buffer, and a material draws a mesh for each from that same
//! buffer, so that no place ever comes to the CPU.

mod screenshot;

use bevy::camera::visibility::NoFrustumCulling;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::mesh::MeshTag;
use bevy::prelude::*;
use bevy::render::render_resource::AsBindGroup;
use bevy::render::storage::ShaderBuffer;
use bevy::shader::ShaderRef;
use bevy_simtex::prelude::*;

const COUNT: u32 = 4000;
const MIDDLE: Vec3 = vec3(0.0, 25.0, 0.0);

#[derive(Asset, AsBindGroup, Reflect, Clone)]
struct DartMaterial {
    #[storage(0, read_only)]
    darts: Handle<ShaderBuffer>,
}

impl Material for DartMaterial {
    fn vertex_shader() -> ShaderRef {
        "swarm/dart.wgsl".into()
    }

    fn fragment_shader() -> ShaderRef {
        "swarm/dart.wgsl".into()
    }

    fn enable_prepass() -> bool {
        false
    }

    fn enable_shadows() -> bool {
        false
    }
}

fn main() -> AppExit {
    App::new()
        .add_plugins((
            DefaultPlugins,
            SimtexPlugin,
            MaterialPlugin::<DartMaterial>::default(),
            screenshot::plugin,
        ))
        // With this, the material follows when an edit gives the buffer another element.
        .register_asset_reflect::<DartMaterial>()
        .insert_resource(ClearColor(Color::srgb(0.03, 0.04, 0.07)))
        .add_systems(Startup, setup)
        .add_systems(Update, orbit)
        .run()
}

fn setup(mut commands: Commands, assets: Res<AssetServer>, buffers: Res<Assets<ShaderBuffer>>) {
    let darts = buffers.reserve_handle();
    commands.spawn(
        SimSceneRoot::new(assets.load("swarm/swarm.simtex.ron"))
            .with_value("count", COUNT)
            .with("darts", SimShaderBuffer(darts.clone())),
    );
    // Bevy draws entities that share a mesh and a material as instances. The tag tells the shader which dart one is.
    // Only the GPU knows where they are, so Bevy must not cull them.
    let mesh = Mesh3d(assets.add(Cone::new(0.22, 1.1).mesh().resolution(6).build()));
    let material = MeshMaterial3d(assets.add(DartMaterial { darts }));
    commands.spawn_batch(
        (0..COUNT).map(move |index| (mesh.clone(), material.clone(), MeshTag(index), NoFrustumCulling)),
    );
    commands.spawn((Camera3d::default(), Tonemapping::None));
}

fn orbit(mut camera: Single<&mut Transform, With<Camera>>, time: Res<Time>) {
    let eye = MIDDLE + Quat::from_rotation_y(-0.2 * time.elapsed_secs()) * vec3(0.0, 6.0, 62.0);
    **camera = Transform::from_translation(eye).looking_at(MIDDLE, Vec3::Y);
}
