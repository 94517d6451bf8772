//! Tests of the public API. They make their own files, with other encoders or byte by byte.

mod atomic_file;
mod mutation;
mod npy;
mod round_trip;
mod support;
mod texels;

#[cfg(feature = "codecs")]
mod codecs {
    mod exr;
    mod gif;
    mod hdr;
    mod jpeg;
    mod png;
}

#[cfg(not(feature = "codecs"))]
mod no_codecs;
