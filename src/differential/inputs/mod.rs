//! Where inputs come from.

pub mod consecutive;
pub mod edges;
pub mod grid;
pub mod plan;
pub mod random;
pub mod reader;
pub mod shard;
pub mod window;
