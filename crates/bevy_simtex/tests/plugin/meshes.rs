//! Bevy's meshes in scatter passes.

use bevy::prelude::*;
use bevy_simtex::prelude::*;

use crate::game::{Game, floats};

const UNFOLD: &str = "
    @vertex fn unfold(in: CrtVertex) -> Fragment {
        var out = crt_place(in, crt_model(in).uv);
        out.uvw = crt_model(in).position + 100.0 * crt_model(in).normal.z;
        return out;
    }
    @fragment fn place(in: Fragment) -> @location(0) vec4f { return vec4f(round(in.uvw.x + 10.0 * in.uvw.y - 1000.0)); }";

#[test]
fn a_texture_waits_for_its_mesh_and_follows_its_changes() {
    let mut game = Game::new();
    game.files.write("unfold.wgsl", UNFOLD);
    let mesh = game.world().resource::<Assets<Mesh>>().reserve_handle();
    let settings = PassSettings::default().with_scatter("unfold", simtex::ScatterMesh::Model);
    let material = SimMaterial::new("unfold.wgsl").with_pass_settings("place", settings);
    let texture = game.spawn((floats(2), material, SimMesh(mesh.clone())));
    game.play(5);
    assert!(!game.get::<Status>(texture).is_running());

    for half in [1.0, 2.0] {
        let square = Rectangle::from_length(4.0 * half as f32).into();
        game.world().resource_mut::<Assets<Mesh>>().insert(&mesh, square).unwrap();
        game.until_running(&[texture]);
        game.play(2);
        // The mesh's y points up, and its UVs start at the top left.
        assert_eq!(game.texels(texture), [9.0, 11.0, -11.0, -9.0].map(|place| 100.0 + half * place));
    }
    assert_eq!(game.errors, []);
}
