//! Upload and readback.

use simtex_copy::{CopyError, Place, Side};
use wgpu::TextureAspect;
use wgpu::TextureFormat::*;

use crate::common::{COPIES, Gpu, Image, Kind, Random, Spec, Spot};

#[test]
fn random_regions_go_in_and_come_out() {
    let mut gpu = Gpu::new();
    for seed in 0..400 {
        let random = &mut Random::new(seed);
        let format = random.pick(&[R8Unorm, Rg8Uint, Bgra8UnormSrgb, Rg16Sint, Rg32Float, Rgba32Uint]);
        let kind = random.pick(&Kind::ALL);
        let mut spec = Spec::random(random, format, kind);
        if kind != Kind::Cube && random.percent(50) {
            spec = spec.usage(COPIES);
        }
        let (texture, mut image) = if random.percent(30) {
            (gpu.blank(spec), Image::zeroed(spec))
        } else {
            let image = Image::noise(random, spec);
            (gpu.texture(&image), image)
        };
        let mip = random.within(0..=spec.mips - 1);
        let [(to, to_size), (from, from_size)] = [(); 2].map(|()| {
            let size = spec.texels(mip).map(|length| random.within(1..=length));
            (Spot::random(random, spec, mip, size), size)
        });
        let context = format!("seed {seed}, {spec:?}");

        let bytes = random.bytes(to_size.iter().product::<u32>() as usize * image.planes[0].block_bytes);
        gpu.copier.upload(to.place(&texture), to_size, &bytes).unwrap();
        image.write(to, to_size, &[bytes]);
        let readback = gpu.run(|copier, encoder| copier.read(encoder, from.place(&texture), from_size));
        if !gpu.can_read(spec) {
            assert!(matches!(readback, Err(CopyError::Unsupported { .. })), "{context}");
            continue;
        }
        let mut readback = readback.unwrap();
        gpu.wait();
        assert_eq!(readback.try_take(), Some(Ok(image.read(from, from_size).remove(0))), "{context}");
        gpu.assert_holds(&texture, &image, &context);
    }
}

#[test]
fn a_readback_holds_the_bytes_at_its_point_in_the_encoder() {
    let mut gpu = Gpu::new();
    let spec = Spec::new(R8Unorm, [2, 1]);
    let (texture, other) = (gpu.texture_of(spec, &[1, 2]), gpu.texture_of(spec, &[3, 4]));
    let mut encoder = gpu.encoder();
    let mut before = gpu.copier.read(&mut encoder, (&texture).into(), 2).unwrap();
    gpu.copier.copy(&mut encoder, &other, &texture).unwrap();
    let mut after = gpu.copier.read(&mut encoder, (&texture).into(), 2).unwrap();
    assert_eq!(before.try_take(), None, "nothing is submitted, so waiting would never end");

    gpu.queue.submit([encoder.finish()]);
    // Only `try_take` polls the device here.
    let bytes = std::iter::repeat_with(|| after.try_take()).flatten().next();
    assert_eq!(bytes, Some(Ok(vec![3, 4])));
    assert_eq!(before.try_take(), Some(Ok(vec![1, 2])));
    assert_eq!(before.try_take(), Some(Err(CopyError::ReadbackTaken)));
}

#[test]
fn a_lost_device_fails_a_readback_that_was_ready_and_those_after_it() {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let descriptor = wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
    let mut copier = simtex_copy::Copier::new(&adapter, &device, &queue);
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d::default(),
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: R8Unorm,
        usage: wgpu::TextureUsages::COPY_SRC | wgpu::TextureUsages::COPY_DST,
        view_formats: &[],
    });
    let mut encoder = device.create_command_encoder(&Default::default());
    let mut ready = copier.read(&mut encoder, (&texture).into(), 1).unwrap();
    queue.submit([encoder.finish()]);
    assert_eq!(copier.read_blocking((&texture).into(), 1), Ok(vec![0]));
    assert!(!copier.is_device_lost());

    device.destroy();
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    assert!(copier.is_device_lost());
    assert_eq!(ready.try_take(), Some(Err(CopyError::ReadbackFailed)));
    assert_eq!(copier.read_blocking((&texture).into(), 1), Err(CopyError::ReadbackFailed));
}

#[test]
fn a_dropped_encoder_fails_its_readback() {
    let mut gpu = Gpu::new();
    let texture = gpu.texture_of(Spec::new(R8Unorm, [2, 1]), &[1, 2]);
    let mut encoder = gpu.encoder();
    let mut readback = gpu.copier.read(&mut encoder, (&texture).into(), 2).unwrap();
    drop(encoder);
    assert_eq!(readback.try_take(), Some(Err(CopyError::ReadbackFailed)));
    assert_eq!(gpu.bytes(&texture), [1, 2]);
}

#[test]
fn a_readback_outlives_its_copier_on_another_thread() {
    let mut gpu = Gpu::new();
    let texture = gpu.texture_of(Spec::new(R8Unorm, [2, 1]), &[1, 2]);
    let mut readback = gpu.run(|copier, encoder| copier.read(encoder, (&texture).into(), 2)).unwrap();
    gpu.wait();
    drop(gpu.copier);
    assert_eq!(std::thread::spawn(move || readback.try_take()).join().unwrap(), Some(Ok(vec![1, 2])));
}

#[test]
fn an_empty_region_has_no_bytes() {
    let mut gpu = Gpu::new();
    let texture = gpu.texture_of(Spec::new(R8Unorm, [2, 1]), &[1, 2]);
    for size in [[0, 1, 1], [1, 0, 1], [1, 1, 0]] {
        gpu.copier.upload((&texture).into(), size, &[]).unwrap();
        assert_eq!(gpu.copier.read_blocking((&texture).into(), size), Ok(vec![]));
        let mut readback = gpu.run(|copier, encoder| copier.read(encoder, (&texture).into(), size)).unwrap();
        assert_eq!(readback.try_take(), Some(Ok(vec![])));
    }
    assert_eq!(gpu.bytes(&texture), [1, 2]);
}

#[test]
fn a_region_larger_than_a_buffer_goes_in_parts_or_is_refused() {
    let mut gpu = Gpu::with_buffers_up_to(2048);
    let spec = Spec::new(Rgba8Unorm, [65, 11]).layers(2);
    let (texture, bytes) = (gpu.blank(spec), Random::new(0).bytes(65 * 11 * 2 * 4));
    gpu.copier.upload((&texture).into(), spec.size, &bytes).unwrap();
    assert_eq!(gpu.copier.read_blocking((&texture).into(), spec.size), Ok(bytes));
    let refusal = gpu.run(|copier, encoder| copier.read(encoder, (&texture).into(), spec.size)).unwrap_err();
    assert_eq!(refusal, CopyError::TooLarge { bytes: 512 * 11 * 2, limit: 2048 });
}

#[test]
fn stencil_moves_on_its_own() {
    let mut gpu = Gpu::new();
    let texture = gpu.blank(Spec::new(Depth24PlusStencil8, [3, 1]));
    let all = Place::new(&texture);
    let (depth, stencil) = (all.aspect(TextureAspect::DepthOnly), all.aspect(TextureAspect::StencilOnly));
    assert!(matches!(gpu.copier.read_blocking(all, 3), Err(CopyError::InvalidAspect { .. })));
    assert!(matches!(gpu.copier.read_blocking(depth, 3), Err(CopyError::Unsupported { .. })));
    let bytes = gpu.copier.upload(stencil, 3, &[1, 2, 3]).and_then(|()| gpu.copier.read_blocking(stencil, 3));
    if gpu.is_gl() {
        assert!(matches!(bytes, Err(CopyError::Unsupported { .. })), "{bytes:?}");
    } else {
        assert_eq!(bytes, Ok(vec![1, 2, 3]));
    }
}

#[test]
fn a_refused_upload_changes_nothing() {
    let mut gpu = Gpu::new();
    let texture = gpu.texture_of(Spec::new(R8Unorm, [2, 1]), &[1, 2]);
    let to = Place::new(&texture);
    assert_eq!(gpu.copier.upload(to, 2, &[9; 3]), Err(CopyError::DataLength { expected: 2, actual: 3 }));
    assert!(matches!(gpu.copier.upload(to.origin(1, 0), 2, &[9; 2]), Err(CopyError::OutOfBounds { .. })));
    assert!(matches!(gpu.copier.upload(to, [u32::MAX; 3], &[]), Err(CopyError::OutOfBounds { .. })));
    assert_eq!(gpu.bytes(&texture), [1, 2]);

    let samples = gpu.blank(Spec::new(Rgba8Unorm, [1, 1]).multisampled());
    let refusal = CopyError::Multisampled { side: Side::Destination, samples: 4 };
    assert_eq!(gpu.copier.upload((&samples).into(), 1, &[9; 4]), Err(refusal));
}
