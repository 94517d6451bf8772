//! Time, settings and results, between the two worlds. No app here has a camera.

use bevy::prelude::*;
use bevy::reflect::GetPath;
use bevy::render::RenderPlugin;
use bevy::render::settings::WgpuSettings;
use bevy_simtex::prelude::*;
use simtex::{Clock, Filter, Sampler, Wrap};

use crate::game::{FRAME, Game, bare_plugins, counter};

#[test]
fn updates_follow_virtual_time() {
    let mut game = Game::new();
    let each_frame = game.spawn(counter(1.0));
    let period = 2.0 * FRAME.as_secs_f64();
    let periodic = game.spawn((counter(1.0), Updates::default().with_period(period).with_max_catch_up(9)));
    game.until_running(&[each_frame, periodic]);
    game.play(6);
    assert_eq!([game.value(each_frame), game.value(periodic)], [6.0, 3.0]);
    // Reading took frames, all of them paused.
    assert_eq!(game.value(each_frame), 6.0);

    for (speed, wanted) in [(4.0, [11.0, 13.0]), (0.0, [11.0, 13.0])] {
        game.world().resource_mut::<Time<Virtual>>().set_relative_speed(speed);
        game.play(5);
        assert_eq!([game.value(each_frame), game.value(periodic)], wanted);
    }
    let elapsed = game.world().resource::<Time<Virtual>>().elapsed_secs_f64();
    assert!((game.world().resource::<Clock>().time() - elapsed).abs() < 1e-9);
}

#[test]
fn zones_and_stamps_bring_their_own_settings() {
    let mut game = Game::new();
    let texture = game.spawn((counter(1.0), Zones::new([Zone::default().with_repeat(3)])));
    game.until_running(&[texture]);
    game.edit::<Requests>(texture).stamp(Zone::line(Vec2::ZERO, Vec2::ONE, 2.0).with_param("amount", 10.0));
    game.play(1);
    assert_eq!(game.value(texture), 13.0);
}

#[test]
fn readback_and_stats_reach_the_main_world() {
    let mut game = Game::new();
    let texture = game.spawn(counter(0.5));
    game.until_running(&[texture]);
    for _ in 0..5 {
        game.ask(texture);
        game.play(1);
    }
    game.until(|game| game.answers.len() == 5);
    for (frame, answer) in (0..).zip(&game.answers) {
        assert_eq!((answer.texture, answer.frame), (texture, frame));
        assert_eq!(answer.texels.get(3, 3, 0).unwrap()[0], 0.5 * (frame + 1) as f64);
    }
    let stats = game.get::<Stats>(texture);
    assert_eq!((stats.total.updates, stats.memory), (5, 2 * 4 * 4 * 4));
}

#[test]
fn no_change_of_a_setting_wipes_the_state() {
    let mut game = Game::new();
    let texture = game.spawn((counter(1.0), Initialization::from_color(Vec4::splat(100.0))));
    game.until_running(&[texture]);
    let image = game.reserve_image();
    let changes: [&dyn Fn(&mut EntityWorldMut); 9] = [
        &|entity| _ = entity.insert(Initialization::from_color(Vec4::ZERO)),
        &|entity| _ = entity.insert(SimMaterial::new("add.wgsl").with_pass("increment")),
        &|entity| _ = entity.insert(Zones::default().with_wrap(true)),
        &|entity| _ = entity.insert(Updates::default().with_max_catch_up(2)),
        &|entity| _ = entity.insert(counter(1.0).0.with_sampler(Sampler::new(Wrap::Repeat, Filter::Point))),
        &|entity| _ = entity.insert(SimImage(image.clone())),
        &|entity| _ = entity.remove::<SimImage>(),
        &|entity| _ = entity.remove::<(Zones, Updates)>(),
        &|entity| _ = entity.insert(Name::new("renamed")),
    ];
    for (done, change) in (1..).zip(changes) {
        change(&mut game.world().entity_mut(texture));
        game.play(1);
        assert_eq!(game.value(texture), 100.0 + f64::from(done));
    }
    game.world().entity_mut(texture).remove::<SimMaterial>();
    game.play(3);
    assert_eq!(game.value(texture), 109.0);
    assert_eq!(game.errors, []);
}

#[test]
fn textures_that_share_a_shader_keep_their_own_params() {
    let mut game = Game::new();
    let textures = [1.0, 10.0, 100.0].map(|amount| game.spawn(counter(amount)));
    game.until_running(&textures);
    game.play(2);
    game.edit::<SimMaterial>(textures[1]).set_param("amount", 20.0);
    game.play(1);
    assert_eq!(textures.map(|texture| game.value(texture)), [3.0, 40.0, 300.0]);
}

#[test]
fn the_zone_list_may_grow_in_every_frame() {
    let mut game = Game::new();
    let texture = game.spawn(counter(1.0));
    game.edit::<SimTexture>(texture).size = TextureSize::D2(64, 64);
    game.until_running(&[texture]);
    let counts = [1, 2, 17, 300, 4000];
    for count in counts {
        let texel = |index: u32| Zone::new(uvec2(index % 64, index / 64).as_vec2() + 0.5, Vec2::ONE);
        *game.edit(texture) = Zones::new((0..count).map(texel)).with_space(ZoneSpace::Pixel);
        game.play(1);
    }
    let covers = |index| counts.iter().filter(|&&count| index < count).count() as f64;
    assert_eq!(game.texels(texture), (0..64 * 64).map(covers).collect::<Vec<_>>());
}

#[test]
fn an_editor_can_change_a_setting_by_reflection() {
    let mut game = Game::new();
    let texture = game.spawn(counter(1.0));
    game.until_running(&[texture]);
    let registry = game.world().resource::<AppTypeRegistry>().clone();
    let component = |name: &str| {
        let registry = registry.read();
        registry.get_with_short_type_path(name).and_then(|found| found.data::<ReflectComponent>().cloned())
    };
    let names =
        "SimTexture SimMaterial Initialization Zones Emitters Requests Status Stats SimImage InputImage";
    for name in names.split(' ').chain(["SimSceneRoot"]) {
        assert!(component(name).is_some(), "{name}");
    }
    let mut updates = component("Updates").unwrap().reflect_mut(game.world().entity_mut(texture)).unwrap();
    *updates.path_mut::<u32>("steps").unwrap() = 7;
    game.play(2);
    assert_eq!(game.value(texture), 14.0);
}

#[test]
fn an_app_without_a_renderer_hoards_no_requests() {
    let render_creation = WgpuSettings { backends: None, ..default() }.into();
    let mut game = Game::with(bare_plugins().set(RenderPlugin { render_creation, ..default() }), |_| {});
    let texture = game.spawn(counter(1.0));
    let id = game.ask(texture);
    game.play(2);
    assert_eq!(game.failures[0].id, id);
    assert!(game.get::<Requests>(texture).is_empty());
    assert!(game.get::<Status>(texture).is_waiting());
}
