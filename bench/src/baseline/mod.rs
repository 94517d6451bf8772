//! Each workload in plain wgpu, as an expert would write it who knows just what it does: sizes and params
//! compiled in, ping-pong in place of swaps, blending in place of reading, and nothing created in a frame.

mod chain;
mod kit;
mod paint;
mod tiles;
mod water;

pub use chain::Chain;
pub use paint::Paint;
pub use tiles::Tiles;
pub use water::Water;
