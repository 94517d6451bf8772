//! An image file, and how to read it.

use serde::{Deserialize, Serialize};

/// An image file with options, for [`Input::File`](crate::Input).
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub struct ImageFile {
    /// The path, as the [`Loader`](crate::Loader) knows it.
    pub path: String,
    /// Gives the stored values, as [`Input::Raw`](crate::Input::Raw) does, in place of decoding sRGB.
    pub raw: bool,
    /// The end of the name of an EXR file's layer. Without one: the finished picture.
    pub layer: Option<String>,
    /// How faces, slices or layers lie in the picture. Without one, its proportions tell.
    pub layout: Option<ImageLayout>,
}

impl ImageFile {
    /// The file at this path, read as [`Input::Image`](crate::Input::Image) reads it.
    pub fn new(path: impl Into<String>) -> Self {
        Self { path: path.into(), raw: false, layer: None, layout: None }
    }

    /// Sets [`raw`](Self::raw).
    pub fn with_raw(self, raw: bool) -> Self {
        Self { raw, ..self }
    }

    /// Sets [`layer`](Self::layer).
    pub fn with_layer(self, layer: impl Into<String>) -> Self {
        Self { layer: Some(layer.into()), ..self }
    }

    /// Sets [`layout`](Self::layout).
    pub fn with_layout(self, layout: ImageLayout) -> Self {
        Self { layout: Some(layout), ..self }
    }
}

/// How faces, slices or layers lie in a flat picture. Faces are in the order +X, -X, +Y, -Y, +Z, -Z.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect))]
#[non_exhaustive]
pub enum ImageLayout {
    /// The whole picture is each of them.
    Single,
    /// Side by side, from the left.
    Row,
    /// One above the other, from the top.
    Column,
    /// So many across and down, in reading order.
    Grid(u32, u32),
    /// An unfolded cube, lying or standing, with +Z in the middle.
    Cross,
    /// An equirectangular panorama, with +Y on top and +Z in the middle.
    Panorama,
}
