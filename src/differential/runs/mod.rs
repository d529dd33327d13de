//! What is done with the inputs, and what is found.

pub mod findings;
pub mod results;
pub mod stages;
pub mod survey;
pub mod verify;
