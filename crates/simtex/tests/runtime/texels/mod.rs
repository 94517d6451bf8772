//! What the GPU computes, against formulas and CPU models.

mod chains;
mod edits;
mod formats;
mod images;
mod params;
mod physics;
mod sampling;
mod scatter;
mod scrolling;
mod timeline;
mod zones;
