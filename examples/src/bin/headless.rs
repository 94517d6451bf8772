//! Two chained textures, built in Rust and run without a window. `cargo run --bin headless -- heat.png`

use anyhow::Result;
use simtex::glam::{Vec2, Vec4};
use simtex::*;

const SHADER: &str = "
    struct Params { glow: vec4f }
    @group(1) @binding(0) var<uniform> params: Params;
    @group(1) @binding(1) var heat: texture_2d<f32>;

    @fragment fn spark(in: Fragment) -> @location(0) vec4f {
        return previous_load(in, vec2i(0, 0)) + 8.0 * saturate(1.0 - length(2.0 * in.local_uv - 1.0));
    }

    @fragment fn rise(in: Fragment) -> @location(0) vec4f {
        return 0.33 * (previous_load(in, vec2i(-1, 1)) + previous_load(in, vec2i(0, 0)) + previous_load(in, vec2i(1, 1)));
    }

    @fragment fn shine(in: Fragment) -> @location(0) vec4f {
        return vec4f(params.glow.rgb * textureLoad(heat, crt_texel(in).xy, 0).r, 1.0);
    }";

fn main() -> Result<()> {
    let mut simulation = Simulation::headless()?;
    let world = simulation.world_mut();
    world.resource_mut::<Library>().insert("embers.wgsl", SHADER);

    let size = TextureSize::D2(256, 256);
    let spark = Zone::default().with_size(Vec2::splat(0.04)).with_pass("spark");
    let heat = (
        SimTexture::new(size).with_format(TextureFormat::R16Float).double_buffered(),
        SimMaterial::new("embers.wgsl").with_pass("rise"),
        Updates::default().with_steps(2),
        Emitters(vec![Emitter::new(40.0, spark)]),
    );
    let heat = world.spawn(heat).id();
    let shine = SimMaterial::new("embers.wgsl")
        .with_pass("shine")
        .with_param("glow", Vec4::new(1.0, 0.25, 0.04, 1.0))
        .with_input("heat", Input::Texture(heat));
    let picture = world.spawn((SimTexture::new(size), shine)).id();

    simulation.run(90)?;
    let path = std::env::args().nth(1).unwrap_or("heat.png".to_owned());
    simulation.read(picture)?.save(&path)?;
    println!(
        "wrote {path} after {:?}",
        simulation.world().get::<Stats>(heat).map(|stats| stats.total).unwrap_or_default()
    );
    Ok(())
}
