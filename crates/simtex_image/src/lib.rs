//! Texel data and image files for simtex: PNG, JPEG, EXR, HDR, NPY and GIF.
