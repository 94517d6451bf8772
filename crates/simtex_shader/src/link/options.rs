//! What a shader's text depends on, apart from its files.

use std::collections::BTreeMap;

/// Where a shader's imports look, and which of its conditional code is on.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct LinkOptions {
    /// The folder of each package by its name, as a path for `read`. A path that ends in `.wesl` or `.wgsl` is a
    /// package of that one file.
    pub packages: BTreeMap<String, String>,
    /// For `@if` and `@elif`, in every file. One that is not here is off.
    pub features: BTreeMap<String, bool>,
}
