//! The library that simtex carries: WGSL functions to import, and ready effects.
//!
//! A shader reaches a function as `import simtex::noise::fbm;`, and a scene an effect as `scene: "simtex::water"`. The
//! sources are compiled into this crate, so an installed program needs no files beside it. The crate's README lists
//! every function.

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

macro_rules! effects {
    ($($name:literal),* $(,)?) => {
        /// Each built-in scene's name (what follows `simtex::` in an effect's `scene`) and its text.
        pub const SCENES: &[(&str, &str)] = &[$(($name, include_str!(concat!("../scenes/", $name, ".ron")))),*];

        /// The shader of each of those scenes, in the same order, by what follows `simtex::` in a material's `shader`.
        pub const SCENE_SHADERS: &[(&str, &str)] =
            &[$((concat!("scenes::", $name), include_str!(concat!("../scenes/", $name, ".wgsl")))),*];
    };
}

effects![
    "water",
    "ocean",
    "fluid",
    "fire",
    "snow",
    "paint",
    "fog_of_war",
    "reaction_diffusion",
    "slime",
    "blur",
    "bloom",
    "distance",
    "measure",
    "levels",
    "normals",
    "noise",
];
