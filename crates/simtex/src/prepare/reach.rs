//! How near to its own texel a pass reads an input.

use std::sync::Arc;

use glam::UVec2;
use simtex_shader::Slot;

use super::{Bound, Program};
use crate::device::Layout;
use crate::settings::{TextureSize, Wrap};

/// The reads of one texture lie within a radius of the texels that the fragment covers in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NearReads {
    /// Of the texture that is read. The radius counts in its texels.
    pub size: UVec2,
    pub radius: UVec2,
    /// A read past an edge may land on the far side.
    pub wraps: bool,
}

impl NearReads {
    pub fn own_texel(size: UVec2) -> Self {
        Self { size, radius: UVec2::ZERO, wraps: false }
    }
}

impl Program {
    /// How near a pass reads the texture at this binding, or else why that may be anywhere.
    pub fn input_reads(&self, pass: usize, binding: u32) -> Result<NearReads, Arc<str>> {
        let (bound, index) =
            (&self.passes[pass], self.declared_index(pass, binding).ok_or("it counts what is drawn")?);
        let pass = &bound.key.pass;
        let plane = |name: &String| match self.inputs.get(name)?.1 {
            Layout { size: TextureSize::D2(width, height), is_buffer: false, .. } => Some([width, height]),
            _ => None,
        };
        let name = &pass.declared[index].name;
        let size = plane(name).ok_or(if self.inputs[name].1.is_buffer {
            "it is a buffer"
        } else {
            "it has layers"
        })?;
        if pass.effects.reads_mips(index) && self.inputs[name].1.mip_count > 1 {
            return Err("its mips may be read; sample level 0".into());
        }
        let sizes: Vec<_> = pass.declared.iter().map(|declared| plane(&declared.name)).collect();
        let near =
            pass.effects.input_reach(self.target.size.extent().truncate().into(), &sizes)[index].clone();
        let near = near.map_err(|read| format!("it may be read anywhere at {read}"))?;

        let mut wraps = near.wraps;
        let is_it = |slot| matches!(slot, Slot::Declared(other) if pass.declared[other].name == *name);
        for &(_, slot) in pass.sampled.iter().filter(|&&(texture, _)| is_it(texture)) {
            let sampler = match slot {
                Slot::Previous(target) => self.layout_of(target).default_sampler().with_anisotropy(1),
                Slot::Declared(other) => {
                    let filled = pass.used.iter().zip(&bound.bindings).find(|(used, _)| **used == other);
                    let Some((_, &Bound::Sampler(sampler))) = filled else { continue };
                    sampler
                }
            };
            if sampler.anisotropy > 1 {
                return Err("it is sampled with anisotropy".into());
            }
            wraps |= sampler.wraps()[..2].contains(&Wrap::Repeat);
        }
        Ok(NearReads { size: size.into(), radius: near.radius.into(), wraps })
    }

    /// Whether a pass's result may depend on the mips of the texture at this binding.
    pub fn reads_mips(&self, pass: usize, binding: u32) -> bool {
        self.declared_index(pass, binding)
            .is_some_and(|index| self.passes[pass].key.pass.effects.reads_mips(index))
    }

    /// A bit for each level above the base whose texels it may read there.
    pub fn mips_read(&self, pass: usize, binding: u32) -> u32 {
        self.declared_index(pass, binding)
            .map_or(0, |index| self.passes[pass].key.pass.effects.mips_read(index))
    }

    /// On OpenGL a texture may have several bindings. The analysis knows it by the first.
    fn declared_index(&self, pass: usize, binding: u32) -> Option<usize> {
        let declared = &self.passes[pass].key.pass.declared;
        let name = &declared.iter().find(|declared| declared.binding == binding)?.name;
        declared.iter().position(|declared| declared.name == *name)
    }
}
