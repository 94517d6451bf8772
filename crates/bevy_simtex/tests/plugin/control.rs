//! Stopping textures, and what the main world can see of them.

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;
use bevy_simtex::prelude::*;
use simtex::{Clock, Output};

use crate::game::{Game, counter, viewer};

#[test]
fn a_disabled_texture_rests_and_takes_its_changes_afterwards() {
    let mut game = Game::new();
    let image = game.reserve_image();
    let texture = game.spawn((counter(1.0), SimImage(image.clone())));
    let reader = game.spawn(viewer(texture));
    game.until_running(&[reader]);
    game.play(2);
    game.world().entity_mut(texture).insert(Disabled);
    game.edit::<SimMaterial>(texture).set_param("amount", 10.0);
    game.edit::<Requests>(texture).update(1);
    game.play(5);
    assert_eq!(game.value(reader), 2.0);
    game.world().entity_mut(texture).remove::<Disabled>();
    game.play(1);
    assert_eq!(game.value(reader), 22.0);

    game.world().entity_mut(texture).insert(Disabled);
    game.edit::<SimTexture>(texture).size = TextureSize::D2(8, 2);
    game.play(3);
    game.world().entity_mut(texture).remove::<Disabled>();
    game.play(1);
    assert_eq!(game.world().resource::<Assets<Image>>().get(&image).unwrap().size(), uvec2(8, 2));
    assert_eq!(game.errors, []);
}

#[test]
fn a_texture_is_paused_by_itself_by_an_ancestor_or_by_the_clock() {
    let mut game = Game::new();
    let level = game.spawn(());
    let room = game.spawn(ChildOf(level));
    let textures =
        [game.spawn(counter(1.0)), game.spawn((counter(1.0), ChildOf(room))), game.spawn(counter(1.0))];
    game.until_running(&textures);
    for entity in [textures[0], level] {
        game.world().entity_mut(entity).insert(SimPaused);
        game.play(2);
    }
    game.world().resource_mut::<Clock>().paused = true;
    game.play(5);
    assert_eq!(textures.map(|texture| game.value(texture)), [0.0, 2.0, 4.0]);

    game.world().resource_mut::<Clock>().paused = false;
    game.world().entity_mut(level).remove::<SimPaused>();
    game.play(1);
    assert_eq!(textures.map(|texture| game.value(texture)), [0.0, 3.0, 5.0]);
}

#[test]
fn a_new_texture_can_draw_once_in_a_paused_game() {
    let mut game = Game::new();
    let texture = game.spawn((counter(1.0), Updates::default().with_draw_once_if_paused(true)));
    assert_eq!([game.value(texture), game.value(texture)], [1.0; 2]);
}

#[test]
fn an_output_gets_the_gpu_texture() {
    let mut game = Game::new();
    let texture = game.spawn((counter(1.0), Output::default()));
    for side in [4, 8] {
        game.edit::<SimTexture>(texture).size = TextureSize::D2(side, side);
        game.until(|game| game.get::<Output>(texture).texture().is_some_and(|gpu| gpu.width() == side));
    }
}
