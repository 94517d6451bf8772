//! Puts a group and a second output into a random scene, and keeps them valid as it changes.

use fastrand::Rng;
use simtex::bevy_ecs::prelude::*;
use simtex::*;

/// These take the places of the passes of the same names.
const TWIN_PASSES: &str = "
struct Both { @location(0) own: vec4f, @location(1) twin: vec4f }
struct Twin { @location(1) twin: vec4f }
@fragment fn plus(in: Fragment) -> Both {
    return Both(stir(in, previous_twin_load(in, vec2i(0, 2))), stir(in, near(in, 1, 0, 0) + previous_twin_load(in, vec2i(-1, 0))));
}
@fragment fn own(in: Fragment) -> Twin { return Twin(stir(in, near(in, 0, 0, 0))); }
@fragment fn filtered(in: Fragment) -> @location(0) vec4f { return stir(in, previous_twin_sample(1.0 - in.uv)); }
@fragment fn paint_blended(in: Fragment) -> Both { return Both(stir(in, vec4f(0.2)), stir(in, vec4f(0.7))); }
@fragment fn paint(in: Fragment) -> Both { return Both(stir(in, vec4f(0.1)), stir(in, vec4f(0.4))); }
";

pub fn twin_shader(plane: &str) -> String {
    let replaced = ["plus", "own", "filtered", "paint_blended", "paint"];
    replaced.iter().fold(plane.to_owned(), |text, name| {
        text.replace(&format!("fn {name}("), &format!("fn lone_{name}("))
    }) + TWIN_PASSES
}

pub struct Coupling {
    /// The first few textures, which no later one has to run between.
    members: Vec<Entity>,
    pub group: Entity,
    /// An output of the first texture.
    pub twin: Option<Entity>,
}

impl Coupling {
    pub fn spawn(world: &mut World, textures: &[Entity], random: &mut Rng) -> Self {
        let count = if random.u8(..3) == 0 { random.usize(1..=textures.len()) } else { 0 };
        let members = textures[..count].to_vec();
        let rounds =
            Updates::default().with_steps(random.u32(1..4)).with_period([0.0, 0.025][random.usize(..2)]);
        let group = world.spawn((SimGroup::new(members.clone()), rounds)).id();
        // One format is enough, and each costs a set of pipelines.
        let is_float = world.get::<SimTexture>(textures[0]).unwrap().format == TextureFormat::Rgba32Float;
        let twin = (is_float && random.u8(..4) > 0).then(|| world.spawn_empty().id());
        Self { members, group, twin }
    }

    /// Whom to ask for a texture's updates.
    pub fn updater(&self, texture: Entity) -> Entity {
        if self.members.contains(&texture) { self.group } else { texture }
    }

    pub fn follow(&self, world: &mut World, textures: &[Entity]) {
        for &member in &self.members {
            let mut updates = world.get_mut::<Updates>(member).unwrap();
            updates.set_if_neq(Updates::default().with_steps(updates.steps));
        }
        // A member may read an outsider's `Previous`, and then that one cannot initialise from the group's result.
        for &outsider in textures.iter().skip(self.members.len()).filter(|_| self.members.len() > 1) {
            let mut init = world.get_mut::<Initialization>(outsider).unwrap();
            if let Some(Input::Texture(read)) = init.texture {
                init.texture = Some(Input::Previous(read));
            }
        }
        let Some(twin) = self.twin else { return };
        let mut texture =
            world.get::<SimTexture>(textures[0]).unwrap().with_format(TextureFormat::Rgba8Unorm);
        (texture.double_buffered, texture.sampler.wrap) = (true, Wrap::Repeat);
        if world.get::<SimTexture>(twin) != Some(&texture) {
            world.entity_mut(twin).insert(texture);
        }
        let mut material = world.get_mut::<SimMaterial>(textures[0]).unwrap();
        if material.outputs.is_empty() {
            (material.shader, material.outputs) = ("twin".into(), [("twin".into(), twin)].into());
        }
        // The last texture reads the output in its writer's place.
        let mut material = world.get_mut::<SimMaterial>(textures[textures.len() - 1]).unwrap();
        match material.inputs["source"] {
            Input::Texture(read) if read == textures[0] => {
                material.inputs.insert("source".into(), Input::Texture(twin))
            }
            Input::Previous(read) if read == textures[0] => {
                material.inputs.insert("source".into(), Input::Previous(twin))
            }
            _ => None,
        };
    }
}
