//! Differential testing: where inputs come from, comparing the two sides, and the reports.

pub mod claims;
mod edges;
pub mod exact;
pub mod histogram;
pub mod merge;
pub mod pipeline;
pub mod plan;
mod profile;
mod random;
pub mod report;
pub mod runner;
mod serial;
pub mod shard;
pub mod span;
pub mod stages;
mod stretch;
pub mod survey;
pub mod verify;
