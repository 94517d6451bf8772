//! The support query against what really happens, format by format.

use simtex_copy::{CopyError, Filter, Place, Support};
use wgpu::TextureFormat::{self, *};
use wgpu::{TextureAspect, TextureSampleType};

use crate::common::{Gpu, Image, RENDER, Random, Spec};

/// Every uncompressed format of core WebGPU, and some BC ones.
#[rustfmt::skip]
const FORMATS: [TextureFormat; 45] = [
    R8Unorm, R8Snorm, R8Uint, R8Sint, R16Uint, R16Sint, R16Float, Rg8Unorm, Rg8Snorm, Rg8Uint, Rg8Sint,
    R32Uint, R32Sint, R32Float, Rg16Uint, Rg16Sint, Rg16Float, Rgba8Unorm, Rgba8UnormSrgb, Rgba8Snorm,
    Rgba8Uint, Rgba8Sint, Bgra8Unorm, Bgra8UnormSrgb, Rgb9e5Ufloat, Rgb10a2Uint, Rgb10a2Unorm, Rg11b10Ufloat,
    Rg32Uint, Rg32Sint, Rg32Float, Rgba16Uint, Rgba16Sint, Rgba16Float, Rgba32Uint, Rgba32Sint, Rgba32Float,
    Stencil8, Depth16Unorm, Depth24Plus, Depth24PlusStencil8, Depth32Float, Bc1RgbaUnorm, Bc5RgSnorm, Bc7RgbaUnorm,
];

#[track_caller]
fn assert_as_promised<T>(promised: bool, result: Result<T, CopyError>, what: &str, format: TextureFormat) {
    match result.map(drop) {
        Ok(()) if promised => {}
        Err(CopyError::Unsupported { .. }) if !promised => {}
        result => panic!("{what} is {promised} for {format:?}, but the result is {result:?}"),
    }
}

/// A format with the same type of number, which every device can sample and render to.
fn partner(format: TextureFormat) -> TextureFormat {
    match format.sample_type(None, None).filter(|_| format.has_color_aspect()) {
        Some(TextureSampleType::Uint) => Rgba8Uint,
        Some(TextureSampleType::Sint) => Rgba8Sint,
        _ => Rgba8Unorm,
    }
}

#[test]
fn an_operation_works_exactly_when_the_query_says_so() {
    let mut gpu = Gpu::new();
    for format in FORMATS {
        let (support, spec) = (gpu.copier.support(format), Spec::new(format, [4, 4]).mips(2));
        let [from, to] = [(); 2].map(|()| gpu.blank(spec));
        let other = gpu.blank(Spec::new(partner(format), [4, 4]));
        let aspect =
            if format.has_stencil_aspect() { TextureAspect::StencilOnly } else { TextureAspect::All };
        let length =
            spec.blocks(0).iter().product::<u32>() * format.block_copy_size(Some(aspect)).unwrap_or(0);
        gpu.run(|copier, encoder| {
            let place = Place::new(&from).aspect(aspect);
            let upload = copier.upload(place, [4, 4], &vec![0; length as usize]);
            assert_as_promised(support.upload, upload, "upload", format);
            assert_as_promised(support.read, copier.read(encoder, place, [4, 4]), "read", format);
            assert_as_promised(support.copy, copier.copy(encoder, &from, &to), "copy", format);
            assert_as_promised(support.mips, copier.generate_mips(encoder, &to), "mips", format);
            let blit_from = copier.blit(encoder, &from, &other, Filter::Nearest);
            assert_as_promised(support.blit_from, blit_from, "blit_from", format);
            let blit_to = copier.blit(encoder, &other, &to, Filter::Nearest);
            assert_as_promised(support.blit_to, blit_to, "blit_to", format);
        });

        let samples = spec.multisampled();
        if gpu.objection(|| drop(gpu.blank(samples))).is_some() {
            assert!(!support.copy_multisampled && !support.resolve, "{format:?} cannot be multisampled");
            continue;
        }
        let [from, to, target] = [samples, samples, samples.usage(RENDER)].map(|spec| gpu.blank(spec));
        gpu.run(|copier, encoder| {
            let copy = copier.copy(encoder, &from, &to);
            assert_as_promised(support.copy_multisampled, copy, "copy_multisampled", format);
            assert_as_promised(
                support.resolve,
                copier.blit(encoder, &target, &other, Filter::Nearest),
                "resolve",
                format,
            );
        });
    }
}

#[test]
fn every_colour_format_that_is_promised_keeps_its_bits() {
    let mut gpu = Gpu::new();
    for format in FORMATS.into_iter().filter(TextureFormat::has_color_aspect) {
        let (support, flat) = (gpu.copier.support(format), Spec::new(format, [48, 48]));
        for (spec, promised) in [(flat, support.copy), (flat.layers(6), support.copy_from_cube)] {
            let image = Image::noise(&mut Random::new(0), spec);
            let (from, to) = (gpu.texture(&image), gpu.blank(spec));
            assert_as_promised(
                promised,
                gpu.run(|copier, encoder| copier.copy(encoder, &from, &to)),
                "copy",
                format,
            );
            if promised {
                gpu.assert_holds(&to, &image, &format!("{spec:?}"));
            }
            if promised && spec == flat {
                assert!(gpu.bytes(&to) == image.planes[0].mips[0], "{format:?} changed a NaN's payload");
            }
        }
    }
}

/// Keeps the tests above honest: a query that said no to everything would pass them.
#[test]
fn only_opengl_refuses_copies() {
    let gpu = Gpu::new();
    for format in FORMATS {
        let unrenderable = matches!(format, R8Snorm | Rg8Snorm | Rgba8Snorm | Rgb9e5Ufloat);
        let beyond_gl = unrenderable || format.is_compressed() || format.is_depth_stencil_format();
        assert_eq!(gpu.copier.support(format).copy, !(gpu.is_gl() && beyond_gl), "{format:?}");
    }

    let plain = gpu.copier.support(Rgba8Unorm);
    assert!(plain.copy && plain.copy_from_cube && plain.upload && plain.read && plain.mips && plain.resolve);
    assert!(plain.blit_from && plain.blit_to && plain.reinterpret_from && plain.reinterpret_to);
    assert_eq!(plain.copy_multisampled, !gpu.is_gl());
    assert_eq!(gpu.copier.support(Bc1RgbaUnorm).reinterpret_to, !gpu.is_gl());
}

#[test]
fn a_format_whose_feature_is_off_has_no_support() {
    let gpu = Gpu::new();
    for format in [Etc2Rgb8Unorm, R16Unorm, NV12] {
        assert_eq!(gpu.copier.support(format), Support::default(), "{format:?}");
    }
}
