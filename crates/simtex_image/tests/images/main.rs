//! Tests of the public API. They make their own files, with other encoders or byte by byte.

mod atomic_file;
mod heights;
mod layers;
mod mutation;
mod npy;
mod round_trip;
mod support;
mod texels;
mod texture_data;

#[cfg(feature = "codecs")]
mod codecs {
    pub mod bitmap;
    pub mod dds;
    mod exr;
    mod gif;
    mod hdr;
    mod jpeg;
    pub mod ktx2;
    mod png;
    pub mod tiff;
    pub mod webp;
}

#[cfg(not(feature = "codecs"))]
mod no_codecs;
