//! simtex in a game loop of your own: your device, world, schedule, clock and encoder.
//! `cargo run --release --bin game_loop`

use anyhow::{Context, Result};
use simtex::bevy_ecs::prelude::*;
use simtex::glam::{Vec2, Vec4};
use simtex::*;
use simtex_examples::{Frame, Game, Screen};

struct Painting {
    gpu: Gpu,
    world: World,
    schedule: Schedule,
    screen: Screen,
    wall: Entity,
}

/// Where the player is painting.
#[derive(Resource, Default)]
struct Brush(Option<Vec2>);

impl Game for Painting {
    const TITLE: &str = "Game loop: drag to take over the brush";

    fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Result<Self> {
        let mut world = World::new();
        install(&mut world, gpu);
        world.resource_mut::<Library>().insert("paint.wgsl", include_str!("paint.wgsl"));
        world.init_resource::<Brush>();
        let wall = (
            SimTexture::new(TextureSize::D2(480, 270)).double_buffered().with_mips(Mips::Auto),
            Initialization::from_color(Vec4::new(0.9, 0.87, 0.8, 0.0)),
            Updates::default().with_period(1.0 / 30.0),
            SimMaterial::new("paint.wgsl")
                .with_pass("bleed")
                .with_pass_settings("dab", PassSettings::default().with_blend(Blend::Alpha)),
            Output::default(),
        );
        let wall = world.spawn(wall).id();

        // simtex runs first, so that the rest of the frame sees its results.
        let mut schedule = Schedule::default();
        schedule.add_systems((systems(), (paint, measure_coverage, report_errors).after(SimtexSystems)));
        Ok(Self { gpu: gpu.clone(), world, schedule, screen: Screen::new(gpu, format), wall })
    }

    fn frame(&mut self, frame: &Frame<'_>) -> Result<()> {
        let world = &mut self.world;
        world.resource_mut::<Clock>().delta = frame.delta;
        world.resource_mut::<Brush>().0 = frame.left;
        world.insert_resource(HostEncoder(self.gpu.device().create_command_encoder(&Default::default())));
        self.schedule.run(world);

        let HostEncoder(encoder) = world.remove_resource().context("the encoder is gone")?;
        self.screen.bind(world.entity(self.wall).get_ref().context("the wall has no output")?);
        self.screen.submit(encoder, frame.target);
        world.clear_trackers();
        Ok(())
    }
}

fn paint(mut wall: Single<&mut Requests>, brush: Res<Brush>, clock: Res<Clock>) {
    let time = clock.time() as f32;
    let at = brush.0.unwrap_or(0.5 + 0.35 * Vec2::new((3.0 * time).sin(), (5.0 * time).sin()));
    let color = (Vec4::new(0.0, 2.1, 4.2, 0.0) + 4.0 * time).map(|angle| 0.4 + 0.4 * angle.sin());
    wall.stamp(Zone::new(at, Vec2::new(0.09, 0.16)).with_pass("dab").with_data(color));
}

/// The last mip is one texel, the mean of all the others. Its alpha is the share that is painted.
fn measure_coverage(
    wall: Single<(&SimTexture, &mut Requests)>,
    mut answers: MessageReader<Readback>,
    clock: Res<Clock>,
) {
    let (texture, mut requests) = wall.into_inner();
    if clock.frame() % 120 == 30 {
        requests.read(Region::default().with_mip(texture.mip_count() - 1));
    }
    for answer in answers.read() {
        let [.., painted] = answer.texels.get(0, 0, 0).unwrap_or_default();
        println!("frame {}: {:.0}% painted", answer.frame, 100.0 * painted);
    }
}

fn report_errors(mut errors: MessageReader<Error>) {
    errors.read().for_each(|error| eprintln!("{error}"));
}

fn main() -> Result<()> {
    simtex_examples::run::<Painting>()
}
