//! Rain on a pool, which you can stir. `cargo run --release --bin ripples`

use anyhow::Result;
use simtex::glam::{Vec2, Vec3};
use simtex::{Gpu, wgpu};
use simtex_examples::{Demo, Frame, Game};

/// The width and height of the scene's textures, in heights.
const ASPECT: Vec2 = Vec2::new(16.0 / 9.0, 1.0);
/// The camera of `rain.wgsl`: degrees from straight down, and its distance in heights.
const TILT: f32 = 52.0;
const EYE_DISTANCE: f32 = 1.7;

struct Ripples(Demo);

impl Game for Ripples {
    const TITLE: &str = "Ripples: click or drag to disturb the water";

    fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Result<Self> {
        let mut demo = Demo::open(gpu, format, "rain.ron")?;
        demo.set("tilt", TILT)?;
        Ok(Self(demo))
    }

    fn frame(&mut self, frame: &Frame<'_>) -> Result<()> {
        self.0.touch(frame.left.map(on_water), 0.12)?;
        self.0.show(frame)
    }
}

/// Follows the ray through a place in the window down to the height field, which wraps.
fn on_water(pointer: Vec2) -> Vec2 {
    let screen = (pointer.clamp(Vec2::ZERO, Vec2::ONE) - 0.5) * ASPECT;
    let (sin, cos) = TILT.to_radians().sin_cos();
    let eye = EYE_DISTANCE * Vec3::new(0.0, sin, cos);
    let ray = Vec3::new(screen.x, screen.y * cos, -screen.y * sin) - eye;
    (eye - ray * eye.z / ray.z).truncate() / ASPECT + 0.5
}

fn main() -> Result<()> {
    simtex_examples::run::<Ripples>()
}
