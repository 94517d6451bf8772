//! Scenes with params, formulas and effects, as they run.

mod checking;
mod inputs;
mod pasted;
mod states;

use simtex::bevy_ecs::prelude::*;
use simtex::*;

use crate::rig::Rig;

fn root(rig: &mut Rig) -> Entity {
    rig.world().query_filtered::<Entity, With<SceneInstance>>().single(rig.world()).unwrap()
}

fn instance(rig: &mut Rig) -> Mut<'_, SceneInstance> {
    let root = root(rig);
    rig.world().get_mut(root).unwrap()
}

/// An NPY file of this size, in which each texel's red is its x plus ten times its y.
fn ramp(width: u32, height: u32) -> Vec<u8> {
    let reds: Vec<_> = (0..height).flat_map(|y| (0..width).map(move |x| (x + 10 * y) as f32)).collect();
    let texels =
        Texels::new(TextureFormat::R32Float, [width, height, 1], bytemuck::cast_slice(&reds).to_vec());
    texels.unwrap().encode(FileFormat::Npy).unwrap()
}
