//! Rewrites naga's module for the bugs of one backend.
//!
//! Most rewrites are a *rule*: a function that is shown each expression, and may give another in its place,
//! usually by writing it in WGSL. `rewriter` does the bookkeeping. Rules run one after another over the whole
//! module, so what one writes is seen by the later ones.

mod bits;
mod buffers;
mod constants;
mod integers;
mod loops;
mod mirrors;
mod packing;
mod pointers;
mod rewriter;
mod samplers;
mod textures;
mod unsupported;

pub(crate) use buffers::needs_storage;
pub(crate) use mirrors::mirrors;
use naga::Module;
use naga::compact::{KeepUnused, compact};
use rewriter::Rewriter;
pub(crate) use samplers::Alias;
pub(crate) use unsupported::Refusal;

use crate::{Backend, Binding, GlVersion};

/// Makes a valid module compute on `backend` what WGSL says, or refuses it.
///
/// `declared` has the backend's layouts. The aliases that this returns are numbered from `free_bindings`,
/// which has a number for each group.
pub(crate) fn adapt(
    module: &mut Module,
    backend: Backend,
    declared: &[Binding],
    free_bindings: [u32; 2],
) -> Result<Vec<Alias>, Refusal> {
    compact(module, KeepUnused::No);
    let mut rewriter = Rewriter::new(module);
    if let Backend::Gl(version, _) = backend {
        unsupported::check(rewriter.module, version)?;
    }
    let mut aliases = mirrors::mend_reads(&mut rewriter, declared);
    match backend {
        Backend::Gl(version, _) => {
            loops::inline_continuing(rewriter.module);
            adapt_arithmetic(&mut rewriter, version);
            rewriter.apply(textures::halve_sizes);
            rewriter.apply(textures::sign_levels);
            rewriter.apply(textures::clamp_to_edge);
            rewriter.apply(buffers::clamp_indices);
            buffers::hide_spare_elements(&mut rewriter, declared);
            buffers::pad_types(&mut rewriter, declared);
            aliases.extend(samplers::alias_textures(&mut rewriter, free_bindings));
            return Ok(aliases);
        }
        Backend::Vulkan(_) => adapt_to_spirv(&mut rewriter, declared),
        Backend::Other => adapt_to_hlsl_and_metal(&mut rewriter),
        // A page cannot tell which of the three languages its shader goes on to.
        Backend::Firefox => {
            adapt_to_spirv(&mut rewriter, declared);
            adapt_to_hlsl_and_metal(&mut rewriter);
        }
        Backend::WebGpu => {}
    }
    buffers::hide_spare_elements(&mut rewriter, declared);
    Ok(aliases)
}

fn adapt_to_spirv(rewriter: &mut Rewriter, declared: &[Binding]) {
    buffers::move_to_storage(rewriter.module, declared);
    pointers::pass_parts_by_copy(rewriter.module);
    rewriter.apply(constants::flatten_vectors);
    rewriter.apply(textures::halve_sizes);
    rewriter.apply(packing::unpack_constant_halves);
    rewriter.apply(integers::signed_remainder);
    rewriter.apply(integers::mask_shifts);
}

fn adapt_to_hlsl_and_metal(rewriter: &mut Rewriter) {
    loops::inline_continuing(rewriter.module);
    rewriter.apply(packing::pack_bytes);
    rewriter.apply(packing::clamp_snorm);
}

fn adapt_arithmetic(rewriter: &mut Rewriter, version: GlVersion) {
    rewriter.apply(integers::guard_division);
    rewriter.apply(integers::signed_remainder);
    rewriter.apply(integers::mask_shifts);
    rewriter.apply(integers::clamp_conversions);
    rewriter.apply(integers::unsigned_abs);
    rewriter.apply(bits::signed_leading_zeros);
    rewriter.apply(packing::pack_bytes);
    if !version.is_at_least(420, 310) {
        rewriter.apply(packing::polyfill);
    }
    if !version.is_at_least(400, 310) {
        rewriter.apply(bits::polyfill);
        rewriter.apply(bits::polyfill_count);
    }
    // `GL_VERSION` does not tell whether GLSL has the `mix` for these, and drivers compile both forms alike.
    rewriter.apply(integers::select_by_lane);
}
