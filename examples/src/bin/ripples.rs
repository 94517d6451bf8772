//! Rain on a pool, which you can stir. `cargo run --release --bin ripples`

use anyhow::Result;
use simtex::glam::Vec2;
use simtex::{Gpu, Requests, SimMaterial, Zone, wgpu};
use simtex_examples::{Demo, Frame, Game};

/// Round, on a texture of 16 by 9.
const FINGER: Vec2 = Vec2::new(0.09, 0.16);

struct Ripples(Demo);

impl Game for Ripples {
    const TITLE: &str = "Ripples: click or drag to disturb the water";

    fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Result<Self> {
        let mut demo = Demo::open(gpu, format, "rain.ron")?;
        // Seen from straight above, a place in the window is the same place in the height field.
        demo.edit::<SimMaterial>("water")?.set_param("tilt", 0.0);
        Ok(Self(demo))
    }

    fn frame(&mut self, frame: &Frame<'_>) -> Result<()> {
        if let Some(at) = frame.left {
            self.0.edit::<Requests>("height")?.stamp(Zone::new(at, FINGER).with_pass("drop"));
        }
        self.0.show(frame)
    }
}

fn main() -> Result<()> {
    simtex_examples::run::<Ripples>()
}
