//! The ROM side of a bulk run.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::Number;
use crate::rom::{Answer, Calculator, Core, Image, Routine};

/// Which Z80 runs the ROM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum CoreName {
    /// The reference: one machine at a time
    Iz80,
}

impl CoreName {
    /// How many inputs make a job: enough to fill the core, and few enough to stop promptly.
    pub fn job_size(self) -> usize {
        64
    }
}

impl fmt::Display for CoreName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("iz80")
    }
}

/// What to run, and on what. Each thread makes its own [`Runner`] from this.
pub struct RomSide {
    pub image: Image,
    pub routine: Routine,
    pub core: CoreName,
}

impl RomSide {
    pub fn runner(&self) -> Runner<'_> {
        Runner { routine: &self.routine, reference: Calculator::new(&self.image) }
    }
}

pub struct Runner<'a> {
    routine: &'a Routine,
    reference: Calculator,
}

impl Runner<'_> {
    pub fn run(&mut self, inputs: &[Number]) -> Vec<Answer> {
        self.reference.call_each(self.routine, inputs)
    }
}
