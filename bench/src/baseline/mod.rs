//! Each workload in plain wgpu, as an expert would write it who knows just what it does: sizes and params
//! compiled in, ping-pong in place of swaps, blending in place of reading, and nothing created in a frame.

mod chain;
mod compute;
mod coupled;
mod kit;
mod lake;
mod paint;
mod soup;
mod tiles;
mod water;

pub use chain::Chain;
pub use compute::{Agents, Histogram};
pub use coupled::Coupled;
pub use lake::Lake;
pub use paint::Paint;
pub use soup::Soup;
pub use tiles::Tiles;
pub use water::Water;
