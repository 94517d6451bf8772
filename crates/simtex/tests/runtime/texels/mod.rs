//! What the GPU computes, against formulas and CPU models.

mod chains;
mod coupled;
mod edits;
mod formats;
mod geometry;
mod gltf;
mod image_inputs;
mod images;
mod models;
mod obj;
mod params;
mod physics;
mod resampling;
mod rounding;
mod sampling;
mod scatter;
mod scrolling;
mod strokes;
mod time;
mod timeline;
mod zone_settings;
mod zones;
