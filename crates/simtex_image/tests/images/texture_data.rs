//! Whole textures, and scaling them.

use simtex_image::{Texels, TextureAlpha, TextureData};
use wgpu_types::TextureFormat::{self, *};
use wgpu_types::TextureViewDimension as Dimension;

use crate::support::{assert_error, float_bytes, noise, reds};

fn row(format: TextureFormat, bytes: &[u8]) -> TextureData {
    let width = bytes.len() as u32 / format.block_copy_size(None).unwrap();
    TextureData::new(Dimension::D2, vec![Texels::new(format, [width, 1, 1], bytes.to_vec()).unwrap()])
        .unwrap()
}

fn scaled(data: TextureData, width: u32) -> Texels {
    data.resized(width, 1).unwrap().mips()[0].clone()
}

#[test]
fn shrinking_averages_the_area_and_growing_is_linear() {
    assert_eq!(reds(&scaled(row(R32Float, &float_bytes(&[3.0, 6.0, 12.0])), 2)), [4.0, 10.0]);
    assert_eq!(reds(&scaled(row(R32Float, &float_bytes(&[0.0, 4.0])), 4)), [0.0, 1.0, 3.0, 4.0]);
    assert_eq!(scaled(row(R8Uint, &[1, 9, 3]), 1).bytes(), [9]);
    // Half the light is 188 in sRGB.
    assert_eq!(
        scaled(row(Rgba8UnormSrgb, &[0, 0, 0, 0, 255, 255, 255, 254]), 1).bytes(),
        [188, 188, 188, 127]
    );
}

#[test]
fn straight_alpha_keeps_hidden_colours_out() {
    let edge = row(Rgba8Unorm, &[0, 200, 0, 0, 200, 0, 0, 200]);
    assert_eq!(scaled(edge.clone(), 1).bytes(), [100, 100, 0, 100]);
    assert_eq!(scaled(edge.with_alpha(TextureAlpha::Straight), 1).bytes(), [200, 0, 0, 100]);
}

#[test]
fn the_same_size_keeps_the_values_of_every_packing() {
    for format in [Bgra8UnormSrgb, Rgb10a2Unorm, Rgb10a2Uint, Rg11b10Ufloat, Rg16Snorm, Rg16Float, R32Sint] {
        let data = row(format, &noise(1024));
        let text = |texels: &Texels| {
            texels.iter().map(|texel| format!("{:?}", texel.map(|value| value + 0.0))).collect::<Vec<_>>()
        };
        assert_eq!(text(&scaled(data.clone(), 256)), text(&data.mips()[0]), "{format:?}");
    }
}

#[test]
fn mips_must_make_a_chain_and_are_made_anew_at_another_size() {
    let mip =
        |size: [u32; 3]| Texels::new(R8Unorm, size, vec![9; size.iter().product::<u32>() as usize]).unwrap();
    assert_error(TextureData::new(Dimension::D3, vec![mip([2, 2, 2]), mip([1, 1, 2])]), "half its size");
    assert_error(TextureData::new(Dimension::D2, vec![mip([1, 1, 1]), mip([1, 1, 1])]), "half its size");
    let cube = TextureData::new(Dimension::Cube, vec![mip([2, 2, 6]), mip([1, 1, 6])]).unwrap();
    assert_eq!(cube.resized(4, 4).unwrap().mips(), [mip([4, 4, 6]), mip([2, 2, 6]), mip([1, 1, 6])]);
    assert_error(cube.resized(4, 2), "six square faces");
}
