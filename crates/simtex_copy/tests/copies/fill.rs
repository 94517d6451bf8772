//! Writes and clears of a region.

use simtex_copy::{CopyError, Place};
use wgpu::TextureFormat::*;

use crate::common::{Gpu, Spec, points};

#[test]
fn writes_and_clears_run_in_the_encoders_order_and_stay_in_their_region() {
    let mut gpu = Gpu::with_buffers_up_to(2048);
    let flat = Spec::new(R8Uint, [5, 12]);
    for spec in [flat.layers(3), flat.volume(3)] {
        let texture = gpu.blank(spec);
        let at = |x, y, layer| Place::new(&texture).origin(x, y).layer(layer);
        let numbers: Vec<u8> = (100..160).collect();
        gpu.run(|copier, encoder| {
            copier.clear_region(
                encoder,
                at(0, 0, 1),
                [4, 12, 2],
                wgpu::Color { r: 7.0, ..wgpu::Color::BLACK },
            )?;
            copier.write(encoder, at(2, 1, 1), [3, 10, 2], &numbers)?;
            copier.write(encoder, at(2, 1, 1), 1, &[9])
        })
        .unwrap();
        let expected = points([5, 12, 3]).filter(|&[.., z]| z > 0).map(|point| match point {
            [2, 1, 1] => 9,
            [x @ 2..5, y @ 1..11, z] => 100 + (x - 2) + 3 * (y - 1) + 30 * (z - 1),
            [0..4, ..] => 7,
            _ => 0,
        });
        let mut read = |layer| gpu.copier.read_blocking(at(0, 0, layer), [5, 3]).unwrap();
        assert_eq!(read(0), [0; 15]);
        let mut found = Vec::new();
        for [_, y, layer] in points([1, 12, 2]) {
            found.extend(gpu.copier.read_blocking(at(0, y, layer + 1), [5, 1]).unwrap());
        }
        assert_eq!(found, expected.map(|value| value as u8).collect::<Vec<_>>());
    }
}

#[test]
fn a_write_of_another_length_and_a_clear_past_the_edge_are_refused() {
    let mut gpu = Gpu::new();
    let texture = gpu.blank(Spec::new(R8Unorm, [2, 2]));
    gpu.run(|copier, encoder| {
        let short = copier.write(encoder, (&texture).into(), [2, 2], &[0; 3]);
        assert_eq!(short, Err(CopyError::DataLength { expected: 4, actual: 3 }));
        let wide = copier.clear_region(encoder, (&texture).into(), [3, 2], wgpu::Color::RED);
        assert!(matches!(wide, Err(CopyError::OutOfBounds { .. })), "{wide:?}");
    });
}
