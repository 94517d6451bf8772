//! Sunlight through waves, on a pool's floor. `cargo run --release --bin caustics`

use anyhow::Result;
use simtex::{Gpu, wgpu};
use simtex_examples::{Demo, Frame, Game};

struct Caustics(Demo);

impl Game for Caustics {
    const TITLE: &str = "Caustics: click or drag to disturb the water, right-drag to move the sun";

    fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Result<Self> {
        Demo::open(gpu, format, "caustics.ron").map(Self)
    }

    fn frame(&mut self, frame: &Frame<'_>) -> Result<()> {
        self.0.touch(frame.left, 0.25)?;
        if let Some(at) = frame.right {
            // The middle of the window is noon.
            self.0.set("sun", (2.0 * at - 1.0).extend(0.8).normalize())?;
        }
        self.0.show(frame)
    }
}

fn main() -> Result<()> {
    simtex_examples::run::<Caustics>()
}
