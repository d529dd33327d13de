//! Flags that say which inputs to take.

use std::num::NonZeroU64;

use anyhow::{Context, Result, bail};

use super::{Subject, count};
use crate::differential::inputs::grid::Range;
use crate::differential::inputs::plan::Plan;
use crate::differential::inputs::reader::{Reader, unmask_minus};
use crate::differential::inputs::span::Span;

#[derive(clap::Args)]
pub struct RangeFlags {
    /// The start of the range
    #[arg(long, value_name = "A", requires = "to", allow_hyphen_values = true)]
    pub from: Option<String>,

    /// The end of the range, which is included
    #[arg(long, value_name = "B", requires = "from", allow_hyphen_values = true)]
    pub to: Option<String>,
}

impl RangeFlags {
    pub fn read(&self, reader: &mut Reader) -> Result<Option<Range>> {
        let (Some(from), Some(to)) = (&self.from, &self.to) else { return Ok(None) };
        let start = reader.exact(from).context("--from")?;
        let end = reader.exact(to).context("--to")?;
        match Span::new(start.0, end.0) {
            Some(span) => Ok(Some(Range { ends: [start, end], span })),
            None => {
                let (from, to) = (unmask_minus(from), unmask_minus(to));
                bail!("the range is reversed: --from {from} is above --to {to}; swap them")
            }
        }
    }
}

/// Which inputs `verify` takes.
#[derive(clap::Args)]
pub struct PlanFlags {
    #[command(flatten)]
    range: RangeFlags,
    #[arg(long, value_name = "N", value_parser = count)]
    samples: Option<NonZeroU64>,
    /// Chooses the random inputs, which are the same on any machine
    #[arg(long, value_name = "S", default_value_t = 1982)]
    seed: u64,
    /// Take every representable value in the range
    #[arg(long, requires = "from", conflicts_with_all = ["samples", "seed"])]
    exhaustive: bool,
}

impl PlanFlags {
    pub fn samples_help(default: NonZeroU64) -> String {
        format!("How many inputs to take; up to half are edge cases [default: {default}]")
    }

    pub fn read(&self, subject: &Subject, default_samples: NonZeroU64) -> Result<Plan> {
        Ok(match self.range.read(&mut subject.reader())?.map(|range| range.span) {
            Some(span) if self.exhaustive => Plan::Exhaustive(span),
            span => Plan::sampled(
                subject.function,
                span,
                self.samples.unwrap_or(default_samples),
                self.seed,
            ),
        })
    }
}
