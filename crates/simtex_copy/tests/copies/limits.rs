//! Unity's mip limits.

use simtex_copy::{CopyError, LimitPolicy, ManagedOptions, ManagedTexture, MipLimits, Place};
use wgpu::TextureFormat::*;

use crate::common::{Gpu, Image, Random, Spec, Spot};

fn full() -> Spec {
    Spec::new(Rgba8Unorm, [256, 256]).all_mips()
}

fn create(gpu: &mut Gpu, spec: Spec, limit: u32) -> Result<ManagedTexture, CopyError> {
    let options = ManagedOptions::default().mip_limit(&MipLimits::new(limit), LimitPolicy::Global);
    gpu.copier.create_managed(&spec.descriptor(), options)
}

/// A 256² texture at `limit`, full of noise, and the model of its resident mips.
fn limited(gpu: &mut Gpu, limit: u32, seed: u64) -> (ManagedTexture, Image) {
    let texture = create(gpu, full(), limit).unwrap();
    let image = Image::noise(&mut Random::new(seed), Spec::new(Rgba8Unorm, [256 >> limit; 2]).all_mips());
    gpu.fill(texture.texture(), &image);
    (texture, image)
}

#[test]
fn mip_arguments_count_resident_mips() {
    let mut gpu = Gpu::new();
    for (limit, side) in [(0, 128), (1, 64), (2, 32)] {
        let (from, image) = limited(&mut gpu, limit, 1);
        let to = create(&mut gpu, Spec::new(Rgba8Unorm, [side; 2]), 0).unwrap();
        gpu.run(|copier, encoder| {
            copier.copy_managed_subresource(encoder, Place::new(&from).mip(1), (&to).into())
        })
        .unwrap();
        assert!(gpu.bytes(to.texture()) == image.planes[0].mips[1], "at limit {limit}");
    }
}

#[test]
fn a_region_is_shifted_by_the_limit_of_each_side() {
    let mut gpu = Gpu::new();
    // What becomes of 128² from (16, 16) to (32, 32).
    for (limits, side, start, end) in
        [([0, 0], 128, 16, 32), ([2, 2], 32, 4, 8), ([2, 0], 32, 4, 32), ([2, 1], 32, 4, 16)]
    {
        let (source, image) = limited(&mut gpu, limits[0], 1);
        let (destination, mut expected) = limited(&mut gpu, limits[1], 2);
        let (from, to) = (Place::new(&source).origin(16, 16), Place::new(&destination).origin(32, 32));
        gpu.run(|copier, encoder| copier.copy_managed_region(encoder, from, to, [128, 128])).unwrap();

        let size = [side, side, 1];
        expected.write(Spot::new(0, [end, end, 0]), size, &image.read(Spot::new(0, [start, start, 0]), size));
        gpu.assert_holds(destination.texture(), &expected, &format!("at limits {limits:?}"));
    }
}

#[test]
fn a_whole_copy_needs_equal_resident_sizes() {
    let mut gpu = Gpu::new();
    let [(from, image), (same, _), (smaller, _)] =
        [(1, 1), (1, 2), (2, 3)].map(|it| limited(&mut gpu, it.0, it.1));
    let refusal = gpu.run(|copier, encoder| copier.copy_managed(encoder, &from, &smaller));
    assert_eq!(refusal, Err(CopyError::SizeMismatch { from: [128, 128].into(), to: [64, 64].into() }));
    gpu.run(|copier, encoder| copier.copy_managed(encoder, &from, &same)).unwrap();
    gpu.assert_holds(same.texture(), &image, "at equal limits");
}

#[test]
fn the_limit_is_the_global_one_a_groups_or_none() {
    let mut gpu = Gpu::new();
    let limits = MipLimits::new(1).group("terrain", 3);
    for (policy, width, mips) in [
        (LimitPolicy::Global, 128, 8),
        (LimitPolicy::Group("terrain"), 32, 6),
        (LimitPolicy::Group("unknown"), 128, 8),
        (LimitPolicy::Ignore, 256, 9),
    ] {
        let options = ManagedOptions::default().mip_limit(&limits, policy);
        let managed = gpu.copier.create_managed(&full().descriptor(), options).unwrap();
        assert_eq!(
            (managed.texture().width(), managed.texture().mip_level_count()),
            (width, mips),
            "{policy:?}"
        );
    }
}

#[test]
fn a_texture_takes_as_much_of_the_limit_as_it_can() {
    let mut gpu = Gpu::new();
    let small = Spec::new(Rgba8Unorm, [16, 16]).all_mips();
    for (spec, limit) in [
        (small, 4),
        (small.mips(2), 1),
        (small.mips(1), 0),
        (small.layers(2), 0),
        (small.layers(6), 0),
        (small.volume(1), 0),
        (Spec::new(Bc1RgbaUnorm, [24, 16]).all_mips(), 1),
    ] {
        assert_eq!(create(&mut gpu, spec, u32::MAX).unwrap().mip_limit(), limit, "{spec:?}");
    }
}

#[test]
fn a_limit_does_not_hide_a_wrong_descriptor() {
    let mut gpu = Gpu::new();
    let small = Spec::new(Rgba8Unorm, [4, 4]);
    let ragged = Spec::new(Bc1RgbaUnorm, [9, 9]).mips(2);
    for spec in [small.mips(0), small.mips(9), Spec::new(Rgba8Unorm, [0, 4]).mips(2), ragged] {
        for limit in [0, u32::MAX] {
            let result = create(&mut gpu, spec, limit);
            assert!(matches!(result, Err(CopyError::InvalidTexture { .. })), "{spec:?} at limit {limit}");
        }
    }
}

#[test]
fn a_reinterpretation_is_shifted_like_any_region() {
    let mut gpu = Gpu::new();
    let (source, image) = limited(&mut gpu, 2, 1);
    let destination = create(&mut gpu, Spec::new(R32Uint, [256, 256]).all_mips(), 1).unwrap();
    let (from, to) = (Place::new(&source).origin(16, 16), Place::new(&destination).origin(32, 32));
    gpu.run(|copier, encoder| copier.reinterpret_managed(encoder, from, to, [128, 128])).unwrap();

    let mut expected = Image::zeroed(Spec::new(R32Uint, [128, 128]).all_mips());
    expected.write(Spot::new(0, [16, 16, 0]), [32, 32, 1], &image.read(Spot::new(0, [4, 4, 0]), [32, 32, 1]));
    gpu.assert_holds(destination.texture(), &expected, "at limits 2 and 1");
}
