//! The ROM against the model.

use serde::{Deserialize, Serialize};

use crate::differential::runner::{Audit, Runner};
use crate::differential::runs::results::Spread;
use crate::differential::saved::{Tally, add_up};
use crate::native::batch::{self, Kernel};
use crate::rom::Answer;
use crate::{Function, Number, native};

/// How many differences of a kind are shown in full.
pub const MAX_EXAMPLES: usize = 20;

/// How many inputs the vector kernel is given at once, so that its results stay in the cache.
const PIECE: usize = 4096;

/// What a differential test found.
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
    /// Only for someone else's results.
    #[serde(flatten)]
    pub spread: Option<Spread>,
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
    Model {
        native_bytes: String,
    },
    /// The scalar model was right, and the vector kernel was not.
    Vector {
        native_bytes: String,
    },
    /// A row of someone else's results.
    Results {
        line: u64,
        result: String,
        difference_ulp: Option<f64>,
    },
    /// The ROM's answer here is iz80's.
    Lockstep {
        lockstep_bytes: String,
    },
}

/// Makes [`Example`]s for one function and image.
pub struct Witness {
    pub function: Function,
    /// What to add to a command to get that function and image.
    pub flags: String,
}

impl Witness {
    pub fn example(&self, x: Number, rom: Answer, other: Other) -> Example {
        let command = match other {
            Other::Vector { .. } => format!("sweep --from {x} --to {x} --points 1"),
            Other::Lockstep { .. } => format!("eval {x} --core lockstep"),
            _ => format!("eval {x}"),
        };
        let reproduce = format!("spectrum-sin {command}{}", self.flags);
        Example { x: x.to_f64(), x_bytes: x, rom_bytes: rom.to_string(), other, reproduce }
    }
}

impl Findings {
    /// Runs the ROM, the scalar model and any vector kernel on `inputs`.
    pub fn of(inputs: &[Number], runner: &mut Runner, witness: &Witness) -> Self {
        let function = witness.function;
        let in_pieces = || inputs.chunks(PIECE).flat_map(|piece| batch::call(function, piece));
        let mut vector = Kernel::exists_for(function).then(in_pieces).into_iter().flatten();
        let mut findings = Self { checked: inputs.len() as u64, ..Self::default() };
        for (&x, rom) in inputs.iter().zip(runner.run(inputs)) {
            let model = Answer::from(native::call(function, x));
            let vector = vector.next().map_or(model, Answer::from);
            findings.judge(x, rom, runner, witness, |rom| match rom {
                _ if rom != model => Some(Other::Model { native_bytes: model.to_string() }),
                _ if rom != vector => Some(Other::Vector { native_bytes: vector.to_string() }),
                _ => None,
            });
        }
        findings.audited(runner.take_audit(), witness)
    }

    /// Counts `x` as a mismatch if `differs` finds one, and returns the ROM's answer.
    ///
    /// That is first confirmed on iz80 if it is to be an example.
    pub fn judge(
        &mut self,
        x: Number,
        mut rom: Answer,
        runner: &mut Runner,
        witness: &Witness,
        differs: impl Fn(Answer) -> Option<Other>,
    ) -> Answer {
        if differs(rom).is_none() {
            return rom;
        }
        if self.examples.len() < MAX_EXAMPLES {
            rom = runner.confirm(x, rom);
            let Some(other) = differs(rom) else { return rom };
            self.examples.push(witness.example(x, rom, other));
        }
        self.mismatches += 1;
        rom
    }

    pub fn audited(self, audit: Audit, witness: &Witness) -> Self {
        let examples = audit.disagreements.iter().take(MAX_EXAMPLES).map(|found| {
            let lockstep_bytes = found.lockstep.to_string();
            witness.example(found.x, found.iz80, Other::Lockstep { lockstep_bytes })
        });
        Self {
            fallbacks: audit.fallbacks,
            rechecked: audit.rechecked,
            core_disagreements: audit.disagreements.len() as u64,
            core_examples: examples.collect(),
            ..self
        }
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
        match (&mut self.spread, next.spread) {
            (Some(spread), Some(next)) => spread.absorb(next),
            (spread, next) => *spread = spread.take().or(next),
        }
    }

    fn all_agree(&self) -> bool {
        self.mismatches == 0 && self.core_disagreements == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::differential::runner::{CoreName, RomSide};
    use crate::rom::{Core, Image, Routine};

    /// A core that takes every function for the identity.
    struct Broken;

    impl Core for Broken {
        fn call_each(&mut self, _: &Routine, operands: &[Number]) -> Vec<Answer> {
            operands.iter().copied().map(Answer::Number).collect()
        }
    }

    #[test]
    fn a_wrong_core_is_not_blamed_on_the_model() {
        let routine = Routine::function(Function::Sin);
        let side = RomSide { image: Image::published(), routine, core: CoreName::Lockstep };
        let witness = Witness { function: Function::Sin, flags: String::new() };
        let inputs = [1, 2, 3].map(Number::from);
        let runner = || side.runner_on(Some(Box::new(Broken)));

        let findings = Findings::of(&inputs, &mut runner(), &witness);
        assert_eq!((findings.mismatches, findings.core_disagreements), (0, 3));
        assert!(!findings.all_agree());
        assert!(findings.core_examples[0].reproduce.ends_with("--core lockstep"));
        let error = runner().run_or_fail(&inputs).unwrap_err();
        assert!(error.to_string().starts_with("the two Z80 cores disagree"));
    }
}
