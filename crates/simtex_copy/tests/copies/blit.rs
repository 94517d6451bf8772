//! Blits against the textbook formulas for nearest and bilinear filtering.

use simtex_copy::{CopyError, Filter, Side};
use wgpu::TextureFormat::{self, *};
use wgpu::TextureUsages;

use crate::common::{BINDING, COPIES, Gpu, Image, Kind, RENDER, Random, Spec, Spot, Texel, Values, points};

const PAIRS: [[TextureFormat; 2]; 8] = [
    [Rgba32Float, Rgba32Float],
    [Rgba32Float, Rgba8UnormSrgb],
    [Rgba8UnormSrgb, Rgba8UnormSrgb],
    [Bgra8Unorm, Rgba16Float],
    [Rgba16Float, Bgra8Unorm],
    [R8Unorm, Rgba32Float],
    [Rgba32Uint, Rgba32Uint],
    [Rgba8Sint, Rgba8Sint],
];

/// The value at the centre of `pixel`, when a region of `from` texels is stretched over `to` pixels.
fn sample(
    texel: impl Fn(u32, u32) -> Texel,
    filter: Filter,
    from: [u32; 3],
    to: [u32; 3],
    pixel: [u32; 3],
) -> Texel {
    let centre =
        [0, 1].map(|axis| (f64::from(pixel[axis]) + 0.5) * f64::from(from[axis]) / f64::from(to[axis]));
    if filter == Filter::Nearest {
        return texel(centre[0] as u32, centre[1] as u32);
    }
    let [x, y] = [0, 1].map(|axis| (centre[axis] - 0.5).clamp(0.0, f64::from(from[axis] - 1)));
    let mix =
        |a: Texel, b: Texel, t: f64| [0, 1, 2, 3].map(|channel| a[channel] + (b[channel] - a[channel]) * t);
    let row = |y: f64| mix(texel(x.floor() as u32, y as u32), texel(x.ceil() as u32, y as u32), x.fract());
    mix(row(y.floor()), row(y.ceil()), y.fract())
}

/// A texture that is reached through a view or through a copy, by chance.
fn draw_spec(gpu: &Gpu, random: &mut Random, format: TextureFormat) -> Spec {
    let kind = random.pick(&Kind::ALL);
    let mut usage = COPIES;
    usage.set(BINDING, random.percent(60) || (gpu.is_gl() && kind == Kind::Cube));
    usage.set(RENDER, random.percent(60) && kind != Kind::Line);
    Spec::random(random, format, kind).usage(usage)
}

#[test]
fn random_blits_follow_the_formulas() {
    let mut gpu = Gpu::new();
    for seed in 0..400 {
        let random = &mut Random::new(seed);
        let formats = random.pick(&PAIRS).map(|it| if it == Rgba32Float { gpu.widest_float() } else { it });
        let one_texture = formats[0] == formats[1] && random.percent(30);
        let [before, mut old] = formats.map(|format| {
            let spec = draw_spec(&gpu, random, format);
            Values::noise(random, spec)
        });
        let source = gpu.texture(&before);
        let destination = if one_texture {
            old = before.clone();
            source.clone()
        } else if random.percent(25) {
            old = Image::zeroed(old.spec);
            gpu.blank(old.spec)
        } else {
            gpu.texture(&old)
        };

        let specs = [before.spec, old.spec];
        let mips = specs.map(|spec| random.within(0..=spec.mips - 1));
        let depth = random.within(1..=specs[0].texels(mips[0])[2].min(specs[1].texels(mips[1])[2]));
        let [(from, from_size), (to, to_size)] = [0, 1].map(|side| {
            let [width, height, _] = specs[side].texels(mips[side]).map(|length| random.within(1..=length));
            (Spot::random(random, specs[side], mips[side], [width, height, depth]), [width, height, depth])
        });
        let filter = random.pick(&[Filter::Nearest, Filter::Linear]);
        let context = format!("seed {seed}, {filter:?} {specs:?} {from:?} {from_size:?} {to:?} {to_size:?}");
        gpu.run(|copier, encoder| {
            copier.blit_region(
                encoder,
                from.place(&source),
                from_size,
                to.place(&destination),
                to_size,
                filter,
            )
        })
        .expect(&context);

        let (before, mut expected) = (Values::of(&before), Values::of(&old));
        let (start, corner) = (from.corner(specs[0], from_size[1]), to.corner(specs[1], to_size[1]));
        for pixel in points(to_size) {
            let texel = |x, y| before.get(from.mip, [start[0] + x, start[1] + y, start[2] + pixel[2]]);
            let at = [0, 1, 2].map(|axis| corner[axis] + pixel[axis]);
            expected.set(to.mip, at, sample(texel, filter, from_size, to_size, pixel));
        }
        expected.assert_in(&mut gpu, &destination, &context);
    }
}

#[test]
fn a_whole_blit_stretches_every_layer() {
    let mut gpu = Gpu::new();
    let from = gpu.texture_of(Spec::new(R8Unorm, [2, 1]).layers(2), &[0, 200, 100, 20]);
    let to = gpu.blank(Spec::new(R8Unorm, [4, 1]).layers(2));
    gpu.run(|copier, encoder| copier.blit(encoder, &from, &to, Filter::Linear)).unwrap();
    let bytes = gpu.copier.read_blocking((&to).into(), [4, 1, 2]).unwrap();
    assert_eq!(bytes, [0, 50, 150, 200, 100, 80, 40, 20]);
}

#[test]
fn a_compressed_source_is_decoded() {
    let mut gpu = Gpu::new();
    // A BC1 block is two RGB565 colours and a 2-bit index for each texel. These hold red and blue.
    let block = |indices: u8| [0x00, 0xf8, 0x1f, 0x00, indices, indices, indices, indices];
    let from = gpu.blank(Spec::new(Bc1RgbaUnorm, [8, 8]));
    let blocks = [block(0), block(0x55), block(0x55), block(0)];
    gpu.copier.upload((&from).into(), [8, 8], blocks.as_flattened()).unwrap();
    let to = gpu.blank(Spec::new(Rgba8Unorm, [2, 2]));
    gpu.run(|copier, encoder| copier.blit(encoder, &from, &to, Filter::Linear)).unwrap();
    let (red, blue) = ([255, 0, 0, 255], [0, 0, 255, 255]);
    assert_eq!(gpu.bytes(&to), [red, blue, blue, red].as_flattened());
}

#[test]
fn an_infinity_does_not_spoil_texels_that_give_it_no_weight() {
    let mut gpu = Gpu::new();
    let [one, infinity] = [0x3c00, 0x7c00].map(u16::to_le_bytes);
    let from = gpu.texture_of(Spec::new(R16Float, [2, 1]), [one, infinity].as_flattened());
    let to = gpu.blank(Spec::new(R16Float, [4, 1]));
    gpu.run(|copier, encoder| copier.blit(encoder, &from, &to, Filter::Linear)).unwrap();
    assert_eq!(gpu.bytes(&to), [one, infinity, infinity, infinity].as_flattened());
}

#[test]
fn what_cannot_be_blitted_is_refused() {
    let mut gpu = Gpu::new();
    let plain = Spec::new(Rgba8Unorm, [4, 4]);
    let mut refusal = |from: Spec, to: Spec| {
        let (from, to) = (gpu.blank(from), gpu.blank(to));
        gpu.run(|copier, encoder| copier.blit(encoder, &from, &to, Filter::Linear)).unwrap_err()
    };
    assert_eq!(
        refusal(plain, Spec::new(Rgba8Uint, [4, 4])),
        CopyError::NotConvertible { from: Rgba8Unorm, to: Rgba8Uint }
    );
    assert_eq!(
        refusal(plain, plain.multisampled()),
        CopyError::Multisampled { side: Side::Destination, samples: 4 }
    );
    assert_eq!(
        refusal(plain.usage(TextureUsages::COPY_DST), plain),
        CopyError::MissingUsage { side: Side::Source, usage: BINDING }
    );
    assert_eq!(
        refusal(plain, plain.usage(BINDING)),
        CopyError::MissingUsage { side: Side::Destination, usage: RENDER }
    );
    assert!(matches!(refusal(plain, plain.layers(2)), CopyError::SizeMismatch { .. }));
}
