//! What is found when the ROM is compared with another side: the model, or someone's results.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::differential::cause::Cause;
use crate::differential::histogram::Histogram;
use crate::differential::runner::Audit;
use crate::differential::subject::{Input, Reply};
use crate::differential::tally::{Tally, add_up};
use crate::differential::used::Used;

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
    /// The first mismatches of each kind, shared evenly between the kinds, in input order.
    pub examples: Vec<Example>,
    /// How many inputs the lockstep core handed to iz80.
    pub fallbacks: u64,
    /// How many of the lockstep core's answers iz80 checked, and how many it gave otherwise.
    pub rechecked: u64,
    pub core_disagreements: u64,
    pub core_examples: Vec<Example>,
    /// How many mismatches there are of each kind. A summary may have been saved without them.
    #[serde(default)]
    pub kinds: BTreeMap<Cause, u64>,
    /// How many of those checked were run on a used machine as well as on a fresh one.
    #[serde(default)]
    pub on_used_machines: u64,
    /// Only for someone's results.
    #[serde(flatten)]
    pub closeness: Option<Closeness>,
}

/// An input on which the ROM's answer was not matched.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Example {
    #[serde(flatten)]
    pub input: Input,
    pub rom_bytes: Reply,
    #[serde(flatten)]
    pub side: Side,
    /// How to see it again. That is for the caller to say.
    pub reproduce: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<Cause>,
}

/// The side that gave another answer, and what it was.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "side", rename_all = "lowercase")]
pub enum Side {
    Model {
        native_bytes: Reply,
        /// The used machine that it takes to show the difference, if a fresh one does not.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        state: Option<Used>,
    },
    /// The scalar model was right, and its columns or a kernel were not.
    Vector { native_bytes: Reply },
    /// A row of someone's results, with the result as it was written.
    Results {
        line: u64,
        result: String,
        difference_ulp: Option<f64>,
        /// Only for a number on a tape, whose `line` is that of its BASIC program.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        program: Option<String>,
        #[serde(default, skip_serializing_if = "Option::is_none")]
        statement: Option<u32>,
    },
    /// The ROM's answer here is iz80's.
    Lockstep { lockstep_bytes: Reply },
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
    /// Whether they are as PRINT shows them, and so were compared with the ROM's printed results.
    #[serde(default)]
    pub printed: bool,
}

impl Example {
    fn new(input: &Input, rom: &Reply, side: Side, kind: Option<Cause>) -> Self {
        Self { input: input.clone(), rom_bytes: rom.clone(), side, reproduce: String::new(), kind }
    }
}

impl Findings {
    /// Counts `input` as a mismatch if `differs` finds one, and says whether it did.
    ///
    /// If it is to be an example, `confirm` first has iz80 check the ROM's reply.
    pub fn judge(
        &mut self,
        input: &Input,
        rom: &mut Reply,
        confirm: impl FnOnce(&mut Reply),
        differs: impl Fn(&Reply) -> Option<(Cause, Side)>,
    ) -> bool {
        let Some((mut cause, _)) = differs(rom) else { return false };
        if self.is_among_examples(cause, self.kinds.get(&cause).copied().unwrap_or(0)) {
            confirm(rom);
            let Some((confirmed, side)) = differs(rom) else { return false };
            cause = confirmed;
            self.examples.push(Example::new(input, rom, side, Some(cause)));
        }
        self.mismatches += 1;
        *self.kinds.entry(cause).or_default() += 1;
        true
    }

    /// Whether there is room for an example of this kind with so many `earlier` ones before it.
    ///
    /// The kinds take turns. One that loses its place never gets it back, so shards can be merged.
    fn is_among_examples(&self, cause: Cause, earlier: u64) -> bool {
        let turns =
            |(&other, &count): (&Cause, &u64)| count.min(earlier + u64::from(other < cause));
        self.kinds.iter().map(turns).sum::<u64>() < MAX_EXAMPLES as u64
    }

    fn thin_examples(&mut self) {
        let (mut examples, mut seen) = (std::mem::take(&mut self.examples), BTreeMap::new());
        examples.retain(|example| {
            let count = seen.entry(example.kind).or_insert(0);
            *count += 1;
            example.kind.is_none_or(|cause| self.is_among_examples(cause, *count - 1))
        });
        examples.truncate(MAX_EXAMPLES);
        self.examples = examples;
    }

    pub fn audited(self, audit: Audit) -> Self {
        let examples = audit.disagreements.iter().take(MAX_EXAMPLES).map(|found| {
            let side = Side::Lockstep { lockstep_bytes: found.lockstep.clone() };
            Example::new(&found.input, &found.iz80, side, None)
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
            (&mut self.on_used_machines, next.on_used_machines),
            (&mut self.mismatches, next.mismatches),
            (&mut self.fallbacks, next.fallbacks),
            (&mut self.rechecked, next.rechecked),
            (&mut self.core_disagreements, next.core_disagreements),
        ]);
        for (cause, count) in next.kinds {
            add_up([(self.kinds.entry(cause).or_default(), count)]);
        }
        self.examples.extend(next.examples);
        self.thin_examples();
        self.core_examples.extend(next.core_examples);
        self.core_examples.truncate(MAX_EXAMPLES);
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
