//! The ROM against the model.

use serde::{Deserialize, Serialize};

use super::report::Tally;
use super::runner::Runner;
use crate::rom::Answer;
use crate::{Function, Number, native};

/// How many differences of a kind are shown in full.
pub const MAX_EXAMPLES: usize = 20;

/// What a differential test found.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Findings {
    pub checked: u64,
    /// How many of those checked were edge cases.
    pub edge_cases: u64,
    pub mismatches: u64,
    /// The first mismatches, in input order.
    pub examples: Vec<Example>,
}

/// An input on which the ROM's answer was not matched.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Example {
    pub x: f64,
    pub x_bytes: Number,
    pub rom_bytes: String,
    #[serde(flatten)]
    pub other: Other,
    /// A command that shows it again.
    pub reproduce: String,
}

/// Who gave another answer, and what it was.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "side", rename_all = "lowercase")]
pub enum Other {
    Model { native_bytes: String },
}

/// Makes [`Example`]s for one function and image.
pub struct Witness {
    pub function: Function,
    /// What to add to a command to get that function and image.
    pub flags: String,
}

impl Witness {
    pub fn example(&self, x: Number, rom: Answer, other: Other) -> Example {
        let reproduce = format!("spectrum-sin eval {x}{}", self.flags);
        Example { x: x.to_f64(), x_bytes: x, rom_bytes: rom.to_string(), other, reproduce }
    }
}

impl Findings {
    /// Runs both sides on `inputs`.
    pub fn of(inputs: &[Number], rom: &mut Runner, witness: &Witness) -> Self {
        let mut findings = Self { checked: inputs.len() as u64, ..Self::default() };
        for (&x, rom) in inputs.iter().zip(rom.run(inputs)) {
            let model = Answer::from(native::call(witness.function, x));
            if model != rom {
                findings.mismatch(|| {
                    witness.example(x, rom, Other::Model { native_bytes: model.to_string() })
                });
            }
        }
        findings
    }

    pub fn mismatch(&mut self, example: impl FnOnce() -> Example) {
        self.mismatches += 1;
        if self.examples.len() < MAX_EXAMPLES {
            self.examples.push(example());
        }
    }
}

impl Tally for Findings {
    fn count(&self) -> u64 {
        self.checked
    }

    fn absorb(&mut self, next: Self) {
        self.checked += next.checked;
        self.edge_cases += next.edge_cases;
        self.mismatches += next.mismatches;
        self.examples.extend(next.examples);
        self.examples.truncate(MAX_EXAMPLES);
    }

    fn all_agree(&self) -> bool {
        self.mismatches == 0
    }
}
