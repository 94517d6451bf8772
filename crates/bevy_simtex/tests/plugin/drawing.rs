//! What cameras see, frame by frame.

use std::sync::{Arc, OnceLock};

use bevy::app::PluginGroupBuilder;
use bevy::camera::visibility::RenderLayers;
use bevy::camera::{Exposure, RenderTarget, ScalingMode};
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::light::Skybox;
use bevy::prelude::*;
use bevy::render::gpu_readback::{self, ReadbackComplete};
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::render_resource::{AsBindGroup, TextureUsages};
use bevy::shader::ShaderRef;
use bevy::sprite_render::{Material2d, Material2dPlugin};
use bevy_simtex::prelude::*;
use simtex::{Filter, Sampler, Wrap};

use crate::game::{Game, drawing_plugins, viewer};

/// A row of this many pixels needs no padding in a readback.
const SIDE: usize = 64;

/// Counts modulo 8, with a bit in each of red, green and blue. Each quadrant starts at its own index.
const BITS: &str = "
    fn color(n: u32) -> vec4f { return vec4f(vec3f(vec3u(n, n >> 1u, n >> 2u) & vec3u(1u)), 1.0); }
    @fragment fn count(in: Fragment) -> @location(0) vec4f {
        return color(u32(dot(previous_load(in, vec2i(0)).rgb, vec3f(1.0, 2.0, 4.0))) + 1u);
    }
    @fragment fn start(in: Fragment) -> @location(0) vec4f {
        return color(u32(in.uv.x > 0.5) + 2u * u32(in.uv.y > 0.5));
    }";

/// The same bits, of the face's index plus the updates so far.
const FACES: &str = "
    @fragment fn paint(in: Fragment) -> @location(0) vec4f {
        return vec4f(vec3f((vec3u(in.layer + crt.update) >> vec3u(0u, 1u, 2u)) & vec3u(1u)), 1.0);
    }";

const PLAIN: &str = "
    #import bevy_sprite::mesh2d_vertex_output::VertexOutput
    @group(#{MATERIAL_BIND_GROUP}) @binding(0) var picture: texture_2d<f32>;
    @group(#{MATERIAL_BIND_GROUP}) @binding(1) var picture_sampler: sampler;
    @fragment fn fragment(in: VertexOutput) -> @location(0) vec4f {
        return textureSample(picture, picture_sampler, in.uv);
    }";

#[derive(Asset, AsBindGroup, Reflect, Clone)]
struct Plain {
    #[texture(0)]
    #[sampler(1)]
    picture: Handle<Image>,
}

impl Material2d for Plain {
    fn fragment_shader() -> ShaderRef {
        "plain.wgsl".into()
    }
}

/// The numbers in the middles of a frame's quadrants, once they have come back. Other colours are `None`.
pub type Photo = Arc<OnceLock<[Option<u32>; 4]>>;

/// Spawns a camera that sees one square unit of a layer, and returns its target.
pub fn camera(game: &mut Game, layer: usize, kind: impl Bundle) -> Handle<Image> {
    let mut target = Image::new_target_texture(SIDE as u32, SIDE as u32, TextureFormat::Rgba8UnormSrgb, None);
    target.texture_descriptor.usage |= TextureUsages::COPY_SRC;
    let target = game.world().add_asset(target);
    let scaling_mode = ScalingMode::Fixed { width: 1.0, height: 1.0 };
    let lens =
        Projection::from(OrthographicProjection { scaling_mode, ..OrthographicProjection::default_2d() });
    let exact = (Msaa::Off, Tonemapping::None, DebandDither::Disabled);
    let settings = Camera { order: layer as isize, ..default() };
    let output = RenderTarget::from(target.clone());
    game.world().spawn((settings, output, lens, exact, RenderLayers::layer(layer))).insert(kind);
    target
}

/// Plays one frame, or lets one pass with time standing still, and photographs each target in it.
pub fn photograph(game: &mut Game, targets: &[Handle<Image>], is_playing: bool) -> Vec<Photo> {
    let photos: Vec<Photo> = targets.iter().map(|_| Photo::default()).collect();
    let mut readers = Vec::new();
    for (target, photo) in targets.iter().zip(photos.clone()) {
        let mut reader = game.world().spawn(gpu_readback::Readback::texture(target.clone()));
        readers.push(reader.observe(move |done: On<ReadbackComplete>| _ = photo.set(quadrants(&done))).id());
    }
    if is_playing {
        game.play(1)
    } else {
        game.frame()
    }
    for reader in readers {
        game.world().entity_mut(reader).remove::<gpu_readback::Readback>();
    }
    photos
}

fn quadrants(pixels: &[u8]) -> [Option<u32>; 4] {
    [(1, 1), (3, 1), (1, 3), (3, 3)].map(|(x, y)| {
        let pixel = &pixels[(y * SIDE + x) * SIDE..][..3];
        let bit = |&channel: &u8| [(0, 0), (255, 1)].iter().find(|bit| bit.0 == channel).map(|bit| bit.1);
        pixel.iter().enumerate().map(|(place, channel)| Some(bit(channel)? << place)).sum()
    })
}

pub fn develop(game: &mut Game, photos: &[Photo]) -> Vec<[Option<u32>; 4]> {
    game.until(|_| photos.iter().all(|photo| photo.get().is_some()));
    photos.iter().map(|photo| *photo.get().unwrap()).collect()
}

/// Waits for Bevy's own shaders.
pub fn until_all_show(game: &mut Game, targets: &[Handle<Image>], wanted: [Option<u32>; 4]) {
    let mut seen = Vec::new();
    for _ in 0..100 {
        let photos = photograph(game, targets, false);
        seen = develop(game, &photos);
        if seen.iter().all(|&picture| picture == wanted) {
            return;
        }
    }
    panic!("the cameras see {seen:?} in place of {wanted:?}");
}

fn after(updates: u32) -> [Option<u32>; 4] {
    [0, 1, 2, 3].map(|start| Some((start + updates) % 8))
}

fn bits(side: u32) -> impl Bundle {
    (
        SimTexture::new(TextureSize::D2(side, side))
            .with_format(TextureFormat::Rgba8Unorm)
            .with_sampler(Sampler::new(Wrap::Clamp, Filter::Point))
            .double_buffered(),
        Initialization::from_material(SimMaterial::new("bits.wgsl").with_pass("start")),
        SimMaterial::new("bits.wgsl"),
    )
}

/// Five cameras: on a `StandardMaterial`, a sprite, a `ColorMaterial`, a custom material and a UI node.
fn show_everywhere(game: &mut Game, image: &Handle<Image>) -> [Handle<Image>; 5] {
    let world = game.world();
    let square: Handle<Mesh> = world.add_asset(Rectangle::default());
    let standard =
        world.add_asset::<StandardMaterial>(StandardMaterial { unlit: true, ..image.clone().into() });
    let color = world.add_asset::<ColorMaterial>(image.clone());
    let plain = world.add_asset::<Plain>(Plain { picture: image.clone() });
    world.spawn((Mesh3d(square.clone()), MeshMaterial3d(standard), RenderLayers::layer(0)));
    world.spawn((Sprite { custom_size: Some(Vec2::ONE), ..image.clone().into() }, RenderLayers::layer(1)));
    world.spawn((Mesh2d(square.clone()), MeshMaterial2d(color), RenderLayers::layer(2)));
    world.spawn((Mesh2d(square), MeshMaterial2d(plain), RenderLayers::layer(3)));
    world.spawn((
        ImageNode::new(image.clone()),
        Node { width: percent(100), height: percent(100), ..default() },
    ));
    [
        camera(game, 0, Camera3d::default()),
        camera(game, 1, Camera2d),
        camera(game, 2, Camera2d),
        camera(game, 3, Camera2d),
        camera(game, 4, (Camera2d, IsDefaultUiCamera)),
    ]
}

fn every_frame_shows_its_own_update(plugins: PluginGroupBuilder) {
    let mut game = Game::with(plugins, |app| {
        app.add_plugins(Material2dPlugin::<Plain>::default()).register_asset_reflect::<Plain>();
    });
    game.files.write("bits.wgsl", BITS);
    game.rewrite("plain.wgsl", PLAIN);
    let image = game.reserve_image();
    let texture = game.spawn((bits(2), SimImage(image.clone())));
    let targets = show_everywhere(&mut game, &image);
    until_all_show(&mut game, &targets, after(0));

    // Odd and even numbers of swaps, and two resizes, with no idle frame between them.
    let (mut film, mut updates) = (Vec::new(), 0);
    for (steps, side) in [(1, 2), (1, 2), (1, 2), (2, 2), (3, 2), (1, 8), (1, 8), (3, 4), (2, 4)] {
        let size = TextureSize::D2(side, side);
        let is_new = std::mem::replace(&mut game.edit::<SimTexture>(texture).size, size) != size;
        game.edit::<Updates>(texture).steps = steps;
        updates = steps + if is_new { 0 } else { updates };
        film.push((updates, photograph(&mut game, &targets, true)));
    }
    for (frame, (updates, photos)) in film.iter().enumerate() {
        assert_eq!(develop(&mut game, photos), [after(*updates); 5], "frame {frame}");
    }
    assert_eq!(game.world().resource::<Assets<Image>>().get(&image).unwrap().size(), UVec2::splat(4));

    game.world().despawn(texture);
    game.play(2);
    let photos = photograph(&mut game, &targets, true);
    assert_eq!(develop(&mut game, &photos), [after(updates); 5], "the last picture stays");
    assert_eq!((game.errors, game.warnings), (vec![], vec![]));
}

#[test]
fn materials_show_each_update_in_its_own_frame() {
    every_frame_shows_its_own_update(drawing_plugins().disable::<PipelinedRenderingPlugin>());
}

#[test]
fn materials_show_each_update_in_its_own_frame_with_pipelined_rendering() {
    every_frame_shows_its_own_update(drawing_plugins());
}

#[test]
fn a_cube_is_a_skybox() {
    let mut game = Game::with(drawing_plugins(), |_| {});
    game.files.write("faces.wgsl", FACES);
    let image = game.reserve_image();
    let sky = game.spawn((
        SimTexture::new(TextureSize::Cube(4)),
        SimMaterial::new("faces.wgsl"),
        Updates::new(Mode::OnLoad),
        SimImage(image.clone()),
    ));
    let brightness = 1.0 / Exposure::default().exposure();
    let upward = Transform::default().looking_to(Vec3::Y, Vec3::Z);
    let skybox = Skybox { image: Some(image), brightness, ..default() };
    let targets = [camera(&mut game, 0, (Camera3d::default(), Projection::default(), upward, skybox))];
    let top = simtex::Face::PosY as u32;
    until_all_show(&mut game, &targets, [Some(top); 4]);

    game.edit::<Requests>(sky).update(3);
    let photos = photograph(&mut game, &targets, false);
    assert_eq!(develop(&mut game, &photos), [[Some(top + 3); 4]]);
}

#[test]
fn a_cameras_target_is_an_input_of_the_next_frame() {
    let mut game = Game::with(drawing_plugins(), |_| {});
    let target = camera(&mut game, 0, Camera2d);
    let input = game.spawn(InputImage(target.clone()));
    let texture = game.spawn(viewer(input));
    let clear =
        |game: &mut Game, red| game.world().insert_resource(ClearColor(Color::linear_rgb(red, 0.0, 0.0)));
    clear(&mut game, 1.0);
    until_all_show(&mut game, &[target], [Some(1); 4]);
    game.until_running(&[texture]);

    let asked = [0.0, 1.0, 1.0, 0.0].map(|red| {
        clear(&mut game, red);
        let id = game.ask(texture);
        game.play(1);
        id
    });
    assert_eq!(asked.map(|id| game.answer(id)[0]), [1.0, 0.0, 1.0, 1.0]);
}

#[test]
fn a_material_that_cannot_follow_a_resize_is_named() {
    let mut game =
        Game::with(drawing_plugins(), |app| _ = app.add_plugins(Material2dPlugin::<Plain>::default()));
    game.files.write("bits.wgsl", BITS);
    let picture = game.reserve_image();
    let texture = game.spawn((bits(2), SimImage(picture.clone())));
    let material = game.world().add_asset::<Plain>(Plain { picture });
    game.spawn(MeshMaterial2d(material));
    game.until_running(&[texture]);
    assert_eq!(game.warnings, []);
    for side in [4, 8] {
        game.edit::<SimTexture>(texture).size = TextureSize::D2(side, side);
        game.play(3);
    }
    let [warning] = &game.warnings[..] else { panic!("{:#?}", game.warnings) };
    assert!(warning.to_string().contains("register_asset_reflect::<Plain>()"), "{warning}");
}
