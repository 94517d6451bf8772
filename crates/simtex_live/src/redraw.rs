//! Shows an edit in the textures that would not redraw by themselves, wherever that loses no state.

use simtex::bevy_ecs::prelude::*;
use simtex::{Blend, Initialization, Input, Mode, Requests, SimMaterial, SimTexture, Updates};

use super::Texture;

/// Initialises the textures that are drawn once, from files alone, and never updated.
pub fn baked<'a>(world: &mut World, textures: impl IntoIterator<Item = &'a Texture>) {
    for texture in textures {
        let is_baked = world.get::<Initialization>(texture.entity).is_some_and(|init| {
            let has_source = init.material.is_some() || init.texture.is_some() || !init.values.is_empty();
            init.mode == Mode::OnLoad && has_source && init.inputs().all(|input| input.entity().is_none())
        });
        if is_baked && world.get::<SimMaterial>(texture.entity).is_none() {
            ask(world, texture, Requests::initialize);
        }
    }
}

/// While paused, runs again the textures that each frame draws from scratch, such as a shading pass.
pub fn stateless<'a>(world: &mut World, textures: impl Iterator<Item = &'a Texture>) {
    // A member or an output cannot update by itself.
    for texture in
        textures.filter(|texture| texture.is_running && texture.group.is_none() && texture.writer.is_none())
    {
        let (Some(init), Some(&updates)) =
            (world.get::<Initialization>(texture.entity), world.get::<Updates>(texture.entity))
        else {
            continue;
        };
        let is_wiped = matches!(init.mode, Mode::Realtime | Mode::EachRound);
        let material = world.get::<SimMaterial>(texture.entity);
        let blends = material.is_some_and(|own| own.passes.values().any(|pass| pass.blend != Blend::Replace));
        let feeds_back = texture.inputs(world).any(|input| matches!(input, Input::Previous(_)));
        let mut outputs = material.into_iter().flat_map(|own| own.outputs.values());
        // A pass can read the buffers that it writes.
        let has_stateful_output =
            outputs.any(|&output| world.get::<SimTexture>(output).is_none_or(|it| it.double_buffered));
        let reads_itself = blends || texture.settings.double_buffered || texture.is_buffer;
        let keeps_state = feeds_back || has_stateful_output || (!is_wiped && reads_itself);
        if updates.mode == Mode::Realtime && updates.period == 0.0 && !keeps_state {
            ask(world, texture, |requests| {
                if is_wiped {
                    requests.initialize();
                }
                requests.update(updates.steps);
            });
        }
    }
}

fn ask(world: &mut World, texture: &Texture, ask: impl FnOnce(&mut Requests)) {
    if let Some(mut requests) = world.get_mut::<Requests>(texture.entity) {
        ask(&mut requests);
    }
}
