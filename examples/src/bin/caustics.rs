//! Sunlight through waves, on a pool's floor. `cargo run --release --bin caustics`

use anyhow::Result;
use simtex::glam::{Vec2, Vec4};
use simtex::{Gpu, Requests, SimMaterial, Zone, wgpu};
use simtex_examples::{Demo, Frame, Game};

/// Round, on a texture of 16 by 9.
const HAND: Vec2 = Vec2::new(0.27, 0.48);
/// A drop's `data` changes its depth. A drag stamps in every frame, so each has to be shallow.
const GENTLY: Vec4 = Vec4::new(-0.75, 0.0, 0.0, 0.0);

struct Caustics(Demo);

impl Game for Caustics {
    const TITLE: &str = "Caustics: click or drag to disturb the water, right-drag to move the sun";

    fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Result<Self> {
        Demo::open(gpu, format, "caustics.ron").map(Self)
    }

    fn frame(&mut self, frame: &Frame<'_>) -> Result<()> {
        if let Some(at) = frame.left {
            self.0.edit::<Requests>("height")?.stamp(Zone::new(at, HAND).with_pass("drop").with_data(GENTLY));
        }
        if let Some(at) = frame.right {
            // The middle of the window is noon.
            let sun = (2.0 * at - 1.0).extend(0.8).normalize();
            for texture in ["light", "water"] {
                self.0.edit::<SimMaterial>(texture)?.set_param("sun", sun);
            }
        }
        self.0.show(frame)
    }
}

fn main() -> Result<()> {
    simtex_examples::run::<Caustics>()
}
