//! Runs the Rust examples of the README and the manual.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct Embedding;

#[cfg(doctest)]
#[doc = include_str!("../../docs/saving.md")]
struct Saving;

#[cfg(doctest)]
#[doc = include_str!("../../docs/scenes.md")]
struct Scenes;

#[cfg(doctest)]
#[doc = include_str!("../../docs/effects.md")]
struct Effects;

#[cfg(doctest)]
#[doc = include_str!("../../docs/compute.md")]
struct Compute;
