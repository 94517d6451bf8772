//! Pipelines, scratch textures and buffers are made once.

use simtex_copy::{Filter, Framebuffer, Place};
use wgpu::TextureFormat::*;

use crate::common::{BINDING, COPIES, Gpu, Image, RENDER, Random, Spec};

#[test]
fn a_plain_copy_creates_nothing() {
    let mut gpu = Gpu::new();
    let [from, to] = [(); 2].map(|()| gpu.blank(Spec::new(Rgba8Unorm, [8, 8]).layers(2).all_mips()));
    gpu.run(|copier, encoder| copier.copy(encoder, &from, &to)).unwrap();
    assert_eq!(gpu.copier.resources_created(), 0);
}

/// Direct3D 12 leaves the direct copy undefined. Here that one would work, so the scratch buffer is the evidence.
#[test]
fn a_copy_between_a_plane_and_a_volume_goes_through_a_buffer() {
    let flat = Spec::new(R8Unorm, [2, 1]);
    for (from, to, buffers) in
        [(flat, flat.volume(1), 1), (flat.volume(1), flat, 1), (flat.volume(1), flat.volume(1), 0)]
    {
        let mut gpu = Gpu::new();
        let (from, to) = (gpu.texture_of(from, &[7, 8]), gpu.blank(to));
        let before = gpu.copier.resources_created();
        gpu.run(|copier, encoder| copier.copy(encoder, &from, &to)).unwrap();
        assert_eq!(gpu.copier.resources_created() - before, buffers);
        assert_eq!(gpu.bytes(&to), [7, 8]);
    }
}

#[test]
fn a_repeated_frame_creates_nothing() {
    let mut gpu = Gpu::new();
    let square = Spec::new(Rgba8Unorm, [70, 70]);
    let [plain, cube, volume, samples, floats] = [
        square.all_mips(),
        square.layers(6).mips(3),
        square.volume(5).mips(3),
        square.multisampled().usage(RENDER),
        Spec::new(Rg16Float, [9, 9]),
    ]
    .map(|spec| gpu.blank(spec));
    let counts = [(); 4].map(|()| {
        let readback = gpu.run(|copier, encoder| {
            copier.copy_region(encoder, (&plain).into(), Place::new(&plain).origin(1, 1), [20, 20])?;
            copier.copy_subresource(encoder, Place::new(&cube).layer(2), Place::new(&volume).layer(3))?;
            copier.reinterpret(encoder, (&floats).into(), (&plain).into(), [9, 9])?;
            copier.blit(encoder, &plain, &floats, Filter::Linear)?;
            copier.copy_framebuffer(encoder, Framebuffer::new(&samples), (&plain).into(), [70, 70])?;
            [&plain, &cube, &volume].into_iter().try_for_each(|it| copier.generate_mips(encoder, it))?;
            copier.read(encoder, (&cube).into(), [70, 70, 6])
        });
        gpu.wait();
        readback.unwrap().try_take().unwrap().unwrap();
        gpu.bytes(&plain);
        gpu.copier.resources_created()
    });
    assert!(counts[0] > 0);
    assert_eq!(counts, [counts[0]; 4]);
}

#[test]
fn readbacks_take_as_many_buffers_as_are_in_flight() {
    let mut gpu = Gpu::new();
    let texture = gpu.blank(Spec::new(R8Unorm, [1, 1]));
    let mut in_flight = std::collections::VecDeque::new();
    for frame in 0..20 {
        gpu.copier.upload((&texture).into(), 1, &[frame]).unwrap();
        in_flight.push_back(gpu.run(|copier, encoder| copier.read(encoder, (&texture).into(), 1)).unwrap());
        gpu.wait();
        if frame >= 2 {
            assert_eq!(in_flight.pop_front().unwrap().try_take(), Some(Ok(vec![frame - 2])));
        }
    }
    assert_eq!(gpu.copier.resources_created(), 3);
}

#[test]
fn an_abandoned_readback_returns_its_buffer() {
    let mut gpu = Gpu::new();
    let texture = gpu.blank(Spec::new(R8Unorm, [1, 1]));
    for _ in 0..5 {
        gpu.run(|copier, encoder| drop(copier.read(encoder, (&texture).into(), 1).unwrap()));
        gpu.wait();
    }
    assert_eq!(gpu.copier.resources_created(), 1);
}

#[test]
fn trimming_frees_the_scratch_space_and_spares_recorded_work() {
    let mut gpu = Gpu::new();
    let image = Image::noise(&mut Random::new(0), Spec::new(Rgba8Unorm, [5, 5]));
    let from = gpu.texture(&image);
    let counts = [(); 2].map(|()| {
        let to = gpu.blank(image.spec);
        gpu.run(|copier, encoder| {
            copier.blit(encoder, &from, &to, Filter::Nearest).unwrap();
            copier.trim();
        });
        let count = gpu.copier.resources_created();
        gpu.assert_holds(&to, &image, "after a trim");
        count
    });
    // A pipeline, parameters and a scratch target; then a readback buffer, and all but the pipeline again.
    assert_eq!(counts, [3, 6]);
}

#[test]
fn scratch_space_that_goes_unused_is_freed() {
    let mut gpu = Gpu::new();
    let [row, column] = [[2048, 1], [1, 2048]].map(|size| gpu.blank(Spec::new(R8Unorm, size).usage(COPIES)));
    let sources =
        [&row, &column].map(|it| gpu.blank(Spec::new(R8Unorm, [it.width(), it.height()]).usage(BINDING)));
    let created_by = |gpu: &mut Gpu, index: usize| {
        let before = gpu.copier.resources_created();
        gpu.run(|copier, encoder| {
            copier.blit(encoder, &sources[index], [&row, &column][index], Filter::Nearest)
        })
        .unwrap();
        gpu.copier.resources_created() - before
    };
    created_by(&mut gpu, 0);
    created_by(&mut gpu, 1);
    for _ in 0..2 {
        gpu.copier.trim_unused();
        assert_eq!(created_by(&mut gpu, 0), 0, "the row's texture is in use");
    }
    assert_eq!(created_by(&mut gpu, 1), 1, "the column had a texture of its own, which is gone");
}
