//! What `survey` found.

use super::histogram::bars;
use super::{Told, with_bytes};
use crate::cli::text::{BAD, GOOD, field};
use crate::differential::runs::survey::{Errors, Worst};
use crate::differential::saved::{Measured, Run};
use crate::words::{counted, decimal, grouped};

impl Told for Errors {
    fn title(run: &Run) -> &'static str {
        match run.measured {
            Some(Measured::Rom) => "the ROM's error on every value",
            _ => "the native model's error on every value",
        }
    }

    fn body(&self, run: &Run) -> String {
        let is_of_rom = run.measured == Some(Measured::Rom);
        let mut text = field("surveyed", counted(self.count, "value"));
        if is_of_rom {
            text += &field(
                "core",
                format!("{}, with {}", run.core, counted(self.fallbacks, "fallback")),
            );
        }
        if let Worst {
            max_error_ulp: Some(error),
            max_error_at: Some(x),
            native_bytes: Some(native),
            rom_bytes: Some(rom),
        } = &self.worst
        {
            text += &field("worst", format!("{} ulp, at {}", decimal(*error, 6), with_bytes(*x)));
            text += &field(
                "",
                match (native == rom, is_of_rom) {
                    (true, true) => format!("the result is {rom}, {GOOD}as in the model{GOOD:#}"),
                    (false, true) => {
                        format!("the result is {rom}, {BAD}but the model gives {native}{BAD:#}")
                    }
                    (true, false) => {
                        format!("the result is {native}, {GOOD}confirmed on the ROM{GOOD:#}")
                    }
                    (false, false) => {
                        format!("the result is {native}, {BAD}but the ROM gives {rom}{BAD:#}")
                    }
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
        if self.faults > 0 {
            let count = counted(self.faults, "input");
            text += &field("faults", format!("{BAD}the image fails to answer on {count}{BAD:#}"));
        }
        if self.unmeasured > 0 {
            let count = grouped(self.unmeasured);
            text += &field(
                "unmeasured",
                format!("{count}, where the true value is undefined, 0 or past 1e308"),
            );
        }
        text + &bars("error", &self.histogram)
    }
}
