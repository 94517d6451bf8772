//! Broken textures, leaks and a lost device.

use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::error_handler::{RenderErrorHandler, RenderErrorPolicy};
use bevy::render::render_asset::RenderAssets;
use bevy::render::renderer::{RenderDevice, RenderInstance};
use bevy::render::texture::GpuImage;
use bevy_simtex::prelude::*;
use simtex::{Options, wgpu};

use crate::game::{Game, counter, floats, viewer};

#[test]
fn broken_textures_are_reported_once_and_stop_no_other() {
    let mut game = Game::new();
    game.files.write("bad.wgsl", "@fragment fn bad(in: Fragment) -> @location(0) vec4f { return nothing; }");
    let images = [game.reserve_image(), game.reserve_image(), game.reserve_image()];
    let [empty, huge, packed] = images.map(SimImage);
    let before = game.spawn(counter(1.0));
    let broken = [
        game.spawn((floats(4), SimMaterial::new("bad.wgsl"))),
        game.spawn((floats(0), empty)),
        game.spawn((floats(u32::MAX), huge)),
        game.spawn((floats(4).with_format(TextureFormat::Bc1RgbaUnorm), packed)),
        game.spawn(viewer(Entity::PLACEHOLDER)),
    ];
    let after = game.spawn(counter(2.0));
    game.until_running(&[before, after]);
    game.until(|game| broken.iter().all(|&texture| game.get::<Status>(texture).is_broken()));
    game.play(10);
    assert_eq!([game.value(before), game.value(after)], [10.0, 20.0]);
    for texture in broken {
        let errors: Vec<_> = game.errors.iter().filter(|error| error.texture() == Some(texture)).collect();
        assert_eq!(errors.len(), 1, "{errors:#?}");
        assert!(errors[0].to_string().starts_with(&format!("texture \"{texture}\"")), "{}", errors[0]);
    }

    *game.edit::<SimMaterial>(broken[0]) = counter(3.0).1;
    game.play(2);
    assert_eq!(game.value(broken[0]), 6.0);
}

#[test]
fn a_warning_reaches_the_game_once_and_is_no_error() {
    let mut game = Game::new();
    let texture = game.spawn(counter(1.0));
    game.edit::<Zones>(texture).list = vec![Zone::default(), Zone::new(Vec2::splat(32.0), Vec2::ONE)];
    game.until_running(&[texture]);
    game.play(4);
    assert_eq!((game.value(texture), game.errors.len()), (4.0, 0));
    assert_eq!(game.warnings.iter().map(simtex::Warning::texture).collect::<Vec<_>>(), [Some(texture)]);
    assert_eq!(game.get::<Status>(texture).warnings(), game.warnings);
}

/// The entities and images of both worlds, and wgpu's textures, views, buffers and bind groups.
fn census(game: &mut Game) -> [usize; 8] {
    // Dropped handles take a frame to free their assets.
    game.play(4);
    let (main, render) = (game.app.world(), game.app.sub_app(RenderApp).world());
    let hub = render.resource::<RenderInstance>().generate_report().unwrap().hub;
    [
        main.entities().count_spawned() as usize,
        render.entities().count_spawned() as usize,
        main.resource::<Assets<Image>>().len(),
        render.resource::<RenderAssets<GpuImage>>().iter().count(),
        hub.textures.num_kept_from_user,
        hub.texture_views.num_kept_from_user,
        hub.buffers.num_kept_from_user,
        hub.bind_groups.num_kept_from_user,
    ]
}

#[test]
fn a_thousand_spawns_and_despawns_leave_nothing_behind() {
    let mut game = Game::new();
    let round = |game: &mut Game| {
        let mut spawned = Vec::new();
        for _ in 0..25 {
            let image = game.reserve_image();
            let input = game.spawn(InputImage(image.clone()));
            spawned.extend([game.spawn((counter(1.0), SimImage(image))), input, game.spawn(viewer(input))]);
        }
        game.until_running(&spawned[spawned.len() - 1..]);
        game.play(1);
        spawned
    };
    let despawn = |game: &mut Game, spawned: Vec<Entity>| {
        spawned.into_iter().for_each(|entity| assert!(game.world().despawn(entity)));
    };
    let spawned = round(&mut game);
    let full = census(&mut game);
    despawn(&mut game, spawned);
    let empty = census(&mut game);
    assert!(full.iter().zip(empty).all(|(&full, empty)| full > empty), "{full:?} against {empty:?}");

    for _ in 0..20 {
        let spawned = round(&mut game);
        despawn(&mut game, spawned);
    }
    assert_eq!(census(&mut game), empty);
    assert_eq!(game.errors, []);
}

#[test]
fn a_resize_that_waited_for_memory_reaches_the_image() {
    let mut game = Game::new();
    let image = game.reserve_image();
    let texture = game.spawn((counter(1.0), SimImage(image.clone())));
    game.until_running(&[texture]);
    game.world().resource_mut::<Options>().memory_limit = 1000;
    game.edit::<SimTexture>(texture).size = TextureSize::D2(64, 64);
    game.until(|game| game.get::<Status>(texture).is_broken());
    let mut events = game.world().resource::<Messages<AssetEvent<Image>>>().get_cursor_current();
    game.world().insert_resource(Options::default());
    // This event is what makes sprites and materials bind again.
    game.until(|game| events.read(game.world().resource()).any(|event| event.is_modified(&image)));
    let images = game.app.sub_app(RenderApp).world().resource::<RenderAssets<GpuImage>>();
    assert_eq!(images.get(&image).unwrap().size_2d(), UVec2::splat(64));
}

#[test]
fn textures_start_afresh_on_a_new_device() {
    let mut game = Game::new();
    let image = game.reserve_image();
    let init = Initialization::from_color(Vec4::splat(100.0));
    let texture = game.spawn((counter(1.0), init, SimImage(image.clone())));
    game.until_running(&[texture]);
    game.play(3);
    assert_eq!(game.value(texture), 103.0);

    game.world().insert_resource(RenderErrorHandler(|_, _, _| RenderErrorPolicy::Recover(default())));
    let device = game.world().resource::<RenderDevice>().wgpu_device().clone();
    let read = game.ask(texture);
    game.frame();
    device.destroy();
    _ = device.poll(wgpu::PollType::wait_indefinitely());
    game.until(|game| game.get::<Stats>(texture).total.updates == 0);
    game.until_running(&[texture]);
    game.play(2);
    assert_eq!(game.value(texture), 102.0);
    assert!(
        game.answers.iter().any(|answer| answer.id == read)
            != game.failures.iter().any(|lost| lost.id == read)
    );
    assert!(game.app.sub_app(RenderApp).world().resource::<RenderAssets<GpuImage>>().get(&image).is_some());
}
