//! Copies worked by hand, and the corners that random cases seldom reach.

use simtex_copy::{CopyError, Filter, Place, Side};
use wgpu::TextureFormat::*;
use wgpu::TextureUsages;

use crate::common::{BINDING, COPIES, Gpu, Image, RENDER, Random, Spec, Spot, points};

#[test]
fn a_region_is_one_row_unless_told_otherwise() {
    let mut gpu = Gpu::new();
    let spec = Spec::new(R8Unorm, [3, 2]);
    let (from, to) = (gpu.texture_of(spec, &[1, 2, 3, 4, 5, 6]), gpu.blank(spec));
    gpu.run(|copier, encoder| {
        copier.copy_region(encoder, Place::new(&from), Place::new(&to).origin(1, 1), 2)
    })
    .unwrap();
    assert_eq!(gpu.bytes(&to), [0, 0, 0, 0, 1, 2]);
}

#[test]
fn a_bottom_left_origin_moves_a_region_without_mirroring_it() {
    let mut gpu = Gpu::new();
    let spec = Spec::new(R8Unorm, [1, 4]);
    let (from, to) = (gpu.texture_of(spec, &[1, 2, 3, 4]), gpu.blank(spec));
    let (bottom, raised) = (Place::new(&from).bottom_left(), Place::new(&to).origin(0, 1).bottom_left());
    gpu.run(|copier, encoder| copier.copy_region(encoder, bottom, raised, [1, 2])).unwrap();
    assert_eq!(gpu.bytes(&to), [0, 3, 4, 0]);
}

#[test]
fn a_float_is_reinterpreted_as_its_bytes() {
    let mut gpu = Gpu::new();
    let from = gpu.texture_of(Spec::new(R32Float, [1, 1]), &1.5_f32.to_le_bytes());
    let to = gpu.blank(Spec::new(Rgba8Unorm, [1, 1]));
    gpu.run(|copier, encoder| copier.reinterpret(encoder, (&from).into(), (&to).into(), 1)).unwrap();
    assert_eq!(gpu.bytes(&to), [0x00, 0x00, 0xc0, 0x3f]);
}

/// A bare wgpu call loses layers here, and reports nothing.
#[test]
fn all_layers_of_an_array_reach_a_volume_and_come_back() {
    let mut gpu = Gpu::new();
    let flat = Spec::new(R8Unorm, [2, 1]);
    let array = gpu.texture_of(flat.layers(3), &[1, 2, 3, 4, 5, 6]);
    let (volume, back) = (gpu.blank(flat.volume(3)), gpu.blank(flat.layers(3)));
    gpu.run(|copier, encoder| {
        copier.copy(encoder, &array, &volume).and(copier.copy(encoder, &volume, &back))
    })
    .unwrap();
    for texture in [&volume, &back] {
        assert_eq!(gpu.copier.read_blocking(texture.into(), [2, 1, 3]).unwrap(), [1, 2, 3, 4, 5, 6]);
    }
}

/// After a bare wgpu call, the next use of the volume zeroes it.
#[test]
fn a_later_slice_of_a_new_volume_keeps_what_it_is_given() {
    let mut gpu = Gpu::new();
    let flat = Spec::new(R8Unorm, [2, 1]);
    let from = gpu.texture_of(flat, &[7, 8]);
    for usage in [COPIES, TextureUsages::COPY_DST | BINDING, TextureUsages::COPY_DST | BINDING | RENDER] {
        let (volume, seen) = (gpu.blank(flat.volume(3).usage(usage)), gpu.blank(flat.layers(3)));
        gpu.run(|copier, encoder| {
            copier.copy_subresource(encoder, (&from).into(), Place::new(&volume).layer(1))
        })
        .unwrap();
        gpu.run(|copier, encoder| copier.blit(encoder, &volume, &seen, Filter::Nearest)).unwrap();
        assert_eq!(
            gpu.copier.read_blocking((&seen).into(), [2, 1, 3]).unwrap(),
            [0, 0, 7, 8, 0, 0],
            "{usage:?}"
        );
    }
}

#[test]
fn overlapping_regions_move_in_every_direction_through_a_small_buffer() {
    let mut gpu = Gpu::with_buffers_up_to(2048);
    let flat = Spec::new(Rgba8Unorm, [9, 30]);
    for spec in [flat.layers(3), flat.volume(3), flat.volume(3).usage(COPIES)] {
        for direction in points([3, 3, 3]) {
            let mut image = Image::noise(&mut Random::new(0), spec);
            let texture = gpu.texture(&image);
            let from = Spot::new(0, direction.map(|step| u32::from(step == 0)));
            let to = Spot::new(0, direction.map(|step| u32::from(step == 2)));
            let size = [8, 29, 2];
            gpu.run(|copier, encoder| {
                copier.copy_region(encoder, from.place(&texture), to.place(&texture), size)
            })
            .unwrap();
            image.write(to, size, &image.read(from, size));
            gpu.assert_holds(&texture, &image, &format!("{spec:?} from {from:?} to {to:?}"));
        }
    }
}

#[test]
fn operations_in_one_encoder_do_not_disturb_each_other() {
    let mut gpu = Gpu::new();
    let random = &mut Random::new(0);
    let square = Spec::new(Rgba8Unorm, [8, 8]);
    let mut images =
        [square.layers(6), square.volume(6), square.layers(12)].map(|it| Image::noise(random, it));
    let textures = images.each_ref().map(|image| gpu.texture(image));
    gpu.run(|copier, encoder| {
        for _ in 0..100 {
            let size = [8, 8, 3].map(|most| random.within(1..=most));
            let [source, destination] = [(); 2].map(|()| random.within(0..=2) as usize);
            let [from, to] =
                [source, destination].map(|side| Spot::random(random, images[side].spec, 0, size));
            copier
                .copy_region(encoder, from.place(&textures[source]), to.place(&textures[destination]), size)
                .unwrap();
            let bytes = images[source].read(from, size);
            images[destination].write(to, size, &bytes);
        }
    });
    for (texture, image) in textures.iter().zip(&images) {
        gpu.assert_holds(texture, image, &format!("{:?}", image.spec));
    }
}

/// A bare wgpu call for all four layers panics here.
#[test]
fn layers_with_different_histories_are_copied_together() {
    let mut gpu = Gpu::new();
    let spec = Spec::new(R8Unorm, [1, 1]).layers(4);
    let (from, to) = (gpu.texture_of(spec, &[1, 2, 3, 4]), gpu.blank(spec));
    gpu.run(|copier, encoder| {
        for layer in [0, 2] {
            copier.copy_subresource(
                encoder,
                Place::new(&from).layer(layer + 1),
                Place::new(&from).layer(layer),
            )?;
            copier.copy_subresource(
                encoder,
                Place::new(&to).layer(layer + 1),
                Place::new(&to).layer(layer),
            )?;
        }
        copier.copy(encoder, &from, &to)
    })
    .unwrap();
    assert_eq!(gpu.copier.read_blocking((&to).into(), [1, 1, 4]).unwrap(), [2, 2, 4, 4]);
}

#[test]
fn only_opengl_needs_to_sample_a_cube_to_copy_it() {
    let mut gpu = Gpu::new();
    let cube = Spec::new(R8Unorm, [1, 1]).layers(6);
    let (from, to) = (gpu.texture_of(cube.usage(COPIES), &[1, 2, 3, 4, 5, 6]), gpu.blank(cube));
    let result = gpu.run(|copier, encoder| copier.copy(encoder, &from, &to));
    if gpu.is_gl() {
        assert_eq!(result, Err(CopyError::MissingUsage { side: Side::Source, usage: BINDING }));
    } else {
        assert_eq!(gpu.copier.read_blocking((&to).into(), [1, 1, 6]).unwrap(), [1, 2, 3, 4, 5, 6]);
    }
}
