//! What validation costs: a `Copier` call against the bare wgpu call, at 1024².
//!
//! Each round times both, in alternating order, and the result is the median of the rounds' ratios. Other
//! load on the machine hits both halves of a round alike, or makes an outlier that the median ignores.

use std::process::ExitCode;
use std::time::Instant;

use simtex_copy::Copier;
use wgpu::{CommandEncoder, Device, Queue, Texture, TextureFormat, TextureUsages};

const SIDE: u32 = 1024;
const WARM_UP: usize = 50;
const ROUNDS: usize = 2000;
const MOST: f64 = 1.05;

/// Medians over all rounds. The times are in seconds.
struct Comparison {
    bare: f64,
    other: f64,
    ratio: f64,
}

fn main() -> ExitCode {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).expect("an adapter");
    let wanted = wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&wanted)).expect("a device");
    let mut copier = Copier::new(&adapter, &device, &queue);
    let info = adapter.get_info();
    println!("{} on {}, {SIDE}x{SIDE}, {ROUNDS} rounds", info.name, info.backend);

    let mut worst = 0.0_f64;
    for format in [TextureFormat::Rgba8Unorm, TextureFormat::Rg32Float] {
        let [from, to] = [(); 2].map(|()| filled_texture(&device, &mut copier, format));
        let bare = |encoder: &mut CommandEncoder| {
            encoder.copy_texture_to_texture(from.as_image_copy(), to.as_image_copy(), from.size());
        };
        let report = |name: &str, other: &mut dyn FnMut(&mut CommandEncoder)| {
            let Comparison { bare, other, ratio } = compare(&device, &queue, bare, other);
            let format = format!("{format:?}");
            println!(
                "{format:<11} {name:<12} {:7.1} us, bare {:7.1} us: {ratio:.3}x",
                other * 1e6,
                bare * 1e6
            );
            ratio
        };
        // The bare call against itself shows how much of a ratio is noise.
        report("(control)", &mut { bare });
        let whole = report("copy", &mut |encoder| copier.copy(encoder, &from, &to).expect("a valid copy"));
        let region = report("copy_region", &mut |encoder| {
            copier.copy_region(encoder, (&from).into(), (&to).into(), [SIDE; 2]).expect("a valid copy");
        });
        worst = worst.max(whole).max(region);
    }
    println!("worst ratio {worst:.3}x, allowed {MOST}x");
    if worst <= MOST { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn compare(
    device: &Device,
    queue: &Queue,
    mut bare: impl FnMut(&mut CommandEncoder),
    other: &mut dyn FnMut(&mut CommandEncoder),
) -> Comparison {
    let round = |round: usize| {
        if round.is_multiple_of(2) {
            let first = time(device, queue, &mut bare);
            (first, time(device, queue, other))
        } else {
            let first = time(device, queue, other);
            (time(device, queue, &mut bare), first)
        }
    };
    let rounds: Vec<_> = (0..WARM_UP + ROUNDS).map(round).collect();
    let median = |pick: fn(&(f64, f64)) -> f64| {
        let mut values: Vec<_> = rounds[WARM_UP..].iter().map(pick).collect();
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    };
    Comparison { bare: median(|it| it.0), other: median(|it| it.1), ratio: median(|it| it.1 / it.0) }
}

/// The seconds from an empty encoder until the GPU has finished.
fn time(device: &Device, queue: &Queue, record: &mut dyn FnMut(&mut CommandEncoder)) -> f64 {
    let start = Instant::now();
    let mut encoder = device.create_command_encoder(&Default::default());
    record(&mut encoder);
    queue.submit([encoder.finish()]);
    device.poll(wgpu::PollType::wait_indefinitely()).expect("a live device");
    start.elapsed().as_secs_f64()
}

fn filled_texture(device: &Device, copier: &mut Copier, format: TextureFormat) -> Texture {
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: SIDE, height: SIDE, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: TextureUsages::COPY_SRC | TextureUsages::COPY_DST,
        view_formats: &[],
    });
    let length = SIDE * SIDE * format.block_copy_size(None).expect("a colour format");
    copier.upload((&texture).into(), [SIDE; 2], &vec![0x3c; length as usize]).expect("a valid upload");
    texture
}
