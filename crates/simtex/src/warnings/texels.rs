//! Texels that leave the GPU as NaN or infinity.

use bevy_ecs::prelude::*;
use glam::UVec3;
use simtex_image::Texels;
use wgpu::TextureFormat::*;

use crate::execute::Readback;
use crate::report::{Health, Warning, WarningKind, Warnings};

pub(super) fn warn_of_readbacks(mut readbacks: MessageReader<Readback>, mut textures: Query<&mut Health>) {
    for readback in readbacks.read() {
        if let Ok(mut health) = textures.get_mut(readback.texture) {
            warn_of_non_finite(&mut health.warnings, &readback.texels, readback.origin);
        }
    }
}

/// `origin` is where the first of the texels lies in its texture.
pub(crate) fn warn_of_non_finite(warnings: &mut Warnings, texels: &Texels, origin: UVec3) {
    if warnings.has(WarningKind::NotFinite) || !has_non_finite(texels) {
        return;
    }
    let mut found =
        (0u64..).zip(texels.iter()).filter(|(_, texel)| !texel.iter().all(|value| value.is_finite()));
    let Some((index, _)) = found.next() else { return };
    let [width, height, _] = texels.size().map(u64::from);
    let [x, y, layer] =
        [index % width, index / width % height, index / width / height].map(|part| part as u32);
    let UVec3 { x, y, z: layer } = origin + UVec3::new(x, y, layer);
    let message = format!(
        "{} of the {} texels that were read are NaN or infinite, the first at x {x}, y {y}, layer {layer}; look in its \
         passes for a division by zero, a root or logarithm of a negative number, or values that outgrow {:?}",
        1 + found.count(),
        texels.iter().len(),
        texels.format(),
    );
    warnings.add(Warning::new(WarningKind::NotFinite, message));
}

/// Looks at the exponents alone, since a game may read back in every frame.
fn has_non_finite(texels: &Texels) -> bool {
    let any_word_has = |exponents: &[u32]| {
        let mut words = texels.bytes().as_chunks().0.iter().map(|&word| u32::from_le_bytes(word));
        words.any(|word| exponents.iter().any(|exponent| !word & exponent == 0))
    };
    match texels.format() {
        R16Float | Rg16Float | Rgba16Float => {
            texels.bytes().as_chunks().0.iter().any(|&[_, high]| high & 0x7c == 0x7c)
        }
        R32Float | Rg32Float | Rgba32Float => any_word_has(&[0xff << 23]),
        Rg11b10Ufloat => any_word_has(&[0x1f << 6, 0x1f << 17, 0x1f << 27]),
        _ => false,
    }
}
