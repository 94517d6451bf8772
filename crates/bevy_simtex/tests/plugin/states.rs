//! Save games, from the main world.

use bevy::prelude::*;
use bevy_simtex::prelude::*;
use simtex::{LoadState, SaveState, Saved, SavedState};

use crate::game::Game;
use crate::scenes::{PATH, find, pond};

#[derive(Resource)]
struct Slot(SavedState);

#[test]
fn a_scene_is_saved_as_it_goes_and_loaded_before_it_has_spawned() {
    let mut game = Game::new();
    game.files.write(PATH, pond(10, "view"));
    let scene = game.server().load(PATH);
    let root = game.spawn(SimSceneRoot::new(scene.clone()));
    let water = find(&mut game, root, "water");
    find(&mut game, root, "view");
    game.play(6);
    let saved_value = game.value(water);

    game.world().add_observer(|saved: On<Saved>, mut commands: Commands| {
        commands.insert_resource(Slot(saved.state.clone().unwrap()));
    });
    game.world().commands().entity(root).queue(SaveState);
    game.world().flush();
    game.frame();
    game.world().despawn(root);
    game.until(|game| game.world().contains_resource::<Slot>());

    let state = SavedState::from_bytes(&game.world().resource::<Slot>().0.to_bytes()).unwrap();
    let root = game.world().commands().spawn(SimSceneRoot::new(scene)).queue(LoadState::new(state)).id();
    game.world().flush();
    let water = find(&mut game, root, "water");
    assert_eq!(game.value(water), saved_value);
    game.play(1);
    assert_eq!(
        (game.value(water), game.world().resource::<simtex::Clock>().frame()),
        (saved_value + 1000.0, 6)
    );
}
