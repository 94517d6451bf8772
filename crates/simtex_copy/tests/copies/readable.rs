//! Textures that keep their pixels on the CPU too.

use simtex_copy::{CopyError, ManagedOptions, ManagedTexture, Place};
use wgpu::TextureFormat::*;

use crate::common::{BINDING, COPIES, Gpu, Image, Kind, Random, Spec, Spot};

/// A readable texture with the same noise on both sides.
fn readable(gpu: &mut Gpu, random: &mut Random, spec: Spec) -> (ManagedTexture, Image) {
    let texture =
        gpu.copier.create_managed(&spec.descriptor(), ManagedOptions::default().readable()).unwrap();
    let image = Image::noise(random, spec);
    for (mip, layer, bytes) in layers(&image) {
        texture.set_pixels(mip, layer, bytes).unwrap();
    }
    gpu.copier.apply(&texture).unwrap();
    (texture, image)
}

fn layers(image: &Image) -> impl Iterator<Item = (u32, u32, &[u8])> {
    (0..).zip(&image.planes[0].mips).flat_map(|(mip, bytes)| {
        let length = bytes.len() / image.spec.blocks(mip)[2] as usize;
        (0..).zip(bytes.chunks(length)).map(move |(layer, bytes)| (mip, layer, bytes))
    })
}

#[track_caller]
fn assert_both_sides(gpu: &mut Gpu, texture: &ManagedTexture, image: &Image, context: &str) {
    for (mip, layer, bytes) in layers(image) {
        assert_eq!(texture.pixels(mip, layer).as_deref(), Ok(bytes), "mip {mip}, layer {layer}: {context}");
    }
    gpu.assert_holds(texture.texture(), image, context);
}

#[test]
fn a_region_between_readable_textures_updates_both_sides() {
    let mut gpu = Gpu::new();
    for seed in 0..100 {
        let random = &mut Random::new(seed);
        let [(source, before), (other, old)] = [(); 2].map(|()| {
            let kind = random.pick(&Kind::ALL);
            let spec = Spec::random(random, Rg8Unorm, kind);
            readable(&mut gpu, random, spec)
        });
        let (destination, mut expected) =
            if random.percent(30) { (&source, before.clone()) } else { (&other, old) };
        let specs = [before.spec, expected.spec];
        let mips = specs.map(|spec| random.within(0..=spec.mips - 1));
        let room = |axis: usize| specs[0].texels(mips[0])[axis].min(specs[1].texels(mips[1])[axis]);
        let size = [0, 1, 2].map(|axis| random.within(1..=room(axis)));
        let [from, to] = [0, 1].map(|side| Spot::random(random, specs[side], mips[side], size));
        gpu.run(|copier, encoder| {
            copier.copy_managed_region(encoder, from.place(&source), to.place(destination), size)
        })
        .unwrap();
        expected.write(to, size, &before.read(from, size));
        assert_both_sides(&mut gpu, destination, &expected, &format!("seed {seed}"));
    }
}

#[test]
fn a_whole_copy_updates_every_mip_and_layer() {
    let mut gpu = Gpu::new();
    let (random, spec) = (&mut Random::new(0), Spec::new(Rgba8Unorm, [5, 3]).layers(2).all_mips());
    let [(from, image), (to, _)] = [(); 2].map(|()| readable(&mut gpu, random, spec));
    gpu.run(|copier, encoder| copier.copy_managed(encoder, &from, &to)).unwrap();
    assert_both_sides(&mut gpu, &to, &image, "the destination");
}

#[test]
fn only_a_region_of_a_compressed_texture_goes_stale() {
    let mut gpu = Gpu::new();
    let (random, spec) = (&mut Random::new(0), Spec::new(Bc1RgbaUnorm, [8, 8]).all_mips());
    let [(from, image), (to, old)] = [(); 2].map(|()| readable(&mut gpu, random, spec));
    let region =
        gpu.run(|copier, encoder| copier.copy_managed_region(encoder, (&from).into(), (&to).into(), [4, 4]));
    if gpu.is_gl() {
        assert!(matches!(region, Err(CopyError::Unsupported { .. })), "{region:?}");
        assert_eq!(to.pixels(0, 0).as_ref(), Ok(&old.planes[0].mips[0]));
        return;
    }
    assert_eq!(to.pixels(0, 0), Err(CopyError::Stale { mip: 0, layer: 0 }));
    gpu.run(|copier, encoder| copier.copy_managed(encoder, &from, &to)).unwrap();
    assert_both_sides(&mut gpu, &to, &image, "after a whole copy");
}

#[test]
fn a_stale_side_is_refreshed_and_never_uploaded() {
    let mut gpu = Gpu::new();
    let spec = Spec::new(R8Unorm, [2, 2]).layers(2);
    let (to, mut expected) = readable(&mut gpu, &mut Random::new(0), spec);
    let from = gpu.copier.create_managed(&spec.descriptor(), ManagedOptions::default()).unwrap();
    gpu.copier.upload(from.texture().into(), [2, 2], &[1, 2, 3, 4]).unwrap();
    gpu.run(|copier, encoder| {
        copier.copy_managed_subresource(encoder, (&from).into(), Place::new(&to).layer(1))
    })
    .unwrap();
    expected.write(Spot::new(0, [0, 0, 1]), [2, 2, 1], &[vec![1, 2, 3, 4]]);

    assert!(to.is_stale());
    assert!(to.pixels(0, 0).is_ok(), "the other layer is still good");
    assert_eq!(gpu.copier.apply(&to), Err(CopyError::Stale { mip: 0, layer: 1 }));
    gpu.copier.refresh_blocking(&to).unwrap();
    assert!(!to.is_stale());
    assert_both_sides(&mut gpu, &to, &expected, "after a refresh");
}

#[test]
fn staleness_spreads_with_a_copy() {
    let mut gpu = Gpu::new();
    let random = &mut Random::new(0);
    let [(from, _), (to, _)] = [(); 2].map(|()| readable(&mut gpu, random, Spec::new(R8Unorm, [2, 2])));
    from.mark_stale();
    gpu.run(|copier, encoder| copier.copy_managed_region(encoder, (&from).into(), (&to).into(), 1)).unwrap();
    assert!(to.is_stale());
    to.set_pixels(0, 0, &[1, 2, 3, 4]).unwrap();
    assert!(!to.is_stale());
}

#[test]
fn a_readable_texture_gets_the_usages_it_needs() {
    let mut gpu = Gpu::new();
    for usage in [BINDING, COPIES] {
        let spec = Spec::new(R8Unorm, [2, 2]).layers(6).usage(usage);
        let (cube, image) = readable(&mut gpu, &mut Random::new(0), spec);
        cube.mark_stale();
        gpu.copier.refresh_blocking(&cube).unwrap();
        assert_both_sides(&mut gpu, &cube, &image, &format!("{usage:?}"));
    }
}

#[test]
fn wrong_requests_for_pixels_are_errors() {
    let mut gpu = Gpu::new();
    let spec = Spec::new(R8Unorm, [2, 2]);
    let (texture, _) = readable(&mut gpu, &mut Random::new(0), spec);
    assert!(matches!(texture.pixels(u32::MAX, 0), Err(CopyError::MipOutOfRange { .. })));
    assert!(matches!(texture.set_pixels(0, 1, &[0; 4]), Err(CopyError::OutOfBounds { .. })));
    assert_eq!(texture.set_pixels(0, 0, &[0; 3]), Err(CopyError::DataLength { expected: 4, actual: 3 }));

    let plain = gpu.copier.create_managed(&spec.descriptor(), ManagedOptions::default()).unwrap();
    assert_eq!(plain.pixels(0, 0), Err(CopyError::NotReadable));
    assert_eq!(gpu.copier.apply(&plain), Err(CopyError::NotReadable));
    let depth = Spec::new(Depth32Float, [2, 2]).descriptor();
    let refusal = gpu.copier.create_managed(&depth, ManagedOptions::default().readable());
    assert!(matches!(refusal, Err(CopyError::Unsupported { .. })));
}

#[test]
fn a_reinterpretation_updates_the_cpu_side_or_marks_it_stale() {
    let mut gpu = Gpu::new();
    let random = &mut Random::new(0);
    let (to, mut expected) = readable(&mut gpu, random, Spec::new(Rg32Uint, [3, 3]));
    // OpenGL cannot copy out of blocks.
    let (format, block) = if gpu.is_gl() { (Rgba16Uint, 1) } else { (Bc1RgbaUnorm, 4) };
    let (from, image) = readable(&mut gpu, random, Spec::new(format, [2 * block; 2]));
    let reinterpret = |gpu: &mut Gpu| {
        let (from, to) = (Place::new(&from), Place::new(&to).origin(1, 0));
        gpu.run(|copier, encoder| copier.reinterpret_managed(encoder, from, to, [2 * block; 2])).unwrap();
    };
    reinterpret(&mut gpu);
    expected.write(Spot::new(0, [1, 0, 0]), [2, 2, 1], &[image.planes[0].mips[0].clone()]);
    assert_both_sides(&mut gpu, &to, &expected, "from a readable source");

    from.mark_stale();
    reinterpret(&mut gpu);
    assert_eq!(gpu.copier.apply(&to), Err(CopyError::Stale { mip: 0, layer: 0 }));
}
