//! What a shader's passes ask of an image, so that it gets mips or a filterable format only if one needs them.

use simtex_shader::{Pass, Slot};
use wgpu::TextureFormat;

use super::Program;
use crate::assets::ImageReads;
use crate::device::{Capabilities, FormatUse};
use crate::settings::Filter;

impl Program {
    /// Over all passes, since a stamp may name any.
    pub(super) fn image_reads(&self, input: &str, capabilities: &Capabilities) -> ImageReads {
        // Where it makes no difference, textures that filter an image and those that do not can share it.
        let filter_matters = !capabilities.supports(TextureFormat::Rgba32Float, FormatUse::Filter);
        let mut reads = ImageReads::default();
        for pass in self.pass_names().iter().filter_map(|name| self.compile(name, false).ok()) {
            for index in pass.used.iter().copied().filter(|&index| pass.declared[index].name == input) {
                let mut samplers =
                    pass.sampled.iter().filter(|(texture, _)| *texture == Slot::Declared(index));
                reads.first_mip = reads.first_mip.into_iter().chain(pass.effects.first_mip(index)).min();
                reads.filtered |=
                    filter_matters && samplers.any(|&(_, sampler)| self.may_filter(&pass, sampler));
            }
        }
        let sampler = self.samplers.get(&format!("{input}_sampler"));
        if sampler.is_some_and(|sampler| sampler.filter == Filter::Trilinear) {
            reads.first_mip = reads.first_mip.and(Some(1));
        }
        reads
    }

    fn may_filter(&self, pass: &Pass, sampler: Slot) -> bool {
        let Slot::Declared(index) = sampler else { return true };
        self.samplers.get(&pass.declared[index].name).is_none_or(|sampler| sampler.filter != Filter::Point)
    }
}
