//! What is done with the inputs, and what is found.

pub mod diff;
pub mod distinct;
pub mod findings;
mod gauge;
mod given;
pub mod hidden;
pub mod parting;
pub mod results;
pub mod survey;
pub mod verify;
