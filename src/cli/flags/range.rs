//! Flags that say which inputs to take.

use std::num::NonZeroU64;

use anyhow::{Context, Result, bail};

use super::count;
use crate::cli::note_doubts;
use crate::differential::inputs::grid::Range;
use crate::differential::inputs::plan::Plan;
use crate::differential::inputs::reader::Reader;
use crate::differential::subject::Subject;
use crate::explain::span::Span;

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
    pub fn is_in_degrees(&self) -> bool {
        let mut ends =
            [&self.from, &self.to].into_iter().flatten().map(|end| end.trim().to_lowercase());
        ends.any(|end| end.ends_with("deg") || end.ends_with('°'))
    }

    pub fn read(&self, reader: &mut Reader) -> Result<Option<Range>> {
        let (Some(from), Some(to)) = (&self.from, &self.to) else { return Ok(None) };
        let start = reader.exact(from).context("--from")?;
        let end = reader.exact(to).context("--to")?;
        note_doubts([from, to]);
        match Span::new(start.0.rom, end.0.rom) {
            Some(span) => Ok(Some(Range { ends: [start, end], span })),
            None => {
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
    #[arg(long, value_name = "S", default_value_t = Self::SEED)]
    seed: u64,
    /// Take every representable value in the range
    #[arg(long, requires = "from", conflicts_with_all = ["samples", "seed"])]
    exhaustive: bool,
}

impl PlanFlags {
    pub const SEED: u64 = 1982;

    pub fn samples_help(default: NonZeroU64) -> String {
        format!("How many inputs to take; up to half are edge cases [default: {default}]")
    }

    /// The range, if there is one.
    pub fn span(&self, reader: &mut Reader) -> Result<Option<Span>> {
        Ok(self.range.read(reader)?.map(|range| range.span))
    }

    pub fn plan(
        &self,
        subject: &Subject,
        span: Option<Span>,
        default_samples: NonZeroU64,
    ) -> Result<Plan> {
        match span {
            Some(span) if self.exhaustive => Plan::exhaustive(subject.clone(), span)
                .context("the range has more than 2^64 pairs of operands; narrow it"),
            _ => Ok(Plan::sampled(
                subject.clone(),
                span,
                self.samples.unwrap_or(default_samples),
                self.seed,
            )),
        }
    }
}
