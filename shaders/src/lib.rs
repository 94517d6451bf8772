//! The WGSL effect library that simtex shaders import.
//!
//! A shader reaches a function as `import simtex::noise::fbm;`. The sources are compiled into this
//! crate, so an installed program needs no files beside it. The crate's README lists every function.

/// Each module's name (what follows `simtex::` in an import) and its source.
pub const MODULES: &[(&str, &str)] = &[
    ("brush", include_str!("../brush.wgsl")),
    ("color", include_str!("../color.wgsl")),
    ("hash", include_str!("../hash.wgsl")),
    ("noise", include_str!("../noise.wgsl")),
    ("seams", include_str!("../seams.wgsl")),
    ("stencil", include_str!("../stencil.wgsl")),
    ("water", include_str!("../water.wgsl")),
];

/// Each built-in scene's name (what follows `simtex::` in an effect's `scene`) and its text.
pub const SCENES: &[(&str, &str)] = &[("blur", include_str!("../scenes/blur.ron"))];

/// The shaders of those scenes, each by what follows `simtex::` in a material's `shader`.
pub const SCENE_SHADERS: &[(&str, &str)] = &[("scenes::blur", include_str!("../scenes/blur.wgsl"))];
