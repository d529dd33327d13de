//! What `survey` found.

use super::histogram::bars;
use super::{Summary, with_bytes};
use crate::cli::text::{BAD, GOOD, field, printable};
use crate::differential::runs::survey::{Errors, Worst};
use crate::differential::saved::{Run, Tally};
use crate::words::{counted, decimal, grouped};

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
        text + &bars("error", &self.histogram)
    }
}
