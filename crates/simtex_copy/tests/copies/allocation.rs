//! Validation stays off the heap.

use std::hint::black_box;

use allocation_counter::measure;
use simtex_copy::{Extent, validate_copy, validate_region, validate_reinterpret, validate_subresource};

use crate::cases::Case;
use crate::common::{Gpu, Random, Spec};

#[test]
fn validation_allocates_nothing() {
    assert_eq!(measure(|| drop(black_box(Box::new(1)))).count_total, 1, "the counter works");
    for seed in 0..2000 {
        let case = Case::draw(&mut Random::new(seed), wgpu::Features::all());
        let count = measure(|| {
            let (source, destination) = (case.source.info(), case.destination.info());
            let (from, to) = (case.from.place(source), case.to.place(destination));
            drop(black_box([
                validate_copy(source, destination),
                validate_subresource(from, to),
                validate_region(from, to, case.size),
                validate_reinterpret(from, to, case.size),
            ]));
        });
        assert_eq!(count.count_total, 0, "{case:?}");
    }
}

#[test]
fn a_copy_allocates_no_more_than_the_bare_call() {
    let mut gpu = Gpu::new();
    let size = Extent::new(8, 8);
    let [from, to] = [(); 2].map(|()| gpu.blank(Spec::new(wgpu::TextureFormat::Rgba8Unorm, [8, 8])));
    let [mut first, mut second] = [(); 2].map(|()| gpu.encoder());
    let bare =
        measure(|| first.copy_texture_to_texture(from.as_image_copy(), to.as_image_copy(), size.into()));
    let ours = measure(|| gpu.copier.copy(&mut second, &from, &to).unwrap());
    assert_eq!(ours.count_total, bare.count_total);
}
