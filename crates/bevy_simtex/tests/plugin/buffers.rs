//! Buffers: their elements, errors and states, and the materials that bind them.

use bevy::app::PluginGroupBuilder;
use bevy::prelude::*;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy::render::render_resource::AsBindGroup;
use bevy::render::storage::ShaderBuffer;
use bevy::shader::ShaderRef;
use bevy::sprite_render::{Material2d, Material2dPlugin};
use bevy_simtex::prelude::*;
use simtex::{LoadState, Output, SaveState, Saved, SavedState};

use crate::drawing::{camera, develop, photograph, until_all_show};
use crate::game::{Game, drawing_plugins, floats};
use crate::scenes::find;

/// Each walker starts at its index, and goes on by its pace.
const WALK: &str = "
    struct Walker { place: u32, pace: u32 }
    @group(1) @binding(0) var<storage, read_write> own: array<Walker>;
    @group(1) @binding(1) var<storage, read> crowd: array<Walker>;
    @compute @workgroup_size(8) fn walk(@builtin(global_invocation_id) id: vec3u) { own[id.x].place += own[id.x].pace; }
    @compute @workgroup_size(8) fn start(@builtin(global_invocation_id) id: vec3u) { own[id.x] = Walker(id.x, 1u); }
    @compute @workgroup_size(8) fn follow(@builtin(global_invocation_id) id: vec3u) {
        own[id.x] = Walker(previous[id.x].place + previous[id.x].pace, previous[id.x].pace);
    }
    @fragment fn last(in: Fragment) -> @location(0) vec4f { return vec4f(f32(crowd[arrayLength(&crowd) - 1u].place)); }";

const SCENE: &str = r#"(
    params: {"count": (kind: Int, default: 2)},
    buffers: {"crowd": (
        count: Param("count"),
        init: (material: (shader: "walk.wgsl", pass: "start")),
        material: (shader: "walk.wgsl", pass: "walk"),
    )},
    textures: {"last": (size: D2(1, 1), format: R32Float, material: (shader: "walk.wgsl", inputs: {"crowd": Buffer("crowd")}))},
)"#;

/// The last four places, modulo 8, as the bits of each quadrant's colour.
const PLACES: &str = "
    #import bevy_sprite::mesh2d_vertex_output::VertexOutput
    @group(#{MATERIAL_BIND_GROUP}) @binding(0) var<storage, read> crowd: array<vec2u>;
    @fragment fn fragment(in: VertexOutput) -> @location(0) vec4f {
        let place = crowd[arrayLength(&crowd) - 4u + u32(in.uv.x > 0.5) + 2u * u32(in.uv.y > 0.5)].x;
        return vec4f(vec3f((vec3u(place) >> vec3u(0u, 1u, 2u)) & vec3u(1u)), 1.0);
    }";

#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Walker {
    place: u32,
    pace: u32,
}

#[derive(Asset, AsBindGroup, Reflect, Clone)]
struct Places {
    #[storage(0, read_only)]
    crowd: Handle<ShaderBuffer>,
}

impl Material2d for Places {
    fn fragment_shader() -> ShaderRef {
        "places.wgsl".into()
    }
}

fn game() -> Game {
    let game = Game::new();
    game.files.write("walk.wgsl", WALK);
    game.files.write("crowd.simtex.ron", SCENE);
    game
}

fn pass(name: &str) -> SimMaterial {
    SimMaterial::new("walk.wgsl").with_pass(name)
}

fn crowd(count: u32) -> impl Bundle {
    (Name::new("crowd"), SimBuffer::new(count), Initialization::from_material(pass("start")), pass("walk"))
}

#[track_caller]
fn places(game: &mut Game, buffer: Entity) -> Vec<u32> {
    let id = game.edit::<Requests>(buffer).read_elements(..);
    game.until(|game| game.answers.iter().any(|answer| answer.id == id));
    let answer = game.answers.iter().find(|answer| answer.id == id).unwrap();
    assert_eq!(answer.texture, buffer);
    answer.elements().unwrap().to_vec::<Walker>().unwrap().iter().map(|walker| walker.place).collect()
}

#[test]
fn a_buffer_is_written_updated_paused_and_read() {
    let mut game = game();
    let buffer = game.spawn((crowd(3), Output::default()));
    let last = game.spawn((floats(1), pass("last").with_input("crowd", Input::Buffer(buffer))));
    game.until_running(&[buffer, last]);
    game.play(2);
    assert_eq!(places(&mut game, buffer), [2, 3, 4]);

    game.edit::<Requests>(buffer).write_elements(2, &[Walker { place: 100, pace: 10 }]);
    game.play(3);
    assert_eq!((places(&mut game, buffer), game.value(last)), (vec![5, 6, 130], 130.0));

    game.world().entity_mut(buffer).insert(SimPaused);
    game.play(2);
    assert_eq!(places(&mut game, buffer), [5, 6, 130]);
    assert_eq!(game.get::<Stats>(buffer).total.updates, 5);
    assert_eq!(game.get::<Output>(buffer).buffer().unwrap().size(), 3 * 8);
    assert_eq!((game.errors, game.warnings), (vec![], vec![]));
}

#[test]
fn a_buffers_errors_name_it_and_the_others_go_on() {
    let mut game = game();
    game.files.write("broken.wgsl", WALK.replace("+= own", "+= onw"));
    let (sound, broken) = (game.spawn(crowd(2)), game.spawn(crowd(2)));
    game.edit::<SimMaterial>(broken).shader = "broken.wgsl".into();
    game.until(|game| game.get::<Status>(broken).is_broken() && game.get::<Status>(sound).is_running());
    game.edit::<Requests>(sound).write_elements(0, &[7u32]);
    game.play(1);
    assert_eq!(places(&mut game, sound), [1, 2]);
    let told: Vec<_> = game.errors.iter().map(|error| (error.texture(), error.to_string())).collect();
    assert_eq!(told.iter().map(|&(buffer, _)| buffer).collect::<Vec<_>>(), [Some(broken), Some(sound)]);
    assert!(told[0].1.contains("onw") && told[1].1.contains("pace"), "{told:#?}");

    game.rewrite("broken.wgsl", WALK);
    game.until_running(&[broken]);
    game.play(1);
    assert_eq!(places(&mut game, broken), [1, 2]);
}

#[test]
fn an_entity_changes_from_a_texture_to_a_buffer_and_to_neither() {
    let mut game = game();
    let entity = game.spawn(floats(2));
    assert_eq!(game.value(entity), 0.0);
    game.world().entity_mut(entity).remove::<SimTexture>().insert(crowd(3));
    assert_eq!(places(&mut game, entity), [0, 1, 2]);
    game.world().entity_mut(entity).remove::<SimBuffer>();
    game.until(|game| game.world().get::<Status>(entity).is_none());
    assert_eq!(game.errors, []);
}

#[derive(Resource)]
struct Slot(SavedState);

#[test]
fn a_scenes_buffer_follows_its_param_takes_requests_and_is_saved() {
    let mut game = game();
    let scene = game.server().load("crowd.simtex.ron");
    let root = game.spawn(SimSceneRoot::new(scene.clone()).with_value("count", 3));
    let (buffer, last) = (find(&mut game, root, "crowd"), find(&mut game, root, "last"));
    game.edit::<SimSceneRoot>(root).requests("crowd").write_elements(2, &[Walker { place: 50, pace: 5 }]);
    game.play(2);
    assert_eq!((places(&mut game, buffer), game.value(last)), (vec![2, 3, 60], 60.0));

    game.world().add_observer(|saved: On<Saved>, mut commands: Commands| {
        commands.insert_resource(Slot(saved.state.clone().unwrap()));
    });
    game.world().commands().entity(root).queue(SaveState);
    game.world().flush();
    game.until(|game| game.world().contains_resource::<Slot>());
    let state = SavedState::from_bytes(&game.world().resource::<Slot>().0.to_bytes()).unwrap();
    let root = game.world().commands().spawn(SimSceneRoot::new(scene)).queue(LoadState::new(state)).id();
    game.world().flush();
    let buffer = find(&mut game, root, "crowd");
    assert_eq!(places(&mut game, buffer), [2, 3, 60]);
    game.play(1);
    assert_eq!(places(&mut game, buffer), [3, 4, 65]);
    assert_eq!(game.errors, []);
}

fn every_frame_shows_its_own_elements(plugins: PluginGroupBuilder) {
    let mut game = Game::with(plugins, |app| {
        app.add_plugins(Material2dPlugin::<Places>::default()).register_asset_reflect::<Places>();
    });
    game.files.write("walk.wgsl", WALK);
    game.rewrite("places.wgsl", PLACES);
    let handle = game.world().resource::<Assets<ShaderBuffer>>().reserve_handle();
    let buffer = game.spawn((crowd(4), SimShaderBuffer(handle.clone())));
    game.world().entity_mut(buffer).insert((SimBuffer::new(4).double_buffered(), pass("follow")));
    let square: Handle<Mesh> = game.world().add_asset(Rectangle::default());
    let material = game.world().add_asset::<Places>(Places { crowd: handle });
    game.spawn((Mesh2d(square), MeshMaterial2d(material)));
    let targets = [camera(&mut game, 0, Camera2d)];
    let after = |count: u32, updates: u32| [4, 3, 2, 1].map(|back| Some((count - back + updates) % 8));
    game.until_running(&[buffer]);
    until_all_show(&mut game, &targets, after(4, 0));

    // Odd and even numbers of swaps, and two new counts, with no idle frame between them.
    let (mut film, mut updates) = (Vec::new(), 0);
    for (steps, count) in [(1, 4), (1, 4), (2, 4), (3, 4), (1, 9), (1, 9), (3, 6), (2, 6)] {
        let is_new = std::mem::replace(&mut game.edit::<SimBuffer>(buffer).count, count) != count;
        game.edit::<Updates>(buffer).steps = steps;
        updates = steps + if is_new { 0 } else { updates };
        film.push((after(count, updates), photograph(&mut game, &targets, true)));
    }
    for (frame, (wanted, photos)) in film.iter().enumerate() {
        assert_eq!(develop(&mut game, photos), [*wanted], "frame {frame}");
    }

    // An element of twice the size, of which the material sees each half as a walker.
    let wider =
        WALK.replace("Walker(id.x, 1u)", "Walker(7u, 0u)").replace("pace: u32", "@size(12) pace: u32");
    game.rewrite("walk.wgsl", wider);
    let halves = [7, 0, 7, 0].map(Some);
    until_all_show(&mut game, &targets, halves);

    game.world().despawn(buffer);
    game.play(2);
    let photos = photograph(&mut game, &targets, true);
    assert_eq!(develop(&mut game, &photos), [halves], "the last elements stay");
    assert_eq!((game.errors, game.warnings), (vec![], vec![]));
}

#[test]
fn a_material_shows_each_update_in_its_own_frame() {
    every_frame_shows_its_own_elements(drawing_plugins().disable::<PipelinedRenderingPlugin>());
}

#[test]
fn a_material_does_so_with_pipelined_rendering_too() {
    every_frame_shows_its_own_elements(drawing_plugins());
}
