//! What is found when the ROM is compared with another side: the model, or someone's results.

use serde::{Deserialize, Serialize};

use crate::Number;
use crate::differential::histogram::Histogram;
use crate::differential::runner::{Audit, Runner};
use crate::differential::tally::{Tally, add_up};
use crate::rom::Answer;

/// How many differences are kept in full.
pub const MAX_EXAMPLES: usize = 20;
/// How many mismatches in a list of results have their line recorded.
pub const MAX_LINES: usize = 10_000;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Findings {
    pub checked: u64,
    /// How many of those checked were edge cases.
    pub edge_cases: u64,
    pub mismatches: u64,
    /// The first mismatches, in input order.
    pub examples: Vec<Example>,
    /// How many inputs the lockstep core handed to iz80.
    pub fallbacks: u64,
    /// How many of the lockstep core's answers iz80 checked, and how many it gave otherwise.
    pub rechecked: u64,
    pub core_disagreements: u64,
    pub core_examples: Vec<Example>,
    /// Only for someone's results.
    #[serde(flatten)]
    pub closeness: Option<Closeness>,
}

/// An input on which the ROM's answer was not matched.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Example {
    pub x: f64,
    pub x_bytes: Number,
    pub rom_bytes: Answer,
    #[serde(flatten)]
    pub side: Side,
    /// How to see it again. That is for the caller to say.
    pub reproduce: String,
}

/// The side that gave another answer, and what it was.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "side", rename_all = "lowercase")]
pub enum Side {
    Model {
        native_bytes: Answer,
    },
    /// The scalar model was right, and the vector kernel was not.
    Vector {
        native_bytes: Answer,
    },
    /// A row of someone's results, with the result as it was written.
    Results {
        line: u64,
        result: String,
        difference_ulp: Option<f64>,
    },
    /// The ROM's answer here is iz80's.
    Lockstep {
        lockstep_bytes: Answer,
    },
}

/// How close someone's results are to the ROM's, within the tolerance or not.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Closeness {
    pub file: String,
    pub tolerance_ulp: Option<f64>,
    /// How many are exactly the ROM's.
    pub identical: u64,
    /// Of the others: the largest difference, and all of them by size. A number against an error
    /// report has no size.
    pub max_difference_ulp: Option<f64>,
    pub differences: Histogram,
    /// The first [`MAX_LINES`].
    pub mismatch_lines: Vec<u64>,
    /// The column of the file that held them.
    pub result_column: Option<String>,
}

impl Example {
    fn new(x: Number, rom: Answer, side: Side) -> Self {
        Self { x: x.to_f64(), x_bytes: x, rom_bytes: rom, side, reproduce: String::new() }
    }
}

impl Findings {
    /// Counts `x` as a mismatch if `differs` finds one, and returns the ROM's answer.
    ///
    /// That is first confirmed on iz80 if it is to be an example.
    pub fn judge(
        &mut self,
        x: Number,
        mut rom: Answer,
        runner: &mut Runner,
        differs: impl Fn(Answer) -> Option<Side>,
    ) -> Answer {
        if differs(rom).is_none() {
            return rom;
        }
        if self.examples.len() < MAX_EXAMPLES {
            rom = runner.confirm(x, rom);
            let Some(side) = differs(rom) else { return rom };
            self.examples.push(Example::new(x, rom, side));
        }
        self.mismatches += 1;
        rom
    }

    pub fn audited(self, audit: Audit) -> Self {
        let examples = audit.disagreements.iter().take(MAX_EXAMPLES).map(|found| {
            Example::new(found.x, found.iz80, Side::Lockstep { lockstep_bytes: found.lockstep })
        });
        Self {
            fallbacks: audit.fallbacks,
            rechecked: audit.rechecked,
            core_disagreements: audit.disagreements.len() as u64,
            core_examples: examples.collect(),
            ..self
        }
    }

    pub fn examples_mut(&mut self) -> impl Iterator<Item = &mut Example> {
        self.examples.iter_mut().chain(&mut self.core_examples)
    }
}

impl Tally for Findings {
    fn count(&self) -> u64 {
        self.checked
    }

    fn absorb(&mut self, next: Self) {
        add_up([
            (&mut self.checked, next.checked),
            (&mut self.edge_cases, next.edge_cases),
            (&mut self.mismatches, next.mismatches),
            (&mut self.fallbacks, next.fallbacks),
            (&mut self.rechecked, next.rechecked),
            (&mut self.core_disagreements, next.core_disagreements),
        ]);
        for (examples, more) in
            [(&mut self.examples, next.examples), (&mut self.core_examples, next.core_examples)]
        {
            examples.extend(more);
            examples.truncate(MAX_EXAMPLES);
        }
        match (&mut self.closeness, next.closeness) {
            (Some(closeness), Some(next)) => closeness.absorb(next),
            (closeness, next) => *closeness = closeness.take().or(next),
        }
    }

    fn all_agree(&self) -> bool {
        self.mismatches == 0 && self.core_disagreements == 0
    }
}

impl Closeness {
    fn absorb(&mut self, next: Self) {
        add_up([(&mut self.identical, next.identical)]);
        next.max_difference_ulp.into_iter().for_each(|size| self.raise_max(size));
        self.differences.absorb(&next.differences);
        self.mismatch_lines.extend(next.mismatch_lines);
        self.mismatch_lines.truncate(MAX_LINES);
    }

    /// Counts a result that is this many ulp from the ROM's.
    pub fn add_difference(&mut self, size: f64) {
        self.differences.add(Histogram::bin_of(size).into(), 1);
        self.raise_max(size);
    }

    fn raise_max(&mut self, size: f64) {
        self.max_difference_ulp = Some(self.max_difference_ulp.map_or(size, |max| max.max(size)));
    }
}
