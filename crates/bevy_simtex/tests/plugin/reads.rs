//! Every read gets an answer or a failure, whatever becomes of its texture.

use bevy::prelude::*;
use bevy_simtex::prelude::*;

use crate::game::{Game, counter, floats, viewer};

#[test]
fn a_read_is_answered_though_its_texture_is_despawned() {
    let mut game = Game::new();
    for frames_later in 0..4 {
        let source = game.spawn(counter(1.0));
        let texture = game.spawn(viewer(source));
        game.until_running(&[texture]);
        game.play(3);
        let id = game.ask(texture);
        (0..frames_later).for_each(|_| game.frame());
        game.world().despawn(source);
        game.world().despawn(texture);
        assert_eq!(game.answer(id), [3.0; 16], "despawned {frames_later} frames later");
        assert_eq!(game.answers.last().unwrap().texture, texture);
    }
    assert_eq!((game.errors, game.failures), (vec![], vec![]));
}

#[test]
fn a_read_that_never_ran_fails_when_its_texture_is_despawned() {
    let mut game = Game::new();
    game.files.hold("add.wgsl");
    for frames_later in [0, 3] {
        let texture = game.spawn(counter(1.0));
        let id = game.ask(texture);
        (0..frames_later).for_each(|_| game.frame());
        game.world().despawn(texture);
        game.until(|game| !game.failures.is_empty());
        assert_eq!(
            game.failures.drain(..).map(|failed| (failed.texture, failed.id)).collect::<Vec<_>>(),
            [(texture, id)]
        );
        assert_eq!(game.errors.drain(..).map(|error| error.texture()).collect::<Vec<_>>(), [Some(texture)]);
    }
    game.files.release("add.wgsl");
}

#[test]
fn requests_that_wait_can_be_cancelled() {
    let mut game = Game::new();
    game.files.hold("add.wgsl");
    let texture = game.spawn(counter(1.0));
    game.edit::<Requests>(texture).update(5);
    let id = game.ask(texture);
    game.play(3);
    game.edit::<Requests>(texture).cancel();
    game.frame();
    game.edit::<Requests>(texture).update(2);
    game.files.release("add.wgsl");
    assert_eq!(game.value(texture), 2.0);
    assert_eq!(game.failures.iter().map(|failed| failed.id).collect::<Vec<_>>(), [id]);
    assert_eq!(game.errors, []);
}

#[test]
fn a_bad_request_in_every_frame_is_one_error() {
    let mut game = Game::new();
    let texture = game.spawn(floats(4));
    game.until_running(&[texture]);
    for x in 10..20 {
        game.edit::<Requests>(texture).read(Region::texel(uvec2(x, 0)));
        game.play(1);
    }
    game.until(|game| game.failures.len() == 10);
    assert_eq!(game.errors.len(), 1, "{:#?}", game.errors);
}

#[derive(Component)]
struct Height(f64);

#[test]
fn an_observer_gets_its_own_textures_answers() {
    let mut game = Game::new();
    let textures = [1.0, 10.0].map(|amount| game.spawn(counter(amount)));
    game.world().entity_mut(textures[1]).observe(|answer: On<Readback>, mut commands: Commands| {
        commands.entity(answer.texture).insert(Height(answer.texels.get(0, 0, 0).unwrap()[0]));
    });
    game.until_running(&textures);
    textures.into_iter().for_each(|texture| _ = game.edit::<Requests>(texture).read_at(Vec2::splat(0.5)));
    game.play(1);
    game.until(|game| game.answers.len() == 2);
    assert_eq!(game.get::<Height>(textures[1]).0, 10.0);
    assert!(game.world().get::<Height>(textures[0]).is_none());
}
