//! Texel data and image files for simtex. Nothing here needs a GPU.
//!
//! On the way in, a file is decoded to a [`Picture`], which a [`Reading`] turns into [`Texels`] to upload.
//! On the way out, [`Texels`] or a whole [`TextureData`] are saved in a [`FileFormat`] or pushed to a [`GifWriter`].
//!
//! ```
//! use simtex_image::{DecodeLimits, FileFormat, Picture, Reading, Texels};
//! use wgpu_types::TextureFormat;
//!
//! let heights = Texels::new(TextureFormat::R32Float, [1, 1, 1], 0.25f32.to_le_bytes().to_vec())?;
//! let file = heights.encode(FileFormat::Npy)?;
//!
//! let read_back = Picture::decode(&file, DecodeLimits::default())?.to_texels(Reading::Raw)?;
//! assert_eq!(read_back.get(0, 0, 0), Some([0.25, 0.25, 0.25, 1.0]));
//! # Ok::<(), simtex_image::ImageError>(())
//! ```
//!
//! # Features
//! `codecs` (on by default) adds every format but NPY and headerless heights. Without it they
//! give [`ImageError::CodecsOff`].

mod atomic_file;
mod error;
mod extent;
mod files;
mod picture;
mod scalar;
mod srgb;
mod texels;
mod texture_data;

pub use atomic_file::AtomicFile;
pub use error::ImageError;
pub use files::{FileFormat, GifWriter, ImageFile, RecordField, encode_records};
pub use picture::{DecodeLimits, Picture, Reading};
pub use texels::{Texels, ValueRange, next_mip};
pub use texture_data::{TextureAlpha, TextureData};
