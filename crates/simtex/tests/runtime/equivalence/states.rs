//! A save in the middle of a random scene.

use simtex::bevy_ecs::prelude::*;
use simtex::*;

/// Saves everything, lets it run on, and loads it again. The next frame must not be able to tell.
pub fn save_and_rewind(simulation: &mut Simulation) {
    let world = simulation.world_mut();
    let parts: Vec<_> = world
        .query_filtered::<Entity, Or<(With<SimTexture>, With<SimBuffer>, With<SimGroup>)>>()
        .iter(world)
        .collect();
    let states: Vec<_> = parts.iter().map(|&part| simulation.save(part).unwrap().to_bytes()).collect();
    simulation.run(1).unwrap();
    for (part, bytes) in parts.into_iter().zip(states) {
        simulation.load(part, &SavedState::from_bytes(&bytes).unwrap()).unwrap();
    }
    // The dice look at the requests that wait, so the loads run now, while time stands still.
    simulation.world_mut().resource_mut::<Clock>().paused = true;
    simulation.step().unwrap();
    simulation.world_mut().resource_mut::<Clock>().paused = false;
}
