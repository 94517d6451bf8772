//! Draws the copies that `property` checks: valid ones, and ones with a single fault.

use wgpu::TextureFormat::{self, *};
use wgpu::{Features, TextureAspect, TextureUsages};

use crate::common::{Kind, RENDER, Random, Spec, Spot};

#[rustfmt::skip]
const FORMATS: [TextureFormat; 24] = [
    R8Unorm, Rg8Unorm, Rgba8Unorm, Rgba8Unorm, Rgba8UnormSrgb, Bgra8Unorm, Bgra8UnormSrgb, Rgba8Snorm, Rgb10a2Unorm,
    Rgba16Float, R32Float, Rgba32Float,
    R16Sint, Rg32Uint, Rgba32Uint,
    Bc1RgbaUnorm, Bc1RgbaUnormSrgb, Bc3RgbaUnorm, Bc7RgbaUnorm,
    Depth16Unorm, Depth32Float, Stencil8, Depth24PlusStencil8, Depth32FloatStencil8,
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Whole,
    Subresource,
    Region,
    Reinterpret,
}

#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub form: Form,
    pub source: Spec,
    pub destination: Spec,
    pub one_texture: bool,
    pub from: Spot,
    pub to: Spot,
    /// In texels of the source.
    pub size: [u32; 3],
}

impl Case {
    pub fn draw(random: &mut Random, features: Features) -> Self {
        let form = random.pick(&[
            Form::Whole,
            Form::Subresource,
            Form::Region,
            Form::Region,
            Form::Region,
            Form::Reinterpret,
        ]);
        let source = draw_format(random, features, |_| true);
        let source = draw_spec(random, features, source);
        let one_texture = random.percent(15);
        let destination = if one_texture { source } else { draw_partner(random, features, form, source) };

        let from_mip = random.within(0..=source.mips - 1);
        let same_size = |&mip: &u32| destination.texels(mip)[..2] == source.texels(from_mip)[..2];
        let to_mip = (0..destination.mips)
            .find(same_size)
            .filter(|_| form == Form::Subresource || random.percent(70))
            .unwrap_or_else(|| random.within(0..=destination.mips - 1));
        let whole = form == Form::Subresource || is_indivisible(source) || random.percent(10);
        let blocks = [0, 1, 2].map(|axis| match source.blocks(from_mip)[axis] {
            _ if axis == 2 && form == Form::Subresource => 1,
            length if axis < 2 && whole => length,
            length => random.within(1..=length.min(destination.blocks(to_mip)[axis])),
        });
        let from = Spot::random(random, source, from_mip, blocks);
        let to = Spot::random(random, destination, to_mip, blocks);

        let mut case = Self { form, source, destination, one_texture, from, to, size: source.scaled(blocks) };
        if random.percent(30) {
            case.disturb(random);
        }
        case
    }

    /// Changes one thing, which may or may not make the copy invalid.
    fn disturb(&mut self, random: &mut Random) {
        let axis = random.within(0..=2) as usize;
        let spot = if random.percent(50) { &mut self.from } else { &mut self.to };
        match random.within(0..=9) {
            0 | 1 => spot.origin[axis] += random.within(1..=4),
            2 => spot.origin[axis] = u32::MAX - random.within(0..=4),
            3 => spot.mip += random.pick(&[1, 2, 40]),
            4 => {
                let aspects = [TextureAspect::DepthOnly, TextureAspect::StencilOnly, TextureAspect::Plane0];
                spot.aspect = random.pick(&aspects);
            }
            5 => self.size[axis] += random.within(1..=4),
            6 => self.size[axis] -= 1,
            7 => self.size[axis] = random.pick(&[0, 0, u32::MAX]),
            _ if self.one_texture => {}
            8 => self.source.usage -= TextureUsages::COPY_SRC,
            _ => self.destination.usage -= TextureUsages::COPY_DST,
        }
    }
}

fn is_indivisible(spec: Spec) -> bool {
    spec.samples > 1 || spec.format.is_depth_stencil_format()
}

fn draw_format(
    random: &mut Random,
    features: Features,
    suits: impl Fn(TextureFormat) -> bool,
) -> TextureFormat {
    let usable = |&format: &TextureFormat| features.contains(format.required_features()) && suits(format);
    random.pick(&FORMATS.into_iter().filter(usable).collect::<Vec<_>>())
}

fn draw_spec(random: &mut Random, features: Features, format: TextureFormat) -> Spec {
    if matches!(format, Rgba8Unorm | Depth32Float) && random.percent(20) {
        return Spec::random(random, format, Kind::Plain).multisampled();
    }
    let exists = |kind: &Kind| match kind {
        Kind::Line => format.has_color_aspect() && !format.is_compressed(),
        Kind::Volume if format.is_compressed() => {
            features.contains(Features::TEXTURE_COMPRESSION_BC_SLICED_3D)
        }
        Kind::Volume => format.has_color_aspect(),
        _ => true,
    };
    let kind = random.pick(&Kind::ALL.into_iter().filter(exists).collect::<Vec<_>>());
    let spec = Spec::random(random, format, kind);
    // Depth is filled by clearing it.
    if format.has_depth_aspect() { spec.usage(spec.usage | RENDER) } else { spec }
}

/// A destination that mostly goes with `source`.
fn draw_partner(random: &mut Random, features: Features, form: Form, source: Spec) -> Spec {
    let format = match random.within(0..=19) {
        0 => draw_format(random, features, |_| true),
        _ if form == Form::Reinterpret => draw_format(random, features, |it| {
            it.block_copy_size(None) == source.format.block_copy_size(None)
        }),
        _ => {
            draw_format(random, features, |it| it.remove_srgb_suffix() == source.format.remove_srgb_suffix())
        }
    };
    let other = draw_spec(random, features, format);
    let needs_equal_size = matches!(form, Form::Whole | Form::Subresource) || is_indivisible(source);
    if !needs_equal_size || format.remove_srgb_suffix() != source.format.remove_srgb_suffix() {
        return other;
    }
    if source.samples > 1 && format == source.format && random.percent(80) {
        return source;
    }
    let resized = match other.kind() {
        _ if random.percent(10) => return other,
        _ if other.samples > 1 => Spec { size: [source.size[0], source.size[1], 1], ..other },
        Kind::Line => Spec { size: [source.size[0], 1, 1], ..other },
        _ if form == Form::Whole && random.percent(10) => Spec { size: source.size, ..other },
        _ if form == Form::Whole => Spec { size: source.size, mips: source.mips, ..other },
        _ => {
            let scale = random.within(1..=2);
            Spec { size: [source.size[0] * scale, source.size[1] * scale, other.size[2]], ..other }.all_mips()
        }
    };
    resized.mips(resized.mips.min(resized.all_mips().mips))
}
