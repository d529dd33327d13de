//! What `survey` found.

use std::fmt::Write;

use super::{Summary, with_bytes};
use crate::cli::text::{BAD, GOOD, QUIET, counted, decimal, field, grouped, printable};
use crate::differential::histogram::{Bin, Histogram};
use crate::differential::report::{Run, Tally};
use crate::differential::survey::{Errors, Worst};

/// The length of the longest bar.
const BAR: f64 = 32.0;

impl Summary for Errors {
    fn title(_: &Run) -> &'static str {
        "the native model's error on every value"
    }

    fn body(&self, _: &Run) -> String {
        let mut text = field("surveyed", counted(self.count, "value"));
        if let Worst {
            max_error_ulp: Some(error),
            max_error_at: Some(x),
            native_bytes: Some(native),
            rom_bytes: Some(rom),
        } = &self.worst
        {
            let (native, rom) = (printable(native), printable(rom));
            text += &field("worst", format!("{} ulp, at {}", decimal(*error, 6), with_bytes(*x)));
            text += &field(
                "",
                match self.all_agree() {
                    true => format!("the result is {native}, {GOOD}confirmed on the ROM{GOOD:#}"),
                    false => format!("the result is {native}, {BAD}but the ROM gives {rom}{BAD:#}"),
                },
            );
        }
        if let Some(share) = self.correctly_rounded_share {
            let count = grouped(self.correctly_rounded);
            text +=
                &field("rounding", format!("{:.2}% correctly rounded ({count})", 100.0 * share));
        }
        text += &field("above 1", format!("{}, in magnitude", counted(self.above_one, "result")));
        text += &field("reports", grouped(self.reports));
        if self.unmeasured > 0 {
            let count = grouped(self.unmeasured);
            text += &field(
                "unmeasured",
                format!("{count}, where the true value is undefined, 0 or past 1e308"),
            );
        }
        text + &bars(&self.histogram)
    }
}

/// A line for each bin that has anything in it.
fn bars(histogram: &Histogram) -> String {
    let Some(most) = histogram.bins().map(|bin| bin.count).max() else { return String::new() };
    let mut text =
        format!("\n  {QUIET}{:<14} {:>15} {:>8}{QUIET:#}\n", "error in ulp", "count", "share");
    for bin in histogram.bins().filter(|bin| bin.count > 0) {
        let share = 100.0 * bin.count as f64 / histogram.total() as f64;
        let bar = "█".repeat((BAR * bin.count as f64 / most as f64).round() as usize);
        let line = format!("  {:<14} {:>15} {share:>7.3}%  {bar}", label(bin), grouped(bin.count));
        let _ = writeln!(text, "{}", line.trim_end());
    }
    text
}

pub fn label(bin: Bin) -> String {
    match bin.to {
        Some(to) => format!("{} to {}", edge(bin.from), edge(to)),
        None => format!("{} and up", edge(bin.from)),
    }
}

/// The edge of a bin, as a power of two once it is large.
fn edge(ulps: f64) -> String {
    if ulps < 1000.0 { ulps.to_string() } else { format!("2^{}", (ulps as u64).ilog2()) }
}
