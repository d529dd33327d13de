//! `--expect`: how many different inputs a list of results must have.

use std::num::NonZeroU64;

use anyhow::{Result, bail};

use crate::cli::flags::PlanFlags;
use crate::differential::inputs::plan::Plan;
use crate::differential::runs::distinct::Seen;
use crate::differential::runs::results::Checked;
use crate::differential::subject::Subject;
use crate::words::{counted, grouped};

pub struct Expected {
    count: u64,
    /// For each subject: its rows, and the different inputs among them.
    found: Vec<(u64, Seen)>,
}

impl Expected {
    pub fn new(count: NonZeroU64, subjects: &[Subject]) -> Self {
        Self { count: count.get(), found: vec![Default::default(); subjects.len()] }
    }

    /// Counts a batch. Once there are too many inputs, no more are remembered.
    pub fn add(&mut self, batch: &[Checked]) {
        let has_room = self.distinct() <= self.count;
        for ((rows, seen), Checked { inputs, .. }) in self.found.iter_mut().zip(batch) {
            *rows += inputs.len() as u64;
            inputs.iter().filter(|_| has_room).for_each(|input| _ = seen.insert(input));
        }
    }

    pub fn is_exceeded(&self) -> bool {
        self.distinct() > self.count
    }

    /// Whether the list called `name`, which has been read to its end, was as expected.
    pub fn check(&self, name: &str, subjects: &[Subject]) -> Result<()> {
        let (rows, distinct) = (self.found.iter().map(|(rows, _)| rows).sum(), self.distinct());
        if distinct == self.count || rows == self.count && self.is_the_default_sample(subjects) {
            return Ok(());
        }
        let inputs = match () {
            _ if self.is_exceeded() => format!(" with more than {}", Self::inputs(self.count)),
            _ if distinct < rows => format!(" but only {}", Self::inputs(distinct)),
            _ => String::new(),
        };
        bail!(
            "{name} has {}{inputs}, and --expect is {}; check the program that wrote it",
            counted(rows, "row"),
            grouped(self.count)
        )
    }

    fn inputs(count: u64) -> String {
        counted(count, "distinct input")
    }

    fn distinct(&self) -> u64 {
        self.found.iter().map(|(_, seen)| seen.count()).sum()
    }

    /// Whether the inputs are exactly those that `verify` draws from the default seed, a few of
    /// which are repeats. Files that the first release of `vectors` wrote hold those, and must pass.
    fn is_the_default_sample(&self, subjects: &[Subject]) -> bool {
        subjects.iter().zip(&self.found).all(|(subject, (rows, seen))| {
            NonZeroU64::new(*rows).is_none_or(|rows| {
                seen.are_those_of(&Plan::sampled(subject.clone(), None, rows, PlanFlags::SEED))
            })
        })
    }
}
