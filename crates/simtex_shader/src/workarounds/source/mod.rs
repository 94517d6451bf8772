//! Patches a program's text, for the bugs of naga's WGSL front end.

mod constants;
mod loop_variables;

pub(crate) use constants::advice_on_constant;

use crate::link::{Patches, Program};

/// What naga has to read in place of the author's text.
pub(crate) fn patches(program: &Program) -> Patches {
    let mut patches = Patches::default();
    constants::fold(program, &mut patches);
    loop_variables::initialize(program, &mut patches);
    patches
}
