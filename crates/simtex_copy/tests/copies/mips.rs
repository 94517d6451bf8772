//! Mip chains against a box filter.

use simtex_copy::{MipArea, Place};
use wgpu::TextureFormat::*;
use wgpu::TextureUsages;
use wgpu::util::DeviceExt;

use crate::common::{BINDING, COPIES, Gpu, Image, Kind, RENDER, Random, Spec, Texel, Values, points};

/// The mean of the part of the mip before that lies under a texel.
fn box_filter(values: &Values, mip: u32, at: [u32; 3]) -> Texel {
    let (from, to) = (values.spec.texels(mip - 1), values.spec.texels(mip));
    let share = |axis: usize, texel: u32| {
        let (scale, texel) = (f64::from(from[axis]) / f64::from(to[axis]), f64::from(texel));
        let start = f64::from(at[axis]) * scale;
        ((start + scale).min(texel + 1.0) - start.max(texel)).max(0.0) / scale
    };
    points(from).fold([0.0; 4], |sum, texel| {
        let weight = share(0, texel[0]) * share(1, texel[1]) * share(2, texel[2]);
        if weight == 0.0 {
            return sum;
        }
        let value = values.get(mip - 1, texel);
        [0, 1, 2, 3].map(|channel| sum[channel] + weight * value[channel])
    })
}

#[test]
fn every_kind_follows_the_box_filter() {
    let mut gpu = Gpu::new();
    let mut seed = 0;
    for kind in [Kind::Plain, Kind::Array, Kind::Cube, Kind::CubeArray, Kind::Volume] {
        for format in [gpu.widest_float(), Rgba8UnormSrgb, R8Unorm, Rgba32Uint, Rgba8Sint] {
            for usage in [COPIES, COPIES | BINDING, COPIES | BINDING | RENDER] {
                seed += 1;
                let random = &mut Random::new(seed);
                let usage = if gpu.is_gl() && kind == Kind::Cube { usage | BINDING } else { usage };
                let spec = Spec::random(random, format, kind).all_mips().usage(usage);
                let image = Values::noise(random, spec);
                let texture = gpu.texture(&image);
                gpu.run(|copier, encoder| copier.generate_mips(encoder, &texture)).unwrap();

                // Each mip is judged by the real one before it, so that rounding does not add up.
                let (actual, mut expected) = (Values::of(&gpu.download(&texture, spec)), Values::of(&image));
                for mip in 1..spec.mips {
                    points(spec.texels(mip))
                        .for_each(|at| expected.set(mip, at, box_filter(&actual, mip, at)));
                }
                expected.assert_in(&mut gpu, &texture, &format!("{spec:?}"));
            }
        }
    }
}

#[test]
fn odd_sizes_keep_the_mean_whichever_usages_carry_the_chain() {
    let mut gpu = Gpu::new();
    let format = gpu.widest_float();
    // Each mip of half floats rounds once.
    let tolerance = if format == Rgba16Float { 2e-3 } else { 1e-5 };
    let flat = Spec::new(format, [23, 7]);
    let (source, destination) = (TextureUsages::COPY_SRC, TextureUsages::COPY_DST);
    for shape in [flat, flat.layers(3), Spec::new(format, [11, 11]).layers(6), flat.volume(11)] {
        let image = Values::noise(&mut Random::new(1), shape);
        let (original, mean) = (gpu.texture(&image), Values::of(&image).mean(0, 0));
        for usage in [COPIES | BINDING, BINDING | RENDER, BINDING | destination, source | BINDING | RENDER] {
            // A texture with these usages may be neither written nor read, except by drawing.
            let texture = gpu.blank(shape.all_mips().usage(usage));
            let last = texture.mip_level_count() - 1;
            let tip = Spec::new(format, [1, 1]).layers(shape.texels(last)[2]);
            let result = gpu.blank(tip);
            gpu.run(|copier, encoder| {
                copier.blit(encoder, &original, &texture, Default::default())?;
                copier.generate_mips(encoder, &texture)?;
                let from = Place::new(&texture).mip(last);
                copier.blit_region(encoder, from, tip.size, (&result).into(), tip.size, Default::default())
            })
            .unwrap();
            let actual = Values::of(&gpu.download(&result, tip)).mean(0, 0);
            assert!((actual - mean).abs() < tolerance, "{actual} is not {mean}: {shape:?} with {usage:?}");
        }
    }
}

#[test]
fn srgb_is_averaged_in_linear_light() {
    let mut gpu = Gpu::new();
    let texture =
        gpu.texture_of(Spec::new(Rgba8UnormSrgb, [2, 1]).mips(2), &[0, 0, 0, 0, 255, 255, 255, 200]);
    gpu.run(|copier, encoder| copier.generate_mips(encoder, &texture)).unwrap();
    let texel = gpu.copier.read_blocking(Place::new(&texture).mip(1), 1).unwrap();
    // Half the light is 187.5 of 255 in sRGB. Alpha is linear as it is.
    assert!(matches!(texel[..], [187 | 188, 187 | 188, 187 | 188, 100]), "{texel:?}");
}

#[test]
fn weighing_by_alpha_keeps_hidden_colours_out() {
    let mut gpu = Gpu::new();
    let edge = [[200, 0, 0, 150], [0, 200, 0, 50], [0, 0, 200, 0], [0, 100, 0, 0]];
    let texture = gpu.texture_of(Spec::new(Rgba8Unorm, [4, 1]).mips(3), edge.as_flattened());
    let chain = gpu.copier.mip_chain(&texture).unwrap().weighted_by_alpha(true);
    gpu.run(|copier, encoder| {
        (0..2).try_for_each(|pass| copier.record_mip_pass(encoder, &chain, pass, MipArea::All))
    })
    .unwrap();
    let mut mip = |mip, width| gpu.copier.read_blocking(Place::new(&texture).mip(mip), [width, 1]).unwrap();
    assert_eq!(mip(1, 2), [150, 50, 0, 100, 0, 50, 100, 0]);
    assert_eq!(mip(2, 1), [150, 50, 0, 50]);
}

#[test]
fn a_single_mip_is_left_alone() {
    let mut gpu = Gpu::new();
    let texture = gpu.texture_of(Spec::new(R8Unorm, [2, 1]), &[3, 9]);
    gpu.run(|copier, encoder| copier.generate_mips(encoder, &texture)).unwrap();
    assert_eq!(gpu.bytes(&texture), [3, 9]);
}

#[test]
fn a_chain_that_can_be_drawn_needs_no_scratch_space() {
    let mut gpu = Gpu::new();
    let square = Spec::new(Rgba8Unorm, [8, 8]);
    // The parameters are one buffer for each pass, beside one pipeline.
    for (spec, passes) in [(square, 3), (square.volume(8), 4 + 2 + 1)] {
        let texture = gpu.blank(spec.all_mips().usage(COPIES | BINDING | RENDER));
        let before = (gpu.copier.passes_recorded(), gpu.copier.resources_created());
        gpu.run(|copier, encoder| copier.generate_mips(encoder, &texture)).unwrap();
        assert_eq!(gpu.copier.passes_recorded() - before.0, passes);
        assert_eq!(gpu.copier.resources_created() - before.1, passes + 1);
    }
}

#[test]
fn rectangles_redraw_what_depends_on_them_and_nothing_else() {
    let mut gpu = Gpu::new();
    for seed in 0..40 {
        let random = &mut Random::new(seed);
        let kind = random.pick(&[Kind::Plain, Kind::Array, Kind::Cube, Kind::Volume]);
        let spec = Spec::random(random, Rgba8Unorm, kind).all_mips().usage(COPIES | BINDING | RENDER);
        let [[left, right], [top, bottom]] = [0, 1].map(|axis| {
            let start = random.within(0..=spec.size[axis] - 1);
            [start, random.within(start + 1..=spec.size[axis])]
        });
        let words = [9, 9, 9, 9, left, top, right, bottom, 4, 2, 0, 0];
        let buffer = gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents: &words.map(u32::to_le_bytes).concat(),
            usage: wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::INDIRECT,
        });
        let area = match buffer.slice(..32) {
            rects if seed % 2 == 0 => MipArea::Rects { rects, instances: 0..2 },
            rects => MipArea::IndirectRects { rects, args: &buffer, offset: 32 },
        };
        let old = Image::noise(random, spec);
        let texture = gpu.texture(&old);
        let chain = gpu.copier.mip_chain(&texture).unwrap();
        for index in 0..chain.pass_count() {
            gpu.run(|copier, encoder| copier.record_mip_pass(encoder, &chain, index, area.clone())).unwrap();
        }

        let (actual, mut expected) = (Values::of(&gpu.download(&texture, spec)), Values::of(&old));
        let mut changed = [f64::from(left)..f64::from(right), f64::from(top)..f64::from(bottom)];
        for mip in 1..spec.mips {
            for (axis, range) in changed.iter_mut().enumerate() {
                let [from, to] = [mip - 1, mip].map(|mip| f64::from(spec.texels(mip)[axis]));
                *range = (range.start * to / from).floor()..(range.end * to / from).ceil();
            }
            points(spec.texels(mip))
                .filter(|at| (0..2).all(|axis| changed[axis].contains(&at[axis].into())))
                .for_each(|at| expected.set(mip, at, box_filter(&actual, mip, at)));
        }
        expected.assert_in(&mut gpu, &texture, &format!("seed {seed}, {spec:?}"));
    }
}
