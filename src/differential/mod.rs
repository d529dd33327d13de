//! Differential testing: [`inputs`] are given to two sides in [`runs`], whose findings are
//! [`saved`]. The files here are what the runs have in common.

pub mod cause;
pub mod entry;
pub mod histogram;
pub mod inputs;
pub mod pipeline;
mod reference;
pub mod runner;
pub mod runs;
pub mod saved;
pub mod spelling;
pub mod stretch;
pub mod subject;
pub mod tally;
pub mod used;
