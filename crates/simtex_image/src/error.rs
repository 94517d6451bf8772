//! What can go wrong with texels and image files.

use std::io;
use std::path::{Path, PathBuf};

use wgpu_types::{TextureFormat, TextureViewDimension};

/// Why texels could not be made, read or written. The message names the cause and the fix.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// The texture format is not an uncompressed colour format.
    #[error("texels of format {0:?} cannot be read; use a renderable colour format such as Rgba16Float")]
    TextureFormat(TextureFormat),

    /// The number of bytes does not match the size and format.
    #[error(
        "{} x {} x {} texels of {format:?} take {expected} bytes, but {actual} were given; \
         pass them without padding between rows", size[0], size[1], size[2]
    )]
    ByteCount {
        /// The format of the texels.
        format: TextureFormat,
        /// Width, height and layers.
        size: [u32; 3],
        /// The bytes that they take.
        expected: u128,
        /// The bytes that were given.
        actual: usize,
    },

    /// An image has no texels.
    #[error("the image is empty; its width, height and number of layers must each be at least 1")]
    Empty,

    /// An image is wider or higher than allowed.
    #[error(
        "the image is {} x {} texels, over the limit of {} x {}; scale it down",
        size[0], size[1], limit[0], limit[1]
    )]
    TooLarge {
        /// Its width and height.
        size: [u64; 2],
        /// The most that is allowed.
        limit: [u32; 2],
    },

    /// An image would take more memory than allowed.
    #[error("the image would take {bytes} bytes of memory, over the limit of {limit}; scale it down")]
    TooManyBytes {
        /// The bytes that it would take.
        bytes: u64,
        /// The most that is allowed.
        limit: u64,
    },

    /// The content is not that of a file that can be read.
    #[error("the file is {found}; save the image as PNG, EXR or KTX2")]
    UnknownContent {
        /// What the content looks like.
        found: &'static str,
    },

    /// A file breaks the rules of its format or ends too soon.
    #[error("the {file} file is damaged or cut short ({cause}); export or copy it again")]
    Damaged {
        /// The name of the file format.
        file: &'static str,
        /// What is wrong with it.
        cause: String,
    },

    /// A file uses a part of its format that cannot be read.
    #[error("the {file} file cannot be read: {cause}; {fix}")]
    Unsupported {
        /// The name of the file format.
        file: &'static str,
        /// The part that it uses.
        cause: String,
        /// What to do about it.
        fix: &'static str,
    },

    /// The file format needs the `codecs` feature.
    #[error("{file} files need the `codecs` feature, which this build lacks; turn it on or use NPY")]
    CodecsOff {
        /// The name of the file format.
        file: &'static str,
    },

    /// A picture cannot be cut into the cells asked for.
    #[error(
        "an image of {} x {} x {} texels cannot be cut into {} by {} cells; \
         give a flat picture and a `layout` that divides its sides", size[0], size[1], size[2], grid[0], grid[1]
    )]
    Grid {
        /// The picture's width, height and layers.
        size: [u32; 3],
        /// The cells across and down.
        grid: [u32; 2],
    },

    /// Texels do not make a texture of some dimension.
    #[error(
        "texels of the sizes {sizes:?} do not make a {dimension:?} texture; a cube has six square faces, \
         and each mip has the format of the one before and half its size"
    )]
    Shape {
        /// The dimension asked for.
        dimension: TextureViewDimension,
        /// The width, height and layers of each mip.
        sizes: Vec<[u32; 3]>,
    },

    /// No layer of an EXR file has the name asked for.
    #[error("the EXR file has no layer {wanted:?}; set `layer` to the end of one of {names:?}")]
    NoSuchLayer {
        /// The name asked for.
        wanted: String,
        /// Its first layers.
        names: Vec<String>,
    },

    /// Several layers of an EXR file end in the name asked for.
    #[error("the layer {wanted:?} could be any of {names:?}; give more of its name")]
    AmbiguousLayer {
        /// The name asked for.
        wanted: String,
        /// The first layers that end in it.
        names: Vec<String>,
    },

    /// A layer was asked for by name, and the file is not an EXR.
    #[error("`layer` is {0:?}, but only EXR files have named layers; leave it out")]
    NoNamedLayers(String),

    /// A picture that is read as integers holds another number.
    #[error(
        "the image holds {value}, which is not a value of type {wanted}; \
         store whole numbers in its range, or read the image as floats"
    )]
    NotAnInteger {
        /// The first such number.
        value: f64,
        /// `u32` or `i32`.
        wanted: &'static str,
    },

    /// An integer texel does not fit the file format.
    #[error(
        "the texture holds {value}, but this {file} file stores only 0 to {max}; export it as NPY or EXR"
    )]
    OutOfRange {
        /// The name of the file format.
        file: &'static str,
        /// The first such value.
        value: i64,
        /// The largest value that fits.
        max: u16,
    },

    /// Texels cannot be written in a file format.
    #[error("cannot encode the {file} file: {cause}")]
    Encode {
        /// The name of the file format.
        file: &'static str,
        /// Why not.
        cause: String,
    },

    /// A file name does not say which format to write.
    #[error("cannot tell which format to write to `{}`; end its name in .png, .exr, .npy, .gif or .ktx2", .0.display())]
    Extension(PathBuf),

    /// A file could not be written.
    #[error("cannot write `{}`: {cause}{}", path.display(), write_fix(*kind))]
    Write {
        /// The file.
        path: PathBuf,
        /// The kind of failure.
        kind: io::ErrorKind,
        /// The system's description of it.
        cause: String,
    },
}

impl ImageError {
    pub(crate) fn damaged(file: &'static str, cause: impl ToString) -> Self {
        Self::Damaged { file, cause: cause.to_string() }
    }

    pub(crate) fn write(path: &Path, error: &io::Error) -> Self {
        Self::Write { path: path.to_owned(), kind: error.kind(), cause: error.to_string() }
    }

    #[cfg(feature = "codecs")]
    pub(crate) fn encode(file: &'static str, cause: impl ToString) -> Self {
        Self::Encode { file, cause: cause.to_string() }
    }
}

fn write_fix(kind: io::ErrorKind) -> &'static str {
    use io::ErrorKind::*;
    match kind {
        NotFound | NotADirectory => "; create its folder first",
        PermissionDenied | ReadOnlyFilesystem => "; choose a place that you may write to",
        StorageFull | QuotaExceeded => "; free some space",
        IsADirectory => "; name a file",
        _ => "",
    }
}
